package ui_test

import (
	"context"
	"image"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"time"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/x/ansi"

	"snapscope/internal/background"
	"snapscope/internal/files/setup"
	"snapscope/internal/files/setupfile"
	"snapscope/internal/testing/console"
	"snapscope/ui"
)

// explorer runs the model as Bubble Tea would, without a terminal.
type explorer struct {
	t        testing.TB
	ctx      context.Context
	model    *ui.Model
	messages chan tea.Msg
	quit     bool

	frame string // as drawn after the last message
	plain string // the same without styles, once a test has asked
}

// sharedEngine spares each test the maps and curves that another has computed.
var sharedEngine = background.NewEngine()

// engineFor leaves a benchmark with an empty cache.
func engineFor(t testing.TB) *background.Engine {
	if _, timed := t.(*testing.B); timed {
		return background.NewEngine()
	}
	return sharedEngine
}

func open(t testing.TB, width, height int, adjust ...func(*ui.Options)) *explorer {
	t.Helper()
	e := launch(t, width, height, adjust...)
	e.settle()
	return e
}

// launch does not wait for the solver.
func launch(t testing.TB, width, height int, adjust ...func(*ui.Options)) *explorer {
	t.Helper()
	o := ui.Options{
		Keys: keymap(), Engine: engineFor(t), Setup: setup.Default(setup.Paper), Environ: console.Environ,
		Window: ui.Window{
			Width: width, Height: height,
		},
	}
	for _, f := range adjust {
		f(&o)
	}
	e := &explorer{t: t, ctx: t.Context(), model: ui.New(t.Context(), o), messages: make(chan tea.Msg)}
	e.run(e.model.Init())
	e.draw()
	return e
}

func (e *explorer) run(cmd tea.Cmd) {
	if cmd == nil {
		return
	}
	go func() {
		select {
		case e.messages <- cmd():
		case <-e.ctx.Done():
		}
	}()
}

func (e *explorer) send(msg tea.Msg) {
	switch msg := msg.(type) {
	case tea.BatchMsg:
		for _, cmd := range msg {
			e.run(cmd)
		}
	case tea.QuitMsg:
		e.quit = true
	default:
		_, cmd := e.model.Update(msg)
		e.run(cmd)
		e.draw()
	}
}

func (e *explorer) draw() { e.frame, e.plain = e.model.View().Content, "" }

// until handles messages until a condition holds.
func (e *explorer) until(what string, condition func() bool) {
	e.t.Helper()
	for deadline := time.After(console.Patience); !condition(); {
		select {
		case msg := <-e.messages:
			e.send(msg)
		case <-deadline:
			e.t.Fatalf("never came: %s\n%s", what, e.screen())
		}
	}
}

func (e *explorer) settle() {
	e.t.Helper()
	e.until("the solver's last word", func() bool {
		_, settled := e.model.Progress()
		return settled
	})
}

var namedKeys = map[string]tea.KeyPressMsg{
	"up": {Code: tea.KeyUp}, "down": {Code: tea.KeyDown}, "left": {Code: tea.KeyLeft}, "right": {Code: tea.KeyRight},
	"shift+right": {Code: tea.KeyRight, Mod: tea.ModShift}, "home": {Code: tea.KeyHome}, "end": {Code: tea.KeyEnd},
	"enter": {Code: tea.KeyEnter}, "esc": {Code: tea.KeyEscape}, "tab": {Code: tea.KeyTab},
	"space": {Code: tea.KeySpace, Text: " "},
}

// tap sends keys, given as names or as characters between spaces, and does not wait.
func (e *explorer) tap(keys string) {
	for word := range strings.FieldsSeq(keys) {
		if msg, named := namedKeys[word]; named {
			e.send(msg)
			continue
		}
		for _, r := range word {
			e.send(tea.KeyPressMsg{Code: r, Text: string(r)})
		}
	}
}

func (e *explorer) press(keys string) *explorer {
	e.t.Helper()
	e.tap(keys)
	e.settle()
	return e
}

func (e *explorer) screen() string {
	if e.plain == "" {
		e.plain = ansi.Strip(e.frame)
	}
	return e.plain
}

func (e *explorer) text() string { return strings.Join(strings.Fields(e.screen()), " ") }

func (e *explorer) shows(texts ...string) *explorer {
	e.t.Helper()
	for _, text := range texts {
		if !strings.Contains(e.text(), text) {
			e.t.Errorf("%q is not on screen:\n%s", text, e.screen())
		}
	}
	return e
}

func (e *explorer) lacks(text string) {
	e.t.Helper()
	if strings.Contains(e.text(), text) {
		e.t.Errorf("%q is on screen:\n%s", text, e.screen())
	}
}

func (e *explorer) awaits(text string) {
	e.t.Helper()
	e.until(text, func() bool { return strings.Contains(e.text(), text) })
}

// find returns the cell at which text starts.
func (e *explorer) find(text string) image.Point {
	e.t.Helper()
	for y, line := range strings.Split(e.screen(), "\n") {
		if before, _, found := strings.Cut(line, text); found {
			return image.Pt(ansi.StringWidth(before), y)
		}
	}
	e.t.Fatalf("%q is not on screen:\n%s", text, e.screen())
	return image.Point{}
}

func (e *explorer) drag(through ...image.Point) {
	e.send(tea.MouseClickMsg{X: through[0].X, Y: through[0].Y, Button: tea.MouseLeft})
	for _, at := range through[1:] {
		e.send(tea.MouseMotionMsg{X: at.X, Y: at.Y, Button: tea.MouseLeft})
	}
	e.send(tea.MouseReleaseMsg{Button: tea.MouseLeft})
	e.settle()
}

// withLesson starts on the first step of a setup file's lesson.
func withLesson(t testing.TB, text string) func(*ui.Options) {
	t.Helper()
	file, err := setupfile.Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	return func(o *ui.Options) {
		o.File = file
		o.Setup = setupfile.Resolve(setup.Layer{}, file)
		o.Tour = true
	}
}

// number returns the number that follows text on screen.
func (e *explorer) number(text string) float64 {
	e.t.Helper()
	match := regexp.MustCompile(regexp.QuoteMeta(text) + ` ([-+]?[\d.]*\d(e-\d+)?)`).FindStringSubmatch(e.text())
	if match == nil {
		e.t.Fatalf("no number after %q:\n%s", text, e.screen())
	}
	x, _ := strconv.ParseFloat(match[1], 64)
	return x
}
