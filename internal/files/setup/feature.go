package setup

import (
	"fmt"

	"snapscope/truss"
)

// Feature is something that only some structures have. This file alone decides which.
type Feature int

// The features.
const (
	// Walls are the paper's trusses between two walls, with any masses. [Structure.Assembly] has their
	// statics, in either potential. Any other structure is a rig.
	Walls Feature = iota
	// PlainTrusses are Walls with equal masses and dampings, so that the assembly has the motion too.
	PlainTrusses
	// Plane is that of two units, in which states and pathways have letters.
	Plane
	// PairDiagram is the diagram of all equilibria of two trusses, with its regimes and barriers.
	PairDiagram
	// WholePath is the equilibrium path with its unstable parts.
	WholePath
	// Shapes are those of arches, which have inner coordinates.
	Shapes
	// Sway is the freedom of a lone arch to give way either symmetrically or lopsidedly.
	Sway
	// Joints are springs or grips, on which K12 acts.
	Joints
	// Grips are pulled by the control.
	Grips
	// Loads are forces of the size of the control.
	Loads
)

// mostForWholePath is the number of units up to which the path's branches, 3ⁿ at worst, can be followed.
const mostForWholePath = 8

// traits holds what it takes a look at every unit and spring to know.
type traits struct {
	kind *Kind // of all units, or nil if they differ

	rig, lawUnits, walled, shaped, unequal, gripped, loaded bool
}

// classify must follow each change of the structure's private fields.
func (s *Structure) classify() {
	s.traits = traits{kind: s.lawOf(0).Source.Kind()}
	for i, u := range s.units.All() {
		for column, value := range u.Mount {
			if key := &MountKeys[column]; value != key.Usual {
				s.unequal = s.unequal || key.motionOnly
				s.rig = s.rig || !key.motionOnly
			}
		}
		s.gripped = s.gripped || u.Mount[GripColumn] != 0
		s.loaded = s.loaded || u.Mount[LoadColumn] != 0
		s.lawUnits = s.lawUnits || u.Law != ""
		if i > 0 && u.Law == s.units.At(i-1).Law {
			continue
		}
		kind := s.lawOf(i).Source.Kind()
		s.shaped = s.shaped || kind.Drawing == Arch
		s.walled = s.walled || kind.Walled
		if kind != s.kind {
			s.kind = nil
		}
	}
	pushes := s.springs.IndexFunc(func(s truss.Spring) bool { return s.Weight < 0 }) >= 0
	s.rig = s.rig || s.lawUnits || s.linkLaw != "" || pushes || s.links == Series || s.DeltaEnd() != truss.DeltaEnd
}

// Shows reports whether the structure has a feature.
func (s Structure) Shows(f Feature) bool {
	switch f {
	case Walls:
		return !s.rig
	case PlainTrusses:
		return !s.rig && !s.unequal
	case Plane:
		return s.Units() == 2
	case PairDiagram:
		return !s.rig && s.Units() == 2
	case WholePath:
		return s.Units() <= mostForWholePath
	case Shapes:
		return s.shaped
	case Sway:
		return s.shaped && s.Units() == 1 && s.lawOf(0).Source != guided
	case Joints:
		return s.gripped || s.springs.Len() > 0 || s.Units() > 1 && s.links != Listed && s.links != Series
	case Grips:
		return s.gripped
	default:
		return s.loaded
	}
}

// Sought returns the criterion up to which a release finds its events. That of trusses always finds both.
func (s Setup) Sought() truss.Criterion {
	if s.Shows(Walls) {
		return truss.Min
	}
	return s.Criterion
}

// Idle reports whether a parameter has nothing to act on: it is the coupling of units that nothing joins.
func (s Structure) Idle(p *Parameter) bool { return p == K12 && !s.Shows(Joints) }

// Needs returns nil if the structure has a feature. Its error goes on from a subject, as in
// "regimes needs two trusses between walls, and the setup has 3 units".
func (s Structure) Needs(f Feature) error {
	if s.Shows(f) {
		return nil
	}
	wanted := [...]string{
		Walls:        "trusses between walls",
		PlainTrusses: "trusses between walls, of equal mass and damping",
		Plane:        "two units",
		PairDiagram:  "two trusses between walls",
		WholePath:    fmt.Sprintf("at most %d units", mostForWholePath),
		Shapes:       "an arch",
		Sway:         "one arch that is not guided",
		Joints:       "a spring or a grip",
		Grips:        "a grip",
		Loads:        "a load",
	}[f]
	has := "has " + s.Size()
	switch {
	case f >= Joints, !s.shaped && (f == Shapes || f == Sway):
		has = "has none"
	case f == Sway && s.Units() == 1:
		has = "has a guided one"
	case f == Plane || f == WholePath || f == Sway:
	case s.rig:
		has = "is a rig of " + s.Size()
	case f == PlainTrusses:
		has = "gives its units their own"
	}
	return fmt.Errorf("needs %s, and the setup %s", wanted, has)
}
