package ui

import (
	"context"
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

// lectern is a presenter's component: it broadcasts, and leads the class's rounds. For anyone else it is idle.
type lectern struct {
	*desk
	poll *poll
	send func(Lecture) // nil unless the user may present
	roll *lesson.Class // likewise

	broadcasting bool
	keyed        bool // since the last moment was sent
	count        lesson.Count
	counting     bool   // a command waits for the count to change
	resumed      bool   // the class still votes on the question of an earlier presenter
	unsaved      bool   // some answers are not in their file
	remark       string // a notice that the class does not see
}

func (l *lectern) toggle() {
	l.broadcasting = !l.broadcasting
	if !l.broadcasting {
		l.resumed = false
		l.send(Lecture{})
	}
}

// broadcast sends the class each screen that the presenter's own terminal shows.
func (l *lectern) broadcast(current func() screen) {
	if l.broadcasting && !l.feed.waiting {
		l.send(Lecture{moment: &moment{screen: current(), keyed: l.keyed}})
		l.keyed = false
	}
}

// lead puts a presenter's question or goal to the class, and keeps its count.
func (l *lectern) lead() {
	if l.roll == nil {
		return
	}
	here := l.state.place
	t := l.state.task
	hasGoal := here.step().Goal != ""
	if l.broadcasting && t.round == nil && (hasGoal || l.state.asking() && t.question != nil) {
		t.round = l.roll.Open(here.lesson, here.number, t.question)
		t.alone = hasGoal
	}
	var changed <-chan struct{}
	l.count, changed = l.roll.Count(t.round)
	if t.bars {
		t.votes = l.count.Votes
	}
	l.look(func(s *state) { s.task = t })
	if !l.counting {
		l.counting = true
		l.queue(awaitRecount(l.ctx, changed))
	}
}

func awaitRecount(ctx context.Context, changed <-chan struct{}) tea.Cmd {
	return func() tea.Msg {
		select {
		case <-changed:
			time.Sleep(frameTime) // a hundred votes at once make a few frames
			return recountMsg{}
		case <-ctx.Done():
			return nil
		}
	}
}

// votesCast reports whether the user leads a round in which someone has voted.
func (l *lectern) votesCast() bool {
	if l.roll == nil || l.state.task.round == nil {
		return false
	}
	count, _ := l.roll.Count(l.state.task.round)
	return count.Votes.Total() > 0
}

func (l *lectern) voteAgain() {
	if !l.votesCast() {
		l.notice = "Nobody has voted in this round yet."
		return
	}
	l.broadcasting = true
	votes := l.closeRound()
	l.look(func(s *state) { s.task = taskProgress{question: s.task.question, earlier: votes} })
}

func (l *lectern) reveal() {
	l.broadcasting = true
	votes := l.closeRound()
	l.look(func(s *state) { s.task.votes = votes })
	l.poll.reveal(true)
}

// endStep keeps the votes of a round that the presenter walks away from.
func (l *lectern) endStep() {
	l.broadcasting = l.broadcasting || l.resumed
	if l.votesCast() {
		l.closeRound()
	}
}

// closeRound ends the class's vote, and has it written to the answers file.
func (l *lectern) closeRound() lesson.Votes {
	roll := l.roll
	votes := roll.Close(l.state.task.round)
	l.queue(func() tea.Msg { return savedMsg{roll.Save()} })
	return votes
}

// noteSaving tells the presenter, and not the class, of a failed write.
func (l *lectern) noteSaving(msg savedMsg) {
	l.unsaved = msg.err != nil
	if msg.err == nil {
		return
	}
	cause := msg.err
	if failure, ok := errors.AsType[*fs.PathError](cause); ok {
		cause = failure.Err
	}
	l.remark = safetext.Text(fmt.Sprintf(
		"The answers were not saved: %v. They are kept, and tried again with the next round.", cause))
}

// callBack has every student follow again.
func (l *lectern) callBack() {
	if !l.broadcasting {
		l.notice = "Only a presenter who broadcasts can call the class back."
		return
	}
	l.look(func(s *state) {
		s.calls++
		s.task.alone = false
	})
}

// resume takes up the lesson of a presenter who has dropped out, with its round.
func (l *lectern) resume(last Lecture, g *guide) {
	left := last.state()
	if !left.place.open() {
		return
	}
	g.goTo(left.place)
	l.look(func(s *state) {
		s.task = left.task
		s.calls = left.calls
	})
	l.resumed = left.asking()
	l.remark = fmt.Sprintf("This is where the class was left. Press %s to broadcast again.", l.keys.Class.Help().Key)
}

// leadsRound reports whether the viewer is a presenter whose question is put to the class.
func (s *sight) leadsRound() bool {
	return s.role.presents() && s.state.task.round != nil && s.state.task.question != nil
}

// leading is a presenter's mode during a vote, and after its reveal. Two keys that a question
// leaves idle serve for the bars and for a new vote.
type leading struct{}

func (leading) on(s *sight) bool { return s.leadsRound() }

func (leading) keys(m *Model) keyset {
	k := m.keys
	bars := m.looks(k.Basins, func(s *state) { s.task.bars = !s.task.bars })
	switch s := m.state; {
	case s.asking():
		return keyset{
			actions: append(besideQuestion(m), bars, bind(k.Ask, m.lectern.voteAgain), bind(k.Play, m.lectern.reveal)),
			otherwise: func(tea.KeyPressMsg) {
				m.say("The class is voting. Press %s to reveal the answer.", k.Play.Help().Key)
			},
		}
	case s.view == setup.Energy && !s.task.bars:
		return keyset{} // the key is the basins' again
	}
	return keyset{actions: []action{bars}}
}

func (leading) footer(p *page) footer {
	k := p.keys
	switch {
	case p.state.asking():
		return usualFooter(k, hint{k.Play, "reveal"}, hint{k.Basins, "bars"}, hint{k.Ask, "vote again"})
	case p.state.task.bars:
		return usualFooter(k, append(p.stepHints(), hint{k.Basins, "hide bars"}, hint{k.Play, "play"})...)
	}
	return footer{}
}

// tally returns a presenter's count in words.
func (p *page) tally() string {
	if !p.role.presents() {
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
