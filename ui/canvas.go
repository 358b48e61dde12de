package ui

import (
	"image"
	"strings"

	"snapscope/internal/chart"
)

var (
	muted     = chart.Style{Ink: chart.Muted}
	faint     = chart.Style{Ink: chart.Faint}
	warning   = chart.Style{Ink: chart.Yellow}
	highlight = chart.Style{Ink: chart.Yellow, Bold: true}
)

// canvas is a frame that is being drawn.
type canvas struct {
	chart.Grid
	targets targets
}

func (c *canvas) clear(w Window, theme chart.Theme) {
	c.Reset(w.Width, w.Height, theme)
	c.targets = nil // the last frame keeps its own
}

func (c *canvas) offer(targets ...target) { c.targets = append(c.targets, targets...) }

func (c *canvas) paragraph(area image.Rectangle, text string, style chart.Style) {
	lines := c.Wrap(text, area.Dx())
	for i := range min(len(lines), area.Dy()) {
		if i == area.Dy()-1 {
			lines[i] = c.Fit(strings.Join(lines[i:], " "), area.Dx())
		}
		c.Write(area.Min.X, area.Min.Y+i, lines[i], style)
	}
}

// track draws a slider's track, with its knob at a position from 0 to 1.
func (c *canvas) track(area image.Rectangle, position float64, lit chart.Style) {
	knob := cellAlong(area, position)
	c.Fill(area, "─", faint)
	c.Fill(image.Rect(area.Min.X, area.Min.Y, knob, area.Max.Y), "━", lit)
	c.Write(knob, area.Min.Y, "●", lit)
}

func cellAlong(track image.Rectangle, position float64) int {
	return track.Min.X + int(min(max(position, 0), 1)*float64(track.Dx()-1)+0.5)
}

func along(track image.Rectangle, at image.Point) float64 {
	return min(max(float64(at.X-track.Min.X)/float64(max(track.Dx()-1, 1)), 0), 1)
}

func rowOf(area image.Rectangle, i int) image.Rectangle {
	return image.Rect(area.Min.X, area.Min.Y+i, area.Max.X, area.Min.Y+i+1)
}
