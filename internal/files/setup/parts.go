package setup

import (
	"math"
	"slices"
)

// mount holds what any unit has, whatever its law.
type mount [4]float64

// The columns of a mount.
const (
	massColumn = iota
	dampingColumn
	gripColumn
	loadColumn
)

var usualMount = mount{massColumn: 1, dampingColumn: 1}

// unitSpec is a [[unit]] table.
type unitSpec struct {
	law   string             // empty for the paper's truss
	truss row                // zero unless it is one
	own   map[string]float64 // the parameters of its law that it sets for itself
	mount mount
}

// parts holds a structure's units and laws in a form that == compares. For plain trusses it has only units.
type parts struct {
	units  rows    // zero for a unit that has a law
	mounts numbers // a mount for each unit

	laws      *lawSet
	lawValues numbers // each law's own values, in turn
	unitLaws  numbers // for each unit its law's index, then laws.widest values; NaN stands for the law's own
}

// assemble packs units. A law or a key that is not among the laws is left out: see [Layer.misfit].
func assemble(units []unitSpec, laws []Law, linkLaw string) (p parts) {
	used := make([]bool, len(laws))
	use := func(name string) int {
		i := findLaw(laws, name)
		if i != noLaw {
			used[i] = true
		}
		return i
	}
	link := use(linkLaw)
	indices := make([]int, len(units))
	var mounts []float64
	for i, u := range units {
		indices[i] = use(u.law)
		mounts = append(mounts, u.mount[:]...)
	}
	p.units = packAll(units, func(u unitSpec) row { return u.truss })
	p.laws = newLawSet(laws, used, link)
	if p.laws != nil || slices.ContainsFunc(units, func(u unitSpec) bool { return u.mount != usualMount }) {
		p.mounts = packNumbers(mounts)
	}
	if p.laws == nil {
		return p
	}
	for _, l := range laws {
		p.lawValues += packNumbers(l.Values)
	}
	unitLaws := slices.Repeat([]float64{math.NaN()}, len(units)*p.lawStride())
	for i, u := range units {
		cells := unitLaws[i*p.lawStride():]
		cells[0] = float64(indices[i])
		for key, value := range u.own {
			if indices[i] != noLaw && laws[indices[i]].column(key) >= 0 {
				cells[1+laws[indices[i]].column(key)] = value
			}
		}
	}
	p.unitLaws = packNumbers(unitLaws)
	return p
}

func (p parts) lawStride() int { return 1 + p.laws.widest }

func (p parts) lawIndex(unit int) int {
	if p.laws == nil {
		return noLaw
	}
	return int(p.unitLaws.at(unit * p.lawStride()))
}

// ownCell returns the index in unitLaws of a unit's value for a parameter of its law.
func (p parts) ownCell(unit, column int) int { return unit*p.lawStride() + 1 + column }

// lawValue returns the value that a parameter of its law has for a unit.
func (p parts) lawValue(unit, column int) float64 {
	if own := p.unitLaws.at(p.ownCell(unit, column)); !math.IsNaN(own) {
		return own
	}
	return p.lawValues.at(p.laws.offsets[p.lawIndex(unit)] + column)
}

func (p parts) mountOf(unit int) mount {
	m := usualMount
	if p.mounts != "" {
		for column := range m {
			m[column] = p.mounts.at(unit*len(m) + column)
		}
	}
	return m
}

func (p *parts) setMount(unit, column int, value float64) {
	if p.mounts == "" {
		p.mounts = packNumbers(slices.Repeat(usualMount[:], p.units.len()))
	}
	p.mounts = p.mounts.with(unit*len(usualMount)+column, value)
}

// specs is the inverse of assemble.
func (p parts) specs() []unitSpec {
	units := make([]unitSpec, p.units.len())
	for i := range units {
		u := &units[i]
		u.truss = p.units.at(i)
		u.mount = p.mountOf(i)
		if p.lawIndex(i) == noLaw {
			continue
		}
		law := p.laws.laws[p.lawIndex(i)]
		u.law = law.Name
		for column, key := range law.Keys {
			if value := p.unitLaws.at(p.ownCell(i, column)); !math.IsNaN(value) {
				u.set(key, value)
			}
		}
	}
	return units
}

func (u *unitSpec) set(key string, value float64) {
	if u.own == nil {
		u.own = map[string]float64{}
	}
	u.own[key] = value
}

func (p parts) linkLawName() string {
	if p.laws == nil || p.laws.link == noLaw {
		return ""
	}
	return p.laws.laws[p.laws.link].Name
}

// rebuild replaces the structure's units and laws.
func (s *Structure) rebuild(units []unitSpec, laws []Law, linkLaw string) {
	s.parts = assemble(units, laws, linkLaw)
	s.classify()
}
