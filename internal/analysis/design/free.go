package design

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r1"

	"snapscope/internal/files/numeral"
	"snapscope/internal/files/setup"
	"snapscope/internal/terminal/safetext"
)

const (
	// MaxFree is the most parameters that one search moves. A step costs the square of their number.
	MaxFree = 64
	// reach is the factor by which a search may go beyond the start or the slider, where a
	// parameter has no natural limits. It allows for a guess in the wrong units, as in g for kg.
	reach = 1000
	// beyond is that factor for a parameter whose slider already spans all that is usual.
	beyond = 10
)

// Free is a parameter that a search may move, from Low to High. Make one with [Whole] or [ParseFree].
type Free struct {
	Parameter *setup.Parameter
	Low, High float64

	limits r1.Interval // of the values that a setup accepts
	axis   axis
}

// Whole frees a parameter of s over its range, or if that is boundless, over all that makes sense.
func Whole(s setup.Setup, p *setup.Parameter) Free {
	in := p.In(s)
	low, high := in.Min, in.Max
	size := max(math.Abs(p.Get(s)), math.Abs(in.Slider.From), math.Abs(in.Slider.To))
	switch {
	case high < reach*reach*size || p == setup.Turn:
	case isControl(p):
		low, high = in.Slider.From, in.Slider.To
	case p.Of > 0 && low > 0: // a mass or a dashpot, whose slider lies around it
		low, high = p.Get(s)/reach, p.Get(s)*reach
	case low < 0 && in.Suffix != "": // a length of either sign, whose slider has the part's own scale
		low, high = -beyond*size, beyond*size
	case low < 0:
		low, high = -reach*size, reach*size
	default: // K12, the damping, the rate or the hold of a rig, or a dimension
		high = beyond * size
		if low > 0 {
			low = in.Slider.From / beyond
		}
	}
	return bounded(s, p, low, high)
}

func bounded(s setup.Setup, p *setup.Parameter, low, high float64) Free {
	in := p.In(s)
	f := Free{Parameter: p, Low: low, High: high, limits: r1.Interval{Min: in.Min, Max: in.Max}}
	f.axis = newAxis(s, f)
	return f
}

// isControl reports whether a parameter is a value of Δ.
func isControl(p *setup.Parameter) bool {
	return p == setup.Delta0 || p == setup.DeltaEnd || p == setup.Turn
}

// listItem runs to a comma that is not decimal.
var listItem = safetext.Pattern(`(?:,\d|[^,])+`)

// ParseFree reads NAME[=LOW:HIGH],… for a setup.
func ParseFree(s setup.Setup, text string) (free []Free, err error) {
	for _, item := range listItem().FindAllString(text, -1) {
		f, err := parseOneFree(s, item)
		if err != nil {
			return nil, err
		}
		free = append(free, f)
	}
	if len(free) == 0 {
		return nil, errors.New("no parameter is named")
	}
	return free, nil
}

func parseOneFree(s setup.Setup, item string) (Free, error) {
	name, bounds, isBounded := strings.Cut(item, "=")
	p, parse, err := s.Parser(name)
	if err != nil {
		return Free{}, err
	}
	if !isBounded {
		return Whole(s, p), nil
	}
	first, second, ok := strings.Cut(bounds, ":")
	if !ok {
		return Free{}, fmt.Errorf("%q is not of the form NAME=LOW:HIGH", safetext.Excerpt(item))
	}
	var ends [2]float64
	for i, text := range []string{first, second} {
		if ends[i], err = parse(text); err != nil {
			return Free{}, err
		}
	}
	return bounded(s, p, slices.Min(ends[:]), slices.Max(ends[:])), nil // negative angles invite either order
}

func checkFree(s setup.Setup, free []Free) error {
	if len(free) == 0 || len(free) > MaxFree {
		return fmt.Errorf("%d parameters are free; a search takes 1 to %d", len(free), MaxFree)
	}
	for i, f := range free {
		p := f.Parameter
		if err := s.Has(p); err != nil {
			return err
		}
		if f.Low >= f.High {
			return fmt.Errorf("%s has no room between %s and %s; give it two different bounds",
				p.Name, numeral.Format(f.Low), numeral.Format(f.High))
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

func (f Free) coordinate(value float64) float64 { return f.axis.coordinate(value) }

// value is the inverse of coordinate, and exact at the bounds.
func (f Free) value(x float64) float64 {
	switch {
	case x <= f.coordinate(f.Low):
		return f.Low
	case x >= f.coordinate(f.High):
		return f.High
	}
	return f.clamp(f.axis.value(x))
}

func (f Free) clamp(value float64) float64 { return min(max(value, f.Low), f.High) }

// accepted returns the nearest value that a setup may have, within the bounds or not.
func (f Free) accepted(value float64) float64 { return min(max(value, f.limits.Min), f.limits.Max) }

// changed returns s with the parameter multiplied by a factor, as far as that is accepted.
func (f Free) changed(s setup.Setup, factor float64) setup.Setup {
	if value := f.Parameter.Get(s); value != 0 { // setting a turn or a hold of 0 would remove the legs
		f.Parameter.Set(&s, f.accepted(factor*value))
	}
	return s
}
