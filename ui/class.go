package ui

import (
	"fmt"

	tea "charm.land/bubbletea/v2"

	"snapscope/internal/chart"
)

// Lecture is one moment of a broadcast: the presenter's screen, which holds the solver's
// results, so that followers solve nothing. The zero value says that nobody is presenting.
type Lecture struct{ moment *moment }

type moment struct {
	screen screen
	frames frames
	keyed  bool
}

// Live reports whether someone is presenting.
func (l Lecture) Live() bool { return l.moment != nil }

// Keyed reports whether the presenter has used a key or the mouse since the last moment.
func (l Lecture) Keyed() bool { return l.Live() && l.moment.keyed }

// Seat connects a visitor's explorer to a class.
type Seat struct {
	Lectures  <-chan Lecture // closed when the visitor leaves
	Broadcast func(Lecture)  // nil unless the visitor may present; it must not block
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

func (r role) follows() bool { return r == following || r == followingInDialog }

// class is a visitor's part in a broadcast.
type class struct {
	seat *Seat // nil on a local terminal

	// Of a student:
	lecture   Lecture
	following bool
	untouched state  // as it was at the start, or as the presenter left it
	ownWork   *state // what following has set aside, if anything

	// Of a presenter:
	broadcasting bool
	keyed        bool // since the last moment was sent
}

func (c *class) role() role {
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

func (c *class) await() tea.Cmd {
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

// Heeds reports whether a lecture would change the screen.
func (m *Model) Heeds(l Lecture) bool {
	return m.class.following || l.Live() != m.class.lecture.Live()
}

func (m *Model) hear(l Lecture) {
	c := &m.class
	starts := l.Live() && !c.lecture.Live()
	c.lecture = l
	switch {
	case starts:
		m.join()
	case c.following && l.Live():
		m.follow()
	case c.following:
		m.notice = ""
		m.stopFollowing()
	}
	m.queue(c.await())
}

// join sets a student's own work aside, and follows the presenter.
func (m *Model) join() {
	c := &m.class
	m.releaseWalls()
	m.cancelSearch()
	m.dialog = nil
	m.prompt = nil
	m.state.playback.playing = false
	worked := !c.following && m.state.setup != c.untouched.setup
	if worked {
		c.ownWork = new(m.state)
	}
	c.following = true
	m.follow()
	m.notice = ""
	if worked {
		m.notice = fmt.Sprintf("You now follow the presenter. Press %s to get your own work back.",
			m.keys.Undo.Help().Key)
	}
}

func (m *Model) follow() {
	now := &m.class.lecture.moment.screen
	if goesOn(m.state, now.state) {
		m.notice = ""
	}
	m.state = now.state
	m.sentence = now.sentence
	m.feed.borrow(now.results)
}

// goesOn reports whether two states differ by more than the passing of time.
func goesOn(from, to state) bool {
	from.playback.at = to.playback.at
	if from.live {
		from.setup = to.setup
	}
	return from != to
}

// stopFollowing leaves the student with the state on screen, at rest.
func (m *Model) stopFollowing() {
	m.class.following = false
	m.class.untouched = m.state
	m.state.playback.playing = false
}

// restoreOwnWork brings back what following has set aside, and reports whether there was any.
func (m *Model) restoreOwnWork() bool {
	own := m.class.ownWork
	if own == nil {
		return false
	}
	m.stopFollowing()
	m.state = *own
	m.class.ownWork = nil
	m.history.sinceJoining = 0
	return true
}

// input acts on a key or the mouse. A follower breaks away if that changes the state.
func (m *Model) input(act func()) {
	c := &m.class
	c.keyed = true
	if !c.following {
		act()
		return
	}
	watched := m.state
	m.state.playback.playing = false // the clock is the presenter's
	paused := m.state
	m.history.sinceJoining = 0
	act()
	unchanged := m.state == paused || m.state == watched
	switch {
	case !c.following:
	case unchanged && !m.hand.holding && !m.search.active():
		m.state = watched
	default:
		c.following = false
		c.untouched = watched
	}
}

func (m *Model) toggleClass() {
	switch c := &m.class; c.role() {
	case presenter:
		c.broadcasting = true
	case broadcasting:
		c.broadcasting = false
		c.seat.Broadcast(Lecture{})
	case away:
		m.join()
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
	c.seat.Broadcast(Lecture{&moment{screen: m.screen(), keyed: c.keyed}})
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
