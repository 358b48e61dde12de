package forcelaw

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"snapscope/internal/mechanics/element"
	"snapscope/internal/mechanics/shallow"
	"snapscope/internal/numeric/float"
	"snapscope/truss"
)

// Ends tells how an arch is held.
type Ends string

// The ends of an arch.
const (
	Clamped Ends = "clamped"
	Pinned  Ends = "pinned"
	// Guided ends are clamped, and the arch deforms symmetrically, as with a shuttle or a twin beam.
	Guided Ends = "guided"
)

// Arch is a shallow arch of rectangular section, in any consistent units of measure. With s = x/Span, its
// stress-free shape is
//
//	w₀ = Rise·sin²(πs) + Flaw·(729/16)·s⁴·(1 − s)²,
//
// with sin in place of sin² if it is pinned. Its height w(x) above the chord has the energy
//
//	½·EI·∫(w″ − w₀″)² dx + ½·(EA/Span)·(½·∫(w′² − w₀′²) dx − Squeeze + Walls·Δ)².
//
// Write it with keys: it may gain fields.
type Arch struct {
	Ends                                     Ends
	Span, Thickness, Width, Modulus, Density float64 // all positive

	Rise    float64 // 0 is a flat strip
	Squeeze float64 // how far the ends are pushed together at Δ = 0
	Walls   float64 // how far they part for each unit of Δ
	// TiltLeft and TiltRight are the clamps' angles in radians, downward into the span. They are 0 if the
	// arch is pinned, and equal if it is guided.
	TiltLeft, TiltRight float64
	// At is where grips, loads and springs act, as a share of the span. 0 stands for the middle, where it
	// must be if the arch is guided.
	At float64
	// Flaw is the height of a lopsided bump. With none, the least disturbance decides how the arch gives way.
	Flaw float64

	_ struct{}
}

// nearestEnd is the least share of the span between the pushed point and an end. Nearer than that, the
// point hardly moves, and says nothing of whether the arch has snapped.
const nearestEnd = 0.05

// ArchLaw is the law of an [Arch]. Its y is how far the pushed point has gone down from where the arch rests
// alone at Δ = 0, bulging upward.
//
// As a unit of a rig it has inner coordinates, which give its shape: see [truss.Rig.Inner]. Its methods
// as a [truss.ForceLaw] hold y, and give the shape of least energy. Goroutines can share it.
type ArchLaw struct{ arch *shallow.Arch }

// Law returns the arch's law. The error is a [truss.ErrParameter], or a [truss.ErrNoStart] if the arch cannot
// rest above its chord.
func (a Arch) Law() (*ArchLaw, error) {
	a.At = cmp.Or(a.At, 0.5)
	if err := a.validate(); err != nil {
		return nil, fmt.Errorf("%w: %w", truss.ErrParameter, err)
	}
	arch, err := shallow.New(shallow.Dimensions{
		Ends: shallow.Ends(a.Ends), Span: a.Span, Thickness: a.Thickness, Width: a.Width, Modulus: a.Modulus,
		Density: a.Density, Rise: a.Rise, Squeeze: a.Squeeze, Walls: a.Walls, TiltLeft: a.TiltLeft,
		TiltRight: a.TiltRight, At: a.At, Flaw: a.Flaw,
	}, shallow.Modes)
	if err == nil {
		return &ArchLaw{arch}, nil
	}
	remedy := "give it a rise, or squeeze enough to buckle it"
	if errors.Is(err, shallow.ErrInverted) {
		remedy = "give it more rise or squeeze, or less tilt"
	}
	return nil, fmt.Errorf("%w: the arch cannot rest above its chord, since %w; %s", truss.ErrNoStart, err, remedy)
}

func (a Arch) validate() error {
	type number struct {
		name  string
		value float64
	}
	for _, n := range []number{
		{"span", a.Span}, {"thickness", a.Thickness}, {"width", a.Width}, {"modulus", a.Modulus}, {"density", a.Density},
	} {
		if !(n.value > 0) || math.IsInf(n.value, 0) {
			return fmt.Errorf("the %s is %g, and must be positive", n.name, n.value)
		}
	}
	for _, n := range []number{{"thickness", a.Thickness}, {"rise", a.Rise}, {"squeeze", a.Squeeze}, {"flaw", a.Flaw}} {
		if !(math.Abs(n.value) < a.Span) {
			return fmt.Errorf("the %s is %g, and must be less than the span of %g", n.name, n.value, a.Span)
		}
	}
	switch {
	case a.Ends != Clamped && a.Ends != Pinned && a.Ends != Guided:
		return fmt.Errorf("the ends are %q, and must be %s, %s or %s", a.Ends, Clamped, Pinned, Guided)
	case !float.IsFinite(a.Walls):
		return fmt.Errorf("walls is %g, and must be finite", a.Walls)
	case !(math.Abs(a.TiltLeft) < math.Pi/2 && math.Abs(a.TiltRight) < math.Pi/2):
		return fmt.Errorf("the tilts are %g and %g, and must be angles in radians, below π/2", a.TiltLeft, a.TiltRight)
	case !(a.At >= nearestEnd && a.At <= 1-nearestEnd):
		return fmt.Errorf("at is %g, and must be a share of the span from %g to %g", a.At, nearestEnd, 1-nearestEnd)
	case a.Ends == Pinned && (a.TiltLeft != 0 || a.TiltRight != 0):
		return errors.New("a pinned arch has no tilt, since its ends turn freely")
	case a.Ends == Guided && a.TiltLeft != a.TiltRight:
		return fmt.Errorf("the tilts are %g and %g, and those of a guided arch must be equal", a.TiltLeft, a.TiltRight)
	case a.Ends == Guided && a.At != 0.5:
		return fmt.Errorf("at is %g, and a guided arch is pushed at 0.5", a.At)
	}
	return nil
}

// RigUnit returns the arch as a unit of a rig. It snaps when its pushed point passes the chord. The unit's
// Mass is an extra one at that point, and 0 is none.
func (l *ArchLaw) RigUnit() truss.RigUnit {
	return truss.RigUnit{Law: l, Range: [2]float64{0, shallow.Reach * l.arch.Middle}, Middle: new(l.arch.Middle)}
}

// Element gives the solvers the arch with its inner coordinates.
func (l *ArchLaw) Element() element.Element { return l.arch }

// Energy returns the least energy with y held, counted from the rest.
func (l *ArchLaw) Energy(y, delta float64) float64 {
	return l.arch.Energy(l.arch.Relaxed(y, delta), delta)
}

// Derivatives returns those of [ArchLaw.Energy].
func (l *ArchLaw) Derivatives(y, delta float64) truss.Derivatives {
	held := l.arch.Hold()
	held.Place(y, delta, 0)
	return held.Derivatives()
}

// Reaction returns ∂E/∂Δ.
func (l *ArchLaw) Reaction(y, delta float64) float64 {
	return l.arch.Reaction(l.arch.Relaxed(y, delta), delta)
}

// Heights returns the arch's heights above its chord at count ≥ 2 even steps from one end to the other, given
// its y and its inner coordinates. If those are nil, it has the shape of least energy at Δ = 0.
func (l *ArchLaw) Heights(count int, y float64, inner []float64) []float64 {
	z := append([]float64{y}, inner...)
	if inner == nil {
		z = l.arch.Relaxed(y, 0)
	}
	heights := make([]float64, count)
	for i := range heights {
		heights[i] = l.arch.Height(float64(i)/float64(count-1), z)
	}
	return heights
}

// Asymmetry returns half the difference of the heights at ¼ and ¾ of the span, over the height of the pushed
// point at rest. It is positive if the left is the higher.
func (l *ArchLaw) Asymmetry(y float64, inner []float64) float64 {
	return l.arch.Asymmetry(append([]float64{y}, inner...))
}

// LikelyError returns the shares by which the forces are likely too high, because the arch is not shallow and
// because it is not thin.
func (l *ArchLaw) LikelyError() (ofDepth, ofThickness float64) {
	return l.arch.DepthError(), l.arch.ShearError()
}

// ArchCurve is the force of an arch that is pushed down slowly at Δ = 0, with y held.
type ArchCurve struct {
	// Y rises, past the arch's lower rest. The points include each peak and valley, and both ends of any jump.
	Y, Force []float64
	// Snaps tells whether the force has a peak. Otherwise the next four are 0.
	Snaps                bool
	PeakY, PeakForce     float64 // at its first maximum
	ValleyY, ValleyForce float64 // at its lowest after that; the arch is bistable if this force is negative
	// PeakStrain is the largest strain, of bending and thrust together, on the way to the mirror height.
	PeakStrain float64

	_ struct{}
}

// Curve pushes the arch down. It stays in its well for as long as that lasts.
func (l *ArchLaw) Curve() ArchCurve {
	traced := l.arch.Curve()
	c := ArchCurve{PeakStrain: traced.Strain}
	for _, s := range traced.Samples {
		c.Y, c.Force = append(c.Y, s.Y), append(c.Force, s.Force)
	}
	if peak, valley, found := traced.Turns(); found {
		c.Snaps = true
		c.PeakY, c.PeakForce, c.ValleyY, c.ValleyForce = peak.Y, peak.Force, valley.Y, valley.Force
	}
	return c
}
