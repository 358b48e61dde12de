package ui

import (
	"image"

	"snapscope/internal/files/numeral"
	"snapscope/internal/files/setup"
)

// pulseDial is the slider of the turn or the hold. Moving it gives the setup a pulse, in place of any legs.
type pulseDial struct{ dial }

// pulsed returns s with its own pulse, or else with the one that the Memory view starts from.
func pulsed(s state) state {
	s.sliders.before = s.anchor()
	if s.setup.Legs() > 0 {
		setup.Hold.Set(&s.setup, 0)
	}
	s.setup = s.setup.Driven()
	s.sliders.after = s.setup
	return s
}

func (d pulseDial) step(s state, direction int, fine bool) (state, error) {
	return d.dial.step(pulsed(s), direction, fine)
}

func (d pulseDial) slide(s state, position float64) (state, error) {
	return d.dial.slide(pulsed(s), position)
}

// zeroIsNone reports whether a typed 0 takes the drive away, because no pulse can turn there.
func (d pulseDial) zeroIsNone(s state) bool {
	return d.Parameter == setup.Turn && (s.setup.DeltaMin() >= 0 || s.setup.DeltaEnd() < 0)
}

func (d pulseDial) asks(s state) (label, hint string) {
	label, hint = d.dial.asks(s)
	if d.zeroIsNone(s) {
		hint += ", or 0 for no drive"
	}
	return label, hint
}

func (d pulseDial) parse(s state, text string) (_ state, err error) {
	if value, bad := numeral.Parse(text); bad == nil && value == 0 && d.zeroIsNone(s) {
		s.setup, err = s.setup.WithLegs(nil)
		return s, err
	}
	return d.dial.parse(pulsed(s), text)
}

func (d pulseDial) draw(c *canvas, row image.Rectangle, s state, chosen bool) image.Rectangle {
	if s.setup.Legs() == 0 {
		return d.dial.draw(c, row, pulsed(s), chosen)
	}
	return face{symbol: d.Symbol, label: d.Label}.drawUnused(c, row, chosen)
}
