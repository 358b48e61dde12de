package figure

import (
	"math"
	"slices"

	"snapscope/bifurcation"
	"snapscope/internal/background"
	"snapscope/internal/chart"
	"snapscope/internal/files/setup"
	"snapscope/theory"
)

// The index of each law in the solver's arrays.
const (
	underdamped = iota
	overdamped
	uniform
	matched = background.MatchedLaw
)

var lawStyles = [...]struct {
	name string
	ink  chart.Ink
}{
	underdamped: {string(theory.Underdamped), chart.Purple},
	overdamped:  {string(theory.Overdamped), chart.Red},
	uniform:     {string(theory.Uniform), chart.Violet},
	matched:     {"matched", chart.Green},
}

// pastRange ends the name of the part of a law's line where it is no longer sure to hold.
const pastRange = "past its range"

func lawSeries(law int) chart.Series {
	style := lawStyles[law]
	return chart.Series{Name: style.name, Ink: style.ink, Line: chart.Solid}
}

// bestLaw returns the matched law, or for a unit that does not snap alone, the uniform one.
func bestLaw(along []background.Prediction) int {
	if slices.ContainsFunc(along, func(p background.Prediction) bool { return p.Delay[matched] > 0 }) {
		return matched
	}
	return uniform
}

// heavyDamping is about the least at which the slower releases on screen are overdamped.
const heavyDamping = 2

func heavilyDamped(s setup.Setup) bool { return s.Damping >= heavyDamping }

// papersLaw returns the one of the paper's two laws that is meant for a damping.
func papersLaw(damping float64) int {
	if damping < heavyDamping {
		return underdamped
	}
	return overdamped
}

// ranged is a law's line in two parts: where it holds, and dashed where it may not.
type ranged struct {
	within, past chart.Series
	last         chart.Point
	held         bool
}

func newRanged(line chart.Series) *ranged {
	r := &ranged{within: line, past: line, last: chart.Gap}
	r.past.Name = line.Name + " " + pastRange
	r.past.Legend = when(line.Legend != "", pastRange)
	r.past.Line = chart.Dashed
	return r
}

// add takes the next point, or a gap. A piece with one end out of range is out of range.
func (r *ranged) add(at chart.Point, holds bool) {
	extend := func(line *chart.Series, points ...chart.Point) { line.Points = append(line.Points, points...) }
	switch joined := !math.IsNaN(r.last.X); {
	case math.IsNaN(at.X):
		if joined && r.held {
			extend(&r.within, chart.Gap)
		} else if joined {
			extend(&r.past, chart.Gap)
		}
	case joined && r.held && !holds:
		extend(&r.within, chart.Gap)
		extend(&r.past, r.last, at)
	case joined && !r.held && holds:
		extend(&r.past, at, chart.Gap)
		extend(&r.within, at)
	case holds:
		extend(&r.within, at)
	default:
		extend(&r.past, at)
	}
	r.last = at
	r.held = holds
}

// series returns both parts. The legend explains the dashed one only if it can be told from the other.
func (r *ranged) series() []chart.Series {
	if len(r.within.Points) == 0 && r.within.Legend != "" {
		r.past.Legend = r.within.Legend + ", " + pastRange
	}
	return []chart.Series{r.past, r.within}
}

// lawLine draws a law for a unit, in the unit's colour. place turns a rate and a delay into a point.
func (s *Scene) lawLine(laws *background.Laws, law, unit int, place func(rate, delay float64) chart.Point) []chart.Series {
	name := lawStyles[law].name
	line := newRanged(chart.Series{
		Name: name + " " + unitName(unit), Legend: name + " law", Ink: s.unitInk(unit), Line: chart.Solid,
	})
	for _, p := range laws.Along[unit] {
		at := chart.Gap
		if p.Delay[law] > 0 && !p.Beyond {
			at = place(p.Rate, p.Delay[law])
		}
		line.add(at, p.Holds[law])
	}
	return line.series()
}

var Accuracy = define(entry{
	name:  "accuracy",
	shows: "each law's delay over the simulated one",
	views: []seat{{view: setup.Delay, column: 2}},
	forms: []form{{reads: background.LawsPart | background.CurvePart, draw: one((*Scene).accuracy)}},
})

// accuracy plots each law's delay of the chosen unit over the simulated one.
func (s *Scene) accuracy() chart.Plot {
	x, scale := s.rateAxis()
	unit := s.chosen()
	p := chart.Plot{
		Title: "Law ÷ simulation, " + unitName(unit), X: x, Y: chart.Axis{Name: "ratio", Min: 0.8, Max: 1.2},
		Focus: xy(s.Now.Setup.Rate*scale, 1),
	}
	laws := s.Laws.For(s.Curve)
	if laws == nil {
		return p
	}
	if !laws.Serve(unit) {
		return saying(p, "no law for "+unitName(unit)+":", s.whyLawless(unit))
	}
	var lines []chart.Series
	var bands banding
	best := newRanged(lawSeries(matched))
	for law := range lawStyles {
		lines = append(lines, lawSeries(law))
	}
	rates, delays := s.Curve.Delays(unit, laws.Setup.Criterion)
	for _, predicted := range laws.Along[unit] {
		i := slices.IndexFunc(rates, func(rate float64) bool { return math.Abs(rate/predicted.Rate-1) < 1e-9 })
		if i < 0 {
			continue
		}
		for law := range lines {
			at := chart.Gap
			if delays[i] > 0 && predicted.Delay[law] > 0 {
				at = xy(rates[i]*scale, predicted.Delay[law]/delays[i])
			}
			lines[law].Points = append(lines[law].Points, at)
			if law == matched {
				best.add(at, predicted.Holds[law])
			}
		}
		band := chart.Band{Text: rangeNames[predicted.Range], Ink: chart.Muted}
		if predicted.Holds[matched] {
			band.Ink = lawStyles[matched].ink
		}
		bands.add(rates[i]*scale, band.Text, band)
	}
	for _, line := range lines {
		if !slices.ContainsFunc(line.Points, func(at chart.Point) bool { return math.Abs(at.Y-1) < widestError }) {
			if slices.ContainsFunc(line.Points, func(at chart.Point) bool { return at.Y > 0 }) {
				p.Notes = append(p.Notes, line.Name+" is off the scale")
			}
			continue
		}
		for _, at := range line.Points {
			p.Y = holdingRatio(p.Y, at.Y)
		}
	}
	p.Series = slices.Concat([]chart.Series{guide(rule(x, 1)), cursor(p.Focus.X, p.Y)}, lines[:matched], best.series())
	p.Bands = bands.bands
	slices.Reverse(lines)
	nameLines(&p, lines)
	s.markCurveFailures(&p, scale)
	return p
}

// whyLawless says, in few words, why no law serves a unit.
func (s *Scene) whyLawless(unit int) string {
	if s.Statics.Unresolved != nil {
		return "its fold is " + unknown
	}
	if _, plain := s.Statics.Exact.Form(unit); plain {
		if s.besidePitchfork(unit) {
			return "it is beside a pitchfork"
		}
		return "its fold is too sharp"
	}
	switch s.Statics.Exact.Sequence.Kind(unit) {
	case bifurcation.Pitchfork:
		return "it has a pitchfork"
	case bifurcation.Kink:
		return "it ends on a kink"
	case bifurcation.SaddleNode:
		return "its fold is too sharp"
	}
	return "it has no fold"
}

var rangeNames = map[theory.Range]string{
	theory.InRange: "matched holds", theory.TooFast: "too fast", theory.NotAlone: "shared snap",
	theory.Disturbed: "shaken by a snap",
}

// widestError bounds the axis of ratios, beyond which the small errors could not be seen.
const widestError = 0.6

// holdingRatio widens that axis in round steps.
func holdingRatio(a chart.Axis, ratio float64) chart.Axis {
	if ratio > 0 {
		a.Min = min(a.Min, max(math.Floor(10*ratio-0.2)/10, 1-widestError))
		a.Max = max(a.Max, min(math.Ceil(10*ratio+0.5)/10, 1+widestError))
	}
	return a
}
