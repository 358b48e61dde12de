package ui

import (
	"image"
	"strings"

	"snapscope/internal/background"
	"snapscope/internal/files/numeral"
	"snapscope/internal/files/setup"
)

// scatterDial is the slider of the scatter of all parts. Any that a file gives by name stays as it is.
type scatterDial struct{}

// scatterTrack starts at the scatter of the best machined parts.
var scatterTrack = setup.Slider{From: 1e-3, To: setup.MaxScatter, Zero: true}

// firstScatter is that of printed parts. One step from off goes there, since a finer one seldom shows.
const firstScatter = 0.01

func (scatterDial) step(s state, direction int, fine bool) (state, error) {
	parts := &s.setup.Scatter.Parts
	if *parts == 0 && direction > 0 && !fine {
		*parts = firstScatter
	} else {
		*parts = scatterTrack.Step(*parts, direction, fine)
	}
	return s, nil
}

func (scatterDial) slide(s state, position float64) (state, error) {
	s.setup.Scatter.Parts = scatterTrack.Value(position)
	return s, nil
}

func (scatterDial) asks(state) (label, hint string) {
	return "scatter", "0% to " + numeral.Percent(setup.MaxScatter) + ", or as in mass=5%"
}

// parse takes a bare number for a percentage, which is what the slider shows.
func (scatterDial) parse(s state, text string) (state, error) {
	entry, err := s.setup.ParseScatter(strings.TrimSuffix(strings.TrimSpace(text), "%") + "%")
	if err == nil {
		s.setup.Scatter = s.setup.Scatter.With(entry)
	}
	return s, err
}

func (scatterDial) draw(c *canvas, row image.Rectangle, s state, chosen bool) image.Rectangle {
	parts := s.setup.Scatter.Parts
	f := face{symbol: "±", label: "scatter", value: numeral.Percent(parts), position: scatterTrack.Position(parts)}
	switch {
	case parts > 0 && !background.Scatters(s.setup): // the laws have no parameters
		f.value = "no parts"
	case !background.Scatters(s.setup):
		f.value = "off"
	case parts == 0:
		f.value = "by name"
	}
	return f.draw(c, row, chosen)
}
