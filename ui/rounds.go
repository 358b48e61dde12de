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

// strayTime is how long a round waits for a presenter who has turned the page, before it is recorded.
const strayTime = 30 * time.Second

type (
	// recountMsg says that the class has changed.
	recountMsg struct{}
	// savedMsg tells how writing the answers went.
	savedMsg struct{ err error }
)

// lead puts a presenter's question or goal to the class, keeps its count, and sets the class's pace.
func (l *lectern) lead() {
	if l.roll == nil {
		return
	}
	here := l.state.place
	t := l.state.task
	hasGoal := here.step().Goal != ""
	if (l.broadcasting || l.resumed) && t.round == nil && (hasGoal || l.state.asking() && t.question != nil) {
		t.round = l.roll.Open(here.lesson, here.number, t.question)
		t.alone = hasGoal
	}
	var changed <-chan struct{}
	l.count, changed = l.roll.Count(t.round)
	if l.count.Revealed && !t.revealed { // the presenter has come back to it
		t.revealed = true
		t.bars = true
	}
	if t.bars {
		t.votes = l.count.Votes
	}
	l.look(func(s *state) { s.task = t })

	now := lesson.Position{
		Lesson: here.lesson, Step: here.number, Shown: l.broadcasting, Pending: l.state.asking() || t.alone,
	}
	if l.broadcasting || now != l.position { // of two presenters, the one who is heard prevails
		l.position = now
		l.roll.Move(now)
	}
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

func (l *lectern) voteAgain(g *guide) {
	t := l.state.task
	if count, _ := l.roll.Count(t.round); !t.revealed && count.Votes.Total() == 0 {
		l.remark = "Nobody has voted in this round yet."
		return
	}
	l.broadcasting = true
	l.roll.Repeat(t.round)
	l.save()
	g.goTo(l.state.place)
	l.look(func(s *state) { s.task.question = t.question })
}

func (l *lectern) reveal() {
	l.broadcasting = true
	votes := l.roll.Reveal(l.state.task.round)
	l.save()
	l.look(func(s *state) { s.task.votes = votes })
	l.poll.reveal(true)
}

// endStep has the step's round recorded, unless the presenter soon comes back to it.
func (l *lectern) endStep() {
	l.broadcasting = l.broadcasting || l.resumed
	round := l.state.task.round
	if l.roll == nil || round == nil {
		return
	}
	ctx := l.ctx
	roll := l.roll
	l.queue(func() tea.Msg {
		select {
		case <-time.After(strayTime):
			roll.EndIfPassed(round)
			return savedMsg{roll.Save()}
		case <-ctx.Done():
			return nil
		}
	})
}

// save has the rounds that have ended written to the answers file.
func (l *lectern) save() {
	roll := l.roll
	l.queue(func() tea.Msg { return savedMsg{roll.Save()} })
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
	l := m.lectern
	bars := m.looks(worded(k.Basins, "show or hide the votes"), func(s *state) { s.task.bars = !s.task.bars })
	again := bind(worded(k.Ask, "take another vote"), func() { l.voteAgain(m.guide) })
	switch s := m.state; {
	case s.asking():
		return keyset{
			actions: append(besideQuestion(m), bars, again, bind(worded(k.Play, "reveal the answer"), l.reveal)),
			otherwise: func(tea.KeyPressMsg) {
				l.remark = fmt.Sprintf("The class is voting. Press %s to reveal the answer.", k.Play.Help().Key)
			},
		}
	case s.task.bars:
		return keyset{actions: []action{bars, again}}
	case s.view == setup.Energy:
		return keyset{} // the key is the basins' again
	}
	return keyset{actions: []action{bars}}
}

func (leading) footer(p *page) footer {
	k := p.keys
	again := hint{k.Ask, "vote again"}
	switch {
	case p.state.asking():
		return usualFooter(k, hint{k.Play, "reveal"}, hint{k.Basins, "bars"}, again)
	case p.state.task.bars:
		return usualFooter(k, append(p.stepHints(), hint{k.Basins, "hide bars"}, hint{k.Play, "play"}, again)...)
	}
	return footer{}
}
