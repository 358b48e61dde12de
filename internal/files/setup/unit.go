package setup

import (
	"fmt"
	"slices"
	"strconv"

	"snapscope/internal/cache/frozen"
	"snapscope/internal/files/measure"
	"snapscope/truss"
)

// UnitSpec is a unit as a setup describes it: a [[unit]] table.
type UnitSpec struct {
	Law   string // empty for the [Truss]
	Own   Values // of the keys of its law that it sets for itself
	Mount Mount
}

// Mount holds the numbers that any unit has, whatever its law: one for each of the [MountKeys].
type Mount [len(MountKeys)]float64

// MountKey is one of them.
type MountKey struct {
	Parameter
	Usual float64
	// motionOnly says that it leaves the statics as they are. Any other number turns trusses between walls into a rig.
	motionOnly bool
	in         func(*truss.RigUnit) *float64
}

// The columns of a [Mount] on which something in a setup depends.
const (
	MassColumn = iota
	DampingColumn
	GripColumn
	LoadColumn
)

// MountKeys is all that a number on a unit needs in order to be read, written, set, swept, scattered,
// listed among the output fields and handed to the solvers. A formula's parameter may have any name of
// letters, digits and _ that is not yet here, so a further key needs a name that is none, such as pre-load.
var MountKeys = [...]MountKey{
	MassColumn: {
		Parameter: Parameter{
			Name: "mass", Symbol: "m", Label: "mass", Help: "mass", Dimension: measure.Mass,
			Min: MinScale, Max: MaxScale, Version: 3, field: "Mass",
		},
		Usual: 1, motionOnly: true,
		in: func(u *truss.RigUnit) *float64 { return &u.Mass },
	},
	DampingColumn: {
		Parameter: Parameter{
			Name: "damping_factor", Symbol: "c", Label: "dashpot", Help: "factor on the damping",
			Min: MinScale, Max: MaxScale, Version: 3, field: "DampingFactor",
		},
		Usual: 1, motionOnly: true,
		in: func(u *truss.RigUnit) *float64 { return &u.DampingFactor },
	},
	GripColumn: {
		Parameter: Parameter{
			Name: "grip", Symbol: "g", Label: "grip", Help: "stiffness over K12 of the grip",
			Min: -MaxScale, Max: MaxScale, Version: 3, field: "Grip",
		},
		in: func(u *truss.RigUnit) *float64 { return &u.Grip },
	},
	LoadColumn: {
		Parameter: Parameter{
			Name: "load", Symbol: "f", Label: "load", Help: "load over Δ",
			Min: -MaxScale, Max: MaxScale, Version: 3, field: "Load",
		},
		in: func(u *truss.RigUnit) *float64 { return &u.Load },
	},
}

// UsualMount returns that of a unit which sets none of its numbers.
func UsualMount() (m Mount) {
	for column := range m {
		m[column] = MountKeys[column].Usual
	}
	return m
}

// NewUnit returns a unit of the law that sets nothing for itself.
func (l Law) NewUnit() UnitSpec {
	u := UnitSpec{Law: l.Name, Mount: UsualMount()}
	if l.Source.Kind().Continuous {
		u.Mount[MassColumn] = 0
	}
	return u
}

var mountParameters = perUnit{build: func(number int) (parameters []*Parameter) {
	digits := strconv.Itoa(number)
	for column, key := range MountKeys {
		p := key.Parameter
		p.Name += "." + digits
		p.Symbol += digits
		p.Label += " " + digits
		p.Help += " of unit " + digits
		p.Slider = Slider{From: 0.1, To: 10}
		p.Of = number
		p.place = ofMount
		p.rank = mountRank + column
		p.column = column
		parameters = append(parameters, &p)
	}
	return parameters
}}

// MountOf returns the parameters of the [Mount] of the unit with an index from 0. They must not be changed.
func MountOf(unit int) []*Parameter { return mountParameters.of(unit) }

// Suits returns why the unit cannot have a law.
func (u UnitSpec) Suits(law Law) error {
	if law.Range == [2]float64{} && law.unit(u.Own, truss.Exact).Range == [2]float64{} {
		return fmt.Errorf("its law %s lacks range, the y that matter, as in range = [-0.5, 2.6]", u.Law)
	}
	if err := law.Snaps(); err != nil {
		return err
	}
	for key := range u.Own.All() {
		if law.Key(key) == nil {
			return fmt.Errorf("it sets %s, which its law %s lacks", key, u.Law)
		}
	}
	return nil
}

// under returns the unit with its keys spelled as a law has them, and less any that the law lacks.
func (u UnitSpec) under(law Law) UnitSpec {
	own := map[string]float64{}
	for name, value := range u.Own.All() {
		if key := law.Key(name); key != nil {
			own[key.Name] = value
		}
	}
	u.Law = law.Name
	u.Own = ValuesOf(own)
	return u
}

// rebuild replaces the structure's units and laws. A law or a key that is not among the laws is left
// out: see [Layer.Misfit].
func (s *Structure) rebuild(units []UnitSpec, laws []Law, linkLaw string) {
	laws = slices.Clone(laws)
	for i, law := range laws {
		laws[i] = law.shared()
	}
	s.laws = frozen.Of(laws...)
	s.linkLaw = s.lawNamed(linkLaw).Name
	s.listsMounts = len(laws) > 0
	fitted := make([]UnitSpec, len(units))
	for i, u := range units {
		if i > 0 && u == units[i-1] {
			fitted[i] = fitted[i-1]
			continue
		}
		fitted[i] = u.under(s.lawNamed(u.Law))
		s.listsMounts = s.listsMounts || u.Mount != UsualMount()
	}
	s.units = frozen.Of(fitted...)
	s.classify()
}

// alike reports whether two units have one law, with the same values.
func (u UnitSpec) alike(other UnitSpec) bool { return u.Law == other.Law && u.Own == other.Own }
