package study

import (
	"snapscope/bifurcation"
	"snapscope/internal/files/measure"
)

// GraphFields describes an edge of the transition graph.
func GraphFields(bothWays bool) (t Table[bifurcation.Switch]) {
	t.Text(Spec{Name: "from", Kind: StateKind, Meaning: "The state that is left."},
		func(s bifurcation.Switch) string { return string(s.From) })
	t.Text(Spec{Name: "to", Kind: StateKind, Meaning: "The state that follows."},
		func(s bifurcation.Switch) string { return string(s.To) })
	t.Always(Spec{Name: "delta", Dimension: measure.Control, Meaning: "Where that happens."},
		func(s bifurcation.Switch) float64 { return s.Delta })
	t.Twins("delta")
	if bothWays {
		t.Text(Spec{
			Name:    "direction",
			Meaning: "Whether the control is `rising` or `falling`. Trusses have it only with `--both-ways`.",
		}, func(s bifurcation.Switch) string { return string(s.Direction) })
	}
	return t
}
