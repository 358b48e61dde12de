package figure

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"snapscope/internal/analysis/odds"
	"snapscope/internal/background"
	"snapscope/internal/chart"
	"snapscope/internal/files/setup"
	"snapscope/truss"
)

// Shares has the odds at the setup's own parameters. They come first in a view: in Explore those of a release,
// and in Memory those of a drive.
var Shares = define(entry{
	name:     "shares",
	shows:    "the odds of each outcome",
	unlisted: true,
	views: []seat{
		{view: setup.Explore, column: 0, when: not(setup.Setup.HasDrive).and(background.Scatters)},
		{view: setup.Memory, column: 0, when: background.Scatters},
	},
	forms: []form{{reads: background.OddsPart, draw: one((*Scene).shares)}},
})

// mostBars fit the lowest plot. The rarer outcomes share the last.
const mostBars = 5

// shares draws a bar for each outcome of the builds so far.
func (s *Scene) shares() chart.Plot {
	counted := s.Odds
	p := chart.Plot{Title: fmt.Sprintf("The odds in %d builds", counted.Builds), X: chart.Axis{Max: 1}}
	shares := slices.Clone(counted.Shares)
	if len(shares) > mostBars {
		rest := 0.0
		for _, share := range shares[mostBars-1:] {
			rest += share.Value
		}
		others := odds.NewShare(allOthers, int(math.Round(rest*float64(counted.Builds))), counted.Builds)
		shares = append(shares[:mostBars-1], others)
	}
	// In the order of their names, two bars do not swap as one overtakes the other.
	slices.SortStableFunc(shares, func(a, b odds.Share) int {
		return cmp.Compare(barOrder(a.Outcome), barOrder(b.Outcome))
	})
	for _, share := range shares {
		name, ink := outcomeLook(counted.Setup, share.Outcome)
		p.Bars = append(p.Bars, chart.Bar{
			Label: name, Ink: ink, Value: share.Value, Low: share.Low, High: share.High,
			Text: percent(share.Value),
		})
	}
	return p
}

func barOrder(o odds.Outcome) string {
	if !o.IsRegular() || o == allOthers {
		return "~" + string(o) // after every digit and letter
	}
	if o == odds.Outcome(truss.AD) {
		return "AC" // between the two mixed pathways, as on the map
	}
	return string(o)
}

// outcomeLook returns the name and the colour of an outcome of [background.Odds].
func outcomeLook(s setup.Setup, o odds.Outcome) (string, chart.Ink) {
	if !o.IsRegular() || o == allOthers {
		return string(o), chart.Muted
	}
	outcomes := ofBuilds(s, ofReleases(s.Structure))
	return outcomes.name(string(o)), outcomes.ink(string(o))
}

// percent never rounds what happens to 0%, nor what may fail to 100%.
func percent(share float64) string {
	switch whole := math.Round(100 * share); {
	case whole == 0 && share > 0:
		return "<1%"
	case whole == 100 && share < 1:
		return ">99%"
	default:
		return fmt.Sprintf("%.0f%%", whole)
	}
}

// whyOdds says what the builds do, if the screen shows their odds.
func (s *Scene) whyOdds() string {
	if s.Now.Needs&background.OddsPart == 0 || s.stale(background.OddsPart) {
		return ""
	}
	counted := s.Odds
	likeliest := counted.Shares[0]
	name, _ := outcomeLook(counted.Setup, likeliest.Outcome)
	text := fmt.Sprintf("With a scatter of %s, ", s.Now.Setup.Scatter)
	if likeliest.Value == 1 {
		return text + fmt.Sprintf("all %d builds give %s.", counted.Builds, name)
	}
	text += fmt.Sprintf("%s of builds give %s (%s to %s).",
		percent(likeliest.Value), name, percent(likeliest.Low), percent(likeliest.High))
	if len(counted.Influences) > 0 && counted.Influences[0].Clear {
		text += fmt.Sprintf(" The scatter of %s matters most.", counted.Influences[0].Parameter.Symbol)
	}
	return text
}

// The cells of the bands. An export smooths their edges, and a terminal has fewer.
const bandColumns, bandRows = 160, 120

// addBands shades, for each named unit, where it snaps in 90% of the builds. Where bands overlap, the
// order is in doubt.
func (s *Scene) addBands(p *chart.Plot) {
	f := &chart.Field{
		X: p.X, Y: p.Y, Columns: bandColumns, Rows: bandRows, Grain: 1,
		Cells:   make([]uint8, bandColumns*bandRows),
		Classes: []chart.Class{{Name: "overlap", Ink: chart.Muted, Pattern: '▒'}},
	}
	const overlap = 1
	for _, unit := range s.named() {
		f.Classes = append(f.Classes, chart.Class{Name: unitName(unit), Ink: s.unitInk(unit), Pattern: '░'})
		low := s.bandEdge(s.Bands.Low[unit])
		high := s.bandEdge(s.Bands.High[unit])
		for x := range bandColumns {
			rate := p.X.At((float64(x) + 0.5) / bandColumns)
			from := p.Y.Fraction(interpolate(low, rate)) * bandRows
			to := p.Y.Fraction(interpolate(high, rate)) * bandRows
			for y := range bandRows {
				if centre := float64(y) + 0.5; !(centre >= from && centre <= to) {
					continue
				}
				if cell := &f.Cells[x*bandRows+y]; *cell == 0 {
					*cell = uint8(len(f.Classes))
				} else {
					*cell = overlap
				}
			}
		}
	}
	if slices.Contains(f.Cells, overlap) {
		f.Key = f.Classes[:1]
	}
	p.Title = "Δ_{snap} in 90% of the builds"
	p.Field = f
}

// bandEdge takes a snap that never comes to the end of the control's range.
func (s *Scene) bandEdge(snaps []float64) []chart.Point {
	points := make([]chart.Point, len(snaps))
	for i, snap := range snaps {
		points[i] = xy(s.Bands.Rates[i], min(snap, s.Now.Setup.DeltaEnd()))
	}
	return points
}
