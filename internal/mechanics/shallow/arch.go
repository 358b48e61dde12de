// Package shallow is the theory of a shallow arch, by the Ritz method. With the height w(x) above the chord,
// the stress-free shape w₀ and the span L, its energy is
//
//	E = ½·EI·∫(w″ − w₀″)² dx + ½·(EA/L)·e²,  e = ½·∫(w′² − w₀′²) dx − squeeze + walls·Δ.
//
// The arch lies lower than where it rests at Δ = 0 by Σ zₐ·φₐ(x/L), so the bending energy and the stretch e
// are both quadratic in z. The thrust N = (EA/L)·e is negative in compression.
package shallow

import (
	"errors"
	"math"

	lru "github.com/hashicorp/golang-lru/v2"
	"gonum.org/v1/gonum/floats"

	"snapscope/internal/mechanics/element"
)

// Modes is the number of smooth shapes besides the sag. Twice as many move forces by under 0.05% of the peak.
const Modes = 8

// accuracy is the share of the control's range by which more modes move a snap point. That is usually far less,
// and can be ten times more where a neighbour still rings.
const accuracy = 1e-4

// flat is the share of its thickness below which an arch's height counts as none.
const flat = 0.05

// Reasons for which an arch does not rest above its chord.
var (
	ErrFlat     = errors.New("it lies flat")
	ErrInverted = errors.New("it rests only below")
)

// Dimensions describe an arch, in any consistent units of measure. They must be valid.
type Dimensions struct {
	Ends                                     Ends
	Span, Thickness, Width, Modulus, Density float64
	Rise, Squeeze, Walls                     float64
	TiltLeft, TiltRight                      float64
	At, Flaw                                 float64
}

// Arch is an [element.Element]. Its stretch and the gradient of its energy are
//
//	e = e₀ + walls·Δ + l·z + ½·z·G·z,  B·z − N₀·l + N·(l + G·z).
type Arch struct {
	Dimensions
	Middle float64 // the height of the pushed point at rest, which is the y at which it passes the chord

	Bending, Geometric []float64 // B and G, by row
	Lean               []float64 // l
	Axial, Stretch     float64   // κ = EA/L, and e₀, so that N₀ = κ·e₀

	basis    *basis
	rigidity float64   // EI/L³
	rest     []float64 // the z of the rest, counted from the tilted stress-free shape
	layout   element.Layout
}

type basisKey struct {
	ends  Ends
	at    float64
	modes int
}

// bases spares the arches of a rig, a sweep or a slider their eigenproblems.
var bases, _ = lru.New[basisKey, *basis](64)

// New returns the arch at rest, with so many smooth modes.
func New(d Dimensions, modes int) (*Arch, error) {
	key := basisKey{d.Ends, d.At, modes}
	b, known := bases.Get(key)
	if !known {
		b = newBasis(d.Ends, d.At, modes)
		bases.Add(key, b)
	}
	a := &Arch{Dimensions: d, basis: b, Axial: d.Modulus * d.Width * d.Thickness / d.Span}
	a.rigidity = a.Axial * d.Thickness * d.Thickness / (12 * d.Span * d.Span)
	a.Bending = floats.ScaleTo(make([]float64, len(b.bending)), a.rigidity, b.bending)
	a.Geometric = floats.ScaleTo(make([]float64, len(b.geometric)), 1/d.Span, b.geometric)
	if err := a.settle(); err != nil {
		return nil, err
	}
	a.setLayout()
	return a, nil
}

// stressFree returns w₀.
func (a *Arch) stressFree(s float64) jet {
	return jet{}.plus(a.Rise, a.Ends.bulge(s)).plus(a.Flaw, flaw(s))
}

// tilts returns the factors of evenTilt and oddTilt in tilted.
func (a *Arch) tilts() (even, odd float64) {
	return a.Span * (a.TiltLeft + a.TiltRight) / 2, a.Span * (a.TiltLeft - a.TiltRight) / 2
}

// tilted returns how far the clamps alone would lower a beam. Its bending is orthogonal to every φₐ.
func (a *Arch) tilted(s float64) jet {
	even, odd := a.tilts()
	return jet{}.plus(even, evenTilt(s)).plus(odd, oddTilt(s))
}

// settle finds the higher of the arch's wells, and counts z from there.
func (a *Arch) settle() error {
	b, n := a.basis, a.basis.size()
	even, odd := a.tilts()
	a.Lean = make([]float64, n)
	for k := range a.Lean {
		a.Lean[k] = (even*b.onEvenTilt[k] + odd*b.onOddTilt[k] - a.Rise*b.onBulge[k] - a.Flaw*b.onFlaw[k]) / a.Span
	}
	stretch := -a.Squeeze
	for i, s := range b.places {
		tilt := a.tilted(s).slope
		stretch += b.weights[i] * tilt * (tilt/2 - a.stressFree(s).slope) / a.Span
	}
	a.rest = make([]float64, n)
	s := a.newSearch(b.free)
	s.from(stretch, a.Lean, a.rest)
	upward := s.toward(-s.modes[0][0])
	s.move(a.rest, upward)
	a.Stretch = s.thrust(upward) / a.Axial
	addProduct(a.Lean, a.Geometric, a.rest)

	a.Middle = a.Height(a.At, make([]float64, n))
	switch {
	case a.Middle > flat*a.Thickness:
		return nil
	case a.Middle < -flat*a.Thickness:
		return ErrInverted
	}
	return ErrFlat
}

func (a *Arch) setLayout() {
	b, n := a.basis, a.basis.size()
	whole := a.Density * a.Width * a.Thickness * a.Span
	l := element.Layout{
		Middle: a.Middle, Whole: whole, Drags: b.squares, Accuracy: accuracy,
		Masses:  floats.ScaleTo(make([]float64, n), whole, b.squares),
		Moments: floats.ScaleTo(make([]float64, n), whole, b.means),
	}
	for i, s := range b.marks {
		l.Width = max(l.Width, math.Abs(a.shape(s, b.atMarks[i], nil).height))
	}
	// Its scales are those of the sag.
	bent := make([]float64, n)
	addProduct(bent, a.Bending, b.sagging)
	l.Stiffness = floats.Dot(bent, b.sagging)
	for k, share := range b.sagging {
		l.Drag += b.squares[k] * share * share
	}
	l.Mass = whole * l.Drag
	a.layout = l
}

// addProduct adds the product of a square matrix and x to sum.
func addProduct(sum, matrix, x []float64) {
	for i := range sum {
		row := matrix[i*len(x):][:len(x)]
		total := sum[i]
		for k, entry := range row {
			total += entry * x[k]
		}
		sum[i] = total
	}
}

// quadratic returns ½·z·matrix·z.
func quadratic(matrix, z []float64) (half float64) {
	for i, x := range z {
		half += x * floats.Dot(matrix[i*len(z):][:len(z)], z) / 2
	}
	return half
}

// Layout returns the arch's masses and scales.
func (a *Arch) Layout() *element.Layout { return &a.layout }

// Thrust returns N.
func (a *Arch) Thrust(z []float64, delta float64) float64 {
	return a.Axial * (a.Stretch + a.Walls*delta + floats.Dot(a.Lean, z) + quadratic(a.Geometric, z))
}

// Energy returns E, counted from the rest.
func (a *Arch) Energy(z []float64, delta float64) float64 {
	first, thrust := a.Axial*a.Stretch, a.Thrust(z, delta)
	return quadratic(a.Bending, z) - first*floats.Dot(a.Lean, z) + (thrust-first)*(thrust+first)/(2*a.Axial)
}

// Reaction returns ∂E/∂Δ.
func (a *Arch) Reaction(z []float64, delta float64) float64 { return a.Walls * a.Thrust(z, delta) }

// forces sets the gradients of the stretch and of the bending energy, and returns the stretch.
func (a *Arch) forces(z []float64, delta float64, lean, bending []float64) (stretch float64) {
	copy(lean, a.Lean)
	addProduct(lean, a.Geometric, z)
	floats.ScaleTo(bending, -a.Axial*a.Stretch, a.Lean)
	addProduct(bending, a.Bending, z)
	return a.Stretch + a.Walls*delta + (floats.Dot(a.Lean, z)+floats.Dot(lean, z))/2
}

// setHessian sets B + N·G + κ·p·pᵀ, where p is the gradient of the stretch.
func (a *Arch) setHessian(hessian []float64, thrust, axial float64, lean []float64) {
	n := len(lean)
	for i, p := range lean {
		row, bending, geometric := hessian[i*n:][:n], a.Bending[i*n:][:n], a.Geometric[i*n:][:n]
		for k, other := range lean {
			row[k] = bending[k] + thrust*geometric[k] + axial*p*other
		}
	}
}

func (a *Arch) vector() []float64 { return make([]float64, a.basis.size()) }
