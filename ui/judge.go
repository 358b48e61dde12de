package ui

import (
	"context"
	"fmt"
	"slices"

	tea "charm.land/bubbletea/v2"

	"snapscope/internal/background"
	"snapscope/internal/files/setup"
	"snapscope/internal/lesson"
	"snapscope/internal/terminal/safetext"
	"snapscope/truss"
)

// subject is a step with the setup for which its question is posed, or its goal judged.
type subject struct {
	place place
	setup setup.Setup
}

// judge is the component that solves one subject at a time in the background.
type judge struct {
	*desk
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
	*j = judge{desk: j.desk}
}

// consult has the open question posed, or the goal judged for the present setup.
func (j *judge) consult() {
	s := j.state
	now := subject{s.place, s.shown()}
	step := s.place.step()
	switch {
	case now == j.subject:
	case s.asking() && s.task.question == nil:
		j.solve(now, func(ctx context.Context) judgedMsg {
			question, err := lesson.Pose(ctx, step, s.setup)
			return judgedMsg{question: question, err: err}
		})
	case step.Goal != "":
		j.judgeGoal(now)
	}
}

func (j *judge) judgeGoal(now subject) {
	step := now.place.step()
	goal, err := lesson.GoalOf(step, now.setup)
	driven := !j.feed.stale(background.DrivePart)
	drive := j.feed.snapshot.Drive
	switch {
	case err != nil:
		j.pronounce(lesson.Verdict{Text: fmt.Sprintf("The goal does not suit this setup: %v.", err)})
		return
	case step.Hand && !hasMoved(now.setup):
		j.pronounce(lesson.Verdict{}) // a pulse from the sliders does not count
		return
	case j.state.live && !driven:
		return
	case j.state.live:
		// The recording grows with each frame, so only its state is judged before it rests.
		if verdict, ok := goal.JudgeState(drive.Memory.State, now.setup); ok {
			j.pronounce(whileMoving(verdict, drive, now.setup))
			return
		}
		if !drive.Still {
			return
		}
	}
	j.solve(now, func(ctx context.Context) judgedMsg { return judgedMsg{verdict: goal.Judge(ctx, now.setup)} })
}

func hasMoved(s setup.Setup) bool {
	return s.Legs() > 1 || s.Legs() == 1 && s.Drive()[0].To != s.Delta0
}

// whileMoving tells a hand that it has missed only once the control is back: at its start, or at rest on the way.
func whileMoving(v lesson.Verdict, drive *background.Run, s setup.Setup) lesson.Verdict {
	legs := s.Drive()
	at := legs[len(legs)-1].To
	turned := slices.ContainsFunc(legs, func(leg truss.Leg) bool { return leg.To > at })
	back := turned && (drive.Still || at <= s.Delta0)
	if drive.Memory.State == "" || !v.Met && !back {
		return lesson.Verdict{}
	}
	return v
}

// pronounce gives a verdict that needed no solving.
func (j *judge) pronounce(v lesson.Verdict) {
	j.reset()
	j.verdict = v
}

func (j *judge) solve(now subject, work func(context.Context) judgedMsg) {
	j.stop()
	ctx, cancel := context.WithCancel(j.ctx)
	j.subject = now
	j.cancel = cancel
	engine := j.engine
	j.queue(func() tea.Msg {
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

func (j *judge) receive(msg judgedMsg) {
	if msg.subject != j.subject || !j.busy() {
		return
	}
	j.stop()
	switch asking := j.state.asking(); {
	case msg.err != nil && asking:
		j.look(func(s *state) { s.task.revealed = true })
		j.notice = safetext.Text(fmt.Sprintf("This question has no answer: %v.", msg.err))
	case msg.err != nil:
		j.verdict = lesson.Verdict{Text: fmt.Sprintf("The goal could not be judged: %v.", msg.err)}
	case asking:
		j.look(func(s *state) { s.task.question = msg.question })
	default:
		j.verdict = msg.verdict
	}
}
