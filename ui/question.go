package ui

import (
	"fmt"
	"time"

	"charm.land/bubbles/v2/key"
	tea "charm.land/bubbletea/v2"

	"snapscope/internal/figure"
	"snapscope/internal/files/setup"
)

// ballot is one user's part in a question.
type ballot struct {
	cursor int // an index into the choices
	choice int // likewise, if it is cast
	cast   bool
}

func (b ballot) isFor(choice int) bool { return b.cast && b.choice == choice }

// waitingFigure returns the figure that shows the structure, which is all that an open question shows.
func (s state) waitingFigure() figure.Name { return figure.Of(setup.Motion, s.setup, false)[0] }

// pressQuestion reports whether an open question has used a key. It passes on only those that show no result.
func (m *Model) pressQuestion(msg tea.KeyPressMsg) bool {
	k := &m.keys
	if m.leadsRound() && m.pressRound(msg) {
		return true
	}
	if !m.state.asking() || key.Matches(msg, k.Help, k.ASCII, k.Class) {
		return false
	}
	if key.Matches(msg, k.Next, k.Previous, k.Tour, k.Close) && !m.class.heldByVote() {
		return dispatch(msg, action{k.Close, m.leaveLesson})
	}
	q := m.state.task.question
	if m.leadsRound() {
		m.notice = fmt.Sprintf("The class is voting. Press %s to reveal the answer.", k.Play.Help().Key)
		return true
	}
	move := func(direction int) { m.ballot.cursor = (m.ballot.cursor + direction + len(q.Choices)) % len(q.Choices) }
	chose := q != nil && dispatch(msg,
		action{k.Up, func() { move(-1) }},
		action{k.Down, func() { move(1) }},
		action{k.Enter, func() { m.choose(m.ballot.cursor) }},
	)
	if !chose {
		m.notice = fmt.Sprintf("Nothing moves while the question is open. Choose with ↑↓ and %s.", k.Enter.Help().Key)
	}
	return true
}

// choose votes in a class, and otherwise settles the question.
func (m *Model) choose(choice int) {
	q := m.state.task.question
	if !m.state.asking() || q == nil || choice >= len(q.Choices) || m.leadsRound() {
		return // a click on an earlier frame, or the presenter's
	}
	m.ballot.cursor = choice
	if m.class.following && !m.class.seat.Student.Vote(m.state.task.round, choice) {
		m.notice = "The vote has just closed, so that one was not counted."
		return
	}
	m.ballot.choice = choice
	m.ballot.cast = true
	if !m.class.following {
		m.state.task.bars = false
		m.reveal()
	}
}

// reveal plays the motion that settles the question.
func (m *Model) reveal() {
	m.state.task.revealed = true
	m.state.playback.rewind()
	m.queue(m.clock.toggle(&m.state.playback, time.Now()))
}
