package ui

import (
	"snapscope/internal/figure"
	"snapscope/internal/files/setup"
)

// view is what a screen has beside its figures.
type view struct {
	name  string
	plays bool // it has a timeline, and follows the setup's drive if there is one
	say   func(*figure.Scene) string
	hints func(k *KeyMap, pair bool) []hint
}

var views = map[setup.View]view{
	setup.Explore: {name: "Explore", say: (*figure.Scene).Why, hints: func(k *KeyMap, pair bool) []hint {
		hints := []hint{{k.Enter, "type"}, {k.Play, "play"}, {k.Pin, "pin"}, {k.Geometry, "geometry"}}
		return forMany(pair, hints, hint{k.NextUnit, "unit"}, hint{k.Axis, "plane"})
	}},
	setup.Motion: {name: "Motion", plays: true, say: whyPlayed, hints: func(k *KeyMap, _ bool) []hint {
		return []hint{{k.Play, "play"}, {k.Back, "step"}, {k.Slower, "speed"}, {k.Hand, "by hand"}, {k.Pin, "pin"}}
	}},
	setup.Branches: {name: "Branches", say: (*figure.Scene).WhyStatic, hints: func(k *KeyMap, pair bool) []hint {
		first := hint{k.NextUnit, "unit"}
		if pair {
			first = hint{k.RotateLeft, "rotate"}
		}
		return []hint{first, {k.Focus, "next plot"}, {k.Preset, "preset"}}
	}},
	setup.Energy: {name: "Energy", plays: true, say: (*figure.Scene).Wells, hints: func(k *KeyMap, pair bool) []hint {
		second := hint{k.NextUnit, "unit"}
		if pair {
			second = hint{k.Basins, "basins"}
		}
		return []hint{{k.Play, "play"}, second, {k.Back, "step"}, {k.Slower, "speed"}}
	}},
	setup.Map: {name: "Map", say: (*figure.Scene).Why, hints: func(k *KeyMap, _ bool) []hint {
		return []hint{{k.Axis, "other axis"}, {k.Enter, "type"}}
	}},
	setup.Delay: {name: "Delay", say: (*figure.Scene).LawErrors, hints: func(k *KeyMap, pair bool) []hint {
		return forMany(pair, []hint{{k.Axis, "other axis"}, {k.Enter, "type"}}, hint{k.NextUnit, "unit"})
	}},
	setup.Memory: {name: "Memory", plays: true, say: (*figure.Scene).Remembers, hints: func(k *KeyMap, _ bool) []hint {
		return []hint{{k.Hand, "by hand"}, {k.Play, "play"}, {k.Enter, "type"}}
	}},
}

// forMany puts first the hints that two units have no use for.
func forMany(pair bool, hints []hint, first ...hint) []hint {
	if pair {
		return hints
	}
	return append(first, hints...)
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
