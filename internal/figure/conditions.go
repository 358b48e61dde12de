package figure

import (
	"fmt"

	"snapscope/internal/background"
	"snapscope/internal/files/setup"
)

// condition is what an [entry] asks about a setup. The nil condition always holds.
type condition func(setup.Setup) bool

func (c condition) holds(s setup.Setup) bool { return c == nil || c(s) }

func (c condition) and(other condition) condition {
	return func(s setup.Setup) bool { return c(s) && other(s) }
}

func (c condition) or(other condition) condition {
	return func(s setup.Setup) bool { return c(s) || other(s) }
}

func not(c condition) condition { return func(s setup.Setup) bool { return !c(s) } }

func showing(f setup.Feature) condition { return func(s setup.Setup) bool { return s.Shows(f) } }

// upTo holds for at most so many units.
func upTo(units int) condition { return func(s setup.Setup) bool { return s.Units() <= units } }

var (
	betweenWalls = showing(setup.Walls)
	papersPair   = showing(setup.PairDiagram)
	shaped       = showing(setup.Shapes)
	// pushed holds if the control acts through grips or loads, and not only through the units' own laws.
	pushed = showing(setup.Grips).or(showing(setup.Loads))
	// released holds if it parts the ends of trusses or arches, and does nothing else.
	released = betweenWalls.or(shaped.and(not(pushed)))
	loneUnit = upTo(1)

	inSeries condition = func(s setup.Setup) bool { return s.Links() == setup.Series }
)

// need is a condition without which a setup does not have a figure.
type need struct {
	words string // as in "the figure is for …"
	met   condition
	lack  func(setup.Setup) string // as in "and the setup …"
}

func hasSize(s setup.Setup) string { return "has " + s.Size() }

var (
	twoUnits   = &need{"two units", showing(setup.Plane), hasSize}
	twoOrMore  = &need{"two units or more", not(loneUnit), hasSize}
	fewStates  = &need{fmt.Sprintf("1 to %d units", background.MaxGraphUnits), upTo(background.MaxGraphUnits), hasSize}
	twoTrusses = &need{"two trusses between walls", papersPair, func(s setup.Setup) string {
		if betweenWalls(s) {
			return hasSize(s)
		}
		return "is a rig"
	}}
)
