package figure

import (
	"fmt"
	"math"
	"slices"

	"snapscope/internal/background"
	"snapscope/internal/chart"
	"snapscope/internal/files/numeral"
)

// mostShelved units still show their shapes in a small window.
const mostShelved = 24

// The sizes of a shelf's picture, in which the longest span is 1.
const (
	shelfAspect = 1.25 // its width over its height, about that of half a window
	insetAspect = 0.7  // and of a narrow column
	placeAspect = 1.9  // that suits an arch
	placeWidth  = 1.35 // with the clamps and the number
	tallestArch = 0.3  // to which the heights are stretched, if there is room
	// These are shares of the tallest unit's height.
	shelfGap   = 0.25 // between two places
	pushRoom   = 1.0  // above a unit, for a grip or a load
	gripTravel = 1.5  // over the control's range
	leastCoil  = 0.4  // to which a grip's spring is squeezed
)

// shelving places units in columns. Those run down and up in turn, so that neighbours stay together.
type shelving struct {
	rows, columns int
	sizes         []proportions
	span, stretch float64 // the longest span, and the factor of the heights
	height        float64 // of the tallest unit, in the picture
	above, below  float64 // the room of a place, from its chord
}

// shelving holds every unit through a whole run. Its stretch does not depend on the run.
func (s *Scene) shelving(run *background.Run) shelving {
	aspect := shelfAspect
	if s.Inset {
		aspect = insetAspect
	}
	l := shelving{columns: int(math.Round(math.Sqrt(float64(s.units()) * aspect / placeAspect)))}
	l.rows = (s.units() + l.columns - 1) / l.columns
	var tallest float64
	l.sizes, l.span = s.proportions()
	for unit, size := range l.sizes {
		tallest = max(tallest, size.height, s.height(unit, s.Statics.Start[unit]))
	}
	above := 1.0
	if pushed(s.Now.Setup) {
		above += pushRoom
	}
	room := placeWidth * float64(l.columns) / aspect / float64(l.rows) / (above + 1 + shelfGap)
	l.stretch = roundStretch(min(room, tallestArch) * l.span / tallest)
	l.height = l.stretch * tallest / l.span

	swing := background.Frame{Low: -1, High: above}
	for _, sample := range run.Samples {
		for unit, y := range sample.Y {
			swing = swing.Holding(s.height(unit, y)/tallest, shelfGap)
		}
	}
	l.above, l.below = l.height*(swing.High+shelfGap/2), l.height*(shelfGap/2-swing.Low)
	return l
}

// roundStretch returns a factor that is easily said: the largest up to a limit, and at least 1.
func roundStretch(limit float64) float64 {
	if limit < 1 {
		return 1
	}
	decade := math.Pow10(int(math.Log10(limit)))
	steps := []float64{1, 1.5, 2, 2.5, 3, 4, 5, 6, 8}
	next, _ := slices.BinarySearch(steps, limit/decade)
	return decade * steps[max(next-1, 0)]
}

func stretchNote(factor float64) string {
	if factor == 1 {
		return "to scale"
	}
	return "heights ×" + numeral.Digits(factor, 2)
}

// chord returns the middle of a unit's chord.
func (l shelving) chord(unit int) chart.Point {
	column, row := unit/l.rows, unit%l.rows
	if column%2 == 1 {
		row = l.rows - 1 - row
	}
	return xy(placeWidth*float64(column), -float64(row)*(l.above+l.below))
}

// shelf draws units of which some have a true shape, each on its own chord and all to one scale.
func (s *Scene) shelf() chart.Plot {
	run := s.played()
	now := s.now(run)
	l := s.shelving(run)
	p := chart.Plot{
		Title: s.stateTitle(now), Sketch: true,
		X: chart.Axis{Min: -placeWidth / 2, Max: placeWidth * (float64(l.columns) - 0.5)},
		Y: chart.Axis{Min: l.chord(l.rows-1).Y - l.below, Max: l.above},
	}
	if s.units() == 1 { // its state is plain to see, and would leave no room for the stretch
		p.Title = "Δ = " + s.showDelta(now.Delta)
	}
	if s.Inset {
		p.Notes = []string{stretchNote(l.stretch)}
	} else { // a note is the first thing to lose its room
		p.Title += "; " + stretchNote(l.stretch)
	}
	if s.rig().Series && s.units() > 1 {
		p.Notes = append(p.Notes, "each rides on the one before")
	}
	chords := guide(nil)
	supports := chart.Series{Name: s.words().Fixed, Ink: chart.Muted, Line: chart.Solid}
	masses := make([]chart.Point, s.units())
	var units []chart.Series
	for unit, size := range l.sizes {
		chord, look := l.chord(unit), s.drawingOf(unit)
		at := s.posed(unit, now, l.stretch/l.span)
		at.centre, at.level, at.radius = chord.X, chord.Y, look.radius(now.Delta)
		if size.span > 0 {
			at.radius = (size.span + size.parting*now.Delta) / l.span / 2
		}
		at.mass = xy(at.centre+size.aside*at.radius, at.level+at.scale*s.height(unit, now.Y[unit]))
		masses[unit] = at.mass
		chords.Points = append(chords.Points, xy(at.centre-at.radius, at.level), xy(at.centre+at.radius, at.level), chart.Gap)
		supports.Points = append(supports.Points, look.supports(at)...)
		outline, mass := s.unitSketch(unit, at)
		units = append(units, outline)
		if s.units() <= fewUnits {
			units = append(units, mass)
		}
		if s.units() > 1 && slices.Contains(s.named(), unit) {
			p.Labels = append(p.Labels, chart.Label{
				At: xy(chord.X-0.45, chord.Y+0.75*l.height), Text: fmt.Sprint(unit + 1), Ink: s.unitInk(unit),
			})
		}
	}
	p.Focus = masses[s.chosen()]
	p.Series = slices.Concat([]chart.Series{chords}, s.shelfSprings(l, masses), s.pushers(l, masses, now.Delta),
		[]chart.Series{supports}, units)
	return p
}

// shelfSprings draws a spring between units that stand one above the other, and a line between any others.
func (s *Scene) shelfSprings(l shelving, masses []chart.Point) []chart.Series {
	const width = 0.025
	aside := 0.0
	if pushed(s.Now.Setup) { // which has the place above the mass
		aside = 6 * width
	}
	near := chart.Series{Name: "coupling spring", Legend: "K_{12}", Ink: chart.Muted, Line: chart.Solid}
	far := chart.Series{Name: "far spring", Legend: "K_{12}", Ink: chart.Muted, Line: chart.Dotted}
	rig := s.rig()
	for _, link := range rig.Springs {
		i, j := link.Between[0], link.Between[1]
		switch from, to := masses[i], masses[j]; {
		case rig.K12*link.Weight == 0:
		case i/l.rows == j/l.rows && max(i-j, j-i) == 1:
			coiled := coil(xy(from.X+aside, from.Y), xy(to.X+aside, to.Y), width)
			near.Points = slices.Concat(near.Points, []chart.Point{from}, coiled, []chart.Point{to, chart.Gap})
		default:
			far.Points = append(far.Points, from, to, chart.Gap)
		}
	}
	if len(far.Points) > 3*mostFarSprings {
		return []chart.Series{near}
	}
	return []chart.Series{far, near}
}

// pushers draws each grip and each load above its unit. A grip's travel is shortened to fit, since it is
// often several times the unit's.
func (s *Scene) pushers(l shelving, masses []chart.Point, delta float64) []chart.Series {
	const barRadius, coilWidth = 0.12, 0.04
	rig := s.rig()
	grips := chart.Series{Name: "grip", Legend: "grip", Ink: chart.Yellow, Line: chart.Solid}
	loads := chart.Series{Name: "load", Legend: "load Δ", Ink: chart.Yellow, Line: chart.Arrow}
	travelled := (delta - rig.Delta0) / (rig.DeltaEnd - rig.Delta0)
	for unit, u := range rig.Units {
		mass := masses[unit]
		if u.Grip != 0 {
			bar := max(l.chord(unit).Y+l.height*(1+pushRoom-gripTravel*max(travelled, 0)), mass.Y+leastCoil*l.height)
			grips.Points = append(grips.Points, coil(mass, xy(mass.X, bar), coilWidth)...)
			grips.Points = append(grips.Points, chart.Gap, xy(mass.X-barRadius, bar), xy(mass.X+barRadius, bar), chart.Gap)
		}
		if push := u.Load * delta / s.largestLoad(); u.Load*delta != 0 {
			tail, head := xy(mass.X, mass.Y+pushRoom*l.height*math.Abs(push)), mass
			if push < 0 {
				tail, head = head, tail
			}
			loads.Points = append(loads.Points, tail, head, chart.Gap)
		}
	}
	return []chart.Series{grips, loads}
}
