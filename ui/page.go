package ui

import (
	"cmp"
	"fmt"
	"image"

	"snapscope/internal/chart"
	"snapscope/internal/figure"
	"snapscope/internal/files/setup"
)

const (
	minWidth, minHeight   = 40, 14 // below this there is only a message
	fullWidth, fullHeight = 80, 24 // from here on nothing is left out
	roomyWidth            = 116
	roomyHeight           = 30
	leastPlotRows         = 5
	leastOtherRows        = 7 // for the header, the footer and a step of a lesson
)

// page is a sight that is being drawn.
type page struct {
	*sight
	keys   *KeyMap
	scene  *figure.Scene
	canvas *canvas
}

// drawPage returns the frame of a screen. It reuses the memory of the canvas.
func drawPage(s *sight, keys *KeyMap, c *canvas) frame {
	c.clear(s.window, s.theme)
	p := page{sight: s, keys: keys, scene: sceneOf(s.state, s.results), canvas: c}
	p.draw()
	return frame{text: c.String(), targets: c.targets}
}

// draw lays the screen out from its edges inwards, and gives the plots what is left.
func (p *page) draw() {
	rest := p.canvas.Bounds()
	if p.window.Width < minWidth || p.window.Height < minHeight {
		const tooSmall = "Window too small: snapscope needs %d×%d. Press %s to quit."
		p.canvas.paragraph(rest, fmt.Sprintf(tooSmall, minWidth, minHeight, p.keys.Quit.Help().Key), chart.Style{})
		return
	}
	bottom := func(rows int) image.Rectangle {
		rest.Max.Y -= rows
		return image.Rect(0, rest.Max.Y, p.window.Width, rest.Max.Y+rows)
	}
	if !p.state.plots.filled {
		p.drawHeader()
		rest.Min.Y++
	}
	p.drawFooter(indented(bottom(1)))
	p.drawMessage(indented(bottom(p.messageRows())))
	if p.state.place.open() {
		p.drawStep(bottom)
	}
	if p.window.Height >= roomyHeight && !p.state.plots.filled {
		bottom(1)
	}
	switch {
	case p.state.asking():
		p.drawWaitingControls(bottom)
		p.canvas.targets = nil // only the choices answer the mouse
	case p.revealsInLittleRoom():
		if !p.state.task.bars {
			p.drawControl(bottom(1), p.state.sliders.chosen)
		}
	default:
		p.drawControlsAndResults(bottom)
	}
	switch {
	case rest.Dy() < 2:
	case p.state.showsChoices():
		p.drawQuestion(rest)
	default:
		p.drawPlots(rest)
	}
	if d, open := p.overlay.(dialog); open {
		// It covers all other targets, and a click beside it closes it.
		p.canvas.targets = targets{button(p.canvas.Bounds(), func(m *Model) { m.uncover() })}
		d.draw(p.canvas)
	}
}

// drawWaitingControls shows the main sliders and no result, where a question leaves room.
func (p *page) drawWaitingControls(bottom func(rows int) image.Rectangle) {
	if p.window.Height < fullHeight {
		return
	}
	rows := bottom(mainSlots)
	if p.window.Width >= fullWidth {
		rows.Max.X = slidersWidth(p.window)
	}
	all := controls(p.state)
	for slot := range mainSlots {
		if all[slot] != nil {
			all[slot].draw(p.canvas, rowOf(rows, slot), p.state, false)
		}
	}
}

func (p *page) drawControlsAndResults(bottom func(rows int) image.Rectangle) {
	numbers := readouts{
		Scene: p.scene, canvas: p.canvas, driven: p.state.driven(), view: p.state.view, folds: p.state.listsFolds(),
	}
	if p.state.setup.Physical() && p.window.Height >= fullHeight {
		numbers.drawPhysical(indented(bottom(pick(p.window.Width < roomyWidth && !numbers.driven, 2, 1))))
	}
	p.drawControls(bottom, numbers)
	if p.state.live {
		p.drawWalls(bottom(1))
	} else if p.showsTimeline() && bottom(0).Min.Y > leastPlotRows+1 {
		p.drawTimeline(bottom(1))
	}
}

// showsTimeline spares the Memory view's plots that row in a low window, until it is used.
func (p *page) showsTimeline() bool {
	s := p.state
	return views[s.view].plays && (s.view != setup.Memory || s.playback.moved || p.window.Height >= roomyHeight)
}

func pick(condition bool, yes, no int) int {
	if condition {
		return yes
	}
	return no
}

func (p *page) messageRows() int {
	_, typing := p.overlay.(*prompt)
	rows := pick(p.window.Height < minHeight+3, 1, 2)
	if p.state.place.open() || p.state.plots.filled {
		rows = 0
	}
	if text := p.alert(); text != "" {
		lines := min(len(p.canvas.Wrap(text, p.window.Width-2*symbolColumn)), p.window.Height/4)
		rows = max(rows, lines+pick(typing, 1, 0))
	}
	return max(rows, pick(typing, 1, 0))
}

// alert returns what must be said before anything else, if there is something.
func (p *page) alert() string {
	text := cmp.Or(p.remark, p.notice, p.search)
	if err := p.results.failure(); text == "" && err != nil && !p.state.asking() {
		return figure.Remedy(err)
	}
	return text
}

// introduced returns the sentence, and on the first screen, if there is room, what is being watched before it.
func (p *page) introduced(area image.Rectangle) string {
	first := p.state.setup == p.state.home && p.state.view == cmp.Or(p.state.setup.Preset.View(), setup.Explore)
	if first {
		if both := p.state.setup.Watched() + " " + p.sentence.text; len(p.canvas.Wrap(both, area.Dx())) <= area.Dy() {
			return both
		}
	}
	return p.sentence.text
}

func (p *page) drawMessage(area image.Rectangle) {
	prompt, typing := p.overlay.(*prompt)
	if typing {
		prompt.draw(p.canvas, area)
		area.Min.Y++
	}
	switch alert := p.alert(); {
	case alert != "":
		p.canvas.paragraph(area, alert, warning)
	case !typing:
		p.canvas.paragraph(area, p.introduced(area), p.sentence.style())
	}
}

func indented(r image.Rectangle) image.Rectangle {
	return image.Rect(r.Min.X+symbolColumn, r.Min.Y, r.Max.X-symbolColumn, r.Max.Y)
}
