package ui

import (
	tea "charm.land/bubbletea/v2"

	"snapscope/internal/chart"
	"snapscope/internal/solver"
)

// Lecture is one moment of a broadcast: the presenter's state, with the solver's
// answer to it, so that followers solve nothing. The zero value says that nobody is
// presenting.
type Lecture struct{ moment *moment }

type moment struct {
	state    state
	request  solver.Request
	snapshot solver.Snapshot
	sentence string
	frames   frames
}

// Live reports whether someone is presenting.
func (l Lecture) Live() bool { return l.moment != nil }

// Seat connects a visitor's explorer to a class.
type Seat struct {
	Lectures  <-chan Lecture // closed when the visitor leaves
	Broadcast func(Lecture)  // nil unless the visitor may present; it must not block
}

type class struct {
	lecture      Lecture
	following    bool
	borrowed     bool // the request and the snapshot are a presenter's
	broadcasting bool
	unsent       bool // the class has yet to see the latest state or snapshot
}

func (m *Model) presenter() bool { return m.options.Seat != nil && m.options.Seat.Broadcast != nil }

func (m *Model) awaitLecture() {
	if seat := m.options.Seat; seat != nil && !m.presenter() {
		m.queue(func() tea.Msg {
			if lecture, ok := <-seat.Lectures; ok {
				return lecture
			}
			return nil
		})
	}
}

// Heeds reports whether a lecture would change the screen.
func (m *Model) Heeds(l Lecture) bool { return m.class.following || l.Live() != m.class.lecture.Live() }

func (m *Model) hear(l Lecture) {
	starts := l.Live() && !m.class.lecture.Live()
	m.class.lecture = l
	switch {
	case starts:
		m.join()
	case !l.Live():
		m.class.following = false
	case m.class.following:
		m.follow()
	}
	m.awaitLecture()
}

func (m *Model) join() {
	m.change(m.class.lecture.moment.state.setup)
	m.class.following, m.playback.playing = true, false
	m.follow()
}

func (m *Model) follow() {
	now := m.class.lecture.moment
	m.state, m.request, m.snapshot, m.sentence = now.state, now.request, now.snapshot, now.sentence
	m.class.borrowed, m.hold = true, 0
}

func (m *Model) leaveLectureIfMoved() {
	if m.class.following && (m.state != m.class.lecture.moment.state || m.playback.playing) {
		m.class.following = false
	}
}

func (m *Model) toggleClass() {
	switch c := &m.class; {
	case c.broadcasting:
		c.broadcasting = false
		m.options.Seat.Broadcast(Lecture{})
	case m.presenter():
		c.broadcasting, c.unsent = true, true
	case !c.lecture.Live():
		m.notice = "Nobody is presenting. You joined as a student: to present, connect with a presenter's key."
	default:
		m.join()
	}
}

// broadcast sends the class each moment that the presenter's own screen shows.
func (m *Model) broadcast() {
	if c := &m.class; c.broadcasting && c.unsent && m.hold == 0 {
		c.unsent = false
		now := &moment{state: m.state, request: m.request, snapshot: m.snapshot, sentence: m.sentence}
		m.options.Seat.Broadcast(Lecture{now})
	}
}

// classStatus returns the badge that tells a visitor's role and part in the class,
// in the longest form that fits. The preset is named while there is nothing else to say.
func (m *Model) classStatus(preset string, room int) (string, chart.Style) {
	key, lit := m.keys.Class.Help().Key, chart.Style{Ink: chart.Green, Reverse: true}
	fitting := func(long, short string) string {
		if m.grid.Width(long) <= room {
			return long
		}
		return short
	}
	switch c := m.class; {
	case c.broadcasting:
		return " broadcasting ", lit
	case m.presenter():
		return fitting("presenter · "+key+" broadcast", "presenter"), chart.Style{Ink: chart.Green}
	case c.following:
		return " following ", lit
	case c.lecture.Live():
		return fitting("student · "+key+" rejoin", key+" rejoin"), chart.Style{Ink: chart.Green, Bold: true}
	}
	return fitting("student · "+preset, "student"), chart.Style{Ink: chart.Muted}
}
