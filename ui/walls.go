package ui

import (
	"image"
	"math"
	"slices"
	"strconv"
	"time"

	"snapscope/internal/background"
	"snapscope/internal/chart"
	"snapscope/internal/figure"
	"snapscope/internal/files/measure"
	"snapscope/internal/files/numeral"
	"snapscope/internal/files/setup"
)

// walls is the component with which the user moves the control by hand. Its recording is a draft.
type walls struct {
	*desk
	hand hand
}

// take starts a recording, or starts it again, in a view that shows it.
func (w *walls) take() {
	again := w.holding()
	trial := w.draft
	if !again {
		trial = &draft{byHand: true, keep: w.hand.recording}
	}
	fresh := w.hand
	begin := func(s state) (state, error) {
		err := fresh.take(s.setup)
		s.setup = fresh.setup
		if !s.driven() {
			s.view = setup.Memory
		}
		if !again {
			s.playback.speed = min(s.playback.speed, 0) // a speed that suits a replay is too fast for a hand
		}
		s.playback.rewind()
		return s, err
	}
	if w.try(trial, begin) {
		w.hand = fresh
	}
}

func (w *walls) aim(goal, strides float64) {
	if w.holding() {
		w.queue(w.hand.aim(goal, strides, time.Now()))
	}
}

func (w *walls) push(direction int, fine bool) {
	if w.holding() {
		w.queue(w.hand.push(direction, fine, w.state.playback.speed, time.Now()))
	}
}

func (w *walls) startTyping() {
	delta := typedIn(w.state.setup, setup.Turn)
	delta.Name = "Δ"
	w.overlay = newPrompt("Δ", delta.unit.With(delta.Range()), func(text string) error {
		goal, err := delta.parse(text)
		if err == nil {
			w.aim(goal, 1)
		}
		return err
	})
}

func (w *walls) tick(msg handMsg) {
	if !w.holding() || w.feed.failure() != nil {
		w.hand.ticking = false
		return
	}
	behind := w.feed.stale(background.DrivePart)
	next, err := w.hand.tick(msg, w.state.playback.speed, behind, !behind && w.feed.snapshot.Drive.Still)
	w.queue(next)
	w.try(w.draft, to(w.hand.setup))
	if err != nil {
		w.letGo()
		w.say("The recording ends here: %v.", err)
	}
}

// byHand is the mode in which the sliders' keys move the control.
type byHand struct{}

func (byHand) on(s *sight) bool { return s.state.live && s.role != following }

func (byHand) keys(m *Model) keyset {
	k := m.keys
	w := m.walls
	s := m.state.setup
	busy := func() { m.say("The arrows move the %s. Press %s to let go.", s.Words().Control, k.Hand.Help().Key) }
	return keyset{actions: []action{
		bind(worded(k.Left, "move the "+s.Words().Control), func() { w.push(-1, false) }),
		bind(k.Right, func() { w.push(1, false) }),
		bind(k.FineLeft, func() { w.push(-1, true) }),
		bind(k.FineRight, func() { w.push(1, true) }),
		bind(k.Home, func() { w.aim(s.Delta0, 1) }),
		bind(k.End, func() { w.aim(wallsTrack(s).To, 1) }),
		refuse(busy, k.Up, k.Down),
		bind(k.Enter, w.startTyping),
		bind(worded(k.Reset, "start again"), w.take),
		bind(k.Undo, m.discardDraft),
		bind(worded(k.Hand, "let go"), m.letGo),
		bind(worded(k.Close, "let go"), m.letGo),
		// These act on the finished recording.
		pass(m.letGo, k.Play, k.Back, k.Forward, k.Geometry, k.Ask, k.Fit, k.Save, k.Copy, k.Export),
	}}
}

func (byHand) footer(p *page) footer {
	k := p.keys
	return usualFooter(k, slices.Concat(
		[]hint{{k.Left, "move the " + p.state.setup.Words().Control}},
		p.stepHints(),
		[]hint{{k.Hand, "let go"}, {k.Reset, "start again"}, {k.Slower, "speed"}, {k.Play, "replay"}},
	)...)
}

// held shows the control to the last digit of a fine step.
func held(s setup.Setup, delta float64) string {
	const mostDecimals = 5 // that fit before the track
	factor := s.Shown(measure.Control).Factor
	delta *= factor
	decimals := -int(math.Floor(math.Log10(fineShare * wallsTrack(s).Notch * factor)))
	if decimals > mostDecimals {
		return numeral.Digits(delta, 3)
	}
	return strconv.FormatFloat(delta, 'f', max(decimals, 0), 64)
}

// drawWalls stands in for the timeline. Its track marks each unit's fold.
func (p *page) drawWalls(row image.Rectangle) {
	c := p.canvas
	scene := p.scene
	y := row.Min.Y
	s := scene.Now.Setup
	legs := s.Drive()
	slider := wallsTrack(s)
	at := legs[len(legs)-1].To
	track := timeTrack(row)
	c.Write(0, y, "▸ "+s.Words().Control+" "+held(s, at), highlight)
	c.track(track, slider.Position(at), highlight)
	c.Write(track.Max.X+1, y, p.state.playback.speedText(), muted)
	if !scene.AnyStale(background.StaticsPart, scene.Now) {
		for unit := s.Units() - 1; unit >= 0; unit-- {
			fold, ok := scene.Statics.Exact.Sequence.Snap(unit)
			if x := cellAlong(track, slider.Position(fold.Delta)); ok && x != cellAlong(track, slider.Position(at)) {
				c.Write(x, y, "│", chart.Style{Ink: figure.UnitInk(unit, s.Units(), scene.Unit), Bold: true})
			}
		}
	}
	c.offer(target{
		area:  track,
		point: func(m *Model, at image.Point) { m.walls.aim(slider.Value(along(track, at)), dragStrides) },
		wheel: func(m *Model, steps int) { m.walls.push(steps, false) },
	})
}
