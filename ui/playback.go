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
	openingSpeed       = 1     // which has both snaps within a newcomer's first few seconds
)

// playback is the moment of a run that the views show, and how it moves.
type playback struct {
	at      background.Playhead
	moved   bool // by the user, so figures mark it
	playing bool
	opening bool // it is the one that the first screen plays unasked
	speed   int  // a power of two
}

func (p *playback) changeSpeed(steps int) { p.speed = min(max(p.speed+steps, minSpeed), maxSpeed) }

func (p *playback) speedText() string {
	if p.speed < 0 {
		return fmt.Sprintf("1/%d×", 1<<-p.speed)
	}
	return fmt.Sprintf("%d×", 1<<p.speed)
}

// seek pauses at a position.
func (p *playback) seek(to background.Playhead) {
	*p = playback{at: min(max(to, 0), 1), moved: true, speed: p.speed}
}

func (p *playback) step(steps int) { p.seek(p.at + background.Playhead(steps)*playStep) }

func (p *playback) rewind() { *p = playback{at: background.Opening, speed: p.speed} }

// clock moves a playback in real time.
type clock struct {
	round int // counts starts, so that a tick from before a pause is ignored
	last  time.Time
}

type tickMsg struct {
	round int
	at    time.Time
}

// nextFrame keeps to the clock, so that the time spent on a frame does not lower the rate.
func nextFrame[T tickMsg | handMsg | searchMsg](round int) tea.Cmd {
	return tea.Every(frameTime, func(at time.Time) tea.Msg { return T(tickMsg{round, at}) })
}

func (c *clock) toggle(p *playback, now time.Time) tea.Cmd {
	if p.playing {
		p.playing = false
		return nil
	}
	if !p.moved || p.at >= 1 {
		p.seek(0)
	}
	p.playing = true
	c.round++
	c.last = now
	return nextFrame[tickMsg](c.round)
}

func (c *clock) tick(p *playback, msg tickMsg) tea.Cmd {
	if !p.playing || msg.round != c.round {
		return nil
	}
	share := msg.at.Sub(c.last).Seconds() / playTime.Seconds()
	p.at += background.Playhead(math.Ldexp(share, p.speed))
	c.last = msg.at
	if p.at >= 1 {
		p.at, p.playing = 1, false
		return nil
	}
	return nextFrame[tickMsg](c.round)
}

// player is the component that moves the playback.
type player struct {
	*desk
	clock clock
}

func (p *player) actions() []action {
	k := p.keys
	return []action{
		bind(k.Play, p.toggle),
		bind(k.Back, func() { p.step(-1) }),
		bind(k.Forward, func() { p.step(1) }),
		bind(k.Slower, func() { p.changeSpeed(-1) }),
		bind(k.Faster, func() { p.changeSpeed(1) }),
	}
}

func (p *player) toggle() {
	p.look(func(s *state) { p.queue(p.clock.toggle(&s.playback, time.Now())) })
}

// open plays the first screen's release once.
func (p *player) open() {
	p.toggle()
	p.look(func(s *state) { s.playback.opening, s.playback.speed = true, openingSpeed })
}

// endOpening leaves the playback as if that had never played.
func (p *player) endOpening() {
	if p.state.playback.opening && !p.following {
		p.look(func(s *state) { s.playback = playback{at: background.Opening} })
	}
}

func (p *player) tick(msg tickMsg) {
	if p.following {
		return
	}
	if p.state.playback.opening && p.feed.stale(background.RunPart) && !p.feed.settled() {
		p.clock.last = msg.at // it waits for something to show
	}
	p.look(func(s *state) { p.queue(p.clock.tick(&s.playback, msg)) })
}

func (p *player) step(steps int) { p.look(func(s *state) { s.playback.step(steps) }) }

func (p *player) changeSpeed(steps int) {
	p.look(func(s *state) { s.playback.changeSpeed(steps) })
	if !p.state.live { // the hand's row shows it
		p.say("Playback speed %s.", p.state.playback.speedText())
	}
}

// timeTrack returns the track of the timeline's row.
func timeTrack(row image.Rectangle) image.Rectangle {
	const speedWidth = 7
	return image.Rect(trackColumn, row.Min.Y, row.Max.X-speedWidth, row.Max.Y)
}

func (p *page) drawTimeline(row image.Rectangle) {
	c := p.canvas
	playback := p.state.playback
	track := timeTrack(row)
	label := "‖ paused"
	if playback.playing {
		label = "▶ playing"
	}
	c.Write(symbolColumn, row.Min.Y, label, muted)
	c.track(track, float64(playback.at), muted)
	c.Write(track.Max.X+1, row.Min.Y, playback.speedText(), muted)
	c.offer(
		button(row, func(m *Model) { m.player.toggle() }),
		target{area: row, wheel: func(m *Model, steps int) { m.player.step(steps) }},
		target{area: track, point: func(m *Model, at image.Point) {
			m.look(func(s *state) { s.playback.seek(background.Playhead(along(track, at))) })
		}},
	)
}
