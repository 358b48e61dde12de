package ode

import (
	"math"

	"snapscope/internal/numeric/rootfind"
)

// resolution is the fraction of a step to which events are located.
const resolution = 1e-11

// Curve is a polynomial over the fraction x of a step, 0 ≤ x ≤ 1, held as
// Bernstein coefficients. It lies within their range and changes sign no more
// often than they do, so no root is missed, even when both ends have one sign.
type Curve [Stages + 1]float64

// Parabola returns the one between two values that starts with the given slope.
func Parabola(from, to, slope float64) (c Curve) {
	bend := to - from - slope
	for k := range Stages {
		c[k] = from + (slope+bend*float64(k-1)/(Stages-1))*float64(k)/Stages
	}
	c[Stages] = to
	return c
}

// Until returns the part of the curve before x, as a curve of its own.
func (c *Curve) Until(x float64) Curve {
	part, _ := c.split(x)
	return part
}

// At returns the value at x.
func (c *Curve) At(x float64) float64 {
	u := 1 - x
	xx, uu := x*x, u*u
	low := (c[0]*u+7*c[1]*x)*uu + (21*c[2]*u+35*c[3]*x)*xx
	high := (c[7]*x+7*c[6]*u)*xx + (21*c[5]*x+35*c[4]*u)*uu
	return low*uu*uu + high*xx*xx
}

// Slope returns the derivative by x.
func (c *Curve) Slope() (d Curve) {
	for k := range Stages {
		step := c[k+1] - c[k]
		d[k] += float64(Stages-k) * step
		d[k+1] += float64(k+1) * step
	}
	return d
}

// Variation bounds the distance that the curve travels.
func (c *Curve) Variation() (sum float64) {
	for k := range Stages {
		sum += math.Abs(c[k+1] - c[k])
	}
	return sum
}

// roughness returns the coefficient of the highest Chebyshev polynomial.
func (c *Curve) roughness() float64 {
	return (c[7] - c[0] - 7*(c[6]-c[1]) + 21*(c[5]-c[2]) - 35*(c[4]-c[3])) / (1 << 13)
}

// Below returns the first x ≥ from at which the curve is below level.
func (c *Curve) Below(level, from float64) (x float64, found bool) {
	if c[0] >= level && c[1] >= level && c[2] >= level && c[3] >= level &&
		c[4] >= level && c[5] >= level && c[6] >= level && c[7] >= level {
		return 0, false // as for nearly every unit in nearly every step
	}
	var d Curve
	for k := range d {
		d[k] = c[k] - level
	}
	return d.negativeFrom(from)
}

// Above returns the first x ≥ from at which the curve is above level.
func (c *Curve) Above(level, from float64) (x float64, found bool) {
	if c[0] <= level && c[1] <= level && c[2] <= level && c[3] <= level &&
		c[4] <= level && c[5] <= level && c[6] <= level && c[7] <= level {
		return 0, false
	}
	var d Curve
	for k := range d {
		d[k] = level - c[k]
	}
	return d.negativeFrom(from)
}

// Beyond returns the first x at which the curve is above level, or below it if way is negative.
func (c *Curve) Beyond(level, way float64) (x float64, found bool) {
	if way < 0 {
		return c.Below(level, 0)
	}
	return c.Above(level, 0)
}

// Times returns the curve multiplied by a number.
func (c *Curve) Times(factor float64) (scaled Curve) {
	for k := range c {
		scaled[k] = factor * c[k]
	}
	return scaled
}

func (c *Curve) negativeFrom(from float64) (float64, bool) {
	if from > 0 {
		_, *c = c.split(from)
	}
	return c.firstNegative(from, 1)
}

// firstNegative searches c, which stands for the interval [from, to].
func (c *Curve) firstNegative(from, to float64) (float64, bool) {
	if c[0] < 0 {
		return from, true
	}
	changes := 0
	for k := range Stages {
		if (c[k] < 0) != (c[k+1] < 0) {
			changes++
		}
	}
	switch {
	case changes == 0:
		return 0, false
	case changes == 1 && c[0] > 0:
		return from + (to-from)*rootfind.Find(c.At, 0, 1, c[0], c[Stages], resolution), true
	case to-from < resolution:
		return to, c[Stages] < 0
	}
	left, right := c.split(0.5)
	if x, found := left.firstNegative(from, (from+to)/2); found {
		return x, true
	}
	return right.firstNegative((from+to)/2, to)
}

// split cuts the curve at x by de Casteljau's algorithm.
func (c *Curve) split(x float64) (left, right Curve) {
	right = *c
	for n := range left {
		left[n] = right[0]
		for k := range Stages - n {
			right[k] += x * (right[k+1] - right[k])
		}
	}
	return left, right
}
