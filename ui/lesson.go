package ui

import (
	"cmp"
	"fmt"
	"slices"

	"snapscope/internal/background"
	"snapscope/internal/figure"
	"snapscope/internal/files/setup"
	"snapscope/internal/lesson"
)

// handSpeed is half the normal one. A held key then has a third of a second in which to turn back.
const handSpeed = -1

// place is a step of a lesson. Outside a lesson its number is 0.
type place struct {
	lesson *lesson.Lesson
	number int
}

func (p place) open() bool { return p.number > 0 }

// step returns an empty one outside a lesson.
func (p place) step() setup.Step { return p.lesson.Step(p.number) }

// taskProgress is how far the question or the goal of a step has come.
type taskProgress struct {
	question *lesson.Question // nil until it is posed
	revealed bool

	// In class:
	round   *lesson.Round
	alone   bool // the students work on the goal by themselves
	bars    bool // the votes are shown
	votes   lesson.Votes
	earlier lesson.Votes // of the round before
}

// asking reports whether a question is open.
func (s state) asking() bool { return s.place.step().Asks() && !s.task.revealed }

// at returns the state in which a step begins.
func (s state) at(p place) state {
	step := p.step()
	s.place = p
	s.task = taskProgress{question: lesson.Written(step)}
	s.setup = p.lesson.Setup(p.number)
	s.home = s.setup
	s.view = cmp.Or(step.View, step.Preset.View(), s.view)
	if step.Ask == setup.AskState { // the other views show a release, which ends in another state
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
		s.playback.seek(0)
	}
	return s
}

// lessons returns those on offer. The first is the one that the tour's key starts.
func (o Options) lessons() []*lesson.Lesson {
	var all []*lesson.Lesson
	if own := lesson.Of(o.File, o.Setup); own != nil {
		all = append(all, own)
	}
	for _, name := range lesson.Names {
		all = append(all, lesson.BuiltIn(name))
	}
	return all
}

// pressTour resumes the lesson where it was left, and inside it lists the steps.
func (m *Model) pressTour() {
	if m.state.place.open() {
		m.openSteps()
		return
	}
	if !m.bookmark.open() {
		m.bookmark = place{cmp.Or(m.bookmark.lesson, m.options.lessons()[0]), 1}
	}
	m.goTo(m.bookmark)
}

func (m *Model) openSteps() {
	here := m.state.place
	d := &dialog{title: here.lesson.Title, chosen: here.number - 1}
	for i, step := range here.lesson.Steps {
		label := fmt.Sprintf("%2d  %s", i+1, cmp.Or(step.Title, "(no title)"))
		d.items = append(d.items, item{label: label, do: func() { m.goTo(place{here.lesson, i + 1}) }})
	}
	others := slices.DeleteFunc(m.options.lessons(), func(l *lesson.Lesson) bool { return l.Title == here.lesson.Title })
	for _, other := range others {
		d.items = append(d.items, item{label: " →  " + other.Title, do: func() { m.goTo(place{other, 1}) }})
	}
	m.dialog = d
}

func (m *Model) turnPage(direction int) {
	here := m.state.place
	switch next := max(here.number+direction, 1); {
	case !here.open():
	case here.lesson.Has(next):
		m.goTo(place{here.lesson, next})
	default:
		m.leaveLesson()
		m.bookmark.number = 0
		m.notice = "That was the last step. The sliders are yours: " + m.keys.Help.Help().Key + " lists the keys."
	}
}

func (m *Model) goTo(p place) {
	m.endTask()
	m.apply(m.state.at(p), nil)
	m.bookmark = p
	m.handOver()
}

// handOver gives the user the control, if the step says so.
func (m *Model) handOver() {
	if m.state.place.step().Hand {
		m.takeWalls()
		m.state.playback.speed = handSpeed
	}
}

// leaveLesson keeps the sliders where they are, unless that would answer an open question.
func (m *Model) leaveLesson() {
	if m.state.asking() {
		m.change(m.state.place.lesson.Base)
		m.state.home = m.state.setup
		m.state.playback.rewind()
	}
	m.endTask()
	m.state.place = place{}
	m.state.task = taskProgress{}
}

// endTask comes before leaving a step.
func (m *Model) endTask() {
	m.releaseWalls()
	m.files.export = "" // it would be of the next step, and might give its answer away
	if m.class.resumed {
		m.class.broadcasting = true
	}
	if m.votesCast() {
		m.closeRound()
	}
	if m.state.place.step().Hand {
		m.state.playback.speed = 0
	}
	m.ballot = ballot{}
	m.judge.reset()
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

// withinStep acts, and takes back whatever would move a slider that the step holds fixed.
func (m *Model) withinStep(act func()) {
	before := m.state
	history := m.history
	act()
	if m.state.setup == before.setup || m.state.keepsToStep() {
		return
	}
	m.cancelSearch()
	m.state = before
	m.history = history
	m.notice = fmt.Sprintf("This step holds that fixed. Press %s to leave the lesson.", m.keys.Close.Help().Key)
}

// lessonNeeds returns what a step needs of the solver.
func (s state) lessonNeeds() background.Part {
	step := s.place.step()
	needs := figure.QuoteNeeds(step.Text+step.Why, s.shown())
	if s.asking() {
		needs |= s.waitingFigure().Needs(s.shown())
	}
	return needs
}
