package ui

import (
	"errors"
	"image"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"charm.land/bubbles/v2/key"
	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/x/ansi"

	"snapscope/internal/background"
	"snapscope/internal/chart"
	"snapscope/internal/figure"
	"snapscope/internal/files/setup"
	"snapscope/internal/files/setupfile"
	"snapscope/internal/lesson"
	"snapscope/truss"
)

func stateOf(p setup.Preset) state {
	return state{setup: setup.Default(p), home: setup.Default(p), view: setup.Explore}
}

func coupled(k12 float64) setup.Setup {
	s := setup.Default(setup.Paper)
	s.K12 = k12
	return s
}

func blank(w Window) *canvas {
	var c canvas
	c.clear(w, chart.Theme{})
	return &c
}

func (c *canvas) text() string { return strings.Join(strings.Fields(ansi.Strip(c.String())), " ") }

func TestHistoryUndoesAGestureAsOne(t *testing.T) {
	var h history
	h.record(coupled(1))
	h.beginGesture()
	h.record(coupled(2))
	h.record(coupled(3))
	h.endGesture()
	h.record(coupled(4))
	for _, want := range []float64{4, 2, 1} {
		if s := h.latest(); s.K12 != want {
			t.Errorf("undo gives %g; want %g", s.K12, want)
		}
		h.drop()
	}
	if !h.empty() {
		t.Errorf("%d are left", len(h.past))
	}
	for i := range 2 * maxHistory {
		h.record(coupled(float64(i)))
	}
	if len(h.past) != maxHistory || h.past[0].K12 != maxHistory {
		t.Errorf("%d are kept, from %g", len(h.past), h.past[0].K12)
	}
}

func TestFeedAsksAgainForAnUnfinishedLoan(t *testing.T) {
	f, r := feed{session: background.NewEngine().Start(t.Context())}, background.Request{Setup: coupled(0.01)}
	if !f.submit(r) || f.submit(r) {
		t.Error("a request is not submitted exactly once")
	}
	f.borrow(results{r, background.Snapshot{Request: r, Complete: true}})
	f.receive(background.Snapshot{})
	if f.submit(r) || !f.settled() {
		t.Error("a presenter's whole answer is not kept")
	}
	f.borrow(results{r, background.Snapshot{Request: r}})
	if !f.submit(r) {
		t.Fatal("the rest of a presenter's answer is not asked for")
	}
	for !f.settled() {
		f.receive(background.Snapshot(f.await()().(snapshotMsg)))
	}
	if f.stale(background.StaticsPart) || f.failure() != nil {
		t.Errorf("no statics: %v", f.failure())
	}
}

func TestAnEarlierGraceDoesNotEndALaterOne(t *testing.T) {
	var f feed
	first := f.beginGrace()().(graceMsg)
	f.waiting = false
	second := f.beginGrace()().(graceMsg)
	f.endGrace(first)
	early := !f.waiting
	f.endGrace(second)
	if early || f.waiting {
		t.Errorf("ended early: %v; never ended: %v", early, f.waiting)
	}
}

func TestSlidersGoRoundThoseThatAreOpen(t *testing.T) {
	var p sliders
	s := stateOf(setup.Paper)
	is := func(want *setup.Parameter) {
		t.Helper()
		if got := p.control(s); got != (dial{want}) {
			t.Errorf("%+v is chosen, not %s", got, want.Name)
		}
	}
	p.choose(s, -1)
	is(setup.Rate)
	p.reveal(s, setup.K2s)
	p.choose(s, 1)
	is(setup.K1t)
	p.toggleGeometry()
	is(setup.K12)
}

func TestAChoiceStopsAtItsEndsAndEnterGoesRound(t *testing.T) {
	s := stateOf(setup.Paper)
	for _, c := range []struct {
		direction int
		want      truss.Potential
	}{{-1, truss.Quartic}, {1, truss.Exact}, {1, truss.Exact}, {0, truss.Quartic}} {
		s, _ = potentialChoice.step(s, c.direction, false)
		if s.setup.Potential != c.want {
			t.Errorf("%+v gives %s", c, s.setup.Potential)
		}
	}
}

func TestPromptHandsOverWhatWasTyped(t *testing.T) {
	p := newPrompt("K12", "0 to 10", errors.New)
	if p.finish() != nil {
		t.Error("an empty text was handed over")
	}
	p.edit(tea.PasteMsg{Content: "0.5"})
	c := blank(Window{40, 1})
	p.draw(c, c.Bounds())
	if err := p.finish(); err == nil || err.Error() != "0.5" || c.text() != "K12 = 0.5 (0 to 10)" {
		t.Errorf("got %v, and shows %q", err, c.text())
	}
}

func TestPlaybackKeepsToTheClock(t *testing.T) {
	var p playback
	var c clock
	start := time.Unix(0, 0)
	p.changeSpeed(1)
	c.toggle(&p, start)
	c.tick(&p, tickMsg{c.round, start.Add(playTime / 4)})
	c.tick(&p, tickMsg{c.round - 1, start.Add(playTime)})
	if math.Abs(float64(p.at)-0.5) > 1e-12 {
		t.Errorf("a quarter of the time at double speed reaches %g", p.at)
	}
	if next := c.tick(&p, tickMsg{c.round, start.Add(playTime)}); next != nil || p.playing || p.at != 1 {
		t.Errorf("it runs on to %g", p.at)
	}
	c.toggle(&p, start)
	if p.at != 0 {
		t.Error("it does not start again from the end")
	}
}

func TestAStepStartsFromItsPresetOrTheBase(t *testing.T) {
	file, err := setupfile.Parse("[[step]]\ntitle = 'a'\nrate = 0.5\n[[step]]\ntitle = 'b'\npreset = 'paper'\nview = 'map'")
	if err != nil {
		t.Fatal(err)
	}
	own := lesson.Of(file, coupled(3))
	first, second := stateOf(setup.Overdamped).at(place{own, 1}), stateOf(setup.Overdamped).at(place{own, 2})
	if first.setup.K12 != 3 || first.setup.Rate != 0.5 || first.view != setup.Explore {
		t.Errorf("step 1 opens %+v", first)
	}
	if second.setup != setup.Default(setup.Paper) || second.view != setup.Map || own.Has(3) {
		t.Errorf("step 2 opens %+v", second)
	}
}

func TestHelpScrollsNoFurtherThanItsEnd(t *testing.T) {
	var keys []key.Help
	for _, name := range strings.Split("abcdefghijklm", "") {
		keys = append(keys, key.Help{Key: name, Desc: "does-" + name})
	}
	d, w := help{columns: [][]key.Help{keys}}, Window{minWidth, minHeight}
	for range 30 {
		d.scroll(1, w)
	}
	d.scroll(-1, w)
	c := blank(w)
	d.draw(c)
	if text := c.text(); !strings.Contains(text, "does-l") || strings.Contains(text, "does-m") {
		t.Errorf("one row up from the end shows %s", text)
	}
}

func TestALongMenuShowsItsChoiceAndAnswersClicks(t *testing.T) {
	var d menu
	done, w := "", Window{minWidth, minHeight}
	for _, name := range strings.Split("abcdefghijklm", "") {
		d.items = append(d.items, item{label: name, do: func() { done += name }})
	}
	d.move(-1)
	c := blank(w)
	d.draw(c)
	m := &Model{desk: &desk{overlay: &d}}
	new(pointer).update(m, tea.MouseClickMsg{X: w.Width / 2, Y: 1, Button: tea.MouseLeft}, c.targets)
	if !strings.Contains(c.text(), "▸ m") || done != "c" || m.overlay != nil {
		t.Errorf("did %q, and shows %s", done, c.text())
	}
}

func TestADragStaysWithItsTarget(t *testing.T) {
	var p pointer
	var seen []int
	c := blank(Window{10, 1})
	c.offer(target{area: image.Rect(0, 0, 2, 1), point: func(_ *Model, at image.Point) { seen = append(seen, at.X) }})
	for _, msg := range []tea.MouseMsg{
		tea.MouseClickMsg{X: 1, Button: tea.MouseLeft}, tea.MouseMotionMsg{X: 7}, tea.MouseReleaseMsg{},
		tea.MouseMotionMsg{X: 0}, tea.MouseClickMsg{X: 0, Button: tea.MouseRight},
	} {
		p.update(nil, msg, c.targets)
	}
	if !slices.Equal(seen, []int{1, 7}) {
		t.Errorf("the target saw %v", seen)
	}
}

func TestTheFocusedPlotIsAlwaysVisible(t *testing.T) {
	s := stateOf(setup.Paper)
	s.view = setup.Branches
	for _, want := range []figure.Name{figure.Branches, figure.Thresholds, figure.Branches3D} {
		s.focusNext()
		for count, width := range []int{60, 80, 120} {
			if got := s.visible(Window{width, fullHeight}); len(got) != count+1 || !slices.Contains(got, want) {
				t.Errorf("%d columns show %v, with the focus on %s", width, got, want)
			}
		}
	}
}
