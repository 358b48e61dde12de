package ui

import (
	"image"
	"slices"

	"snapscope/internal/files/setup"
	"snapscope/truss"
)

// geometryRows are those of each column. A longer column shows so many at a time.
const geometryRows = 6

// geometry holds the controls that a key opens, in the order of their slots. A nil keeps a slot's
// place, so that the choice stays where it is when another unit has fewer controls.
type geometry struct {
	formulas    [2]control // of the chosen unit and of the links; each has a whole row
	left, right []control
}

var (
	linksChoice     = choice[setup.Links]{"links", setup.LinkChoices, setup.Setup.Links, setup.Setup.WithLinks}
	potentialChoice = choice[truss.Potential]{
		"potential", setup.Potentials, func(s setup.Setup) truss.Potential { return s.Potential },
		func(s setup.Setup, p truss.Potential) (setup.Setup, error) {
			s.Potential = p
			return s, nil
		},
	}
	criterionChoice = choice[truss.Criterion]{
		"criterion", setup.Criteria, func(s setup.Setup) truss.Criterion { return s.Criterion },
		func(s setup.Setup, c truss.Criterion) (setup.Setup, error) {
			s.Criterion = c
			return s, nil
		},
	}
)

// tunes reports whether the setup has a feature, or had it at first. A slider that takes the feature
// away, such as a grip's at 0, then stays under the hand.
func (s state) tunes(f setup.Feature) bool { return s.setup.Shows(f) || s.home.Shows(f) }

// plain reports whether the setup is trusses between walls, which had equal masses at first.
func (s state) plain() bool { return s.setup.Shows(setup.Walls) && s.home.Shows(setup.PlainTrusses) }

// potential returns the choice of the potential, in the views that it acts on.
func (s state) potential() control {
	return when(s.setup.Shows(setup.Walls) && !views[s.view].exact, potentialChoice)
}

func massOf(unit int) control { return dial{setup.MountOf(unit)[setup.MassColumn]} }

func geometryOf(s state) geometry {
	switch {
	case !s.plain():
		return rigGeometry(s)
	case s.setup.Units() == 2:
		return geometry{
			left:  dials(setup.K2s, setup.K1t, setup.K2t, setup.Delta0, setup.Alpha1, setup.Alpha2),
			right: []control{massOf(0), massOf(1), scatterDial{}, s.potential(), criterionChoice, unitCount{}},
		}
	}
	return geometry{
		left:  slices.Concat([]control{unitChoice{}}, shapeControls(s), []control{massOf(s.unit), scatterDial{}}),
		right: []control{dial{setup.Delta0}, linksChoice, s.potential(), criterionChoice, unitCount{}},
	}
}

func dials(parameters ...*setup.Parameter) (controls []control) {
	for _, p := range parameters {
		controls = append(controls, dial{p})
	}
	return controls
}

// shapeControls returns the sliders of the chosen unit's force.
func shapeControls(s state) []control {
	controls := dials(slices.DeleteFunc(s.setup.ShapeOf(s.unit), s.setup.Fixes)...)
	if _, hasLaw := s.setup.LawOf(s.unit); !hasLaw && s.unit == 0 {
		return slices.Insert(controls, 0, control(firstStretch{}))
	}
	return controls
}

// optionalMounts are the numbers on a unit that have a slider only in a setup that uses them.
var optionalMounts = map[int]setup.Feature{setup.GripColumn: setup.Grips, setup.LoadColumn: setup.Loads}

// rigGeometry has the chosen unit on the left, and on the right what all units share.
func rigGeometry(s state) (g geometry) {
	several := s.setup.Units() > 1
	if law, hasLaw := s.setup.LawOf(s.unit); hasLaw {
		g.formulas[0] = formulaOf(law, "")
	}
	link, hasLink := s.setup.LinkLaw()
	if hasLink {
		g.formulas[1] = formulaOf(link, "link ")
	}

	mostKeys := 3 // those of a truss
	for _, law := range s.setup.Laws() {
		mostKeys = max(mostKeys, len(law.Keys()))
	}
	g.left = make([]control, 1+mostKeys)
	g.left[0] = when(several, unitChoice{})
	copy(g.left[1:], shapeControls(s))
	for column, p := range setup.MountOf(s.unit) {
		feature, optional := optionalMounts[column]
		g.left = append(g.left, when(!optional || s.tunes(feature), dial{p}))
	}

	walls := s.setup.Shows(setup.Walls)
	g.right = []control{unitCount{}, scatterDial{}}
	for _, p := range s.setup.LawParameters() {
		// With one unit, the law's own value is the slider on the left.
		g.right = append(g.right, when((several || hasLink) && !s.setup.Fixes(p), dial{p}))
	}
	g.right = append(g.right,
		dial{setup.Delta0}, when(!walls, dial{setup.DeltaEnd}), s.potential(), criterionChoice,
		when(several && s.setup.Links() != setup.Series, linksChoice),
	)
	return g
}

func when(offered bool, c control) control {
	if !offered {
		return nil
	}
	return c
}

// filled returns the slots that hold a control, given that of the first.
func filled(controls []control, first int) (slots []int) {
	for i, c := range controls {
		if c != nil {
			slots = append(slots, first+i)
		}
	}
	return slots
}

func (g geometry) rows() int { return len(filled(g.formulas[:], 0)) + geometryRows }

// drawGeometry starts the right column at split.
func (p *page) drawGeometry(area image.Rectangle, g geometry, split int) {
	for _, slot := range filled(g.formulas[:], firstGeometry) {
		p.drawControl(rowOf(area, 0), slot)
		area.Min.Y++
	}
	left, right := area, area
	left.Max.X = split
	right.Min.X = split
	right.Max.X = min(area.Max.X, 2*split)
	first := firstGeometry + len(g.formulas)
	p.drawColumn(left, filled(g.left, first))
	p.drawColumn(right, filled(g.right, first+len(g.left)))
}

// drawColumn shows the page of a column that holds the choice, and arrows where there are more.
func (p *page) drawColumn(area image.Rectangle, slots []int) {
	first := max(slices.Index(slots, p.state.sliders.chosen), 0) / geometryRows * geometryRows
	shown := slots[first:min(first+geometryRows, len(slots))]
	for i, slot := range shown {
		p.drawControl(rowOf(area, i), slot)
	}
	more := func(row int, arrow string, slot int) {
		at := image.Rect(area.Min.X+1, area.Min.Y+row, area.Min.X+2, area.Min.Y+row+1)
		p.canvas.Write(at.Min.X, at.Min.Y, arrow, muted)
		p.canvas.offer(button(at, func(m *Model) { chooseSlot(m.desk, slot) }))
	}
	if first > 0 {
		more(0, "↑", slots[first-1])
	}
	if next := first + len(shown); next < len(slots) {
		more(len(shown)-1, "↓", slots[next])
	}
}
