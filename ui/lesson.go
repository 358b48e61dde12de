package ui

import (
	"cmp"

	"snapscope/internal/background"
	"snapscope/internal/figure"
	"snapscope/internal/files/setup"
	"snapscope/internal/lesson"
	"snapscope/internal/lesson/script"
)

// place is a step of a lesson. Outside a lesson its number is 0.
type place struct {
	lesson *lesson.Lesson
	number int
}

func (p place) open() bool { return p.number > 0 }

// step returns an empty one outside a lesson.
func (p place) step() script.Step { return p.lesson.Step(p.number) }

// taskProgress is how far the question or the goal of a step has come.
type taskProgress struct {
	question *lesson.Question // nil until it is posed
	revealed bool
	met      bool // the goal has been, if only for a moment

	// In class:
	round *lesson.Round
	alone bool // the students work on the goal by themselves
	bars  bool // the votes are shown
	votes lesson.Votes
}

// asking reports whether a question is open.
func (s state) asking() bool { return s.place.step().Asks() && !s.task.revealed }

// pursuing reports whether a goal is yet to be earned. It is not once the presenter has called the class back.
func (s state) pursuing() bool {
	return s.place.step().Goal != "" && !s.task.met && (s.task.round == nil || s.task.alone)
}

// outOfStep returns the state with nothing left of its step but the setup.
func (s state) outOfStep() state {
	if s.place.step().Hand {
		s.playback.speed = 0
	}
	s.place = place{}
	s.task = taskProgress{}
	return s
}

// at returns the state in which a step begins.
func (s state) at(p place) state {
	step := p.step()
	s = s.outOfStep()
	s.place = p
	s.task = taskProgress{question: lesson.Written(step)}
	s.setup = p.lesson.Setup(p.number)
	s.home = s.setup
	s.view = cmp.Or(step.View, step.Preset.View(), s.view)
	if step.Ask == script.AskState { // the other views show a release, which ends in another state
		s.view = cmp.Or(step.View, setup.Memory)
	}
	s.live = false
	s.plots = plots{azimuth: s.plots.azimuth, ghost: s.plots.ghost, filled: s.plots.filled && !step.Asks()}
	s.playback.rewind()

	slider := step.Slider
	if slider == nil && len(step.Sliders) > 0 {
		slider = step.Sliders[0]
	}
	s.unit = 0
	if slider != nil {
		s.unit = min(max(slider.Of, 1), s.setup.Units()) - 1
	}
	s.sliders.reveal(s, slider)
	if step.Asks() {
		s.plots.ghost = nil
		if s.view != setup.Energy { // whose frame holds the wells only near the folds
			s.playback.seek(0)
		}
	}
	return s
}

// keepsToStep reports whether the setup differs from the step's only in what the step lets move.
func (s state) keepsToStep() bool {
	step := s.place.step()
	if step.Sliders == nil {
		return true
	}
	allowed := s.place.lesson.Setup(s.place.number)
	for _, p := range step.Sliders {
		if p.Get(allowed) != p.Get(s.setup) {
			p.Set(&allowed, p.Get(s.setup))
		}
	}
	if step.Hand && s.setup.Legs() > 0 {
		allowed, _ = allowed.WithLegs(s.setup.Drive())
	}
	return allowed == s.setup
}

// moves reports whether the step lets a control move.
func (s state) moves(c control) bool { return s.place.step().Moves(parameterOf(c)) }

// lessonNeeds returns what a step needs of the solver.
func (s state) lessonNeeds() background.Part {
	step := s.place.step()
	needs := figure.QuoteNeeds(step.Text+step.Why, s.shown())
	if s.asking() {
		needs |= s.waitingFigure().Needs(s.shown())
	}
	return needs
}
