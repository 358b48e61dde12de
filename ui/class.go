package ui

import (
	tea "charm.land/bubbletea/v2"

	"snapscope/internal/background"
	"snapscope/internal/chart"
)

// Lecture is one moment of a broadcast: the presenter's state, with the solver's
// answer to it, so that followers solve nothing. The zero value says that nobody is
// presenting.
type Lecture struct{ moment *moment }

type moment struct {
	state    state
	request  background.Request
	snapshot background.Snapshot
	sentence sentence
	frames   frames
}

// Live reports whether someone is presenting.
func (l Lecture) Live() bool { return l.moment != nil }

// Seat connects a visitor's explorer to a class.
type Seat struct {
	Lectures  <-chan Lecture // closed when the visitor leaves
	Broadcast func(Lecture)  // nil unless the visitor may present; it must not block
}

// class is a visitor's part in a broadcast.
type class struct {
	seat         *Seat // nil on a local terminal
	lecture      Lecture
	following    bool
	broadcasting bool
	unsent       bool // the class has yet to see the latest state or snapshot
}

func (c *class) presenter() bool { return c.seat != nil && c.seat.Broadcast != nil }

func (c *class) await() tea.Cmd {
	if c.seat == nil || c.presenter() {
		return nil
	}
	lectures := c.seat.Lectures
	return func() tea.Msg {
		if lecture, ok := <-lectures; ok {
			return lecture
		}
		return nil
	}
}

// hear takes the next moment, and reports whether it starts a broadcast.
func (c *class) hear(l Lecture) (starts bool) {
	starts = l.Live() && !c.lecture.Live()
	c.lecture, c.following = l, c.following && l.Live()
	return starts
}

func (c *class) leaveIfMoved(s state, busy bool) {
	c.following = c.following && s == c.lecture.moment.state && !busy
}

func (c *class) toggleBroadcast() {
	c.broadcasting, c.unsent = !c.broadcasting, true
	if !c.broadcasting {
		c.seat.Broadcast(Lecture{})
	}
}

// Heeds reports whether a lecture would change the screen.
func (m *Model) Heeds(l Lecture) bool { return m.class.following || l.Live() != m.class.lecture.Live() }

func (m *Model) hear(l Lecture) {
	if m.class.hear(l) {
		m.join()
	} else if m.class.following {
		m.follow()
	}
	m.queue(m.class.await())
}

func (m *Model) join() {
	m.releaseWalls()
	m.change(m.class.lecture.moment.state.setup)
	m.class.following, m.playback.playing = true, false
	m.follow()
}

func (m *Model) follow() {
	now := m.class.lecture.moment
	m.state, m.sentence = now.state, now.sentence
	m.feed.borrow(now.request, now.snapshot)
}

func (m *Model) toggleClass() {
	switch {
	case m.class.presenter():
		m.class.toggleBroadcast()
	case m.class.lecture.Live():
		m.join()
	default:
		m.notice = "Nobody is presenting. You joined as a student: to present, connect with a presenter's key."
	}
}

// broadcast sends the class each moment that the presenter's own screen shows.
func (m *Model) broadcast() {
	c, f := &m.class, &m.feed
	if c.broadcasting && c.unsent && !f.waiting {
		c.unsent = false
		c.seat.Broadcast(Lecture{&moment{state: m.state, request: f.request, snapshot: f.snapshot, sentence: m.sentence}})
	}
}

// badge tells a visitor's role and part in the class, in the longest form that fits.
// The preset is named while there is nothing else to say.
func (c *class) badge(key, preset string, fits func(string) bool) (string, chart.Style) {
	lit := chart.Style{Ink: chart.Green, Reverse: true}
	fitting := func(long, short string) string {
		if fits(long) {
			return long
		}
		return short
	}
	switch {
	case c.broadcasting:
		return " broadcasting ", lit
	case c.presenter():
		return fitting("presenter · "+key+" broadcast", "presenter"), chart.Style{Ink: chart.Green}
	case c.following:
		return " following ", lit
	case c.lecture.Live():
		return fitting("student · "+key+" rejoin", key+" rejoin"), chart.Style{Ink: chart.Green, Bold: true}
	}
	return fitting("student · "+preset, "student"), muted
}
