package design

import (
	"gonum.org/v1/gonum/spatial/r1"

	"snapscope/internal/files/numeral"
	"snapscope/internal/files/setup"
)

// space is the setups that differ from a start in the free parameters.
type space struct {
	start setup.Setup
	free  []Free
}

// newSpace moves the start within the bounds.
func newSpace(s setup.Setup, free []Free) space {
	for _, f := range free {
		f.Parameter.Set(&s, f.clamp(f.Parameter.Get(s)))
	}
	return space{s, free}
}

// problem returns one over the space, still without its residuals.
func (sp space) problem() problem {
	// A probe of 0.4% moves a snap point by about ten times its error, and bends a slope by less than 1%.
	p := problem{probe: 0.004, steps: 40, samples: min(16*len(sp.free), 128)}
	for _, f := range sp.free {
		p.box = append(p.box, r1.Interval{Min: f.coordinate(f.Low), Max: f.coordinate(f.High)})
	}
	p.start = sp.coordinates(sp.start)
	return p
}

// coordinates returns the point of a setup.
func (sp space) coordinates(s setup.Setup) (x []float64) {
	for _, f := range sp.free {
		x = append(x, f.coordinate(f.Parameter.Get(s)))
	}
	return x
}

// at returns the setup at a point. A parameter that has not moved keeps all its digits.
func (sp space) at(x []float64) setup.Setup {
	s := sp.start
	for i, f := range sp.free {
		if x[i] != f.coordinate(f.Parameter.Get(s)) {
			f.Parameter.Set(&s, f.value(x[i]))
		}
	}
	return s
}

// rounded returns s with the parameters that have moved cut to some digits.
func (sp space) rounded(s setup.Setup, digits int) setup.Setup {
	for _, f := range sp.free {
		if value := f.Parameter.Get(s); value != f.Parameter.Get(sp.start) && value != f.Low && value != f.High {
			f.Parameter.Set(&s, f.clamp(numeral.Round(value, digits)))
		}
	}
	return s
}

// atBounds returns the parameters that sit at a bound, or as near as makes no odds.
func (sp space) atBounds(s setup.Setup) (held []*setup.Parameter) {
	for _, f := range sp.free {
		x, low, high := f.coordinate(f.Parameter.Get(s)), f.coordinate(f.Low), f.coordinate(f.High)
		if min(x-low, high-x) <= 1e-4*(high-low) {
			held = append(held, f.Parameter)
		}
	}
	return held
}
