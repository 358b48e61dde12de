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
	student *lesson.Student // nil outside a class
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

func (g *guide) mayOpen(p place) bool { return g.student.MayOpen(p.lesson, p.number) }

// nextOpen returns the first step that the user may open, from p on in a direction.
func (g *guide) nextOpen(p place, direction int) (_ place, found bool) {
	for p.lesson.Has(p.number) && !g.mayOpen(p) {
		p.number += direction
	}
	return p, p.lesson.Has(p.number)
}

// held reports whether a student must stay in the step, since the explorer would answer its question or its goal.
func (g *guide) held() bool {
	s := g.state
	if !s.asking() && (!s.task.alone || s.task.met) {
		return false
	}
	return g.student.IsHeldAt(s.place.lesson, s.place.number) || g.following && !g.mayOpen(s.place)
}

func (g *guide) sayHeld() {
	g.notice = "The class stays on this step until the presenter goes on."
}

// resume opens the lesson where it was left, or as near to that as the presenter allows.
func (g *guide) resume() {
	last := place{cmp.Or(g.lastStep.lesson, g.lessons()[0]), max(g.lastStep.number, 1)}
	for _, direction := range []int{-1, 1} {
		if p, found := g.nextOpen(last, direction); found {
			g.goTo(p)
			return
		}
	}
	g.notice = "The presenter has yet to open the lesson."
}

func (g *guide) openSteps() {
	here := g.state.place
	m := &menu{title: here.lesson.Title, chosen: here.number - 1}
	for i, step := range here.lesson.Steps {
		p := place{here.lesson, i + 1}
		title := cmp.Or(step.Title, "(no title)")
		if p != here && !g.mayOpen(p) {
			title = "(not open yet)"
		}
		m.add(fmt.Sprintf("%2d  %s", p.number, title), "", func() { g.visit(p) })
	}
	for _, other := range g.lessons() {
		if other.Title != here.lesson.Title {
			m.add(" →  "+other.Title, "", func() { g.visit(place{other, 1}) })
		}
	}
	g.overlay = m
}

func (g *guide) turnPage(direction int) {
	next := g.state.place
	next.number = max(next.number+direction, 1)
	if !next.lesson.Has(next.number) {
		g.leave()
		g.lastStep.number = 0
		g.say("That was the last step. The sliders are yours: %s lists the keys.", g.keys.Help.Help().Key)
		return
	}
	if open, found := g.nextOpen(next, direction); found {
		next = open
	}
	g.visit(next)
}

// visit goes to a step that the user has chosen, if the presenter allows.
func (g *guide) visit(p place) {
	switch {
	case g.held():
		g.sayHeld()
	case !g.mayOpen(p):
		g.notice = "The presenter has yet to open that step."
	default:
		g.goTo(p)
	}
}

// note remembers that the goal has been met.
func (g *guide) note(v lesson.Verdict) {
	if v.Met && !g.state.task.met {
		g.look(func(s *state) { s.task.met = true })
	}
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
	if g.held() {
		g.sayHeld()
		return
	}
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
	g := m.guide
	s := m.state
	var refused []action
	if s.pursuing() {
		why := func() { m.notice = "Searches are off until the goal is met." }
		refused = append(refused, refuse(why, k.Ask, k.Fit))
	}
	if g.held() {
		refused = append(refused, refuse(g.sayHeld, k.Tour, k.Next, k.Previous))
		if !s.plots.filled && !s.sliders.geometry { // which the key closes first
			refused = append(refused, refuse(g.sayHeld, k.Close))
		}
	}
	return keyset{actions: append(refused,
		bind(k.Tour, g.openSteps),
		bind(k.Next, func() { g.turnPage(1) }),
		bind(k.Previous, func() { g.turnPage(-1) }),
	)}
}

func (inStep) footer(p *page) footer {
	k := p.keys
	return usualFooter(k, slices.Concat(
		p.stepHints(),
		[]hint{{k.Left, "adjust"}, hint{k.Tour, "steps"}.only(!p.held), hint{k.Close, "leave"}.only(!p.held)},
		views[p.state.view].hints(k, p.state),
	)...)
}

// stepHints tells how to go on from a step.
func (p *page) stepHints() []hint {
	return []hint{
		hint{p.keys.CallBack, "call back"}.only(p.role == broadcasting && p.state.task.alone),
		hint{p.keys.Next, "next, back"}.only(p.state.place.open() && !p.held),
	}
}
