package ui

import (
	"image"
	"slices"
	"strings"

	"snapscope/internal/chart"
	"snapscope/internal/files/setup"
)

// The columns of a control's row.
const (
	symbolColumn = 2
	labelColumn  = 7
	trackColumn  = 17
	valueWidth   = 9
)

// control is one row of the sliders. It returns the state that a move leads to, or why there is none.
type control interface {
	step(s state, direction int, fine bool) (state, error)
	slide(s state, position float64) (state, error) // from 0 to 1
	// draw returns the track, along which the mouse slides it.
	draw(c *canvas, row image.Rectangle, s state, chosen bool) image.Rectangle
}

// typable is a control that also takes a typed value.
type typable interface {
	asks(state) (label, hint string)
	parse(s state, text string) (state, error)
}

// dial is the slider of a parameter.
type dial struct{ *setup.Parameter }

func (d dial) set(s state, value float64) state {
	d.Set(&s.setup, value)
	return s
}

func (d dial) step(s state, direction int, fine bool) (state, error) {
	return d.set(s, d.Slider.Step(d.Get(s.setup), direction, fine)), nil
}

func (d dial) slide(s state, position float64) (state, error) {
	return d.set(s, d.Slider.Value(position)), nil
}

func (d dial) asks(state) (label, hint string) { return d.Symbol, d.Range() }

func (d dial) parse(s state, text string) (state, error) {
	value, err := d.Parse(text)
	return d.set(s, value), err
}

func (d dial) draw(c *canvas, row image.Rectangle, s state, chosen bool) image.Rectangle {
	value := d.Get(s.setup)
	return face{d.Symbol, d.Label, d.Show(value), d.Slider.Position(value)}.draw(c, row, chosen)
}

// face is what a slider shows.
type face struct {
	symbol, label, value string
	position             float64
}

func (f face) name(c *canvas, row image.Rectangle, chosen bool) {
	style := chart.Style{}
	if chosen {
		style = highlight
	}
	c.Write(row.Min.X+symbolColumn, row.Min.Y, f.symbol, style)
	label := f.label
	if c.Width(label) >= trackColumn-labelColumn {
		label, _, _ = strings.Cut(label, " ") // the symbol has the unit's number too
	}
	c.Write(row.Min.X+labelColumn, row.Min.Y, label, muted)
}

func (f face) draw(c *canvas, row image.Rectangle, chosen bool) image.Rectangle {
	x, y := row.Min.X, row.Min.Y
	name, lit := chart.Style{}, muted
	if chosen {
		name, lit = highlight, highlight
	}
	track := image.Rect(x+trackColumn, y, row.Max.X-valueWidth-1, y+1)
	f.name(c, row, chosen)
	c.track(track, f.position, lit)
	c.Write(track.Max.X+1, y, f.value, name)
	return track
}

// choice switches between the values of a setting.
type choice[T ~string] struct {
	label  string
	values []T
	get    func(setup.Setup) T
	set    func(setup.Setup, T) (setup.Setup, error)
}

func (c choice[T]) pick(s state, i int) (_ state, err error) {
	s.setup, err = c.set(s.setup, c.values[min(max(i, 0), len(c.values)-1)])
	return s, err
}

// step wraps around for a direction of 0, which is how Enter switches.
func (c choice[T]) step(s state, direction int, _ bool) (state, error) {
	i := slices.Index(c.values, c.get(s.setup))
	if direction == 0 {
		return c.pick(s, (i+1)%len(c.values))
	}
	return c.pick(s, i+direction)
}

func (c choice[T]) slide(s state, position float64) (state, error) {
	return c.pick(s, int(position*float64(len(c.values))))
}

func (c choice[T]) draw(on *canvas, row image.Rectangle, s state, chosen bool) image.Rectangle {
	name, y := chart.Style{}, row.Min.Y
	if chosen {
		name = highlight
	}
	end := on.Write(row.Min.X+symbolColumn, y, c.label, name)
	if value := c.get(s.setup); !slices.Contains(c.values, value) {
		on.Write(end, y, ": "+string(value), name)
	}
	track := image.Rect(row.Min.X+trackColumn, y, row.Min.X+trackColumn, y+1)
	gap := strings.Repeat(" ", pick(len(c.values) > 2, 1, 2))
	for _, value := range c.values {
		style, mark := muted, "○ "
		if value == c.get(s.setup) {
			style, mark = name, "● "
		}
		track.Max.X = on.Write(track.Max.X, y, mark+string(value)+gap, style)
	}
	return track
}
