package truss

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
)

// Reasons for which a valid rig has no answer. An error that wraps one names the place.
var (
	// ErrNoWell reports a force law without the one peak and one valley between which a unit snaps.
	ErrNoWell = errors.New("the force law has no middle")
	// ErrNoStart reports a rig that finds no well to rest in at Δ0, or rests on a unit's middle.
	ErrNoStart = errors.New("the rig has no side to start on")
	// ErrNoForce reports a force that is NaN or infinite where the rig goes.
	ErrNoForce = errors.New("a force is not a finite number")
	// ErrRunaway reports a rig that nothing stops.
	ErrRunaway = errors.New("the rig runs away")
)

// Rig is the general structure: units with any force laws and masses, in any consistent units of
// measure. Unit i is deformed by yᵢ, and its mass sits at xᵢ = yᵢ, or in series at y₁ + … + yᵢ. With
// the control Δ and the link law L, the energy is
//
//	𝒰 = Σ Eᵢ(yᵢ, Δ) + K12·Σ weight·L(xⱼ − xᵢ) + K12·Σ gripᵢ·L(xᵢ − Δ) − Δ·Σ loadᵢ·xᵢ.
//
// The kinetic energy is ½·Σ massᵢ·xᵢ′², and a dashpot across each unit resists with Υ·factorᵢ·yᵢ′.
type Rig struct {
	Units   []RigUnit // 1 to [MaxUnits]
	Springs []Spring  // j is the second of Between
	Series  bool
	LinkLaw ForceLaw // of every spring and grip; nil stands for the force y
	K12     float64  // scales every spring and grip, ≥ 0

	Delta0, DeltaEnd float64 // the range of the control, rising

	_ struct{}
}

// RigUnit is one unit of a [Rig]. Write both with keys: they may gain fields.
type RigUnit struct {
	Law ForceLaw
	// Range holds the y that matter, rising. It sets the scale, and is not a wall.
	Range [2]float64
	// Middle is the y that the unit passes when it snaps. Nil stands for halfway between the
	// force's one peak and one valley in the range, at Δ0.
	Middle *float64
	Start  float64 // the y from which the rig settles at Δ0

	Mass, DampingFactor float64 // positive; 0 stands for 1, but on an arch for no extra mass
	Grip, Load          float64

	_ struct{}
}

// RigUnit returns the truss as a unit of a rig. It starts inverted, and snaps through zero.
func (u Unit) RigUnit() RigUnit {
	return RigUnit{Law: u, Range: [2]float64{-1, 1}, Middle: new(float64), Start: 1}
}

// Inertia returns the unit's mass. That of an arch includes the part of its own that moves.
func (u RigUnit) Inertia() float64 {
	if layout := u.layout(); layout != nil {
		return u.Mass + layout.Mass
	}
	return cmp.Or(u.Mass, 1)
}

// Drag returns the unit's damping over Υ, likewise.
func (u RigUnit) Drag() float64 {
	if layout := u.layout(); layout != nil {
		return cmp.Or(u.DampingFactor, 1) * layout.Drag
	}
	return cmp.Or(u.DampingFactor, 1)
}

// Rig returns the assembly as a rig, with its energy in the form p.
func (a Assembly) Rig(p Potential) Rig {
	r := Rig{Springs: slices.Clone(a.Springs), K12: a.K12, Delta0: a.Delta0, DeltaEnd: DeltaEnd}
	r.Units = make([]RigUnit, len(a.Units))
	for i, u := range a.Units {
		r.Units[i] = u.In(p).RigUnit()
	}
	return r
}

// Assembly returns the assembly that has the rig's statics, if there is one: the rig is trusses
// between walls, joined by plain springs. Their masses and dampings may be any.
func (r Rig) Assembly() (Assembly, bool) {
	pushes := func(s Spring) bool { return s.Weight < 0 }
	if r.Series || r.LinkLaw != nil || slices.ContainsFunc(r.Springs, pushes) ||
		r.DeltaEnd != DeltaEnd || !start(r.Delta0).holds {
		return Assembly{}, false
	}
	a := Assembly{Units: make([]Unit, len(r.Units)), Springs: r.Springs, K12: r.K12, Delta0: r.Delta0}
	for i, u := range r.Units {
		var isTruss bool
		a.Units[i], isTruss = u.Law.(Unit)
		if !isTruss || u.Grip != 0 || u.Load != 0 || u.Middle == nil || *u.Middle != 0 || u.Start != 1 {
			return Assembly{}, false
		}
	}
	return a, true
}

// Clone returns a copy whose units and springs can be changed freely. It shares the laws.
func (r Rig) Clone() Rig {
	r.Units = slices.Clone(r.Units)
	r.Springs = slices.Clone(r.Springs)
	return r
}

// Validate returns an [ErrParameter] that names the first field out of range.
func (r Rig) Validate() error {
	if err := validateJoints(len(r.Units), r.Springs); err != nil {
		return err
	}
	for i, u := range r.Units {
		if err := u.validate(); err != nil {
			return inUnit(i, err)
		}
	}
	if arches := r.arches(); arches > MaxArches {
		return fmt.Errorf("%w: there are %d arches, and a rig takes at most %d", ErrParameter, arches, MaxArches)
	}
	rises := condition{"DeltaEnd", r.DeltaEnd, r.DeltaEnd > r.Delta0, "above Delta0"}
	return firstInvalid(notNegative("K12", r.K12), finite("Delta0", r.Delta0), rises)
}

// unbuilt stands in for a law that could not be made, as that of an arch which cannot rest. It tells why.
type unbuilt interface{ Unbuilt() error }

func (u RigUnit) validate() error {
	if u.Law == nil {
		return fmt.Errorf("%w: there is no Law", ErrParameter)
	}
	if none, ok := u.Law.(unbuilt); ok {
		return none.Unbuilt()
	}
	if own, isTruss := u.Law.(Unit); isTruss {
		if err := own.validate(); err != nil {
			return err
		}
	}
	if u.Middle != nil {
		if err := firstInvalid(finite("Middle", *u.Middle)); err != nil {
			return err
		}
	}
	return firstInvalid(
		finite("Range[0]", u.Range[0]), condition{"Range[1]", u.Range[1], u.Range[1] > u.Range[0], "above Range[0]"},
		finite("Start", u.Start), notNegative("Mass", u.Mass), notNegative("DampingFactor", u.DampingFactor),
		finite("Grip", u.Grip), finite("Load", u.Load),
	)
}
