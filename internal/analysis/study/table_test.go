package study

import (
	"slices"
	"testing"

	"snapscope/internal/files/measure"
	"snapscope/internal/files/setup"
	"snapscope/truss"
)

func TestATableGivesEachFieldWhereItsNeedsAreMet(t *testing.T) {
	var table Table[float64]
	table.Always(Spec{Name: "rate_top", Dimension: measure.Rate}, func(x float64) float64 { return x })
	table.Numbers(Spec{Name: "a#", Dimension: measure.Length},
		func(x float64, unit int) (float64, bool) { return x * float64(unit), unit > 0 })
	table.Texts(Spec{Name: "b#", Needs: TwoUnits}, func(float64, int) string { return "text" })
	table.byUnit("a#")
	table.Twins("rate_top", "a#")

	result := 3.0
	three := setup.Default(setup.ThreeUnits)
	if got := names(table.Append(nil, three, &result)); !slices.Equal(got, []string{"rate_top", "a1", "a2", "a3"}) {
		t.Errorf("three units have %v", got)
	}

	pair := setup.Default(setup.Paper)
	pair.Scale = truss.Scale{L0: 0.5, M: 1, K1s: 16} // so the unit of time is 0.25 s
	r := table.Append(nil, pair, &result)
	if got := names(r); !slices.Equal(got, []string{"rate_top", "a1", "b1", "a2", "b2", "speed_top_m_s", "a1_m", "a2_m"}) {
		t.Errorf("a pair with a scale has %v", got)
	}
	for name, want := range map[string]float64{"speed_top_m_s": 6, "a1_m": 0, "a2_m": 1.5} {
		if f, _ := r.Get(name); f.Number != want || f.Exists != (want != 0) {
			t.Errorf("%s is %+v, want %g", name, f, want)
		}
	}
	for _, want := range r {
		if got, ok := table.Get(want.Name, pair, &result); !ok || got != want {
			t.Errorf("alone it is %+v, and in the record %+v", got, want)
		}
	}
}
