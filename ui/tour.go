package ui

import (
	"cmp"
	"fmt"
	"image"
	"slices"

	"snapscope/internal/chart"
	"snapscope/internal/figure"
	"snapscope/internal/setup"
)

// lesson returns the setup file's steps, or the built-in tour if it has none.
func (m *Model) lesson() []setup.Step {
	if steps := m.options.File.Steps; len(steps) > 0 {
		return steps
	}
	return setup.Tour()
}

func (m *Model) lessonText() string {
	if m.state.step == 0 {
		return ""
	}
	return m.lesson()[m.state.step-1].Text
}

func (m *Model) turnPage(direction int) {
	if m.state.step > 0 {
		m.goToStep(max(m.state.step+direction, 1))
	}
}

// goToStep opens step n, counted from 1. Any other n leaves the lesson, and the sliders where they are.
func (m *Model) goToStep(n int) {
	if n < 1 || n > len(m.lesson()) {
		if m.state.step = 0; n > 0 {
			m.notice = fmt.Sprintf("That was the last step. The sliders are yours: %s lists the keys.", m.keys.Help.Help().Key)
		}
		return
	}
	step := m.lesson()[n-1]
	m.state.step, m.state.altAxis, m.home = n, false, step.Setup(m.options.Setup)
	m.state.view = cmp.Or(step.View, step.Preset.View(), m.state.view)
	chosen := slices.IndexFunc(controls, func(c control) bool { return c.parameter == step.Slider })
	if step.Slider != nil && chosen >= 0 {
		m.chosen, m.geometry = chosen, chosen >= mainSliders
	}
	m.change(m.home)
	m.zoom, m.focus[m.state.view] = nil, 0
	m.stopPlayback()
}

// controlRows is the most that the header, sliders, read-outs, title and footer
// take. In a small window a step's text gets the rest, before the plots.
const controlRows = 13

// lessonRows returns the height of the step's title and text. It is measured on
// the text with its placeholders, so it holds still as their values change.
func (m *Model) lessonRows() int {
	return 1 + min(len(m.grid.Wrap(m.lessonText(), m.width-2*symbolColumn)), max(m.height-controlRows, 4))
}

func (m *Model) drawLesson(area image.Rectangle, scene *figure.Scene) {
	title := fmt.Sprintf(" %d/%d  %s ", m.state.step, len(m.lesson()), m.lesson()[m.state.step-1].Title)
	m.grid.Write(area.Min.X, area.Min.Y, m.grid.Fit(title, area.Dx()), chart.Style{Bold: true, Reverse: true})
	area.Min.Y++
	m.paragraph(area, scene.Quote(m.lessonText()), chart.Style{})
}
