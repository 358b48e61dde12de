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
	screen  *vt.Emulator
}

func (e *emulated) Write(p []byte) (int, error) {
	e.stalled.Lock()
	defer e.stalled.Unlock()
	e.writes++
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
