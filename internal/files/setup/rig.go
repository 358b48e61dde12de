package setup

import "snapscope/truss"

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
	for i, u := range s.units.All() {
		if i > 0 && u.Law != "" && u.alike(s.units.At(i-1)) { // one law for both lets the solvers batch them
			r.Units[i] = r.Units[i-1]
		} else {
			r.Units[i] = s.lawOf(i).unit(u.Own, p)
		}
		for column, value := range u.Mount {
			*MountKeys[column].in(&r.Units[i]) = value
		}
	}
	return r
}
