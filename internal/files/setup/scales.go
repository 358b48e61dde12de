package setup

import (
	"math"

	lru "github.com/hashicorp/golang-lru/v2"

	"snapscope/internal/files/numeral"
	"snapscope/truss"
)

// Scales holds the typical sizes of a structure's quantities, in its own units. They are rough, and serve
// for defaults and for the ranges of sliders.
type Scales struct {
	Length    float64 // of a unit's range
	Stiffness float64 // of a unit
	Mass      float64 // of a unit
	Time      float64 // in which the structure swings through a radian
	Coupling  float64 // the K12 at which a link is as stiff as a unit
	Damping   float64 // the Υ at which a unit's damping is √(stiffness·mass)
	Rate      float64 // at which the control crosses its range in that Time
}

const (
	// surveyedUnits, evenly spread, stand for any number of them, since a survey takes a thousand forces.
	surveyedUnits = 8
	// keptScales serves a class in which every student has moved a slider of their own.
	keptScales = 256
)

var knownScales, _ = lru.New[Structure, Scales](keptScales) // it fails only for a size of 0

// paperScales are those by which the paper makes its trusses dimensionless. A truss's range is from −1 to 1.
var paperScales = Scales{Length: 2, Stiffness: 1, Mass: 1, Time: 1, Coupling: 1, Damping: 1, Rate: 1}

// Scales returns the structure's scales, which for [Walls] are the paper's. They do not depend on K12.
func (s Structure) Scales() Scales {
	if !s.rig {
		return paperScales
	}
	return s.surveyed()
}

// MotionScales is [Structure.Scales], but for trusses of unequal mass or damping it takes those into account.
func (s Structure) MotionScales() Scales {
	if s.Shows(PlainTrusses) {
		return paperScales
	}
	return s.surveyed()
}

func (s Structure) surveyed() Scales {
	s.K12 = 0
	scales, known := knownScales.Get(s)
	if !known {
		scales = s.survey()
		knownScales.Add(s, scales)
	}
	return scales
}

func (s Structure) survey() Scales {
	var length, stiffness, mass, drag geometricMean
	n := min(s.Units(), surveyedUnits)
	for k := range n {
		i := k * s.Units() / n
		spec := s.units.At(i)
		u := s.lawOf(i).unit(spec.Own, truss.Exact)
		length.add(u.Range[1] - u.Range[0])
		stiffness.add(typicalStiffness(u, s.Delta0))
		u.Mass, u.DampingFactor = spec.Mount[MassColumn], spec.Mount[DampingColumn]
		mass.add(u.Inertia())
		drag.add(u.Drag())
	}
	c := Scales{Length: length.value(), Stiffness: stiffness.value(), Mass: mass.value()}
	c.Time = math.Sqrt(c.Mass / c.Stiffness)
	if s.links == Series { // n springs in series carry n masses
		c.Time *= float64(s.Units())
	}
	c.Damping = math.Sqrt(c.Stiffness*c.Mass) / drag.value()
	c.Rate = s.span() / c.Time

	var link geometricMean
	if law, given := s.LinkLaw(); given {
		u := truss.RigUnit{Law: law.Force(), Range: law.Reach(c.Length)}
		link.add(typicalStiffness(u, s.Delta0))
	}
	c.Coupling = c.Stiffness / link.value()
	return c
}

// Reach returns the law's range. A link's law may lack one, and then has what suits units of a given length.
func (l Law) Reach(length float64) [2]float64 {
	if l.Range == [2]float64{} {
		return [2]float64{-length / 4, length / 4} // neighbours differ by about a snap
	}
	return l.Range
}

// span returns the width of the control's range. One that does not rise is refused elsewhere.
func (s Structure) span() float64 {
	if width := s.DeltaEnd() - s.Delta0; width > 0 {
		return width
	}
	return 1
}

// typicalStiffness is 0 for a law that has none, which the solvers refuse with its reason.
func typicalStiffness(u truss.RigUnit, delta float64) float64 {
	u.Middle = new(float64)
	shape, _ := u.Shape(delta)
	return shape.Stiffness
}

// geometricMean is that of the positive numbers that were added, or 1.
type geometricMean struct{ sum, count float64 }

func (g *geometricMean) add(x float64) {
	if x > 0 && !math.IsInf(x, 0) {
		g.sum += math.Log(x)
		g.count++
	}
}

func (g *geometricMean) value() float64 { return math.Exp(g.sum / max(g.count, 1)) }

// The defaults of a rig, as shares of its scales.
const (
	// Springs between units are weak, so that each unit keeps its wells. A grip is as stiff as a unit, so that
	// little of the stroke is spent on it, but one unit alone snaps only on a grip that is softer.
	usualCoupling = 0.1
	loneGrip      = 0.5
	// A unit rings for a swing or two, and is at rest before the next one snaps.
	usualDamping = 1
	// The motion is nearly quasi-static, yet its delays can be seen.
	usualRate = 3e-4
	// ChosenDigits are few, since the values are a guess.
	ChosenDigits = 2
)

// chosen returns the value that a rig takes for K12, the damping or the rate if none is given.
func (s Structure) chosen(p *Parameter) float64 {
	scales := s.Scales()
	value := usualRate * scales.Rate
	switch {
	case p == Damping:
		value = usualDamping * scales.Damping
	case p == K12 && s.linkLaw != "":
		value = 1 // the law as it is written
	case p == K12 && s.gripped && s.Units() == 1:
		value = loneGrip * scales.Coupling
	case p == K12 && s.gripped:
		value = scales.Coupling
	case p == K12:
		value = usualCoupling * scales.Coupling
	}
	return min(max(numeral.Round(value, ChosenDigits), MinScale), MaxScale)
}

// RateSpan returns the rates between which orders are sought by default: for trusses the three decades
// around the paper's rates, and for a rig those from quasi-static to nearly sudden.
func (s Structure) RateSpan() (from, to float64) {
	if !s.rig {
		return 1e-5, 1e-2
	}
	return decades(s.Scales().Rate, -5), decades(s.Scales().Rate, 0)
}

// decades returns the power of ten that lies n decades from the one nearest to x.
func decades(x float64, n int) float64 {
	return min(max(math.Pow10(int(math.Round(math.Log10(x)))+n), MinScale), MaxScale)
}
