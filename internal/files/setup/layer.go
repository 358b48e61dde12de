package setup

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"snapscope/truss"
)

// Layer is a partial setup, as flags, a file or a step of a lesson give it. Its
// empty fields change nothing.
type Layer struct {
	Preset    Preset
	Values    map[*Parameter]float64
	Links     Links
	Potential truss.Potential
	Criterion truss.Criterion
	View      View
	Scatter   []ScatterEntry

	Units   []UnitSpec // they form a chain, unless Links says otherwise
	Laws    []Law      // each replaces any law of its name
	LinkLaw string
	SI      *bool
	Springs Springs // if Links is Listed or Series
	Legs    *Legs   // an empty list takes the drive away
}

// Set gives a parameter a value.
func (l *Layer) Set(p *Parameter, value float64) {
	if l.Values == nil {
		l.Values = map[*Parameter]float64{}
	}
	l.Values[p.original()] = value
}

// Gives reports whether the layer sets a parameter.
func (l Layer) Gives(p *Parameter) bool {
	_, given := l.Values[p]
	return given
}

// Parameters returns those that the layer sets, in the order of the table.
func (l Layer) Parameters() []*Parameter {
	return slices.SortedFunc(maps.Keys(l.Values), inTableOrder)
}

func inTableOrder(a, b *Parameter) int {
	return cmp.Or(a.rank-b.rank, a.Of-b.Of, strings.Compare(a.Name, b.Name))
}

// settings returns the layer's values of the parameters that meet a condition.
func (l Layer) settings(meets func(*Parameter) bool) (settings []Setting) {
	for p, value := range l.Values {
		if meets(p) {
			settings = append(settings, Setting{p, value})
		}
	}
	return settings
}

// Over returns base with the layer's values, but not its preset. Where the layer's units turn trusses
// into a rig or back, the numbers of base mean nothing, and those of the new kind take their place.
func (l Layer) Over(base Setup) Setup {
	s := l.StructureOver(base)
	if l.Units != nil && s.rig != base.rig {
		s.takeDefaults()
	}
	if l.Legs != nil {
		s.setLegs(*l.Legs)
	}
	s.store(l.settings(func(p *Parameter) bool { return p.place == ofWhole }))
	s.Potential = cmp.Or(l.Potential, s.Potential)
	s.Criterion = cmp.Or(l.Criterion, s.Criterion)
	if l.Scatter != nil {
		s.Scatter = s.Scatter.With(l.Scatter...)
	}
	if l.SI != nil {
		s.SI = *l.SI
	}
	s.settle()
	return s
}

// StructureOver lays over s all that decides whether it is a rig, and its scales.
func (l Layer) StructureOver(s Setup) Setup {
	laws, link := l.lawsOver(s.Structure)
	switch {
	case l.Units != nil:
		if AllTrusses(l.Units) && s.lawUnits {
			s.Delta0 = truss.Paper().Delta0
			s.deltaEnd = 0
			s.hasEnd = false
		}
		s.links = Chain
		s.springs = Springs{}
		s.rebuild(l.Units, laws, link)
	case l.Laws != nil || l.LinkLaw != "":
		s.rebuild(s.units.Slice(), laws, link)
	}
	if l.Links != "" {
		s.springs = l.Springs
	}
	if l.Links != "" && (l.Links != Listed || s.links != Series) { // listed springs leave a stack in series
		s.links = l.Links
	}
	s.store(l.settings(func(p *Parameter) bool { return p.place != ofWhole || p == Delta0 || p == DeltaEnd }))
	s.classify()
	return s
}

// lawsOver returns the layer's laws with those of base that stay, and the name of the links' law.
func (l Layer) lawsOver(base Structure) (laws []Law, link string) {
	link = l.LinkLaw
	if l.Units == nil {
		link = cmp.Or(link, base.linkLaw)
	}
	for _, old := range base.Laws() {
		used := old.Name == link || slices.ContainsFunc(l.Units, func(u UnitSpec) bool { return u.Law == old.Name })
		if !slices.ContainsFunc(l.Laws, named(old.Name)) && (used || l.Units == nil) {
			laws = append(laws, old)
		}
	}
	return append(laws, l.Laws...), link
}

// takeDefaults gives s the numbers and the choices of its kind, and no drive.
func (s *Setup) takeDefaults() {
	paper := truss.Paper()
	s.K12 = paper.K12
	s.Damping = paper.Damping
	s.Rate = paper.Rate
	s.Potential = Potentials[0]
	s.Criterion = Criteria[0]
	s.SI = false
	s.setLegs(Legs{})
	if s.rig {
		s.K12 = s.chosen(K12)
		s.Damping = s.chosen(Damping)
		s.Rate = s.chosen(Rate)
		s.Criterion = truss.Zero
	}
}
