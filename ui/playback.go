package ui

import (
	"fmt"
	"image"
	"math"
	"time"

	tea "charm.land/bubbletea/v2"

	"snapscope/internal/chart"
	"snapscope/internal/solver"
)

const (
	frameTime          = time.Second / 30
	playTime           = 10 * time.Second // for a whole release at normal speed
	playStep           = 0.005
	minSpeed, maxSpeed = -3, 3 // powers of two
)

type playback struct {
	playing bool
	speed   int
	round   int // counts starts, so that a tick from before a pause is ignored
	last    time.Time
}

type tickMsg struct {
	round int
	at    time.Time
}

func (m *Model) pressPlayback(msg tea.KeyPressMsg) bool {
	k, p := &m.keys, &m.playback
	setSpeed := func(speed int) {
		p.speed = min(max(speed, minSpeed), maxSpeed)
		m.notice = "Playback speed " + m.speedText() + "."
	}
	return dispatch(msg,
		action{k.Play, m.togglePlay},
		action{k.Back, func() { m.seek(m.state.playhead - playStep) }},
		action{k.Forward, func() { m.seek(m.state.playhead + playStep) }},
		action{k.Slower, func() { setSpeed(p.speed - 1) }},
		action{k.Faster, func() { setSpeed(p.speed + 1) }},
	)
}

func (m *Model) speedText() string {
	if s := m.playback.speed; s < 0 {
		return fmt.Sprintf("1/%d×", 1<<-s)
	}
	return fmt.Sprintf("%d×", 1<<m.playback.speed)
}

func (m *Model) togglePlay() {
	p := &m.playback
	p.playing = !p.playing
	if !p.playing {
		return
	}
	if !m.state.played || m.state.playhead >= 1 {
		m.state.playhead, m.state.played = 0, true
	}
	p.round++
	p.last = time.Now()
	m.awaitTick()
}

// seek pauses at a position.
func (m *Model) seek(to solver.Playhead) {
	m.playback.playing = false
	m.state.playhead, m.state.played = min(max(to, 0), 1), true
}

func (m *Model) stopPlayback() {
	m.seek(solver.Opening)
	m.state.played = false
}

// awaitTick keeps to the clock, so that the time spent on a frame does not lower the rate.
func (m *Model) awaitTick() {
	round := m.playback.round
	m.queue(tea.Every(frameTime, func(at time.Time) tea.Msg { return tickMsg{round, at} }))
}

func (m *Model) tick(msg tickMsg) {
	p := &m.playback
	if !p.playing || msg.round != p.round {
		return
	}
	m.state.playhead += solver.Playhead(math.Ldexp(msg.at.Sub(p.last).Seconds()/playTime.Seconds(), p.speed))
	p.last = msg.at
	if m.state.playhead >= 1 {
		m.seek(1)
		return
	}
	m.awaitTick()
}

func (m *Model) drawTimeline(row image.Rectangle) {
	g, y, muted := &m.grid, row.Min.Y, chart.Style{Ink: chart.Muted}
	label := "‖ paused"
	if m.playback.playing {
		label = "▶ playing"
	} else if m.class.following {
		label = "playhead"
	}
	g.Write(symbolColumn, y, label, muted)
	track := image.Rect(trackColumn, y, row.Max.X-7, y+1)
	m.drawTrack(track, float64(m.state.playhead), muted)
	g.Write(track.Max.X+1, y, m.speedText(), muted)
	m.targets = append(m.targets,
		target{
			area: row, point: func(image.Point) { m.togglePlay() }, once: true,
			wheel: func(steps int) { m.seek(m.state.playhead + solver.Playhead(steps)*playStep) },
		},
		target{area: track, point: func(at image.Point) { m.seek(solver.Playhead(along(track, at))) }},
	)
}
