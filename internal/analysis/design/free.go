package design

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r1"

	"snapscope/internal/files/setup"
	"snapscope/internal/terminal/safetext"
)

// MaxFree is the most parameters that one search moves. A step costs the square of their number.
const MaxFree = 64

// Free is a parameter that a search may move, from Low to High.
type Free struct {
	Parameter *setup.Parameter
	Low, High float64
}

// Whole frees a parameter over all its range.
func Whole(p *setup.Parameter) Free { return Free{p, p.Min, p.Max} }

// listItem runs to a comma that is not decimal.
var listItem = safetext.Pattern(`(?:,\d|[^,])+`)

// ParseFree reads NAME[=LOW:HIGH],….
func ParseFree(text string) (free []Free, err error) {
	for _, item := range listItem().FindAllString(text, -1) {
		name, bounds, bounded := strings.Cut(item, "=")
		p, err := setup.ChooseParameter(name)
		if err != nil {
			return nil, err
		}
		f := Whole(p)
		if bounded {
			low, high, ok := strings.Cut(bounds, ":")
			if !ok {
				return nil, fmt.Errorf("%q is not of the form NAME=LOW:HIGH", safetext.Excerpt(item))
			}
			if f.Low, err = p.Parse(low); err != nil {
				return nil, err
			}
			if f.High, err = p.Parse(high); err != nil {
				return nil, err
			}
			f.Low, f.High = min(f.Low, f.High), max(f.Low, f.High) // negative angles invite either order
		}
		free = append(free, f)
	}
	if len(free) == 0 {
		return nil, errors.New("no parameter is named")
	}
	return free, nil
}

func checkFree(s setup.Setup, free []Free) error {
	if len(free) == 0 || len(free) > MaxFree {
		return fmt.Errorf("%d parameters are free; a search takes 1 to %d", len(free), MaxFree)
	}
	for i, f := range free {
		p := f.Parameter
		if err := errors.Join(s.Has(p), p.Check(f.Low), p.Check(f.High)); err != nil {
			return err
		}
		if f.Low >= f.High {
			return fmt.Errorf("%s has no room between %s and %s; give it two different bounds",
				p.Name, setup.Format(f.Low), setup.Format(f.High))
		}
		if slices.Contains(Parameters(free[:i]), p) {
			return fmt.Errorf("%s is freed twice", p.Name)
		}
	}
	return nil
}

// Parameters returns those that are free.
func Parameters(free []Free) (parameters []*setup.Parameter) {
	for _, f := range free {
		parameters = append(parameters, f.Parameter)
	}
	return parameters
}

// separationScale is the change of Δ0 or of a turn that counts as much as a factor of e in a stiffness.
const separationScale = 0.1

// knee is the value below which a parameter that may be 0 is searched linearly.
func (f Free) knee() float64 { return min(f.Parameter.Slider.From, f.High/100) }

// coordinate maps a value to the search's scale, which is logarithmic but for separations.
func (f Free) coordinate(value float64) float64 {
	switch p := f.Parameter; {
	case p.Slider.Notch != 0:
		return value / separationScale
	case p.Min == 0:
		return math.Asinh(value / f.knee())
	case p.Max < 0:
		return -math.Log(-value)
	}
	return math.Log(value)
}

// value is the inverse of coordinate, and exact at the bounds.
func (f Free) value(x float64) float64 {
	switch p := f.Parameter; {
	case x <= f.coordinate(f.Low):
		return f.Low
	case x >= f.coordinate(f.High):
		return f.High
	case p.Slider.Notch != 0:
		return f.clamp(x * separationScale)
	case p.Min == 0:
		return f.clamp(math.Sinh(x) * f.knee())
	case p.Max < 0:
		return f.clamp(-math.Exp(-x))
	}
	return f.clamp(math.Exp(x))
}

func (f Free) clamp(value float64) float64 { return min(max(value, f.Low), f.High) }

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
			f.Parameter.Set(&s, f.clamp(setup.Round(value, digits)))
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
