package shallow

import "math"

// Ends tells how an arch is held.
type Ends string

// The ends. A guided arch is clamped, and deforms symmetrically.
const (
	Clamped Ends = "clamped"
	Pinned  Ends = "pinned"
	Guided  Ends = "guided"
)

// jet is a shape at one place along a span of 1.
type jet struct{ height, slope, curvature float64 }

// plus returns j + factor·other.
func (j jet) plus(factor float64, other jet) jet {
	return jet{j.height + factor*other.height, j.slope + factor*other.slope, j.curvature + factor*other.curvature}
}

// mirrored returns the jet of f(1 − s), given that of f at 1 − s.
func (j jet) mirrored() jet { return jet{j.height, -j.slope, j.curvature} }

// sine is sin(k·π·s).
func sine(k, s float64) jet {
	wavenumber := k * math.Pi
	sin, cos := math.Sincos(wavenumber * s)
	return jet{sin, wavenumber * cos, -wavenumber * wavenumber * sin}
}

// bulge is the stress-free shape for a rise of 1: sin(πs) between pins, and otherwise sin²(πs).
func (e Ends) bulge(s float64) jet {
	if e == Pinned {
		return sine(1, s)
	}
	sin, cos := math.Sincos(2 * math.Pi * s)
	return jet{(1 - cos) / 2, math.Pi * sin, 2 * math.Pi * math.Pi * cos}
}

// flaw is (729/16)·s⁴·(1 − s)², a bump of height 1 at s = 2/3.
func flaw(s float64) jet {
	const scale = 729.0 / 16
	square := s * s
	return jet{
		scale * square * square * (1 - s) * (1 - s),
		scale * square * s * (4 + s*(6*s-10)),
		scale * square * (12 + s*(30*s-40)),
	}
}

// evenTilt is the unloaded beam whose ends both have a slope of 1 into the span.
func evenTilt(s float64) jet { return jet{s * (1 - s), 1 - 2*s, -2} }

// oddTilt is the unloaded beam with a slope of 1 into the span on the left, and out of it on the right.
func oddTilt(s float64) jet { return jet{s * (1 - s) * (1 - 2*s), 1 + s*(6*s-6), 12*s - 6} }

// sag is proportional to the deflection of a straight beam under a force at one place. Smooth modes
// would converge slowly on its jump in shear.
func (e Ends) sag(at, s float64) jet {
	if s > at {
		return e.sag(1-at, 1-s).mirrored()
	}
	beyond := 1 - at
	if e == Pinned {
		linear := 1 - beyond*beyond
		return jet{}.plus(beyond, jet{s * (linear - s*s), linear - 3*s*s, -6 * s})
	}
	cubic := 1 + 2*at
	return jet{}.plus(beyond*beyond, jet{s * s * (3*at - cubic*s), s * (6*at - 3*cubic*s), 6 * (at - cubic*s)})
}

// mode returns the k-th smooth shape that the ends allow, counted from 1. Those of odd k are symmetric.
// Between clamps its curvature is the Legendre polynomial of degree k + 1.
func (e Ends) mode(k int, s float64) jet {
	if e == Pinned {
		return sine(float64(k), s)
	}
	x, degree := 2*s-1, k+1
	p := make([]float64, degree+3)
	p[0], p[1] = 1, x
	for n := 2; n < len(p); n++ {
		p[n] = (float64(2*n-1)*x*p[n-1] - float64(n-1)*p[n-2]) / float64(n)
	}
	integral := func(n int) float64 { return (p[n+1] - p[n-1]) / float64(4*n+2) } // of Pₙ, by s
	return jet{(integral(degree+1) - integral(degree-1)) / float64(4*degree+2), integral(degree), p[degree]}
}
