package ui

import (
	tea "charm.land/bubbletea/v2"

	"snapscope/internal/lesson"
)

// attendee is a student's component: it follows a broadcast, and tells the class how the student stands.
// For anyone else it is idle.
type attendee struct {
	*desk
	guide    *guide
	judge    *judge
	poll     *poll
	lectures <-chan Lecture
	student  *lesson.Student

	lecture           Lecture
	ownWork           *state        // what following has set aside, if anything
	attempt           *state        // at the last goal that they were called back from
	met               *lesson.Round // the last goal that the class knows they met
	reportedFollowing bool
}

// Heeds reports whether a lecture would change the screen.
func (m *Model) Heeds(l Lecture) bool {
	return m.following || l.Live() != m.attendee.lecture.Live() || m.attendee.calledBy(l)
}

func (a *attendee) await() tea.Cmd {
	lectures := a.lectures
	if lectures == nil {
		return nil
	}
	return func() tea.Msg {
		if lecture, ok := <-lectures; ok {
			return lecture
		}
		return nil
	}
}

// calledBy reports whether a lecture has a student follow who does not: it starts, calls the class
// back, asks a question, sets a goal, or goes on from the goal on which the student works.
func (a *attendee) calledBy(l Lecture) bool {
	if a.following || !l.Live() {
		return false
	}
	now := l.state()
	if a.state.task.alone {
		return now.task.round != a.state.task.round || !now.task.alone
	}
	before := a.lecture.state()
	newGoal := now.task.alone && (!before.task.alone || now.task.round != before.task.round)
	return !a.lecture.Live() || now.calls != before.calls || newGoal || now.asking() && !l.unattended
}

func (a *attendee) hear(l Lecture) {
	called := a.calledBy(l)
	if l.unattended != a.lecture.unattended {
		a.notice = ""
	}
	a.lecture = l
	switch {
	case called:
		a.join()
	case a.following && l.Live():
		a.follow()
	case a.following:
		a.notice = ""
		a.stopFollowing()
	}
	if a.following && l.unattended {
		a.notice = "The presenter has dropped out. Votes still count."
	}
	a.takeUpGoal()
	a.queue(a.await())
}

// takeUpGoal sends a follower off to work on the presenter's goal, from its start or from their own last attempt.
func (a *attendee) takeUpGoal() {
	here := a.state.place
	t := a.state.task
	if !a.following || !t.alone {
		return
	}
	a.stopFollowing()
	a.restore(to(here.lesson.Setup(here.number))) // or undo would lead to the presenter's attempt
	a.guide.goTo(here)
	a.untouched = a.state
	t.met = false
	if last := a.attempt; last != nil && last.place == here && !here.step().Hand {
		a.set(to(last.setup))
	}
	a.look(func(s *state) { s.task = t })
}

// join sets a student's own work aside, and follows the presenter.
func (a *attendee) join() {
	a.finishDraft()
	a.uncover()
	own := a.state
	own.playback.playing = false
	attempt := own.task.alone // at the class's goal, which gives way to earlier work
	if attempt {
		own.task.alone = false
		a.attempt = &own
	}
	keeps := own.setup != a.untouched.setup && (!attempt || a.ownWork == nil)
	if keeps {
		a.ownWork = &own
	}
	a.history.sinceJoining = 0
	a.follow()
	undo := a.keys.Undo.Help().Key
	switch {
	case !keeps || attempt:
		a.notice = ""
	case a.state.asking(), a.state.task.alone:
		a.say("After this step, %s gets your own work back.", undo)
	default:
		a.say("You now follow the presenter. Press %s to get your own work back.", undo)
	}
}

func (a *attendee) follow() {
	now := &a.lecture.moment.screen
	if goesOn(a.state, now.state) {
		a.notice = ""
	}
	if now.state.task.round != a.state.task.round || now.state.place != a.state.place {
		a.poll.ballot = ballot{}
	}
	if now.state.asking() && !a.state.asking() {
		a.uncover() // a menu or a prompt would act on the question's setup
	}
	a.mirror(now)
	a.poll.recall()
	a.judge.pronounce(now.verdict)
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

// restoreOwnWork brings back what following has set aside, if undo has come to that, and reports whether it did.
func (a *attendee) restoreOwnWork() bool {
	own := a.ownWork
	if own == nil || a.history.sinceJoining > 0 || a.guide.held() {
		return false
	}
	a.stopFollowing()
	a.restore(by(func(s *state) { *s = *own }))
	a.judge.reset()
	a.poll.ballot = ballot{}
	a.ownWork = nil
	return true
}

// report tells the class how a student stands, and learns of a goal that they met before.
func (a *attendee) report() {
	if a.following != a.reportedFollowing {
		a.reportedFollowing = a.following
		a.student.Follow(a.following)
	}
	t := a.state.task
	if a.student == nil || !t.alone || a.following {
		return
	}
	if t.met && a.met != t.round {
		a.met = t.round
		a.student.Meet(t.round)
	}
	if _, earlier := a.student.Answer(t.round); earlier && !t.met {
		a.look(func(s *state) { s.task.met = true })
		a.notice = "You have met this goal already."
	}
}

// watching is a follower's mode. Its footer tells what their own keys do, whatever the presenter's are doing.
type watching struct{}

func (watching) on(s *sight) bool { return s.role == following }

func (watching) keys(m *Model) keyset {
	if !m.state.live {
		return keyset{}
	}
	k := m.keys
	why := func() { m.say("The presenter is moving this by hand. Press %s to try it yourself.", k.Hand.Help().Key) }
	return keyset{actions: []action{
		refuse(why, k.Left, k.Right, k.FineLeft, k.FineRight, k.Home, k.End, k.Enter, k.Up, k.Down),
	}}
}

func (watching) footer(p *page) footer {
	k := p.keys
	ownWork := hint{k.Undo, "your own work"}.only(p.ownWork)
	switch {
	case p.state.asking() && p.ballot.cast:
		return usualFooter(k, hint{k.Up, "choose"}, hint{k.Enter, "change your vote"})
	case p.state.asking():
		return usualFooter(k, hint{k.Up, "choose"}, hint{k.Enter, "vote"})
	case p.state.live:
		return usualFooter(k, ownWork, hint{k.Hand, "try it by hand"})
	}
	return usualFooter(k, ownWork, hint{k.Left, "adjust on your own"}, hint{k.Copy, "copy"})
}
