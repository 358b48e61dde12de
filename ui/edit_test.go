package ui

import (
	"slices"
	"testing"

	"charm.land/bubbles/v2/key"

	"snapscope/internal/background"
	"snapscope/internal/files/setup"
	"snapscope/internal/lesson"
	"snapscope/internal/lesson/script"
)

func deskAt(s state) *desk { return &desk{keys: &KeyMap{}, state: s} }

// undone returns the coupling on screen, and those that undo goes back through.
func (d *desk) undone() []float64 {
	couplings := []float64{d.state.setup.K12}
	for !d.history.empty() {
		d.undo()
		couplings = append(couplings, d.state.setup.K12)
	}
	return couplings
}

func TestADraftIsUndoneAsOne(t *testing.T) {
	keep := func() (setup.Setup, bool) { return coupled(3), true }
	for name, c := range map[string]struct {
		keep func() (setup.Setup, bool)
		end  func(*desk)
		want []float64 // on screen, and after each undo
	}{
		"finished":                {keep, (*desk).finishDraft, []float64{3, 1}},
		"discarded":               {keep, (*desk).discardDraft, []float64{1}},
		"interrupted":             {keep, func(d *desk) { d.set(to(coupled(4))) }, []float64{4, 3, 1}},
		"interrupted, keeps none": {nil, func(d *desk) { d.set(to(coupled(4))) }, []float64{4, 1}},
		"followed by another": {keep, func(d *desk) {
			d.try(&draft{}, to(coupled(4)))
			d.finishDraft()
		}, []float64{3, 1}},
	} {
		d := deskAt(state{setup: coupled(1), view: setup.Explore})
		stops := 0
		trial := &draft{keep: c.keep, stop: func() { stops++ }}
		d.try(trial, to(coupled(1.5)))
		d.look(func(s *state) { s.plots.filled = true })
		d.try(trial, to(coupled(2)))
		d.history.beginGesture() // a click that ends a draft must not swallow it
		c.end(d)
		got := d.undone()
		if !slices.Equal(got, c.want) || stops != 1 || d.draft != nil {
			t.Errorf("%s: K12 goes back through %v, not %v, with %d stops", name, got, c.want, stops)
		}
	}
}

func TestARefusedEditChangesNothing(t *testing.T) {
	rateOnly := &lesson.Lesson{Base: coupled(1), Steps: []script.Step{{}}}
	rateOnly.Steps[0].Sliders = []*setup.Parameter{setup.Rate}
	d := deskAt(stateOf(setup.Paper).at(place{rateOnly, 1}))
	trial := &draft{stop: func() { t.Error("the draft was stopped") }}
	if !d.try(trial, by(func(s *state) { s.setup.Rate *= 2 })) {
		t.Fatal(d.notice)
	}
	before := d.state
	allowed := d.set(to(coupled(2))) || d.try(trial, to(coupled(2))) || d.restore(to(coupled(2)))
	if allowed || d.state != before || d.draft != trial || !d.history.empty() || d.notice == "" {
		t.Errorf("K12 is %g, with the notice %q", d.state.setup.K12, d.notice)
	}
}

func TestAModeHidesTheKeysThatItStops(t *testing.T) {
	binding := func(name string) key.Binding { return key.NewBinding(key.WithKeys(name)) }
	keys := KeyMap{Up: binding("up"), Left: binding("left"), Play: binding("space"), ASCII: binding("a")}
	m := New(t.Context(), Options{Keys: keys, Engine: background.NewEngine(), Setup: coupled(1)})
	check := func(when string, want ...bool) {
		t.Helper()
		for i, b := range []key.Binding{keys.Up, keys.Left, keys.Play, keys.ASCII} {
			if _, got := m.works(b, m.sight().modes()); got != want[i] {
				t.Errorf("%s, %v works: %v", when, b.Keys(), got)
			}
		}
	}
	check("exploring", true, true, true, true)
	m.walls.take()
	check("by hand", false, true, true, true)
	m.guide.resume()
	check("in a question", true, false, false, true)
}
