package ui

import (
	"snapscope/internal/chart"
	"snapscope/internal/lesson"
)

// Lecture is one moment of a broadcast: the presenter's screen, which holds the solver's
// results, so that followers solve nothing. The zero value says that nobody is presenting.
type Lecture struct {
	moment     *moment
	unattended bool // the presenter has dropped out
}

type moment struct {
	screen screen
	frames frames
	keyed  bool
}

// Live reports whether someone is presenting.
func (l Lecture) Live() bool { return l.moment != nil }

// Keyed reports whether the presenter has used a key or the mouse since the last moment.
func (l Lecture) Keyed() bool { return l.Live() && l.moment.keyed }

// Unattended returns what remains of a lecture whose presenter has dropped out: an open question, or nothing.
func (l Lecture) Unattended() Lecture {
	if !l.state().asking() {
		return Lecture{}
	}
	return Lecture{moment: l.moment, unattended: true}
}

func (l Lecture) state() state {
	if !l.Live() {
		return state{}
	}
	return l.moment.screen.state
}

// Seat connects a visitor's explorer to a class.
type Seat struct {
	Lectures  <-chan Lecture  // closed when the visitor leaves
	Broadcast func(Lecture)   // nil unless the visitor may present; it must not block
	Student   *lesson.Student // a student's standing in the class
	Class     *lesson.Class   // which a presenter counts
	Resume    Lecture         // the last moment of an earlier presenter, whose lesson this one takes up
}

// role is a user's present part in a class.
type role uint8

const (
	local             role = iota // on their own terminal
	student                       // while nobody presents
	away                          // from a broadcast
	working                       // on the presenter's goal
	following                     // a broadcast
	followingInDialog             // with a dialog or a prompt of their own over it
	presenter                     // who does not broadcast now
	broadcasting
)

func (r role) presents() bool { return r == presenter || r == broadcasting }

func (m *Model) role() role {
	switch {
	case !m.visitor:
		return local
	case m.lectern.broadcasting:
		return broadcasting
	case m.lectern.send != nil:
		return presenter
	case m.following:
		return following
	case m.attendee.lecture.Live() && m.state.task.alone:
		return working
	case m.attendee.lecture.Live():
		return away
	}
	return student
}

// toggling tells what the class's key does, for the roles in which it does anything.
var toggling = map[role]string{
	presenter:    "broadcast to the class",
	broadcasting: "end the broadcast",
	away:         "follow the presenter",
}

func classActions(m *Model) []action {
	does := toggling[m.role()]
	return []action{
		bind(worded(m.keys.Class, does), m.toggleClass).only(does != ""),
		bind(worded(m.keys.CallBack, "call the class back"), m.lectern.callBack).only(m.lectern.broadcasting),
	}
}

func (m *Model) toggleClass() {
	switch m.role() {
	case presenter, broadcasting:
		// A question that the presenter has answered alone is asked anew, or the class would see its answer.
		if t := m.state.task; !m.lectern.broadcasting && t.question != nil && t.revealed && t.round == nil {
			m.guide.goTo(m.state.place)
		}
		m.lectern.toggle()
	case away:
		m.attendee.join()
		m.attendee.takeUpGoal()
	case working:
		m.notice = "Each works on this goal alone, until the presenter calls the class back."
	case student:
		m.notice = "Nobody is presenting. You joined as a student: to present, connect with a presenter's key."
	}
}

// badge tells a visitor's role, in the longest form that fits.
// The preset is named while there is nothing else to say.
func (r role) badge(key, preset string, fits func(string) bool) (string, chart.Style) {
	lit := chart.Style{Ink: chart.Green, Reverse: true}
	fitting := func(long, short string) string {
		if fits(long) {
			return long
		}
		return short
	}
	switch r {
	case broadcasting:
		return " broadcasting ", lit
	case presenter:
		return fitting("presenter · "+key+" broadcast", "presenter"), chart.Style{Ink: chart.Green}
	case following, followingInDialog:
		return " following ", lit
	case working:
		return fitting("student · your turn", "your turn"), chart.Style{Ink: chart.Green, Bold: true}
	case away:
		return fitting("student · "+key+" rejoin", key+" rejoin"), chart.Style{Ink: chart.Green, Bold: true}
	}
	return fitting("student · "+preset, "student"), muted
}
