package ui

import (
	"fmt"
	"image"
	"time"

	"charm.land/bubbles/v2/key"
	tea "charm.land/bubbletea/v2"

	"snapscope/internal/background"
	"snapscope/internal/chart"
	"snapscope/internal/figure"
	"snapscope/internal/files/setup"
)

// wallsEnd ends the walls' track. No unit can rest inverted past Δ = 1.
const wallsEnd = 1.1

func wallsTrack(s setup.Setup) setup.Slider {
	return setup.Slider{From: s.Delta0, To: wallsEnd, Notch: keyStride}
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

func (m *Model) aimWalls(goal, stride float64) {
	if m.hand.holding {
		m.queue(m.hand.aim(goal, stride, time.Now()))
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
	busy := func() { m.notice = "The arrows move the walls. Press " + k.Hand.Help().Key + " to let go of them." }
	return dispatch(msg,
		action{k.Left, func() { m.pushWalls(-1, false) }},
		action{k.Right, func() { m.pushWalls(1, false) }},
		action{k.FineLeft, func() { m.pushWalls(-1, true) }},
		action{k.FineRight, func() { m.pushWalls(1, true) }},
		action{k.Home, func() { m.aimWalls(m.state.setup.Delta0, keyStride) }},
		action{k.End, func() { m.aimWalls(wallsEnd, keyStride) }},
		action{k.Up, busy}, action{k.Down, busy},
		action{k.Enter, m.typeWalls},
		action{k.Reset, m.takeWalls},
		action{k.Close, m.releaseWalls},
	)
}

func (m *Model) typeWalls() {
	separation := *setup.Turn
	separation.Name = "Δ"
	m.prompt = newPrompt("Δ", separation.Range(), func(text string) error {
		goal, err := separation.Parse(text)
		if err == nil {
			m.aimWalls(goal, keyStride)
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

// drawWalls stands in for the timeline. Its track marks each unit's fold.
func (p *page) drawWalls(row image.Rectangle) {
	c, scene := p.canvas, p.scene
	y := row.Min.Y
	s := scene.Now.Setup
	legs := s.Drive()
	slider := wallsTrack(s)
	at := legs[len(legs)-1].To
	track := timeTrack(row)
	c.Write(0, y, fmt.Sprintf("▸ walls %.3f", at), highlight)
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
		point: func(m *Model, at image.Point) { m.aimWalls(slider.Value(along(track, at)), dragStride) },
		wheel: func(m *Model, steps int) { m.pushWalls(steps, false) },
	})
}
