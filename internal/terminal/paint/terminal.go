package paint

import (
	"bytes"
	"slices"
	"sync"
	"sync/atomic"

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

	synchronised atomic.Bool // the terminal has said that it can show a frame whole
}

// Open starts painting on a terminal. Call [Terminal.Stop] once the program has ended.
func Open(f term.File) *Terminal {
	t := &Terminal{File: f, frames: make(chan string, 1), done: make(chan struct{})}
	go func() {
		defer close(t.done)
		for frame := range t.frames {
			t.mu.Lock()
			t.frame = frame
			_ = t.send(nil) // Bubble Tea reports a terminal that has gone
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
	t.painter = Painter{}
	if err := t.send(p); err != nil {
		return 0, err
	}
	return len(p), nil
}

// send writes some bytes and then the frame's changes as one, so that no blank screen shows between.
func (t *Terminal) send(first []byte) error {
	var changes []byte
	if t.entered {
		changes = t.painter.Paint(t.frame)
	}
	out := first
	if len(changes) > 0 {
		// Without wrapping, a frame for a window that has since shrunk cannot scroll it.
		out = slices.Concat(first, []byte(ansi.ResetModeAutoWrap), changes, []byte(ansi.SetModeAutoWrap))
		if t.synchronised.Load() {
			out = Whole(bytes.ReplaceAll(out, []byte(ansi.ResetModeSynchronizedOutput), nil))
		}
	}
	if len(out) == 0 {
		return nil
	}
	_, err := t.File.Write(out)
	return err
}

// Whole marks output as one frame, which a terminal with mode 2026 shows all at once.
func Whole(output []byte) []byte {
	return slices.Concat([]byte(ansi.SetModeSynchronizedOutput), output, []byte(ansi.ResetModeSynchronizedOutput))
}

// Show returns the model to run in place of m.
func (t *Terminal) Show(m tea.Model) tea.Model { return &shown{Model: m, terminal: t} }

// shown hands its frames to a terminal, and the rest of its view to Bubble Tea.
type shown struct {
	tea.Model
	terminal *Terminal
}

func (s *shown) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	if report, ok := msg.(tea.ModeReportMsg); ok && report.Mode == ansi.ModeSynchronizedOutput {
		s.terminal.synchronised.Store(report.Value == ansi.ModeReset || report.Value == ansi.ModeSet)
	}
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
