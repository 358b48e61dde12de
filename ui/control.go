package ui

import (
	"cmp"
	"errors"
	"image"
	"slices"
	"strings"

	"snapscope/internal/chart"
	"snapscope/internal/files/numeral"
	"snapscope/internal/files/setup"
)

// The columns of a control's row.
const (
	symbolColumn = 2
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

// anchor returns the setup that the tracks are laid out for. Many lie around the present value, so they
// are those from before the sliders were moved; any other change lays them out anew.
func (s state) anchor() setup.Setup {
	if s.setup == s.sliders.after {
		return s.sliders.before
	}
	return s.setup
}

// in returns the parameter with its track. That of the turn is the present range of the control.
func (d dial) in(s state) *setup.Parameter {
	if d.Parameter == setup.Turn {
		return d.In(s.setup)
	}
	return d.In(s.anchor())
}

// move sets a value of the track, or the nearest that the setup can take.
func (d dial) move(s state, value float64) (state, error) {
	if s.setup.Idle(d.Parameter) {
		return s, errors.New("K12 is the stiffness of springs and grips, and there are none")
	}
	limits := d.In(s.setup)
	s.sliders.before = s.anchor()
	d.Set(&s.setup, min(max(value, limits.Min), limits.Max))
	s.sliders.after = s.setup
	return s, nil
}

func (d dial) step(s state, direction int, fine bool) (state, error) {
	return d.move(s, d.in(s).Slider.Step(d.Get(s.setup), direction, fine))
}

func (d dial) slide(s state, position float64) (state, error) {
	return d.move(s, d.in(s).Slider.Value(position))
}

// typed is a parameter as the user reads and types it: in the unit that screens give its quantity.
type typed struct {
	setup.Parameter // with its limits in that unit
	unit            numeral.Prefixed
	held            *setup.Parameter
}

func typedIn(s setup.Setup, p *setup.Parameter) typed {
	t := typed{held: p.In(s)}
	t.Parameter = *t.held
	t.unit = s.Shown(t.Dimension)
	if t.unit.Factor != 1 {
		t.Min = numeral.Round(t.Min*t.unit.Factor, numeral.ExactDigits)
		t.Max = numeral.Round(t.Max*t.unit.Factor, numeral.ExactDigits)
	}
	return t
}

// parse returns the value as the setup holds it.
func (t typed) parse(text string) (float64, error) {
	value, err := numeral.Parse(text)
	if err != nil || t.unit.Factor == 1 { // it may name a unit of its own
		return t.held.Parse(text)
	}
	return numeral.Round(value/t.unit.Factor, numeral.ExactDigits), t.Check(value)
}

func (d dial) show(s state, value float64) string {
	p := d.In(s.setup)
	return p.Show(value * s.setup.Shown(p.Dimension).Factor)
}

func (d dial) asks(s state) (label, hint string) {
	p := typedIn(s.setup, d.Parameter)
	if p.Max < wideRange {
		return d.Symbol, p.unit.With(p.Range())
	}
	track := d.in(s).Slider
	return d.Symbol, p.unit.With("usually " + d.show(s, track.From) + " to " + d.show(s, track.To))
}

// wideRange is a limit that only keeps the arithmetic finite, and tells nothing of what to type.
const wideRange = 1e10

func (d dial) parse(s state, text string) (state, error) {
	value, err := typedIn(s.setup, d.Parameter).parse(text)
	if err == nil {
		d.Set(&s.setup, value)
	}
	return s, err
}

func (d dial) draw(c *canvas, row image.Rectangle, s state, chosen bool) image.Rectangle {
	p := d.in(s)
	if s.setup.Idle(d.Parameter) {
		return face{symbol: p.Symbol, label: p.Label}.drawUnused(c, row, chosen)
	}
	value := d.Get(s.setup)
	f := face{
		label: p.Label, symbol: p.Symbol, unit: s.setup.Shown(p.Dimension).Unit,
		value: d.show(s, value), position: p.Slider.Position(value),
	}
	if s.setup.Units() == 1 && f.label == "" { // a law's key needs no number then
		f.symbol = strings.TrimSuffix(f.symbol, ".1")
	}
	return f.draw(c, row, chosen)
}

// face is what a slider shows.
type face struct {
	label, symbol, unit string // any may be empty
	value               string
	position            float64
}

// abridged cuts the middle out of a long name, whose end may be a unit's number.
func abridged(name string, room int) string {
	const kept = len(".64")
	if runes := []rune(name); len(runes) > room {
		return string(runes[:room-kept-1]) + "…" + string(runes[len(runes)-kept:])
	}
	return name
}

// words returns the fullest name that fits before the track, and the symbol or unit that follows it.
func (f face) words(c *canvas) (name, note string) {
	const room = trackColumn - symbolColumn - 1
	switch {
	case strings.Contains(f.symbol, f.label):
		f.label, f.symbol = f.symbol, ""
	case strings.Contains(f.label, f.symbol):
		f.symbol = ""
	}
	noun, _, _ := strings.Cut(f.label, " ")
	short := cmp.Or(f.symbol, noun)
	for _, words := range [][2]string{{f.label, f.symbol + " " + f.unit}, {f.label, f.unit}, {short, f.unit}} {
		if name, note = words[0], strings.TrimSpace(words[1]); c.Width(strings.TrimSpace(name+" "+note)) <= room {
			return name, note
		}
	}
	return abridged(short, room-c.Width(note)-min(len(note), 1)), note
}

func (f face) name(c *canvas, row image.Rectangle, chosen bool) {
	style := chart.Style{}
	if chosen {
		style = highlight
	}
	name, note := f.words(c)
	c.Write(c.Write(row.Min.X+symbolColumn, row.Min.Y, name, style)+1, row.Min.Y, note, muted)
}

// drawUnused shows a slider that has no effect on this setup.
func (f face) drawUnused(c *canvas, row image.Rectangle, chosen bool) image.Rectangle {
	f.value = "unused"
	track := f.draw(c, row, chosen)
	c.Fill(track, "─", faint)
	return track
}

func (f face) draw(c *canvas, row image.Rectangle, chosen bool) image.Rectangle {
	x, y := row.Min.X, row.Min.Y
	name := chart.Style{}
	lit := muted
	if chosen {
		name = highlight
		lit = highlight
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
	name := chart.Style{}
	y := row.Min.Y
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
		style := muted
		mark := "○ "
		if value == c.get(s.setup) {
			style = name
			mark = "● "
		}
		track.Max.X = on.Write(track.Max.X, y, mark+string(value)+gap, style)
	}
	return track
}
