package ui

import (
	"cmp"
	"fmt"
	"slices"

	"charm.land/bubbles/v2/key"
	tea "charm.land/bubbletea/v2"
)

// mode is a situation that has keys and a footer of its own. Whether it is on follows from what the user
// sees, so a frame knows it too. Its state lies with its component.
type mode interface {
	on(*sight) bool
	keys(*Model) keyset
	footer(*page) footer // an empty one leaves the footer to the modes below
}

// modes lie on top of each other. A key goes down through those that are on, until one uses it.
var modes = []mode{
	covered{}, watching{}, searching{}, leading{}, asked{}, byHand{}, inStep{}, filling{}, exploring{},
}

// modes returns those that are on, from the top.
func (s *sight) modes() []mode {
	return slices.DeleteFunc(slices.Clone(modes), func(m mode) bool { return !m.on(s) })
}

// keyset is what the keys do in a mode.
type keyset struct {
	actions   []action
	otherwise func(tea.KeyPressMsg) // if set, takes every other key, so that none goes further down
}

type action struct {
	bindings []key.Binding
	do       func()
	passes   bool // the key then goes further down
	refuses  bool // the key does no work here, though it may say why
}

func bind(b key.Binding, do func()) action { return action{bindings: []key.Binding{b}, do: do} }

// looks binds a key to [desk.look].
func (d *desk) looks(b key.Binding, alter func(*state)) action {
	return bind(b, func() { d.look(alter) })
}

// sets binds a key to [desk.set].
func (d *desk) sets(b key.Binding, c change) action { return bind(b, func() { d.set(c) }) }

func pass(first func(), bindings ...key.Binding) action {
	return action{bindings: bindings, do: first, passes: true}
}

func refuse(why func(), bindings ...key.Binding) action {
	return action{bindings: bindings, do: why, refuses: true}
}

// only marks an action as doing no work, unless it applies to what is on screen.
func (a action) only(applies bool) action {
	a.refuses = !applies
	return a
}

func nothing() {}

func (k keyset) find(pressed fmt.Stringer) (_ action, found bool) {
	for _, a := range k.actions {
		if key.Matches(pressed, a.bindings...) {
			return a, true
		}
	}
	return action{}, false
}

// route gives a key to the modes, and reports whether one used it.
func (m *Model) route(msg tea.KeyPressMsg) bool {
	for _, mode := range m.sight().modes() {
		keys := mode.keys(m)
		switch a, found := keys.find(msg); {
		case found:
			a.do()
			if !a.passes {
				return true
			}
		case keys.otherwise != nil:
			keys.otherwise(msg)
			return true
		}
	}
	return false
}

type keyName string

func (n keyName) String() string { return string(n) }

// works reports whether a binding would do some work, if it were routed through a stack of modes. Its
// help is that of the mode that would take it, if that has its own words for the key.
func (m *Model) works(b key.Binding, stack []mode) (_ key.Help, works bool) {
	if !b.Enabled() {
		return key.Help{}, false
	}
	name := keyName(b.Keys()[0])
	for _, mode := range stack {
		keys := mode.keys(m)
		switch a, found := keys.find(name); {
		case found && !a.passes:
			own := a.bindings[slices.IndexFunc(a.bindings, func(b key.Binding) bool { return key.Matches(name, b) })].Help()
			return key.Help{Key: b.Help().Key, Desc: cmp.Or(own.Desc, b.Help().Desc)}, !a.refuses
		case !found && keys.otherwise != nil:
			return key.Help{}, false
		}
	}
	return key.Help{}, false
}

// worded returns a binding whose help says what it does in one mode.
func worded(b key.Binding, does string) key.Binding {
	b.SetHelp(b.Help().Key, does)
	return b
}

// overlay is a menu, the help or a prompt. One at a time lies over the screen, and takes every key.
type overlay interface {
	keys(*Model) keyset
	footer(*page) footer
	frozen() overlay // a copy that later keys leave alone
}

// covered is the mode of an overlay. A presenter's takes no key of those who follow.
type covered struct{}

func (covered) on(s *sight) bool      { return s.overlay != nil && s.role != following }
func (covered) keys(m *Model) keyset  { return m.overlay.keys(m) }
func (covered) footer(p *page) footer { return p.overlay.footer(p) }

func (d *desk) uncover() { d.overlay = nil }
