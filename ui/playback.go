package ui

import (
	"fmt"
	"image"
	"math"
	"time"

	tea "charm.land/bubbletea/v2"

	"snapscope/internal/background"
)

const (
	frameTime          = time.Second / 30
	playTime           = 10 * time.Second // for a whole release at normal speed
	playStep           = 0.005
	minSpeed, maxSpeed = -3, 3 // powers of two
)

// playhead is the moment of a run that the views show.
type playhead struct {
	at    background.Playhead
	moved bool // by the user, so figures mark it
}

// playback moves a playhead with the clock.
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

func (p *playback) changeSpeed(steps int) { p.speed = min(max(p.speed+steps, minSpeed), maxSpeed) }

func (p *playback) speedText() string {
	if p.speed < 0 {
		return fmt.Sprintf("1/%d×", 1<<-p.speed)
	}
	return fmt.Sprintf("%d×", 1<<p.speed)
}

func (p *playback) toggle(head *playhead, now time.Time) tea.Cmd {
	p.playing = !p.playing
	if !p.playing {
		return nil
	}
	if !head.moved || head.at >= 1 {
		*head = playhead{moved: true}
	}
	p.round++
	p.last = now
	return p.await()
}

// seek pauses at a position.
func (p *playback) seek(head *playhead, to background.Playhead) {
	p.playing = false
	*head = playhead{min(max(to, 0), 1), true}
}

func (p *playback) step(head *playhead, steps int) {
	p.seek(head, head.at+background.Playhead(steps)*playStep)
}

func (p *playback) rewind(head *playhead) {
	p.playing = false
	*head = playhead{at: background.Opening}
}

// nextFrame keeps to the clock, so that the time spent on a frame does not lower the rate.
func nextFrame[T tickMsg | handMsg | searchMsg](round int) tea.Cmd {
	return tea.Every(frameTime, func(at time.Time) tea.Msg { return T(tickMsg{round, at}) })
}

func (p *playback) await() tea.Cmd { return nextFrame[tickMsg](p.round) }

func (p *playback) tick(head *playhead, msg tickMsg) tea.Cmd {
	if !p.playing || msg.round != p.round {
		return nil
	}
	head.at += background.Playhead(math.Ldexp(msg.at.Sub(p.last).Seconds()/playTime.Seconds(), p.speed))
	p.last = msg.at
	if head.at >= 1 {
		p.seek(head, 1)
		return nil
	}
	return p.await()
}

func (m *Model) pressPlayback(msg tea.KeyPressMsg) bool {
	k, p, head := &m.keys, &m.playback, &m.state.playhead
	changeSpeed := func(steps int) {
		p.changeSpeed(steps)
		if !m.state.live { // the walls' row shows it, and a notice would cover a lesson's text
			m.notice = "Playback speed " + p.speedText() + "."
		}
	}
	return dispatch(msg,
		action{k.Play, m.togglePlay},
		action{k.Back, func() { p.step(head, -1) }},
		action{k.Forward, func() { p.step(head, 1) }},
		action{k.Slower, func() { changeSpeed(-1) }},
		action{k.Faster, func() { changeSpeed(1) }},
	)
}

func (m *Model) togglePlay() { m.queue(m.playback.toggle(&m.state.playhead, time.Now())) }

// timeTrack returns the track of the timeline's row.
func timeTrack(row image.Rectangle) image.Rectangle {
	const speedWidth = 7
	return image.Rect(trackColumn, row.Min.Y, row.Max.X-speedWidth, row.Max.Y)
}

func (m *Model) drawTimeline(row image.Rectangle) {
	c, p, head := &m.canvas, &m.playback, &m.state.playhead
	label, track := "‖ paused", timeTrack(row)
	if p.playing {
		label = "▶ playing"
	} else if m.class.following {
		label = "playhead"
	}
	c.Write(symbolColumn, row.Min.Y, label, muted)
	c.track(track, float64(head.at), muted)
	c.Write(track.Max.X+1, row.Min.Y, p.speedText(), muted)
	c.offer(
		target{
			area: row, once: true, point: func(image.Point) { m.togglePlay() },
			wheel: func(steps int) { p.step(head, steps) },
		},
		target{area: track, point: func(at image.Point) { p.seek(head, background.Playhead(along(track, at))) }},
	)
}
