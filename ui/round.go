package ui

import (
	"errors"
	"fmt"
	"io/fs"
	"time"

	tea "charm.land/bubbletea/v2"

	"snapscope/internal/files/setup"
	"snapscope/internal/lesson"
	"snapscope/internal/terminal/safetext"
)

type (
	// recountMsg says that the class has changed.
	recountMsg struct{}
	// savedMsg tells how writing the answers went.
	savedMsg struct{ err error }
)

// leadsRound reports whether the user is a presenter whose step is put to the class.
func (m *Model) leadsRound() bool { return m.class.roll() != nil && m.state.task.round != nil }

// pressRound reports whether a key of the presenter's was about the vote. Two keys that a question
// leaves idle serve for the bars and for a new vote.
func (m *Model) pressRound(msg tea.KeyPressMsg) bool {
	k := &m.keys
	t := &m.state.task
	bars := action{k.Basins, func() { t.bars = !t.bars }}
	switch {
	case t.question == nil:
		return false
	case t.revealed:
		hasBasins := m.state.view == setup.Energy && !t.bars
		return !hasBasins && dispatch(msg, bars)
	}
	return dispatch(msg, bars, action{k.Ask, m.voteAgain}, action{k.Play, m.revealToClass})
}

// votesCast reports whether the user leads a round in which someone has voted.
func (m *Model) votesCast() bool {
	if !m.leadsRound() {
		return false
	}
	count, _ := m.class.roll().Count(m.state.task.round)
	return count.Votes.Total() > 0
}

func (m *Model) voteAgain() {
	t := &m.state.task
	if !m.votesCast() {
		m.notice = "Nobody has voted in this round yet."
		return
	}
	m.class.broadcasting = true
	*t = taskProgress{question: t.question, earlier: m.closeRound()}
}

func (m *Model) revealToClass() {
	m.class.broadcasting = true
	m.state.task.votes = m.closeRound()
	m.state.task.bars = true
	m.reveal()
}

// closeRound ends the class's vote, if there is one, and has it written to the answers file.
func (m *Model) closeRound() lesson.Votes {
	if !m.leadsRound() || m.state.task.question == nil {
		return lesson.Votes{}
	}
	roll := m.class.roll()
	votes := roll.Close(m.state.task.round)
	m.queue(func() tea.Msg { return savedMsg{roll.Save()} })
	return votes
}

// noteSaving tells the presenter, and not the class, of a failed write.
func (m *Model) noteSaving(msg savedMsg) {
	m.class.unsaved = msg.err != nil
	if msg.err == nil {
		return
	}
	cause := msg.err
	if failure, ok := errors.AsType[*fs.PathError](cause); ok {
		cause = failure.Err
	}
	m.class.remark = safetext.Text(fmt.Sprintf(
		"The answers were not saved: %v. They are kept, and tried again with the next round.", cause))
}

// callBack has every student follow again.
func (m *Model) callBack() {
	if !m.class.broadcasting {
		m.notice = "Only a presenter who broadcasts can call the class back."
		return
	}
	m.state.calls++
	m.state.task.alone = false
}

// lead puts a presenter's question or goal to the class, and keeps its count.
func (m *Model) lead() {
	c := &m.class
	t := &m.state.task
	roll := c.roll()
	if roll == nil {
		return
	}
	here := m.state.place
	hasGoal := here.step().Goal != ""
	if c.broadcasting && t.round == nil && (hasGoal || m.state.asking() && t.question != nil) {
		t.round = roll.Open(here.lesson, here.number, t.question)
		t.alone = hasGoal
	}
	var changed <-chan struct{}
	c.count, changed = roll.Count(t.round)
	if t.bars {
		t.votes = c.count.Votes
	}
	if c.counting {
		return
	}
	c.counting = true
	done := m.ctx.Done()
	m.queue(func() tea.Msg {
		select {
		case <-changed:
			time.Sleep(frameTime) // a hundred votes at once make a few frames
			return recountMsg{}
		case <-done:
			return nil
		}
	})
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

// report tells the class how a student stands.
func (m *Model) report() {
	c := &m.class
	if c.seat == nil {
		return
	}
	if c.following != c.reportedFollowing {
		c.reportedFollowing = c.following
		c.seat.Student.Follow(c.following)
	}
	if t := m.state.task; t.alone && !c.following && m.judge.verdict.Met && c.met != t.round {
		c.met = t.round
		c.seat.Student.Meet(t.round)
	}
}

// tally returns a presenter's count in words.
func (p *page) tally() string {
	if p.role != presenter && p.role != broadcasting {
		return ""
	}
	text := fmt.Sprintf("%d here", p.count.Here)
	if p.role == broadcasting || p.count.Following > 0 {
		text += fmt.Sprintf(" · %d follow", p.count.Following)
	}
	switch t := p.state.task; {
	case t.round == nil:
	case t.question != nil:
		text += fmt.Sprintf(" · %d voted", p.count.Votes.Total())
	default:
		text += fmt.Sprintf(" · %d met the goal", p.count.Met)
	}
	if p.unsaved {
		text = "not saved! " + text
	}
	return text
}
