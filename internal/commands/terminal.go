package commands

import (
	"context"
	"io"
	"os"
	"time"

	"github.com/charmbracelet/colorprofile"
	uv "github.com/charmbracelet/ultraviolet"
	"github.com/charmbracelet/x/ansi"
	"golang.org/x/term"

	"snapscope/internal/chart"
	"snapscope/internal/files/setup"
	"snapscope/internal/terminal/interrupt"
	"snapscope/ui"
)

// answerWait is how long a terminal may be silent before it is taken to answer nothing.
// It is over twice the round trip of a satellite link.
const answerWait = 2 * time.Second

func isTerminal(w io.Writer) bool {
	f, ok := w.(*os.File)
	return ok && term.IsTerminal(int(f.Fd()))
}

// takesEscapes reports whether w is a terminal that acts on escape sequences, and asks it to if need be.
func takesEscapes(w io.Writer) bool {
	f, ok := w.(*os.File)
	return ok && isTerminal(f) && enableEscapes(f)
}

// windowOf returns the size of the terminal that w is. It is 0×0 if w is none, or does not tell.
func windowOf(w io.Writer) (size ui.Window) {
	if f, ok := w.(*os.File); ok {
		size.Width, size.Height, _ = term.GetSize(int(f.Fd()))
	}
	return size
}

// plotTheme returns how to draw on standard output. Like the explorer, it asks a terminal for its background.
func (a *app) plotTheme() chart.Theme {
	theme := ui.Theme(os.Environ(), a.file)
	if !takesEscapes(a.Stdout) {
		theme.Profile = colorprofile.NoTTY
	}
	if theme.Profile <= colorprofile.ASCII || a.file.Theme == setup.Dark || a.file.Theme == setup.Light {
		return theme
	}
	keyboard, screen, err := uv.OpenTTY() // standard input may be a script's data
	if err != nil {
		return theme
	}
	defer func() { _, _ = keyboard.Close(), screen.Close() }()
	withRawInput(keyboard, func() {
		if hasInput(keyboard) {
			return // asking would swallow a command that was typed ahead
		}
		// Every terminal answers the second query, so one that ignores the first causes no wait.
		ask(keyboard, a.Stdout, ansi.RequestBackgroundColor+ansi.RequestPrimaryDeviceAttributes, func(e uv.Event) bool {
			if background, ok := e.(uv.BackgroundColorEvent); ok {
				theme.Dark = background.IsDark()
			}
			_, last := e.(uv.PrimaryDeviceAttributesEvent)
			return last
		})
	})
	return theme
}

// consumeAnswers reads the answers to earlier queries, which would otherwise land at the shell's prompt.
// A terminal answers in order, so they end with that to a query which Bubble Tea has not made.
func consumeAnswers(keyboard *os.File, screen io.Writer) {
	withRawInput(keyboard, func() {
		ask(keyboard, screen, ansi.RequestCursorPositionReport, func(e uv.Event) bool {
			_, last := e.(uv.CursorPositionEvent)
			return last
		})
	})
}

// withRawInput calls do with the terminal neither echoing nor waiting for whole lines, if that can be had.
func withRawInput(keyboard *os.File, do func()) {
	if !inForeground(keyboard) {
		return // a job in the background would be stopped for trying
	}
	if state, err := term.MakeRaw(int(keyboard.Fd())); err == nil {
		defer func() { _ = term.Restore(int(keyboard.Fd()), state) }()
		do()
	}
}

// ask sends a query and passes on each answer until the last. It gives up after silence, or at ctrl+c.
func ask(keyboard *os.File, screen io.Writer, query string, hear func(uv.Event) (last bool)) {
	reader, err := uv.NewCancelReader(keyboard)
	if err != nil {
		return
	}
	defer func() { _ = reader.Close() }()
	if _, err := io.WriteString(screen, query); err != nil {
		return
	}
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	stop := func() {
		cancel()
		reader.Cancel()
	}
	silence := time.AfterFunc(answerWait, stop)
	defer silence.Stop()
	events := make(chan uv.Event)
	go func() {
		defer close(events)
		_ = uv.NewTerminalReader(reader, os.Getenv("TERM")).StreamEvents(ctx, events)
	}()
	for e := range events {
		key, typed := e.(uv.KeyPressEvent)
		switch {
		case typed && interrupt.Is(key.Key()), hear(e):
			stop()
		case !typed:
			silence.Reset(answerWait)
		}
	}
}
