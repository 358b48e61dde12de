package setup

import (
	"slices"
	"strconv"
	"strings"

	"snapscope/internal/files/measure"
	"snapscope/internal/terminal/safetext"
	"snapscope/truss"
)

// Truss is the built-in law, which a unit has unless it names another: the paper's von Mises truss. It has no
// values of its own, so each unit holds all three.
var Truss = Law{Source: trussSource{}}

func (l Law) builtIn() bool { return l.Name == "" }

var trussKind = Kind{
	Version: 1, Drawing: Chevron, Walled: true,
	Words: func(s Structure, usual Words) Words {
		if s.rig {
			return usual
		}
		return wallWords
	},
}

// The keys of a truss.
const (
	stretchKey = "ks"
	torsionKey = "kt"
	angleKey   = "alpha"
)

// In the words of trussKeys, # stands for the number of a unit.
var trussKeys = []Key{
	{Parameter: Parameter{
		Name: stretchKey, Label: "stretch", Help: "stretching stiffness of unit #", Symbol: "K#s",
		Min: 1e-3, Max: 1000, Dimension: measure.Stiffness, Unit: "N/m", field: "Ks",
	}, Default: Constant(1)},
	{Parameter: Parameter{
		Name: torsionKey, Label: "torsion", Help: "torsional stiffness of unit #", Symbol: "K#t",
		Min: 1e-6, Max: 1000, Dimension: measure.Torque, Unit: "N·m", field: "Kt",
	}},
	{Parameter: Parameter{
		Name: angleKey, Label: "tilt", Help: "stress-free angle of unit # in radians", Symbol: "α#",
		Min: -0.5, Max: -1e-6, Dimension: measure.Angle, field: "Alpha",
	}},
}

type trussSource struct{}

func (trussSource) Kind() *Kind    { return &trussKind }
func (trussSource) String() string { return "" }
func (trussSource) Keys() []Key    { return trussKeys }

func (trussSource) Bind(_ Law, value Valuer, p truss.Potential) truss.RigUnit {
	return truss.Unit{Ks: value(stretchKey), Kt: value(torsionKey), Alpha: value(angleKey)}.In(p).RigUnit()
}

// TrussSpec returns a truss as a unit of a setup.
func TrussSpec(u truss.Unit) UnitSpec {
	own := ValuesOf(map[string]float64{stretchKey: u.Ks, torsionKey: u.Kt, angleKey: u.Alpha})
	return UnitSpec{Own: own, Mount: UsualMount()}
}

// Truss returns the unit as a truss, or zero if it has another law.
func (u UnitSpec) Truss() (t truss.Unit) {
	if u.Law == "" {
		t.Ks, _ = u.Own.Get(stretchKey)
		t.Kt, _ = u.Own.Get(torsionKey)
		t.Alpha, _ = u.Own.Get(angleKey)
	}
	return t
}

// AllTrusses reports whether no unit has another law.
func AllTrusses(units []UnitSpec) bool {
	return !slices.ContainsFunc(units, func(u UnitSpec) bool { return u.Law != "" })
}

// trussName matches the names of a truss's parameters, which are the paper's.
var trussName = safetext.Pattern(`^(?:k([1-9]\d*)[st]|alpha([1-9]\d*))$`)

var trussParameters = perUnit{build: func(number int) (parameters []*Parameter) {
	digits := strconv.Itoa(number)
	numbered := func(pattern string) string { return strings.Replace(pattern, "#", digits, 1) }
	for column, pattern := range [...]string{"k#s", "k#t", "alpha#"} {
		p := trussKeys[column].Parameter
		p.key = p.Name
		p.Name = numbered(pattern)
		p.Symbol = numbered(p.Symbol)
		p.Label += " " + digits
		p.Help = numbered(p.Help)
		p.Slider = Slider{From: p.Min, To: p.Max}
		p.Of = number
		p.Version = 1
		if number > 2 {
			p.Version = 2
		}
		p.place = ofLaw
		p.builtIn = true
		p.rank = trussRank + column
		if p.Unit != "" && p.Name != K12.Physical { // k12s is the coupling there, not unit 12
			p.Physical = p.Name
		}
		parameters = append(parameters, &p)
	}
	return parameters
}}

// The parameters of the paper's two units.
var (
	K2s    = trussParameters.of(1)[0]
	K1t    = Torsion(0)
	K2t    = Torsion(1)
	Alpha1 = trussParameters.of(0)[2]
	Alpha2 = trussParameters.of(1)[2]
)

// Torsion returns the torsional stiffness of the truss with an index from 0.
func Torsion(unit int) *Parameter { return trussParameters.of(unit)[1] }

// isReference reports whether p is the first truss's stretching stiffness. That is 1 by definition, and
// so no parameter, though it scatters like any other.
func (p *Parameter) isReference() bool { return p.builtIn && p.Of == 1 && p.key == stretchKey }

// CannotInvert returns the indices of the trusses that have no inverted rest of their own at Δ0.
func (s Structure) CannotInvert() (units []int) {
	// Such a rest lies where the force is negative, between the flat truss and the natural length.
	const samples = 200
	for i, u := range s.units.All() {
		rests := u.Law != ""
		t := u.Truss()
		for k := 1; k < samples && !rests; k++ {
			rests = t.Derivatives(float64(k)/samples, s.Delta0).Y < 0
		}
		if !rests {
			units = append(units, i)
		}
	}
	return units
}
