package formula

import "math"

// interval holds every value that a quantity takes over some region. Its ends are rounded as any
// number is: it serves to size steps, and a rounding more or less changes none.
type interval struct{ low, high float64 }

var wholeLine = interval{math.Inf(-1), math.Inf(1)}

func exactly(x float64) interval { return interval{x, x} }

// between returns the interval with two ends, in either order.
func between(a, b float64) interval { return interval{min(a, b), max(a, b)} }

func (a interval) width() float64     { return a.high - a.low }
func (a interval) magnitude() float64 { return max(-a.low, a.high) }
func (a interval) holdsZero() bool    { return a.low <= 0 && a.high >= 0 }

func (a interval) hull(b interval) interval { return interval{min(a.low, b.low), max(a.high, b.high)} }
func (a interval) plus(b interval) interval { return interval{a.low + b.low, a.high + b.high} }

func (a interval) minus(b interval) interval { return interval{a.low - b.high, a.high - b.low} }

// product is a·b, in which a zero wins over an infinity.
func product(a, b float64) float64 {
	if a == 0 || b == 0 {
		return 0
	}
	return a * b
}

func (a interval) scaled(factor float64) interval {
	if factor < 0 {
		return interval{product(a.high, factor), product(a.low, factor)}
	}
	return interval{product(a.low, factor), product(a.high, factor)}
}

func (a interval) times(b interval) interval {
	if a.low == a.high {
		return b.scaled(a.low)
	}
	return b.scaled(a.low).hull(b.scaled(a.high))
}

func (a interval) abs() interval { return interval{max(a.low, -a.high, 0), a.magnitude()} }

// notNegative leaves out the part at which a root or a logarithm has no value.
func (a interval) notNegative() interval { return interval{max(a.low, 0), max(a.high, 0)} }

func (a interval) squared() interval {
	size := a.abs()
	return interval{size.low * size.low, size.high * size.high}
}

func (a interval) reciprocal() interval {
	switch {
	case !a.holdsZero():
		return interval{1 / a.high, 1 / a.low}
	case a.low == 0 && a.high > 0:
		return interval{1 / a.high, math.Inf(1)}
	}
	return wholeLine
}

// image returns the values of a function that only rises, or only falls.
func (a interval) image(f func(float64) float64) interval { return between(f(a.low), f(a.high)) }

// power returns the values of aⁿ. Unless n is whole, a must not be negative.
func (a interval) power(n float64) interval {
	raise := func(x float64) float64 { return math.Pow(x, n) }
	switch {
	case math.Mod(n, 2) == 0:
		return a.abs().image(raise)
	case n < 0:
		return a.power(-n).reciprocal()
	}
	return a.image(raise)
}

// sine returns the values of sin(a + phase).
func (a interval) sine(phase float64) interval {
	a = a.plus(exactly(phase))
	if !(a.width() < 2*math.Pi) {
		return interval{-1, 1}
	}
	reaches := func(angle float64) bool {
		return angle+2*math.Pi*math.Ceil((a.low-angle)/(2*math.Pi)) <= a.high
	}
	values := a.image(math.Sin)
	if reaches(math.Pi / 2) {
		values.high = 1
	}
	if reaches(-math.Pi / 2) {
		values.low = -1
	}
	return values
}

// foldings returns the logarithm of the largest size over the least, which is infinite at a zero.
func (a interval) foldings() float64 {
	if a.low == a.high {
		return 0
	}
	size := a.abs()
	return math.Log(size.high / size.low)
}
