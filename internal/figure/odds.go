package figure

import (
	"cmp"
	"fmt"
	"slices"

	"snapscope/internal/analysis/odds"
	"snapscope/internal/chart"
	"snapscope/internal/files/setup"
)

// Odds is drawn by [OddsFigure]. It takes too many builds for the explorer.
var Odds = define(entry{
	name:    "odds",
	shows:   "each outcome's share against the rate, when the parts scatter",
	details: "It needs a [scatter](setup.md#scatter). One `--vary` replaces the rate.",
})

// OddsCaption tells of the builds, and then is the [Caption].
func OddsCaption(s setup.Setup, samples int, ignored ...*setup.Parameter) string {
	caption := Caption(s, ignored...)
	if s.HasDrive() && !slices.ContainsFunc(ignored, func(p *setup.Parameter) bool { return p != setup.Rate }) {
		caption += fmt.Sprintf(" Legs of the drive: %d.", len(s.Drive()))
	}
	if len(s.Variations()) == 0 {
		return "Perfect parts. " + caption
	}
	return fmt.Sprintf("%d builds, with a scatter of %s. %s", samples, s.Scatter, caption)
}

// OddsFigure draws the share of each outcome over a sweep. The rarest outcomes share one line.
func OddsFigure(s setup.Setup, sweep setup.Sweep, curves []odds.Curve, samples int) chart.Figure {
	outcomes := ofBuilds(s, byOrder)
	p := chart.Plot{
		Title: "The odds of each " + outcomes.noun,
		X: chart.Axis{
			Name: sweep.Parameter.Symbol, Min: min(sweep.From, sweep.To), Max: max(sweep.From, sweep.To),
			Log: sweep.Log && sweep.From > 0,
		},
		Y: chart.Axis{Name: "% of builds", Min: 0, Max: 100},
	}
	if unit, factor := s.Measures().InSI(sweep.Parameter.Dimension); unit != "" {
		p.X.Unit = unit
		p.X.Scale = factor
	}
	unused := slices.Clone(unitInks[:])
	for _, c := range withRareJoined(curves) {
		line := chart.Series{Name: string(c.Outcome), Ink: chart.Muted, Line: chart.Dashed}
		name := string(c.Outcome)
		if c.Outcome.IsRegular() && c.Outcome != allOthers {
			i := max(slices.Index(unused, outcomes.ink(name)), 0)
			name = outcomes.name(name)
			line.Ink = unused[i]
			line.Line = chart.Solid
			unused = slices.Delete(unused, i, i+1)
		}
		for k, share := range c.Shares {
			line.Points = append(line.Points, xy(sweep.Value(k), 100*share.Value))
		}
		if at, roomy := crest(line.Points); roomy {
			p.Labels = append(p.Labels, chart.Label{At: at, Beside: true, Text: name, Ink: line.Ink})
		} else {
			line.Legend = name
		}
		p.Series = append(p.Series, line)
	}
	return chart.Figure{Caption: OddsCaption(s, samples, sweep.Parameter), Columns: [][]chart.Plot{{p}}}
}

const allOthers odds.Outcome = "all others"

func peak(c odds.Curve) float64 {
	return slices.MaxFunc(c.Shares, func(a, b odds.Share) int { return cmp.Compare(a.Value, b.Value) }).Value
}

// withRareJoined keeps as many outcomes as there are colours, and sums the others.
func withRareJoined(curves []odds.Curve) (kept []odds.Curve) {
	if len(curves) <= len(unitInks) {
		return curves
	}
	ranked := slices.SortedStableFunc(slices.Values(curves), func(a, b odds.Curve) int {
		return cmp.Compare(peak(b), peak(a))
	})
	others := odds.Curve{Outcome: allOthers, Shares: make([]odds.Share, len(curves[0].Shares))}
	for _, c := range curves {
		if slices.ContainsFunc(ranked[:len(unitInks)], func(r odds.Curve) bool { return r.Outcome == c.Outcome }) {
			kept = append(kept, c)
			continue
		}
		for k, share := range c.Shares {
			others.Shares[k].Value += share.Value
		}
	}
	return append(kept, others)
}

// crest returns the middle of a line's highest stretch, and whether that stands clear of the axis.
func crest(points []chart.Point) (at chart.Point, roomy bool) {
	const level, room = 2, 10 // in percent
	top := slices.MaxFunc(points, func(a, b chart.Point) int { return cmp.Compare(a.Y, b.Y) })
	high := slices.DeleteFunc(slices.Clone(points), func(p chart.Point) bool { return p.Y < top.Y-level })
	return high[len(high)/2], top.Y > room
}
