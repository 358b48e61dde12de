package ui

import (
	"image"

	"snapscope/internal/chart"
	"snapscope/internal/files/setup"
)

// spaciousWidth is the least at which tabs stand two cells apart, however long the status is.
const spaciousWidth = 100

func (p *page) drawHeader() {
	c := p.canvas
	width := p.window.Width
	tabs := make([]string, len(setup.Views))
	used := 0
	for i, v := range setup.Views {
		tabs[i] = " " + p.keys.View.Keys()[i] + " "
		if v == p.state.view || width >= fullWidth {
			tabs[i] += views[v].name + " "
		}
		used += len(tabs[i])
	}
	// Neighbours share their padding where the status needs the room.
	shared := 0
	if whole, _ := p.status(spaciousWidth); width >= fullWidth && width < spaciousWidth && used+c.Width(whole) >= width {
		shared = 1
		used -= len(tabs)
	}
	const brand = " snapscope  "
	status, statusStyle := p.status(width - used - shared - 1)
	x := 0
	if len(brand)+used+c.Width(status)+shared < width {
		x = c.Write(0, 0, brand, chart.Style{Bold: true})
	}
	for i, v := range setup.Views {
		area := image.Rect(x, 0, x+len(tabs[i]), 1)
		if v == p.state.view {
			c.Write(x, 0, tabs[i], chart.Style{Bold: true, Reverse: true})
		} else {
			c.Write(c.Write(x+1, 0, tabs[i][1:2], chart.Style{}), 0, tabs[i][2:len(tabs[i])-1], muted)
		}
		c.offer(button(area, func(m *Model) { m.openView(v) }))
		x = area.Max.X - shared
	}
	status = c.Fit(status, width-x-shared-1)
	c.Write(width-c.Width(status)-1, 0, status, statusStyle)
}

// status returns what ends the header: the preset, or a visitor's role.
func (p *page) status(room int) (string, chart.Style) {
	s := p.state.setup
	fits := func(text string) bool { return p.canvas.Width(text) <= room }
	preset := string(s.Preset)
	usual := s.Preset.Release().Structure
	usual.K12 = s.K12
	switch {
	case usual.Shows(setup.Walls) && !s.Shows(setup.Walls):
		preset = "own rig"
	case usual != s.Structure:
		preset += ", edited"
		if !fits(preset) {
			preset = "edited"
		}
	}
	if p.role != local {
		return p.role.badge(p.keys.Class.Help().Key, preset, fits)
	}
	return preset, muted
}
