package ui

import (
	"cmp"
	"fmt"
	"slices"

	"snapscope/internal/figure"
	"snapscope/internal/lesson"
)

// handSpeed is half the normal one. A held key then has a third of a second in which to turn back.
const handSpeed = -1

// guide is the component that leads through a lesson.
type guide struct {
	*desk
	walls   *walls
	lessons func() []*lesson.Lesson
	endStep func() // tells the other components, just before a step is left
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

// resume opens the lesson where it was left.
func (g *guide) resume() {
	if g.lastStep.open() {
		g.goTo(g.lastStep)
	} else {
		g.goTo(place{cmp.Or(g.lastStep.lesson, g.lessons()[0]), 1})
	}
}

func (g *guide) openSteps() {
	here := g.state.place
	m := &menu{title: here.lesson.Title, chosen: here.number - 1}
	for i, step := range here.lesson.Steps {
		label := fmt.Sprintf("%2d  %s", i+1, cmp.Or(step.Title, "(no title)"))
		m.add(label, "", func() { g.goTo(place{here.lesson, i + 1}) })
	}
	for _, other := range g.lessons() {
		if other.Title != here.lesson.Title {
			m.add(" →  "+other.Title, "", func() { g.goTo(place{other, 1}) })
		}
	}
	g.overlay = m
}

func (g *guide) turnPage(direction int) {
	here := g.state.place
	if next := max(here.number+direction, 1); here.lesson.Has(next) {
		g.goTo(place{here.lesson, next})
		return
	}
	g.leave()
	g.lastStep.number = 0
	g.say("That was the last step. The sliders are yours: %s lists the keys.", g.keys.Help.Help().Key)
}

func (g *guide) goTo(p place) {
	g.endStep()
	g.set(by(func(s *state) { *s = s.at(p) }))
	g.handOver()
}

// reset returns to the setup of the step, or else of the start or the last preset.
func (g *guide) reset() {
	g.set(by(func(s *state) {
		s.setup = s.home
		s.plots.ghost = nil
		s.plots.zoom = levels[figure.Name]{}
		s.playback.rewind()
	}))
	g.handOver()
}

// handOver gives the user the control, if the step says so.
func (g *guide) handOver() {
	if g.state.place.step().Hand {
		g.walls.take()
		g.look(func(s *state) { s.playback.speed = handSpeed })
	}
}

// leave keeps the sliders where they are, unless that would answer an open question.
func (g *guide) leave() {
	g.endStep()
	g.set(by(func(s *state) {
		if s.asking() {
			s.setup = s.place.lesson.Base
			s.home = s.setup
			s.playback.rewind()
		}
		*s = s.outOfStep()
	}))
}

// inStep is the mode of a lesson's step.
type inStep struct{}

func (inStep) on(s *sight) bool { return s.state.place.open() }

func (inStep) keys(m *Model) keyset {
	k := m.keys
	return keyset{actions: []action{
		bind(k.Tour, m.guide.openSteps),
		bind(k.Next, func() { m.guide.turnPage(1) }),
		bind(k.Previous, func() { m.guide.turnPage(-1) }),
	}}
}

func (inStep) footer(p *page) footer {
	k := p.keys
	return usualFooter(k, slices.Concat(
		p.stepHints(),
		[]hint{{k.Left, "adjust"}, {k.Tour, "steps"}, {k.Close, "leave"}},
		views[p.state.view].hints(k, p.state),
	)...)
}

// stepHints tells how to go on from a step.
func (p *page) stepHints() []hint {
	return []hint{
		hint{p.keys.CallBack, "call back"}.only(p.role == broadcasting && p.state.task.alone),
		hint{p.keys.Next, "next, back"}.only(p.state.place.open()),
	}
}
