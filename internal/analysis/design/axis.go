package design

import (
	"cmp"
	"math"

	"snapscope/internal/files/setup"
)

// spacing is how an axis spreads its values.
type spacing int

const (
	linear      spacing = iota // value/scale, for values of Δ
	logarithmic                // ln(value/scale), where the scale is ±1
	throughZero                // asinh(value/scale): linear within the scale, and logarithmic beyond
)

// axis maps a parameter to a coordinate of the search, in which 1 is about a factor of e.
type axis struct {
	spacing
	scale float64
	// flat is the largest step of a finite difference around 0.
	flat float64
}

func newAxis(s setup.Setup, f Free) axis {
	const (
		controlScale = 0.1 // of the span: about the change in a fold that a factor of e in a stiffness makes
		nearZero     = 0.1 // of a law's parameter at the start, below which its sign is in question
	)
	switch {
	case isControl(f.Parameter):
		scale := controlScale * s.DeltaScale()
		return axis{linear, scale, 2 * scale}
	case f.limits.Min == 0: // below the start of its slider, it is as good as 0
		slider := f.Parameter.In(s).Slider
		scale := min(cmp.Or(slider.From, slider.Notch), f.High/100)
		return axis{throughZero, scale, 1000 * scale}
	case f.Low > 0 || f.High < 0:
		return axis{logarithmic, math.Copysign(1, f.Low), 0}
	}
	size := cmp.Or(math.Abs(f.Parameter.Get(s)), min(max(-f.Low, f.High), 1))
	return axis{throughZero, nearZero * size, size}
}

func (a axis) coordinate(value float64) float64 {
	switch a.spacing {
	case linear:
		return value / a.scale
	case logarithmic:
		return a.scale * math.Log(value/a.scale)
	}
	return math.Asinh(value / a.scale)
}

func (a axis) value(x float64) float64 {
	switch a.spacing {
	case linear:
		return x * a.scale
	case logarithmic:
		return a.scale * math.Exp(x/a.scale)
	}
	return math.Sinh(x) * a.scale
}

// steps returns the first and the last step of a finite difference at a value.
func (a axis) steps(value float64) (first, last float64) {
	const probe = 0.01 // in the coordinate
	first = a.value(a.coordinate(value)+probe) - value
	if a.spacing == linear {
		return first, a.flat
	}
	return math.Abs(first), max(math.Abs(value)/2, a.flat)
}
