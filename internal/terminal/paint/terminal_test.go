package paint

import (
	"strings"
	"sync"
	"testing"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/x/ansi"
	"github.com/charmbracelet/x/term"
	"github.com/charmbracelet/x/vt"
)

type emulated struct {
	term.File
	stalled sync.Mutex
	writes  int
	last    string
	screen  *vt.Emulator
}

func (e *emulated) Write(p []byte) (int, error) {
	e.stalled.Lock()
	defer e.stalled.Unlock()
	e.writes++
	e.last = string(p)
	return e.screen.Write(p)
}

type still struct {
	tea.Model
	text string
}

func (s still) View() tea.View { return tea.View{Content: s.text, AltScreen: true} }

func TestFramesAppearOnlyOnTheAlternateScreen(t *testing.T) {
	const enter, leave = ansi.SetModeAltScreenSaveCursor, ansi.ResetModeAltScreenSaveCursor
	for _, c := range []struct {
		written []string
		want    string
	}{
		{nil, "$"},
		{[]string{enter}, "frame"},
		{[]string{enter, ansi.EraseEntireScreen}, "frame"},
		{[]string{enter, leave}, "$"},
		{[]string{enter + leave, ansi.ResetStyle}, "$"},
		{[]string{enter, leave + enter}, "frame"},
	} {
		file := &emulated{screen: vt.NewEmulator(10, 2)}
		_, _ = file.screen.WriteString("$")
		terminal := Open(file)
		view := terminal.Show(still{text: "frame"}).View()
		terminal.Stop()
		for _, text := range c.written {
			_, _ = terminal.Write([]byte(text))
		}
		if got := strings.TrimSpace(file.screen.String()); got != c.want || !view.AltScreen {
			t.Errorf("after %q the screen shows %q", c.written, got)
		}
	}
}

func TestAStalledTerminalSkipsToTheNewestFrame(t *testing.T) {
	file := &emulated{screen: vt.NewEmulator(30, 2)}
	terminal := Open(file)
	_, _ = terminal.Write([]byte(ansi.SetModeAltScreenSaveCursor))
	file.stalled.Lock()
	file.writes = 0
	for n := range 20 {
		terminal.Show(still{text: strings.Repeat("x", n+1)}).View()
	}
	file.stalled.Unlock()
	terminal.Stop()
	if got := strings.TrimSpace(file.screen.String()); len(got) != 20 || file.writes > 2 {
		t.Errorf("%q after %d writes", got, file.writes)
	}
}

func (s still) Update(tea.Msg) (tea.Model, tea.Cmd) { return s, nil }

func TestAnErasedScreenIsNeverAFrameOfItsOwn(t *testing.T) {
	const begin, end = ansi.SetModeSynchronizedOutput, ansi.ResetModeSynchronizedOutput
	for setting, offered := range map[ansi.ModeSetting]bool{ansi.ModeReset: true, ansi.ModeNotRecognized: false} {
		file := &emulated{screen: vt.NewEmulator(10, 2)}
		terminal := Open(file)
		model := terminal.Show(still{text: "frame"})
		model.Update(tea.ModeReportMsg{Mode: ansi.ModeSynchronizedOutput, Value: setting})
		model.View()
		terminal.Stop()
		erase := ansi.SetModeAltScreenSaveCursor + ansi.EraseEntireScreen
		if offered {
			erase = begin + erase + end // as Bubble Tea then writes it
		}
		_, _ = terminal.Write([]byte(erase))
		committed, _, whole := strings.Cut(file.last, end)
		if file.writes != 1 || whole != offered || !strings.Contains(committed, "frame") {
			t.Errorf("%d writes, the last %q", file.writes, file.last)
		}
	}
}
