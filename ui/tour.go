package ui

import (
	"cmp"
	"fmt"
	"image"

	"snapscope/internal/background"
	"snapscope/internal/chart"
	"snapscope/internal/figure"
	"snapscope/internal/files/setup"
	"snapscope/truss"
)

// tour is a lesson. Its steps are counted from 1, and 0 is outside it.
type tour struct {
	steps     []setup.Step
	base      setup.Setup // of the steps that name no preset
	challenge int         // the step at which the user is to leave the truss in C, or 0
}

// newTour returns the file's steps, or the built-in ones if it has none.
func newTour(file setup.File, base setup.Setup) tour {
	if len(file.Steps) > 0 {
		return tour{steps: file.Steps, base: base}
	}
	return tour{steps: setup.Tour(), base: base, challenge: len(setup.Tour())}
}

func (t tour) has(n int) bool { return n >= 1 && n <= len(t.steps) }

// step returns an empty one outside the lesson.
func (t tour) step(n int) setup.Step {
	if !t.has(n) {
		return setup.Step{}
	}
	return t.steps[n-1]
}

// open returns the state in which step n begins.
func (t tour) open(s state, n int) state {
	step := t.step(n)
	s.step = n
	s.setup = step.Setup(t.base)
	s.home = s.setup
	s.view = cmp.Or(step.View, step.Preset.View(), s.view)
	s.unit = 0
	s.live = false
	if step.Slider != nil {
		s.unit = min(max(step.Slider.Of, 1), s.setup.Units()) - 1
	}
	s.sliders.reveal(s, step.Slider)
	s.plots.alternative = false
	s.plots.zoom = levels[figure.Name]{}
	s.focusOn(0)
	s.playback.rewind()
	return s
}

// controlRows is the most that the header, sliders, read-outs, title and footer
// take. In a small window a step's text gets the rest, before the plots.
const controlRows = 13

// rows returns the height of a step's title and text. It is measured on the text
// with its placeholders, so it holds still as their values change.
func (t tour) rows(c *canvas, n int) int {
	size := c.Bounds().Size()
	return 1 + min(len(c.Wrap(t.step(n).Text, size.X-2*symbolColumn)), max(size.Y-controlRows, 4))
}

func (t tour) draw(c *canvas, area image.Rectangle, n int, scene *figure.Scene) {
	title := fmt.Sprintf(" %d/%d  %s ", n, len(t.steps), t.step(n).Title)
	c.Write(area.Min.X, area.Min.Y, c.Fit(title, area.Dx()), chart.Style{Bold: true, Reverse: true})
	area.Min.Y++
	if n == t.challenge && wroteC(scene) {
		c.paragraph(area, praise, chart.Style{Ink: chart.Green, Bold: true})
		return
	}
	c.paragraph(area, scene.Quote(t.step(n).Text), chart.Style{})
}

// challengeSpeed is half the normal one. A held key then has a third of a second in which to turn back.
const challengeSpeed = -1

const praise = "You did it: the truss is in C, which no slow motion can reach, and it will stay there. " +
	"Press space to replay your motion, or n to end the tour."

// wroteC reports whether a recording leaves C. A pulse from the sliders does not count.
func wroteC(s *figure.Scene) bool {
	known := s.Now.Setup.Legs() > 0 && s.Stale(s.Now)&background.DrivePart == 0
	return known && s.Drive.Memory.State == truss.C.Signs()
}

func (m *Model) turnPage(direction int) {
	if m.state.step > 0 {
		m.goToStep(max(m.state.step+direction, 1))
	}
}

// goToStep opens step n. Any other n leaves the lesson, and the sliders where they are.
func (m *Model) goToStep(n int) {
	m.releaseWalls()
	if !m.tour.has(n) {
		m.state.step = 0
		if n > 0 {
			m.notice = "That was the last step. The sliders are yours: " + m.keys.Help.Help().Key + " lists the keys."
		}
		return
	}
	m.apply(m.tour.open(m.state, n), nil)
	if n == m.tour.challenge {
		m.takeWalls()
		m.state.playback.speed = challengeSpeed
	}
}
