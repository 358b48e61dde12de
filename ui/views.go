package ui

import (
	"snapscope/internal/figure"
	"snapscope/internal/setup"
)

// view is a row of figures and the sentence under them.
type view struct {
	name     string
	figures  []figure.Name
	timeline bool
	say      func(*figure.Scene) string
	hints    func(*KeyMap) []hint
}

var views = map[setup.View]view{
	setup.Explore: {
		name: "Explore", figures: []figure.Name{figure.Plane, figure.Snap}, say: (*figure.Scene).Why,
		hints: func(k *KeyMap) []hint {
			return []hint{{k.Enter, "type"}, {k.Play, "play"}, {k.Pin, "pin"}, {k.Geometry, "geometry"}}
		},
	},
	setup.Motion: {
		name: "Motion", figures: []figure.Name{figure.Truss, figure.History}, timeline: true, say: (*figure.Scene).Why,
		hints: func(k *KeyMap) []hint {
			return []hint{{k.Play, "play"}, {k.Back, "step"}, {k.Slower, "speed"}, {k.Pin, "pin"}}
		},
	},
	setup.Branches: {
		name: "Branches", figures: []figure.Name{figure.Branches3D, figure.Branches, figure.Thresholds}, say: (*figure.Scene).WhyStatic,
		hints: func(k *KeyMap) []hint {
			return []hint{{k.RotateLeft, "rotate"}, {k.Focus, "next plot"}, {k.Preset, "preset"}}
		},
	},
	setup.Energy: {
		name: "Energy", figures: []figure.Name{figure.Energy, figure.Barriers}, timeline: true, say: (*figure.Scene).Wells,
		hints: func(k *KeyMap) []hint {
			return []hint{{k.Play, "play"}, {k.Basins, "basins"}, {k.Back, "step"}, {k.Slower, "speed"}}
		},
	},
	setup.Map: {
		name: "Map", figures: []figure.Name{figure.Map, figure.Critical}, say: (*figure.Scene).Why,
		hints: func(k *KeyMap) []hint { return []hint{{k.Axis, "K12 or Υ"}, {k.Enter, "type"}} },
	},
	setup.Delay: {
		name: "Delay", figures: []figure.Name{figure.Delay, figure.Prefactor}, say: (*figure.Scene).LawErrors,
		hints: func(k *KeyMap) []hint { return []hint{{k.Axis, "Υ·rate"}, {k.Enter, "type"}} },
	},
}

func (s state) figures() []figure.Name { return views[s.view].figures }
