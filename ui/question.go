package ui

import (
	tea "charm.land/bubbletea/v2"

	"snapscope/internal/figure"
	"snapscope/internal/files/setup"
	"snapscope/internal/lesson"
)

const notOpened = "The presenter has yet to open this question."

// ballot is one user's part in a question.
type ballot struct {
	cursor int // an index into the choices
	choice int // likewise, if it is cast
	cast   bool
}

func (b ballot) isFor(choice int) bool { return b.cast && b.choice == choice }

// waitingFigure returns all that an open question shows: the structure, or the energy if it asks about that.
func (s state) waitingFigure() figure.Name {
	if s.view == setup.Energy {
		return s.figures()[0]
	}
	return figure.Of(setup.Motion, s.setup, false)[0]
}

// poll is the component that takes the user's answer to a question.
type poll struct {
	*desk
	player  *player
	student *lesson.Student // nil outside a class
	ballot  ballot
}

func (p *poll) move(direction int) {
	n := len(p.state.task.question.Choices)
	p.ballot.cursor = (p.ballot.cursor + direction + n) % n
}

// choose votes in a class, and otherwise settles the question.
func (p *poll) choose(choice int) {
	t := p.state.task
	if !p.state.asking() || t.question == nil || choice >= len(t.question.Choices) {
		return // a click on an earlier frame
	}
	p.ballot.cursor = choice
	switch {
	case !p.following && !p.closed():
		p.reveal(false)
	case t.round == nil:
		p.notice = notOpened
		return
	case !p.student.Vote(t.round, choice):
		p.notice = "The vote has just closed, so that one was not counted."
		return
	}
	p.ballot.choice = choice
	p.ballot.cast = true
}

// closed reports whether a student has a question whose answer the presenter has yet to show.
func (p *poll) closed() bool {
	here := p.state.place
	return p.state.asking() && !p.student.MayOpen(here.lesson, here.number)
}

// recall takes the student's vote from the class, which keeps it over a turn of the page or a new connection.
func (p *poll) recall() {
	if p.state.task.question == nil {
		return
	}
	choice, cast := p.student.Answer(p.state.task.round)
	if cast && !p.ballot.cast {
		p.ballot.cursor = choice
	}
	p.ballot.choice = choice
	p.ballot.cast = cast
}

// reveal plays the motion that settles the question, with or without the bars of the votes.
func (p *poll) reveal(bars bool) {
	p.look(func(s *state) {
		s.task.revealed = true
		s.task.bars = bars
		s.playback.rewind()
	})
	p.player.toggle()
}

// asked is the mode of an open question. It lets through only the keys that show no result.
type asked struct{}

func (asked) on(s *sight) bool { return s.state.asking() }

func (asked) keys(m *Model) keyset {
	k := m.keys
	p := m.poll
	actions := besideQuestion(m)
	waits := p.closed() && m.state.task.round == nil
	if m.state.task.question != nil && !waits {
		actions = append(actions,
			bind(worded(k.Up, "choose an answer"), func() { p.move(-1) }),
			bind(k.Down, func() { p.move(1) }),
			bind(worded(k.Enter, "give that answer"), func() { p.choose(p.ballot.cursor) }),
		)
	}
	return keyset{actions: actions, otherwise: func(tea.KeyPressMsg) {
		if waits {
			m.notice = notOpened
			return
		}
		m.say("Nothing moves while the question is open. Choose with ↑↓ and %s.", k.Enter.Help().Key)
	}}
}

// besideQuestion returns the keys that work while a question is open, and do not answer it.
func besideQuestion(m *Model) []action {
	k := m.keys
	actions := []action{pass(nothing, k.Help, k.ASCII, k.Class)}
	if m.guide.held() {
		return append(actions, refuse(m.guide.sayHeld, k.Next, k.Previous, k.Tour, k.Close))
	}
	return append(actions, pass(nothing, k.Next, k.Previous, k.Tour), bind(worded(k.Close, "leave the lesson"), m.guide.leave))
}

func (asked) footer(p *page) footer {
	k := p.keys
	var hints []hint
	switch {
	case !p.closed:
		hints = []hint{{k.Up, "choose"}, {k.Enter, "guess"}}
	case p.state.task.round != nil:
		hints = []hint{{k.Up, "choose"}, {k.Enter, "vote"}}
	}
	if p.role == presenter {
		hints = append([]hint{{k.Class, "open the vote"}}, hints...)
	}
	if !p.held {
		hints = append(hints, hint{k.Next, "skip, back"}, hint{k.Close, "leave"})
	}
	return usualFooter(k, hints...)
}
