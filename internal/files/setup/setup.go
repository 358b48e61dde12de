package setup

import (
	"fmt"

	"snapscope/internal/cache/frozen"
	"snapscope/internal/files/numeral"
	"snapscope/truss"
)

// Setup is everything that decides a result. It is a value: a copy shares nothing that can change, and
// == compares all of it. So do its parts [Structure] and [Release], which serve as the keys of caches.
type Setup struct {
	Release

	// Turn and Hold describe a drive of one pulse, if the setup is [Setup.Pulsed]. Otherwise Turn is 0.
	Turn, Hold  float64
	turnsAtZero bool // a rig's range may hold 0
	legs        Legs

	Scatter Scatter

	Potential truss.Potential
	Criterion truss.Criterion
	Preset    Preset      // from which the parameters started
	Scale     truss.Scale // zero unless results are also wanted in SI units
	SI        bool        // the numbers are themselves in SI units
}

// Release is what a steady release depends on. It has no drive.
type Release struct {
	Structure
	Damping, Rate float64
}

// Structure is what the statics depend on, beside the potential.
type Structure struct {
	K12, Delta0 float64

	units       frozen.List[UnitSpec]
	laws        frozen.List[Law]
	linkLaw     string // empty for plain springs
	listsMounts bool   // the mounts are among its parameters

	links   Links
	springs Springs // empty unless the links are Listed or Series

	deltaEnd float64
	hasEnd   bool
	traits
}

// Springs are those that are listed one by one.
type Springs = frozen.List[truss.Spring]

// Legs are those of a drive that are listed one by one.
type Legs = frozen.List[truss.Leg]

// Units returns the number of units.
func (s Structure) Units() int { return s.units.Len() }

// Unit returns the truss with an index from 0. It is zero for a unit that has a law.
func (s Structure) Unit(i int) truss.Unit { return s.units.At(i).Truss() }

// Links returns how the units are joined.
func (s Structure) Links() Links { return s.links }

// Springs returns the springs that the links stand for.
func (s Structure) Springs() []truss.Spring {
	switch s.links {
	case Chain:
		return truss.Chain(s.Units())
	case Ring:
		return truss.Ring(s.Units())
	case All:
		return truss.AllPairs(s.Units())
	default:
		return s.springs.Slice()
	}
}

// Assembly returns the statics of a structure that shows [Walls]. The caller owns its slices.
func (s Structure) Assembly() truss.Assembly {
	units := make([]truss.Unit, s.Units())
	for i := range units {
		units[i] = s.Unit(i)
	}
	return truss.Assembly{Units: units, Springs: s.Springs(), K12: s.K12, Delta0: s.Delta0}
}

// PairWeight returns the summed weight of the springs between two units.
func (s Structure) PairWeight() (weight float64) {
	if s.links != Listed && s.links != Series {
		return 1
	}
	for _, spring := range s.springs.All() {
		weight += spring.Weight
	}
	return weight
}

// Pair returns the paper's truss, if the structure shows a [PairDiagram]. Its K12 includes the
// [Structure.PairWeight].
func (s Structure) Pair() (truss.Structure, bool) {
	if !s.Shows(PairDiagram) {
		return truss.Structure{}, false
	}
	units := []truss.Unit{s.Unit(0), s.Unit(1)} // unlike those of Assembly, these stay off the heap
	springs := []truss.Spring{{Weight: s.PairWeight()}}
	return truss.Assembly{Units: units, Springs: springs, K12: s.K12, Delta0: s.Delta0}.Structure()
}

// FromPair returns a release of the paper's truss.
func FromPair(r truss.Release) Release {
	return chainOf(r.Assembly().Units, r.K12, r.Delta0, r.Damping, r.Rate)
}

func chainOf(units []truss.Unit, k12, delta0, damping, rate float64) Release {
	specs := make([]UnitSpec, len(units))
	for i, u := range units {
		specs[i] = TrussSpec(u)
	}
	structure := Structure{K12: k12, Delta0: delta0, units: frozen.Of(specs...), links: Chain}
	structure.classify()
	return Release{Structure: structure, Damping: damping, Rate: rate}
}

// Size returns the number of units in words, as in "3 units".
func (s Structure) Size() string {
	if s.Units() == 1 {
		return "1 unit"
	}
	return fmt.Sprintf("%d units", s.Units())
}

// Describe returns the size and the links in words, as in "3 units in a ring".
func (s Structure) Describe() string {
	switch {
	case s.Units() == 1:
		return s.Size()
	case s.links == Series:
		return s.Size() + " in series"
	case s.links == All:
		return s.Size() + ", all joined"
	case s.links == Listed && s.Units() == 2:
		return s.Size() + " joined with weight " + numeral.Short(s.PairWeight())
	case s.links == Listed:
		return s.Size() + " with listed springs"
	}
	return s.Size() + " in a " + string(s.links)
}

// Physical reports whether the setup has a scale.
func (s Setup) Physical() bool { return s.Scale != truss.Scale{} }
