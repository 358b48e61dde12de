package ui

import (
	"fmt"
	"slices"
	"unicode"
	"unicode/utf8"

	"charm.land/bubbles/v2/key"
	tea "charm.land/bubbletea/v2"
	uv "github.com/charmbracelet/ultraviolet"

	"snapscope/internal/terminal/interrupt"
	"snapscope/internal/terminal/safetext"
)

// KeyMap holds the explorer's bindings. The keys of View select the views in order.
type KeyMap struct {
	Up, Down, Left, Right, FineLeft, FineRight, Home, End, Enter key.Binding
	Geometry, Preset, Undo, Reset, Ask, Fit                      key.Binding
	Play, Back, Forward, Slower, Faster                          key.Binding
	View, Focus, Fill, ZoomIn, ZoomOut, Pin                      key.Binding
	RotateLeft, RotateRight, Basins, Axis, ASCII                 key.Binding
	Tour, Next, Previous, Export, Save, Copy, Class, CallBack    key.Binding
	NextUnit, PreviousUnit, CopyUnit, RemoveUnit, Hand           key.Binding
	Close, Help, Quit, Suspend, Repaint                          key.Binding
}

// FullHelp returns the bindings that carry help, in the groups of the help screen.
func (k KeyMap) FullHelp() [][]key.Binding {
	return [][]key.Binding{
		{
			k.Up, k.Left, k.FineLeft, k.Home, k.Enter, k.Ask, k.Fit,
			k.Geometry, k.NextUnit, k.CopyUnit, k.Preset, k.Undo, k.Reset,
		},
		{k.Play, k.Back, k.Slower, k.Hand},
		{k.View, k.Focus, k.Fill, k.ZoomIn, k.Pin, k.RotateLeft, k.Basins, k.Axis, k.ASCII},
		{k.Tour, k.Next, k.Export, k.Save, k.Copy, k.Class, k.CallBack, k.Close, k.Suspend, k.Help, k.Quit},
	}
}

func (m *Model) press(msg tea.KeyPressMsg) {
	k := m.keys
	// These two concern the terminal, and leave the explorer as it is.
	switch {
	case key.Matches(msg, k.Repaint):
		m.queue(tea.ClearScreen)
		return
	case slices.Contains(k.Suspend.Keys(), msg.String()):
		if m.canSuspend() {
			m.queue(tea.Suspend)
		}
		return
	}
	m.notice = ""
	m.lectern.remark = ""
	p, typing := m.overlay.(*prompt)
	isText := typing && p.words && msg.Text != ""
	switch {
	case interrupt.Is(uv.Key(msg)), key.Matches(msg, k.Quit) && !isText:
		m.queue(tea.Quit)
	case !m.route(msg):
		m.notice = k.unbound(msg)
	}
}

func (m *Model) canSuspend() bool { return m.keys.Suspend.Enabled() && jobControl() }

// unbound returns the hint for a key that does nothing, with the likely cause.
func (k KeyMap) unbound(msg tea.KeyPressMsg) string {
	name := safetext.Excerpt(msg.String())
	cause := ""
	letter, _ := utf8.DecodeRuneInString(msg.Text)
	switch {
	case unicode.IsLetter(letter) && !unicode.Is(unicode.Latin, letter):
		cause = " Switch to a Latin layout."
	case unicode.IsUpper(letter):
		cause = " Is Caps Lock on?"
	}
	return fmt.Sprintf("%s does nothing here.%s Press %s for the keys, or %s to quit.",
		name, cause, k.Help.Help().Key, k.Quit.Help().Key)
}
