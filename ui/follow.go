package ui

import (
	"cmp"
	"fmt"
)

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
	if working := m.state.task.alone && m.state.task.round == c.assigned; working {
		return now.task.round != c.assigned || !now.task.alone
	}
	return !c.lecture.Live() || now.calls != c.lecture.state().calls || now.asking() && !l.unattended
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
	c := &m.class
	t := m.state.task
	if !c.following || !t.alone || c.assigned == t.round {
		return
	}
	c.assigned = t.round
	m.stopFollowing()
	m.goTo(m.state.place)
	m.state.task = t
	c.untouched = m.state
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
