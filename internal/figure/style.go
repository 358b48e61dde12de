package figure

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"snapscope/internal/chart"
	"snapscope/truss"
)

// fewUnits is the most that can each have a colour and a marker of their own.
const fewUnits = len(unitInks)

// Each unit keeps its colour and marker in every figure, and a pathway has the
// colour of the unit that leads it.
var (
	unitInks    = [...]chart.Ink{chart.Orange, chart.Blue, chart.Green, chart.Purple, chart.Red, chart.Violet}
	unitMarkers = [fewUnits]chart.Marker{chart.Circle, chart.Square, chart.Triangle, chart.Wedge, chart.Lozenge,
		chart.Peak}

	states    = [4]truss.State{truss.A, truss.B, truss.C, truss.D}
	stateInks = map[truss.State]chart.Ink{truss.A: chart.Purple, truss.B: chart.Orange, truss.C: chart.Blue,
		truss.D: chart.Green}
)

// unitStyle returns a unit's place among the colours and markers. Of many units, the
// chosen one stands out and the others look alike.
func unitStyle(unit, units, chosen int) int {
	switch {
	case units <= fewUnits:
		return unit
	case unit == chosen:
		return 0
	}
	return 1
}

// UnitInk returns the colour of a unit, given how many there are and which is chosen.
func UnitInk(unit, units, chosen int) chart.Ink { return unitInks[unitStyle(unit, units, chosen)] }

func (s *Scene) units() int { return s.Statics.Units() }

func (s *Scene) chosen() int { return min(max(s.Unit, 0), s.units()-1) }

func (s *Scene) unitInk(unit int) chart.Ink { return UnitInk(unit, s.units(), s.chosen()) }

func (s *Scene) unitMarker(unit int) chart.Marker {
	return unitMarkers[unitStyle(unit, s.units(), s.chosen())]
}

// stacked returns all units in the order of drawing, which leaves on top the first of
// a few, and the chosen one of many.
func (s *Scene) stacked() (units []int) {
	for unit := s.units() - 1; unit >= 0; unit-- {
		units = append(units, unit)
	}
	if s.units() > fewUnits {
		units = append(slices.DeleteFunc(units, func(unit int) bool { return unit == s.chosen() }), s.chosen())
	}
	return units
}

// named returns those of the stacked units that get a label and a line in the legend.
func (s *Scene) named() []int {
	if s.units() > fewUnits {
		return []int{s.chosen()}
	}
	return s.stacked()
}

func unitName(unit int) string { return "unit " + strconv.Itoa(unit+1) }

// unitAxis has a place for each unit, at its number.
func (s *Scene) unitAxis() chart.Axis {
	return chart.Axis{Name: "unit", Min: 0.5, Max: float64(s.units()) + 0.5, Whole: true}
}

// PathwayInk returns a pathway's colour.
func PathwayInk(p truss.Pathway) chart.Ink {
	return map[truss.Pathway]chart.Ink{truss.ABD: chart.Orange, truss.AD: chart.Green, truss.ACD: chart.Blue}[p]
}

// OrderInk returns the colour of an order. It goes by the leading unit, and by whether the pairs that
// are out of turn or tied are even or odd in number. So two orders that meet on a plot differ, as do
// all six of three units.
func OrderInk(order string) chart.Ink {
	inks := [2][3]chart.Ink{{chart.Orange, chart.Blue, chart.Green}, {chart.Violet, chart.Purple, chart.Red}}
	if order == "" {
		return chart.Plain
	}
	var earlier []int
	turns := strings.Count(order, "+")
	for name := range strings.FieldsFuncSeq(order, func(r rune) bool { return r == '>' || r == '+' }) {
		unit, _ := strconv.Atoi(name)
		for _, other := range earlier {
			if other > unit {
				turns++
			}
		}
		earlier = append(earlier, unit)
	}
	return inks[turns%2][(earlier[0]+2)%3]
}

// ShortOrder cuts the middle out of an order that is wider than width, as in 1>2>…>24.
func ShortOrder(order string, width int) string {
	if order == "" {
		return "none"
	}
	last := strings.LastIndexAny(order, ">+")
	if len(order) <= width || last < 0 {
		return order
	}
	end := order[last:]
	first := strings.IndexAny(order, ">+")
	cut := max(strings.LastIndexAny(order[:max(width-len(end)-1, 0)], ">+"), first)
	return order[:cut+1] + "…" + end
}

// labelledOrder is the room for an order inside a plot: six units in full.
const labelledOrder = 11

// mostLetters can be read as a state at a glance.
const mostLetters = 8

// InState writes a state to follow a verb such as "ends".
func InState(signs truss.Signs) string {
	switch {
	case len(signs) == 1:
		return when(!signs.Down(0), "un") + "snapped"
	case len(signs) > mostLetters:
		return "with " + StateName(signs)
	}
	return "in " + StateName(signs)
}

// StateName writes a state: in words for one unit, by the paper's letter for two, and by a count for many.
func StateName(signs truss.Signs) string {
	state, isPair := signs.State()
	switch {
	case isPair:
		return string(state)
	case len(signs) == 1:
		return when(!signs.Down(0), "not ") + "snapped"
	case len(signs) > mostLetters:
		return fmt.Sprintf("%d of %d snapped", strings.Count(string(signs), "d"), len(signs))
	}
	return string(signs)
}

// StateInk returns a state's colour. All up is that of A, and all down that of D.
func StateInk(signs truss.Signs) chart.Ink {
	mixed := [...]chart.Ink{chart.Orange, chart.Blue, chart.Red, chart.Violet, chart.Muted, chart.Yellow}
	down := strings.Count(string(signs), "d")
	code := 0
	switch down {
	case 0:
		return stateInks[truss.A]
	case len(signs):
		return stateInks[truss.D]
	}
	for unit := range len(signs) { // the letters as a binary number, which tells all six of three units apart
		if signs.Down(unit) {
			code += 1 << min(unit, 2)
		}
	}
	return mixed[(code-1)%len(mixed)]
}
