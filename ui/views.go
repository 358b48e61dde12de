package ui

import (
	"slices"

	"snapscope/internal/background"
	"snapscope/internal/figure"
	"snapscope/internal/files/setup"
	"snapscope/truss"
)

// view is what a screen has beside its figures.
type view struct {
	name  string
	plays bool // it has a timeline, and follows the setup's drive if there is one
	exact bool // it shows a motion, and so the folds that this obeys, whatever the setup's potential
	say   func(*figure.Scene) string
	hints func(*KeyMap, state) []hint
}

var views = map[setup.View]view{
	setup.Explore: {name: "Explore", exact: true, say: (*figure.Scene).Why, hints: func(k *KeyMap, s state) []hint {
		return []hint{
			s.unitHint(k), hint{k.Axis, "plane"}.only(s.hasOtherFigure()),
			{k.Enter, "type"}, {k.Play, "play"}, {k.Pin, "pin"}, {k.Geometry, "geometry"},
		}
	}},
	setup.Motion: {name: "Motion", plays: true, exact: true, say: whyPlayed, hints: func(k *KeyMap, _ state) []hint {
		return []hint{{k.Play, "play"}, {k.Back, "step"}, {k.Slower, "speed"}, {k.Hand, "by hand"}, {k.Pin, "pin"}}
	}},
	setup.Branches: {name: "Branches", say: (*figure.Scene).WhyStatic, hints: func(k *KeyMap, s state) []hint {
		rotate := hint{k.RotateLeft, "rotate"}.only(s.shows(figure.Branches3D))
		return []hint{rotate, s.unitHint(k), hint{k.Focus, "next plot"}.only(len(s.figures()) > 1), {k.Preset, "preset"}}
	}},
	setup.Energy: {name: "Energy", plays: true, exact: true, say: (*figure.Scene).Wells, hints: func(k *KeyMap, s state) []hint {
		basins := hint{k.Basins, "basins"}.only(s.has(background.TerrainPart))
		return []hint{{k.Play, "play"}, basins, s.unitHint(k), {k.Back, "step"}, {k.Slower, "speed"}}
	}},
	setup.Map: {name: "Map", say: (*figure.Scene).Why, hints: func(k *KeyMap, _ state) []hint {
		return []hint{{k.Axis, "other axis"}, {k.Enter, "type"}}
	}},
	setup.Delay: {name: "Delay", say: (*figure.Scene).LawErrors, hints: func(k *KeyMap, s state) []hint {
		return []hint{s.unitHint(k), {k.Axis, "other axis"}, {k.Enter, "type"}}
	}},
	setup.Memory: {name: "Memory", plays: true, exact: true, say: (*figure.Scene).Remembers, hints: func(k *KeyMap, _ state) []hint {
		return []hint{{k.Hand, "by hand"}, {k.Play, "play"}, {k.Enter, "type"}}
	}},
}

// unitHint offers the choice of a unit, where the figures pick one out.
func (s state) unitHint(k *KeyMap) hint {
	return hint{k.NextUnit, "unit"}.only(s.setup.Units() > 1 && !s.setup.Shows(setup.PairDiagram))
}

// openView goes to a view. One that cannot show a motion ends a recording by hand.
func (d *desk) openView(v setup.View) {
	if !views[v].plays {
		d.letGo()
	}
	d.look(func(s *state) { s.view = v })
}

// explain returns the view's sentence, and any doubt about the curves that it rests on.
func (v view) explain(s *figure.Scene) string {
	sentence := v.say(s)
	if sentence == "" {
		return ""
	}
	return sentence + s.BeyondData(v.plays)
}

func whyPlayed(s *figure.Scene) string {
	if s.Now.Setup.HasDrive() {
		return s.Remembers()
	}
	return s.Why()
}

// shown returns the setup on screen. The Memory view lends a pulse to one that has no drive.
func (s state) shown() setup.Setup {
	if s.view == setup.Memory {
		return s.setup.Driven()
	}
	return s.setup
}

// driven reports whether the screen shows a drive, and not the release.
func (s state) driven() bool { return views[s.view].plays && s.shown().HasDrive() }

func (s state) figures() []figure.Name {
	if s.live && s.view == setup.Memory {
		return figure.ByHand(s.setup)
	}
	return figure.Of(s.view, s.setup, s.plots.alternative)
}

func (s state) shows(name figure.Name) bool { return slices.Contains(s.figures(), name) }

// hasOtherFigure reports whether the view's alternative is another figure, and not only another axis.
func (s state) hasOtherFigure() bool {
	return !slices.Equal(figure.Of(s.view, s.setup, false), figure.Of(s.view, s.setup, true))
}

// listsFolds reports whether the read-out gives the folds: where they are the point, and no title has them.
func (s state) listsFolds() bool {
	return s.view == setup.Branches || s.view == setup.Energy || s.view == setup.Motion && !s.shows(figure.History)
}

// has reports whether a result exists for the setup.
func (s state) has(part background.Part) bool { return background.PartsOf(s.setup)&part != 0 }

// request returns what the screen needs from the solver.
func (s state) request() background.Request {
	r := background.Request{Setup: s.shown(), Needs: background.RunPart, Live: s.live}
	if views[s.view].exact {
		r.Setup.Potential = truss.Exact
	}
	switch {
	case s.driven():
		r.Needs = background.DrivePart
	case r.Setup.Physical() && r.Setup.Units() == 2:
		r.Needs |= background.CurvePart // for the critical speed
	}
	if s.listsFolds() {
		r.Needs |= background.DiagramPart & background.PartsOf(r.Setup)
	}
	r.Needs |= s.lessonNeeds()
	for _, name := range s.figures() {
		r.Needs |= name.Needs(r.Setup)
	}
	if s.view == setup.Explore {
		r.Needs &^= background.LawsPart // they are left to the view that explains them
	}
	if r.Needs&background.TerrainPart != 0 {
		r.Playhead = s.playback.at
		r.Basins = s.plots.basins
	}
	r.OverDamping = s.plots.alternative && r.Needs&background.MapPart != 0
	return r
}
