package ui

import (
	"errors"
	"fmt"
	"image"
	"math"
	"strconv"

	"snapscope/internal/background"
	"snapscope/internal/chart"
	"snapscope/internal/figure"
	"snapscope/internal/files/numeral"
)

var errNoRoom = fmt.Errorf("the explorer takes up to %d units; the commands take more", background.MaxUnits)

// copyUnit puts a copy after a unit, and chooses it.
func copyUnit(s state, unit int) (_ state, err error) {
	if s.setup.Units() >= background.MaxUnits {
		return s, errNoRoom
	}
	s.setup, err = s.setup.WithUnitAfter(unit)
	s.unit = unit + 1
	return s, err
}

func removeUnit(s state, unit int) (_ state, err error) {
	s.setup, err = s.setup.WithoutUnit(unit)
	s.unit = min(s.unit, s.setup.Units()-1)
	return s, err
}

// choosesUnit is false for two plain trusses, whose sliders are all on screen at once.
func (s state) choosesUnit() bool { return s.setup.Units() != 2 || !s.plain() }

// actedOn returns the unit that the keys copy and remove: the chosen one, or else the last.
func (s state) actedOn() int {
	if !s.choosesUnit() {
		return 1
	}
	return s.unit
}

// unitCount is the slider that adds and removes units at the end. Its track is logarithmic.
type unitCount struct{}

func (unitCount) resize(s state, units int) (_ state, err error) {
	for err == nil && s.setup.Units() < units {
		s, err = copyUnit(s, s.setup.Units()-1)
	}
	for err == nil && s.setup.Units() > units {
		s, err = removeUnit(s, s.setup.Units()-1)
	}
	return s, err
}

func (u unitCount) step(s state, direction int, _ bool) (state, error) {
	return u.resize(s, s.setup.Units()+direction)
}

func (u unitCount) slide(s state, position float64) (state, error) {
	return u.resize(s, int(math.Round(math.Pow(background.MaxUnits, position))))
}

func (unitCount) asks(state) (label, hint string) {
	return "units", fmt.Sprint("1 to ", background.MaxUnits)
}

func (u unitCount) parse(s state, text string) (state, error) {
	if n, err := numeral.Parse(text); err == nil && n > background.MaxUnits {
		return s, errNoRoom
	}
	units, err := numeral.ParseCount("units", text, background.MaxUnits)
	if err != nil {
		return s, err
	}
	return u.resize(s, units)
}

func (unitCount) draw(c *canvas, row image.Rectangle, s state, chosen bool) image.Rectangle {
	n := s.setup.Units()
	position := math.Log(float64(n)) / math.Log(background.MaxUnits)
	return face{symbol: "units", value: strconv.Itoa(n), position: position}.draw(c, row, chosen)
}

// unitChoice is the slider that chooses the unit to tune, and to pick out in the figures.
type unitChoice struct{}

func (unitChoice) step(s state, direction int, _ bool) (state, error) {
	s.unit = min(max(s.unit+direction, 0), s.setup.Units()-1)
	return s, nil
}

func (unitChoice) slide(s state, position float64) (state, error) {
	s.unit = int(math.Round(position * float64(s.setup.Units()-1)))
	return s, nil
}

func (unitChoice) asks(s state) (label, hint string) {
	return "unit", fmt.Sprint("1 to ", s.setup.Units())
}

func (unitChoice) parse(s state, text string) (state, error) {
	number, err := numeral.ParseCount("unit", text, s.setup.Units())
	s.unit = number - 1
	return s, err
}

func (unitChoice) draw(c *canvas, row image.Rectangle, s state, chosen bool) image.Rectangle {
	n := s.setup.Units()
	f := face{label: "chosen unit", position: float64(s.unit) / float64(max(n-1, 1))}
	track := f.draw(c, row, chosen)
	ink := chart.Style{Ink: figure.UnitInk(s.unit, n, s.unit), Bold: true}
	c.Write(track.Max.X+1, row.Min.Y, fmt.Sprintf("%d of %d", s.unit+1, n), ink)
	return track
}

// firstStretch holds the place of K1s, which is no parameter.
type firstStretch struct{}

var errFirstStretch = errors.New("K1s is always 1, since stiffnesses are relative to it")

func (firstStretch) step(s state, _ int, _ bool) (state, error) { return s, errFirstStretch }
func (firstStretch) slide(s state, _ float64) (state, error)    { return s, errFirstStretch }

func (firstStretch) draw(c *canvas, row image.Rectangle, _ state, chosen bool) image.Rectangle {
	face{symbol: "K1s", label: "stretch 1"}.name(c, row, chosen)
	c.Write(row.Min.X+trackColumn, row.Min.Y, "always 1", muted)
	return image.Rectangle{}
}

func stepUnit(d *desk, direction int) {
	if !d.state.choosesUnit() {
		d.say("Both units are shown. Press %s to add a third.", d.keys.CopyUnit.Keys()[0])
		return
	}
	n := d.state.setup.Units()
	d.look(func(s *state) { s.unit = (s.unit + direction + n) % n })
}
