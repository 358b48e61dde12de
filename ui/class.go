package ui

import (
	tea "charm.land/bubbletea/v2"

	"snapscope/internal/chart"
)

// Lecture is a presenter's sliders, view and playhead. The zero value says that
// nobody is presenting.
type Lecture struct {
	live  bool
	state state
}

// Live reports whether someone is presenting.
func (l Lecture) Live() bool { return l.live }

// Seat connects a visitor's explorer to a class.
type Seat struct {
	Lectures  <-chan Lecture // the newest one; closed when the visitor leaves
	Broadcast func(Lecture)  // nil unless the visitor may present; it must not block
}

type class struct {
	lecture      Lecture
	following    bool
	broadcasting bool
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

func (m *Model) hear(l Lecture) {
	starts := l.live && !m.class.lecture.live
	m.class.lecture = l
	switch {
	case starts:
		m.join()
	case !l.live:
		m.class.following = false
	case m.class.following:
		m.state = l.state
	}
	m.awaitLecture()
}

func (m *Model) join() {
	m.change(m.class.lecture.state.setup)
	m.state, m.class.following, m.playback.playing = m.class.lecture.state, true, false
}

func (m *Model) leaveLectureIfMoved(before state) {
	if m.state != before && m.state != m.class.lecture.state {
		m.class.following = false
	}
}

func (m *Model) toggleClass() {
	switch c := &m.class; {
	case m.presenter():
		c.broadcasting = !c.broadcasting
		m.options.Seat.Broadcast(Lecture{c.broadcasting, m.state})
	case !c.lecture.live:
		m.notice = "Nobody is presenting."
	default:
		m.join()
	}
}

func (m *Model) broadcast() {
	if m.class.broadcasting {
		m.options.Seat.Broadcast(Lecture{true, m.state})
	}
}

// classStatus returns the badge that tells a visitor's part in the class.
func (m *Model) classStatus() (string, chart.Style) {
	key, lit := m.keys.Class.Help().Key, chart.Style{Ink: chart.Green, Reverse: true}
	switch c := m.class; {
	case c.broadcasting:
		return " broadcasting ", lit
	case m.presenter():
		return key + " broadcast", chart.Style{Ink: chart.Green}
	case c.following:
		return " following ", lit
	case c.lecture.live:
		return key + " rejoin", chart.Style{Ink: chart.Green, Bold: true}
	}
	return "", chart.Style{}
}
