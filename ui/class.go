package ui

import (
	tea "charm.land/bubbletea/v2"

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
	following                     // a broadcast
	followingInDialog             // with a dialog or a prompt of their own over it
	presenter                     // who does not broadcast now
	broadcasting
)

// attendance is a visitor's part in a broadcast.
type attendance struct {
	seat *Seat // nil on a local terminal

	// Of a student:
	lecture           Lecture
	following         bool
	untouched         state         // as it was at the start, or as the presenter left it
	ownWork           *state        // what following has set aside, if anything
	assigned          *lesson.Round // the last goal that they were sent off with
	met               *lesson.Round // the last goal that they met
	reportedFollowing bool

	// Of a presenter:
	broadcasting bool
	keyed        bool // since the last moment was sent
	count        lesson.Count
	counting     bool // a command waits for the count to change
	resumed      bool // the class still votes on the question of an earlier presenter
	unsaved      bool
	remark       string
}

// roll returns the class that a presenter counts, and nil for anyone else.
func (c *attendance) roll() *lesson.Class {
	if c.seat == nil {
		return nil
	}
	return c.seat.Class
}

// heldByVote reports whether a student must stay with the class, since leaving would show the answer.
func (c *attendance) heldByVote() bool {
	return c.following && c.lecture.state().asking() && !c.lecture.unattended
}

func (c *attendance) role() role {
	switch {
	case c.seat == nil:
		return local
	case c.broadcasting:
		return broadcasting
	case c.seat.Broadcast != nil:
		return presenter
	case c.following:
		return following
	case c.lecture.Live():
		return away
	}
	return student
}

func (c *attendance) await() tea.Cmd {
	if c.seat == nil || c.seat.Broadcast != nil {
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

func (m *Model) toggleClass() {
	switch c := &m.class; c.role() {
	case presenter:
		c.broadcasting = true
	case broadcasting:
		c.broadcasting = false
		c.resumed = false
		c.seat.Broadcast(Lecture{})
	case away:
		m.join()
		m.takeUpGoal()
	case student:
		m.notice = "Nobody is presenting. You joined as a student: to present, connect with a presenter's key."
	}
}

// broadcast sends the class each screen that the presenter's own terminal shows.
func (m *Model) broadcast() {
	c := &m.class
	if !c.broadcasting || m.feed.waiting {
		return
	}
	c.seat.Broadcast(Lecture{moment: &moment{screen: m.screen(), keyed: c.keyed}})
	c.keyed = false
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
	case away:
		return fitting("student · "+key+" rejoin", key+" rejoin"), chart.Style{Ink: chart.Green, Bold: true}
	}
	return fitting("student · "+preset, "student"), muted
}
