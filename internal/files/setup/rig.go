package setup

import (
	"slices"

	"snapscope/truss"
)

// DeltaEnd returns the top of the control's range.
func (s Structure) DeltaEnd() float64 {
	if s.hasEnd {
		return s.deltaEnd
	}
	return truss.DeltaEnd
}

// DeltaScale returns the scale of Δ: the control's range, or for trusses the length of a spring.
func (s Structure) DeltaScale() float64 {
	if s.Shows(Walls) {
		return 1
	}
	return s.DeltaEnd() - s.Delta0
}

// DeltaMin returns the least value to which a drive may take the control.
func (s Structure) DeltaMin() float64 {
	if s.rig {
		return s.Delta0
	}
	return truss.DeltaMin
}

// Rig returns the setup in the library's terms, with its statics in the setup's potential.
func (s Setup) Rig() truss.Rig { return s.Structure.Rig(s.Potential) }

// Rig returns the structure in the library's terms. The potential counts only for [Walls]. The caller
// owns the slices.
func (s Structure) Rig(p truss.Potential) truss.Rig {
	if s.rig {
		p = truss.Exact
	}
	r := truss.Rig{
		Units: make([]truss.RigUnit, s.Units()), Springs: s.Springs(), Series: s.links == Series,
		K12: s.K12, Delta0: s.Delta0, DeltaEnd: s.DeltaEnd(),
	}
	if law, given := s.LinkLaw(); given {
		r.LinkLaw = law.Force()
	}
	for i := range r.Units {
		var u truss.RigUnit
		if i > 0 && s.sameLaw(i-1, i) {
			u = r.Units[i-1]
		} else {
			u = s.element(i, p)
		}
		m := s.mountOf(i)
		u.Mass = m[massColumn]
		u.DampingFactor = m[dampingColumn]
		u.Grip = m[gripColumn]
		u.Load = m[loadColumn]
		r.Units[i] = u
	}
	return r
}

// element returns a unit without its mount.
func (s Structure) element(unit int, p truss.Potential) truss.RigUnit {
	law, given := s.LawOf(unit)
	if !given {
		return s.Unit(unit).In(p).RigUnit()
	}
	values := slices.Clone(law.Values)
	for column := range values {
		values[column] = s.lawValue(unit, column)
	}
	u := truss.RigUnit{Law: law.source.bind(law, values), Range: law.Range, Start: law.Start}
	if law.Middle != nil {
		u.Middle = new(*law.Middle)
	}
	return u
}

// sameLaw reports whether two units have one law, with the same values.
func (p parts) sameLaw(i, j int) bool {
	if p.lawIndex(i) == noLaw {
		return false
	}
	stride := p.lawStride()
	return p.unitLaws.part(i*stride, stride) == p.unitLaws.part(j*stride, stride)
}

// CannotInvert returns the indices of the trusses that have no inverted rest of their own at Δ0.
func (s Structure) CannotInvert() (units []int) {
	// Such a rest lies where the force is negative, between the flat truss and the natural length.
	const samples = 200
	for i := range s.Units() {
		rests := s.lawIndex(i) != noLaw
		for k := 1; k < samples && !rests; k++ {
			rests = s.Unit(i).Derivatives(float64(k)/samples, s.Delta0).Y < 0
		}
		if !rests {
			units = append(units, i)
		}
	}
	return units
}
