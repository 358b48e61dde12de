package ui

import (
	"context"
	"fmt"

	tea "charm.land/bubbletea/v2"

	"snapscope/internal/background"
	"snapscope/internal/files/setup"
	"snapscope/internal/lesson"
	"snapscope/internal/terminal/safetext"
)

// subject is a step with the setup for which its question is posed, or its goal judged.
type subject struct {
	place place
	setup setup.Setup
}

// judge solves one subject at a time in the background.
type judge struct {
	subject subject
	cancel  context.CancelFunc // nil once it has answered
	verdict lesson.Verdict     // the latest on the step's goal
}

// judgedMsg holds a question or a verdict.
type judgedMsg struct {
	subject  subject
	question *lesson.Question
	verdict  lesson.Verdict
	err      error
}

func (j *judge) busy() bool { return j.cancel != nil }

func (j *judge) stop() {
	if j.busy() {
		j.cancel()
		j.cancel = nil
	}
}

func (j *judge) reset() {
	j.stop()
	*j = judge{}
}

// consult has the open question posed, or the goal judged for the present setup.
func (m *Model) consult() {
	s := m.state
	now := subject{s.place, s.shown()}
	step := s.place.step()
	switch {
	case now == m.judge.subject:
	case s.asking() && s.task.question == nil:
		m.solve(now, func(ctx context.Context) judgedMsg {
			question, err := lesson.Pose(ctx, step, s.setup)
			return judgedMsg{question: question, err: err}
		})
	case step.Goal != "":
		m.judgeGoal(now)
	}
}

func (m *Model) judgeGoal(now subject) {
	step := now.place.step()
	goal, err := lesson.GoalOf(step, now.setup)
	driven := !m.feed.stale(background.DrivePart)
	drive := m.feed.snapshot.Drive
	switch {
	case err != nil:
		m.pronounce(lesson.Verdict{Text: fmt.Sprintf("The goal does not suit this setup: %v.", err)})
		return
	case step.Hand && !hasMoved(now.setup):
		m.pronounce(lesson.Verdict{}) // a pulse from the sliders does not count
		return
	case m.state.live && !driven:
		return
	case m.state.live:
		// The recording grows with each frame, so only its state is judged before it rests.
		if verdict, ok := goal.JudgeState(drive.Memory.State, now.setup); ok {
			m.pronounce(whileMoving(verdict, drive))
			return
		}
		if !drive.Still {
			return
		}
	}
	m.solve(now, func(ctx context.Context) judgedMsg { return judgedMsg{verdict: goal.Judge(ctx, now.setup)} })
}

func hasMoved(s setup.Setup) bool {
	return s.Legs() > 1 || s.Legs() == 1 && s.Drive()[0].To != s.Delta0
}

// whileMoving spares a hand a verdict on a motion that is still undecided.
func whileMoving(v lesson.Verdict, drive *background.Run) lesson.Verdict {
	if drive.Memory.State == "" {
		return lesson.Verdict{}
	}
	return v
}

// pronounce gives a verdict that needed no solving.
func (m *Model) pronounce(v lesson.Verdict) {
	m.judge.reset()
	m.judge.verdict = v
}

func (m *Model) solve(now subject, work func(context.Context) judgedMsg) {
	m.judge.stop()
	ctx, cancel := context.WithCancel(m.ctx)
	m.judge.subject = now
	m.judge.cancel = cancel
	engine := m.options.Engine
	m.queue(func() tea.Msg {
		var msg judgedMsg
		err := engine.Work(ctx, func(ctx context.Context) error {
			msg = work(ctx)
			return msg.err
		})
		if ctx.Err() != nil {
			return nil
		}
		msg.subject = now
		msg.err = err
		return msg
	})
}

func (m *Model) receiveJudgement(msg judgedMsg) {
	if msg.subject != m.judge.subject || !m.judge.busy() {
		return
	}
	m.judge.stop()
	switch asking := m.state.asking(); {
	case msg.err != nil && asking:
		m.state.task.revealed = true
		m.notice = safetext.Text(fmt.Sprintf("This question has no answer: %v.", msg.err))
	case msg.err != nil:
		m.judge.verdict = lesson.Verdict{Text: fmt.Sprintf("The goal could not be judged: %v.", msg.err)}
	case asking:
		m.state.task.question = msg.question
	default:
		m.judge.verdict = msg.verdict
	}
}
