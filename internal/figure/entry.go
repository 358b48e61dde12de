package figure

import (
	"cmp"
	"fmt"
	"slices"

	"snapscope/internal/background"
	"snapscope/internal/chart"
	"snapscope/internal/files/setup"
)

// Name identifies a figure.
type Name string

// entry is all that is said of a figure, once, beside the code that draws it. What the solver computes,
// what is dimmed, the views, the help and the errors of plot, and docs/reference/figures.md follow from it.
type entry struct {
	name    Name
	shows   string // in a few words, for the help
	details string // any further sentences, for the manual

	needs   *need // nil if every setup has the figure
	instead Name  // serves the setups that do not

	plays  bool // it has a playhead, and can be a film
	moment bool // it shows the playhead's moment alone
	pulses bool // it takes a pulse if the setup has no drive
	// outcome says that it names the state that the drive leaves, which must then be checked.
	outcome bool
	// unlisted keeps it to its views, out of the plot command.
	unlisted bool

	views []seat
	// Of the forms, the first whose condition holds is drawn. A figure without any has a function of its own.
	forms []form
}

// form is one way to draw a figure.
type form struct {
	when condition // nil for any setup
	// reads are the results without which there is nothing to draw. All is dimmed while one is stale.
	reads background.Part
	// layers are drawn over that as they come, each by [Scene.layer], and are dimmed one by one.
	// Those that the setup does not have are left out.
	layers background.Part
	draw   func(*Scene) []chart.Plot
}

// played stands, in a form, for the [background.PlayedPart] of the setup.
const played background.Part = 1 << 31

// one adapts a function that draws a single plot.
func one(draw func(*Scene) chart.Plot) func(*Scene) []chart.Plot {
	return func(s *Scene) []chart.Plot { return []chart.Plot{draw(s)} }
}

var (
	entries = map[Name]*entry{}
	// All lists every figure that the plot command draws, in the order of the explorer's views.
	All []Name
	// Names lists those of them that a [Scene] draws.
	Names []Name
)

// define makes a figure known.
func define(e entry) Name {
	entries[e.name] = &e
	insert := func(names []Name) []Name {
		i, _ := slices.BinarySearchFunc(names, e.name, byFirstSeat)
		return slices.Insert(names, i, e.name)
	}
	if !e.unlisted {
		All = insert(All)
	}
	if !e.unlisted && e.forms != nil {
		Names = insert(Names)
	}
	return e.name
}

func byFirstSeat(a, b Name) int {
	place := func(n Name) []int {
		if seats := entries[n].views; seats != nil {
			return []int{slices.Index(setup.Views, seats[0].view), seats[0].column}
		}
		return []int{len(setup.Views)}
	}
	return cmp.Or(slices.Compare(place(a), place(b)), cmp.Compare(a, b))
}

// formFor returns the form in which a setup has the figure, with the results that this setup has of it.
func (e *entry) formFor(s setup.Setup) form {
	i := slices.IndexFunc(e.forms, func(f form) bool { return f.when.holds(s) })
	if i < 0 {
		return form{}
	}
	f := e.forms[i]
	f.reads = withPlayed(f.reads, s)
	f.layers = withPlayed(f.layers, s) & background.PartsOf(s)
	return f
}

func withPlayed(parts background.Part, s setup.Setup) background.Part {
	if parts&played == 0 {
		return parts
	}
	return parts&^played | background.PlayedPart(s)
}

func (e *entry) fits(s setup.Setup) bool { return e.needs == nil || e.needs.met(s) }

// Shows describes the figure in a few words.
func (n Name) Shows() string { return entries[n].shows }

// Plays reports whether the figure has a playhead.
func (n Name) Plays() bool { return entries[n].plays }

// ShowsOneMoment reports whether the figure shows nothing of a run but the moment at its playhead.
func (n Name) ShowsOneMoment() bool { return entries[n].moment }

// Fits returns an error, which names another figure, if the setup does not have this one.
func (n Name) Fits(s setup.Setup) error {
	e := entries[n]
	if e.fits(s) || s.Units() > background.MaxUnits {
		return nil // past that size the solver says so
	}
	return fmt.Errorf("the figure %s is for %s, and the setup %s; plot %s instead",
		n, e.needs.words, e.needs.lack(s), e.instead)
}

// For returns the setup of which the figure is drawn: s, with a pulse if it lacks a drive that the figure needs.
func (n Name) For(s setup.Setup) setup.Setup {
	if entries[n].pulses {
		return s.Driven()
	}
	return s
}

// Request asks for what the figure needs of a setup, and no more.
func (n Name) Request(s setup.Setup) background.Request {
	s = n.For(s)
	return background.Request{Setup: s, Needs: n.Needs(s), Playhead: background.Opening, Unchecked: !entries[n].outcome}
}

// Needs returns the parts that the solver must compute for the figure.
func (n Name) Needs(s setup.Setup) background.Part {
	f := entries[n].formFor(s)
	return f.reads | f.layers
}
