package ui

import (
	"fmt"
	"image"
	"math"
	"strconv"
	"time"

	"charm.land/bubbles/v2/key"
	tea "charm.land/bubbletea/v2"

	"snapscope/internal/background"
	"snapscope/internal/chart"
	"snapscope/internal/figure"
	"snapscope/internal/files/numeral"
	"snapscope/internal/files/setup"
)

// wallsEnd ends the walls' track. No unit can rest inverted past Δ = 1.
const wallsEnd = 1.1

func wallsTrack(s setup.Setup) setup.Slider {
	track := setup.Slider{From: s.Delta0, To: s.DeltaEnd(), Notch: tapOf(s)}
	if s.Shows(setup.Walls) {
		track.To = wallsEnd
	}
	return track
}

// handle names what the control moves.
func handle(s setup.Setup) string {
	switch {
	case s.Shows(setup.Walls):
		return "walls"
	case s.Shows(setup.Grips):
		return "grip"
	case s.Shows(setup.Loads):
		return "load"
	}
	return "control"
}

// takeWalls starts a recording, in a view that shows it.
func (m *Model) takeWalls() {
	m.cancelSearch()
	again := m.hand.holding
	if err := m.hand.take(m.state.setup); err != nil {
		m.notice = err.Error()
		return
	}
	if !again {
		m.history.record(m.state.setup)
		m.state.playback.speed = min(m.state.playback.speed, 0) // a speed that suits a replay is too fast for a hand
	}
	m.state.setup = m.hand.setup
	m.state.live = true
	if !m.state.driven() {
		m.state.view = setup.Memory
	}
	m.state.playback.rewind()
}

// releaseWalls keeps the recording as the setup's drive.
func (m *Model) releaseWalls() {
	if !m.hand.holding {
		return
	}
	recording, moved := m.hand.letGo()
	m.state.setup = recording
	m.state.live = false
	if !moved {
		m.undo()
	}
}

func (m *Model) toggleWalls() {
	if m.hand.holding {
		m.releaseWalls()
	} else {
		m.takeWalls()
	}
}

// checkWalls lets go once something else has set the parameters, or the screen cannot show the motion.
func (m *Model) checkWalls() {
	if m.state.setup != m.hand.setup {
		m.hand.holding = false
	}
	if m.hand.holding && !m.state.driven() {
		m.releaseWalls()
	}
	m.state.live = m.hand.holding
}

func (m *Model) aimWalls(goal, strides float64) {
	if m.hand.holding {
		m.queue(m.hand.aim(goal, strides, time.Now()))
	}
}

func (m *Model) pushWalls(direction int, fine bool) {
	if m.hand.holding {
		m.queue(m.hand.push(direction, fine, m.state.playback.speed, time.Now()))
	}
}

// pressWalls gives the sliders' keys to the walls, while the user holds them.
func (m *Model) pressWalls(msg tea.KeyPressMsg) bool {
	k := &m.keys
	if m.state.live && m.class.following && key.Matches(msg, k.Left, k.Right, k.FineLeft, k.FineRight, k.Home, k.End, k.Enter, k.Up, k.Down) {
		m.notice = "The presenter is moving this by hand. Press " + k.Hand.Help().Key + " to try it yourself."
		return true
	}
	if !m.hand.holding {
		return false
	}
	if key.Matches(msg, k.Play, k.Back, k.Forward, k.Geometry, k.Ask, k.Fit, k.Save, k.Copy, k.Export) {
		m.releaseWalls() // these act on the finished recording
		return false
	}
	busy := func() {
		m.notice = fmt.Sprintf("The arrows move the %s. Press %s to let go.", handle(m.state.setup), k.Hand.Help().Key)
	}
	return dispatch(msg,
		action{k.Left, func() { m.pushWalls(-1, false) }},
		action{k.Right, func() { m.pushWalls(1, false) }},
		action{k.FineLeft, func() { m.pushWalls(-1, true) }},
		action{k.FineRight, func() { m.pushWalls(1, true) }},
		action{k.Home, func() { m.aimWalls(m.state.setup.Delta0, 1) }},
		action{k.End, func() { m.aimWalls(wallsTrack(m.state.setup).To, 1) }},
		action{k.Up, busy}, action{k.Down, busy},
		action{k.Enter, m.typeWalls},
		action{k.Reset, m.takeWalls},
		action{k.Close, m.releaseWalls},
	)
}

func (m *Model) typeWalls() {
	separation := *setup.Turn.In(m.state.setup)
	separation.Name = "Δ"
	m.prompt = newPrompt("Δ", separation.Range(), func(text string) error {
		goal, err := separation.Parse(text)
		if err == nil {
			m.aimWalls(goal, 1)
		}
		return err
	})
}

func (m *Model) tickWalls(msg handMsg) {
	if m.feed.failure() != nil {
		m.hand.ticking = false
		return
	}
	behind := m.feed.stale(background.DrivePart)
	next, err := m.hand.tick(msg, m.state.playback.speed, behind, !behind && m.feed.snapshot.Drive.Still)
	m.queue(next)
	if m.hand.holding {
		m.state.setup = m.hand.setup
	}
	if err != nil {
		m.releaseWalls()
		m.notice = fmt.Sprintf("The recording ends here: %v.", err)
	}
}

// held shows the control to the last digit of a fine step.
func held(s setup.Setup, delta float64) string {
	const mostDecimals = 5 // that fit before the track
	decimals := -int(math.Floor(math.Log10(fineShare * tapOf(s))))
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
	c.Write(0, y, "▸ "+handle(s)+" "+held(s, at), highlight)
	c.track(track, slider.Position(at), highlight)
	c.Write(track.Max.X+1, y, p.state.playback.speedText(), muted)
	if scene.Stale(scene.Now)&background.StaticsPart == 0 {
		for unit := s.Units() - 1; unit >= 0; unit-- {
			fold, ok := scene.Statics.Exact.Sequence.Snap(unit)
			if x := cellAlong(track, slider.Position(fold.Delta)); ok && x != cellAlong(track, slider.Position(at)) {
				c.Write(x, y, "│", chart.Style{Ink: figure.UnitInk(unit, s.Units(), scene.Unit), Bold: true})
			}
		}
	}
	c.offer(target{
		area:  track,
		point: func(m *Model, at image.Point) { m.aimWalls(slider.Value(along(track, at)), dragStrides) },
		wheel: func(m *Model, steps int) { m.pushWalls(steps, false) },
	})
}
