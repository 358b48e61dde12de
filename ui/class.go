package ui

import (
	"cmp"
	"fmt"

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

func (r role) follows() bool { return r == following || r == followingInDialog }

// class is a visitor's part in a broadcast.
type class struct {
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
func (c *class) roll() *lesson.Class {
	if c.seat == nil {
		return nil
	}
	return c.seat.Class
}

// heldByVote reports whether a student must stay with the class, since leaving would show the answer.
func (c *class) heldByVote() bool {
	return c.following && c.lecture.state().asking() && !c.lecture.unattended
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
	return m.class.following || l.Live() != m.class.lecture.Live() || m.calledBy(l)
}

// calledBy reports whether a lecture has a student follow who does not: it starts, calls the class
// back, asks a question, or goes on from the goal on which the student works.
func (m *Model) calledBy(l Lecture) bool {
	c := &m.class
	if c.following || !l.Live() {
		return false
	}
	now := l.state()
	working := c.assigned != nil && m.state.task.round == c.assigned
	return !c.lecture.Live() || now.calls != c.lecture.state().calls || now.asking() && !l.unattended ||
		working && now.task.round != c.assigned
}

func (m *Model) hear(l Lecture) {
	c := &m.class
	called := m.calledBy(l)
	if l.unattended != c.lecture.unattended {
		m.notice = ""
	}
	c.lecture = l
	switch {
	case called:
		m.join()
	case c.following && l.Live():
		m.follow()
	case c.following:
		m.notice = ""
		m.stopFollowing()
	}
	if c.following && l.unattended {
		m.notice = fmt.Sprintf("The presenter has dropped out. Votes still count; %s leaves the question.",
			m.keys.Close.Help().Key)
	}
	m.takeUpGoal()
	m.queue(c.await())
}

// takeUpGoal sends a follower off to work on the presenter's goal, once.
func (m *Model) takeUpGoal() {
	c, t := &m.class, m.state.task
	if !c.following || !t.alone || c.assigned == t.round {
		return
	}
	c.assigned = t.round
	m.stopFollowing()
	m.goTo(m.state.place)
	m.state.task = t
	c.untouched = m.state
}

// resume takes up the lesson of a presenter who has dropped out, with its round.
func (m *Model) resume(l Lecture) {
	s := l.state()
	if !s.place.open() {
		return
	}
	m.goTo(s.place)
	m.state.task = s.task
	m.state.calls = s.calls
	m.class.resumed = s.asking()
	m.class.remark = fmt.Sprintf("This is where the class was left. Press %s to broadcast again.", m.keys.Class.Help().Key)
}

// join sets a student's own work aside, and follows the presenter.
func (m *Model) join() {
	c := &m.class
	m.releaseWalls()
	m.cancelSearch()
	m.dialog = nil
	m.prompt = nil
	m.state.playback.playing = false
	attempt := m.state.task.alone // at the class's goal, which gives way to earlier work
	keeps := m.state.setup != c.untouched.setup && (!attempt || c.ownWork == nil)
	if keeps {
		c.ownWork = new(m.state)
	}
	c.following = true
	m.follow()
	undo := m.keys.Undo.Help().Key
	switch {
	case !keeps || attempt:
		m.notice = ""
	case m.state.asking():
		m.notice = fmt.Sprintf("After this question, %s gets your own work back.", undo)
	default:
		m.notice = fmt.Sprintf("You now follow the presenter. Press %s to get your own work back.", undo)
	}
}

func (m *Model) follow() {
	now := &m.class.lecture.moment.screen
	if goesOn(m.state, now.state) {
		m.notice = ""
	}
	if now.state.task.round != m.state.task.round || now.state.place != m.state.place {
		m.ballot = ballot{}
	}
	if now.state.asking() && !m.state.asking() {
		m.dialog = nil // a menu or a prompt would act on the question's setup
		m.prompt = nil
	}
	m.state = now.state
	m.sentence = now.sentence
	m.pronounce(now.verdict)
	m.feed.borrow(now.results)
}

// goesOn reports whether two states differ by more than the passing of time.
func goesOn(from, to state) bool {
	from.playback.at = to.playback.at
	from.task.votes = to.task.votes
	if from.live {
		from.setup = to.setup
	}
	return from != to
}

// stopFollowing leaves the student with the state on screen, at rest.
func (m *Model) stopFollowing() {
	m.class.following = false
	m.class.untouched = m.state
	m.state.task.bars = false
	m.bookmark = cmp.Or(m.state.place, m.bookmark)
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
	m.judge.reset()
	m.ballot = ballot{}
	m.class.ownWork = nil
	m.history.sinceJoining = 0
	return true
}

// input acts on a key or the mouse. A follower breaks away if that changes the state.
func (m *Model) input(act func()) {
	c := &m.class
	c.keyed = true
	if !c.following {
		m.withinStep(act)
		return
	}
	watched := m.state
	m.state.playback.playing = false // the clock is the presenter's
	paused := m.state
	m.history.sinceJoining = 0
	m.withinStep(act)
	unchanged := m.state == paused || m.state == watched
	switch {
	case !c.following:
	case unchanged && !m.hand.holding && !m.search.active():
		m.state = watched
	default:
		c.following = false
		c.untouched = watched
		m.state.task.bars = false
		m.bookmark = cmp.Or(m.state.place, watched.place, m.bookmark)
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
