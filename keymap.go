package main

import (
	"charm.land/bubbles/v2/key"

	"snapscope/ui"
)

// keymap returns every key of the explorer. Of a pair, the first carries the help for both.
func keymap() ui.KeyMap {
	bind := func(label, help string, keys ...string) key.Binding {
		return key.NewBinding(key.WithKeys(keys...), key.WithHelp(label, help))
	}
	other := func(keys ...string) key.Binding { return key.NewBinding(key.WithKeys(keys...)) }

	return ui.KeyMap{
		Up:        bind("↑↓ k j", "choose a slider", "up", "k"),
		Down:      other("down", "j"),
		Left:      bind("←→ h l", "adjust it", "left", "h"),
		Right:     other("right", "l"),
		FineLeft:  bind("shift", "fine steps with ←→", "shift+left", "H"),
		FineRight: other("shift+right", "L"),
		Home:      bind("home end", "jump to its ends", "home", "find"),
		End:       other("end", "select"),
		Enter:     bind("enter", "type a value", "enter"),
		Ask:       bind("v", "find a wanted result", "v"),
		Fit:       bind("F", "fit sliders to --data", "F"),
		Geometry:  bind("g", "geometry and units", "g"),
		Preset:    bind("P", "preset menu", "P"),
		Undo:      bind("u", "undo", "u"),
		Reset:     bind("r", "reset", "r"),

		NextUnit:     bind("{ }", "previous, next unit", "}"),
		PreviousUnit: other("{"),
		CopyUnit:     bind("i d", "insert a unit, delete it", "i"),
		RemoveUnit:   other("d"),

		Play:    bind("space", "play or pause", "space"),
		Back:    bind(", .", "step back, forward", ","),
		Forward: other("."),
		Slower:  bind("[ ]", "slower, faster", "["),
		Faster:  other("]"),
		Hand:    bind("w", "take the walls, or let go", "w"),

		View:        bind("1-7", "views", "1", "2", "3", "4", "5", "6", "7"),
		Focus:       bind("tab", "next plot", "tab"),
		Fill:        bind("f", "fill the screen with it", "f"),
		ZoomIn:      bind("+ -", "zoom it", "+", "="),
		ZoomOut:     other("-", "_"),
		Pin:         bind("p", "pin this run, or unpin", "p"),
		RotateLeft:  bind("< >", "rotate the branches", "<"),
		RotateRight: other(">"),
		Basins:      bind("b", "basins of the energy", "b"),
		Axis:        bind("x", "other axis, or the plane", "x"),
		ASCII:       bind("a", "ASCII or braille", "a"),

		Tour:     bind("t", "tour, or its list of steps", "t"),
		Next:     bind("n N", "next, previous step", "n", "pgdown"),
		Previous: other("N", "pgup"),
		Export:   bind("e", "export a figure or film", "e"),
		Save:     bind("s", "save the setup", "s"),
		Copy:     bind("y", "copy the command", "y"),
		Class:    bind("c", "class: broadcast, rejoin", "c"),
		CallBack: bind("C", "", "C"),
		Close:    bind("esc", "close, or leave the tour", "esc"),
		Help:     bind("?", "help: keys and words", "?"),
		Quit:     bind("q", "quit", "q", "ctrl+c"),
		Suspend:  bind("ctrl+z", "suspend", "ctrl+z"),
		Repaint:  other("ctrl+l"),
	}
}
