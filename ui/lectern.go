package ui

import (
	"fmt"

	"snapscope/internal/lesson"
)

// lectern is a presenter's component: it broadcasts, and leads the class's rounds. For anyone else it is idle.
type lectern struct {
	*desk
	poll *poll
	send func(Lecture) // nil unless the user may present
	roll *lesson.Class // likewise

	broadcasting bool
	keyed        bool            // since the last moment was sent
	position     lesson.Position // as the class was last told
	count        lesson.Count
	counting     bool   // a command waits for the count to change
	resumed      bool   // the class is still at the question or the goal of an earlier presenter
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

// broadcast sends the class each screen that the presenter's own terminal shows, but for the help.
func (l *lectern) broadcast(current func() screen) {
	if !l.broadcasting || l.feed.waiting {
		return
	}
	shown := current()
	if _, private := shown.overlay.(*help); private {
		shown.overlay = nil
	}
	l.send(Lecture{moment: &moment{screen: shown, keyed: l.keyed}})
	l.keyed = false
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
	l.resumed = left.asking() || left.task.alone
	if l.resumed {
		left.task.round = nil // which may have ended since; the class knows
	}
	l.look(func(s *state) {
		s.task = left.task
		s.calls = left.calls
	})
	l.remark = fmt.Sprintf("This is where the class was left. Press %s to broadcast again.", l.keys.Class.Help().Key)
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
