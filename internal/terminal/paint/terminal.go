package paint

import (
	"bytes"
	"slices"
	"sync"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/x/ansi"
	"github.com/charmbracelet/x/term"
)

// Terminal is the output of a local Bubble Tea program on the alternate screen. Bubble Tea keeps its modes,
// size and suspension, but the frames bypass its renderer, which parses each and holds it until a tick.
type Terminal struct {
	term.File
	frames chan string // the newest that is not yet painted
	done   chan struct{}

	mu      sync.Mutex
	painter Painter
	frame   string
	entered bool // the alternate screen is up
}

// Open starts painting on a terminal. Call [Terminal.Stop] once the program has ended.
func Open(f term.File) *Terminal {
	t := &Terminal{File: f, frames: make(chan string, 1), done: make(chan struct{})}
	go func() {
		defer close(t.done)
		for frame := range t.frames {
			t.mu.Lock()
			t.frame = frame
			_ = t.paint() // Bubble Tea reports a terminal that has gone
			t.mu.Unlock()
		}
	}()
	return t
}

// Stop ends the painting, and leaves the file open.
func (t *Terminal) Stop() {
	close(t.frames)
	<-t.done
}

// Write passes on what Bubble Tea writes. That is rare and may erase the screen, so a whole frame follows it.
func (t *Terminal) Write(p []byte) (int, error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	enters := bytes.LastIndex(p, []byte(ansi.SetModeAltScreenSaveCursor))
	leaves := bytes.LastIndex(p, []byte(ansi.ResetModeAltScreenSaveCursor))
	if enters != leaves {
		t.entered = enters > leaves
	}
	n, err := t.File.Write(p)
	if err != nil {
		return n, err
	}
	t.painter = Painter{}
	return n, t.paint()
}

func (t *Terminal) paint() error {
	if !t.entered {
		return nil
	}
	changes := t.painter.Paint(t.frame)
	if len(changes) == 0 {
		return nil
	}
	// Without wrapping, a frame for a window that has since shrunk cannot scroll it.
	_, err := t.File.Write(slices.Concat([]byte(ansi.ResetModeAutoWrap), changes, []byte(ansi.SetModeAutoWrap)))
	return err
}

// Show returns the model to run in place of m.
func (t *Terminal) Show(m tea.Model) tea.Model { return &shown{Model: m, terminal: t} }

// shown hands its frames to a terminal, and the rest of its view to Bubble Tea.
type shown struct {
	tea.Model
	terminal *Terminal
}

func (s *shown) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	var cmd tea.Cmd
	s.Model, cmd = s.Model.Update(msg)
	return s, cmd
}

func (s *shown) View() tea.View {
	view := s.Model.View()
	select {
	case <-s.terminal.frames: // a slow terminal skips it
	default:
	}
	s.terminal.frames <- view.Content
	view.Content = " " // an empty view would have no size, and so no reason to be drawn again
	return view
}
