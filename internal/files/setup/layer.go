package setup

import (
	"cmp"
	"fmt"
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

	units   []unitSpec // they form a chain, unless Links says otherwise
	laws    []Law      // each replaces any law of its name
	linkLaw string
	si      *bool
	springs rows  // if Links is Listed or Series
	legs    *rows // an empty list takes the drive away
}

// Set gives a parameter a value.
func (l *Layer) Set(p *Parameter, value float64) {
	if l.Values == nil {
		l.Values = map[*Parameter]float64{}
	}
	l.Values[p.original()] = value
}

func (l Layer) gives(p *Parameter) bool {
	_, given := l.Values[p]
	return given
}

// parameters returns those that the layer sets, in the order of the table.
func (l Layer) parameters() []*Parameter {
	return slices.SortedFunc(maps.Keys(l.Values), func(a, b *Parameter) int {
		return cmp.Or(a.rank-b.rank, a.Of-b.Of, strings.Compare(a.Name, b.Name))
	})
}

// Over returns base with the layer's values, but not its preset. Where the layer's units turn trusses
// into a rig or back, the numbers of base mean nothing, and those of the new kind take their place.
func (l Layer) Over(base Setup) Setup {
	s := l.structureOver(base)
	if l.units != nil && s.rig != base.rig {
		s.takeDefaults()
	}
	if l.legs != nil {
		s.setLegs(*l.legs)
	}
	for p, value := range l.Values {
		if p.place == ofWhole {
			p.store(&s, value)
		}
	}
	s.Potential = cmp.Or(l.Potential, s.Potential)
	s.Criterion = cmp.Or(l.Criterion, s.Criterion)
	if l.Scatter != nil {
		s.Scatter = s.Scatter.With(l.Scatter...)
	}
	if l.si != nil {
		s.SI = *l.si
	}
	s.settle()
	return s
}

// structureOver lays over s all that decides whether it is a rig, and its scales.
func (l Layer) structureOver(s Setup) Setup {
	laws, link := l.lawsOver(s.Structure)
	switch {
	case l.units != nil:
		if allTrusses(l.units) && s.lawUnits {
			s.Delta0 = truss.Paper().Delta0
			s.deltaEnd = 0
			s.hasEnd = false
		}
		s.links = Chain
		s.springs = ""
		s.rebuild(l.units, laws, link)
	case l.laws != nil || l.linkLaw != "":
		s.rebuild(s.specs(), laws, link)
	}
	if l.Links != "" {
		s.springs = l.springs
	}
	if l.Links != "" && (l.Links != Listed || s.links != Series) { // listed springs leave a stack in series
		s.links = l.Links
	}
	for p, value := range l.Values {
		if p.place != ofWhole || p == Delta0 || p == DeltaEnd {
			p.store(&s, value)
		}
	}
	s.classify()
	return s
}

// lawsOver returns the layer's laws with those of base that stay, and the name of the links' law.
func (l Layer) lawsOver(base Structure) (laws []Law, link string) {
	link = l.linkLaw
	if l.units == nil {
		link = cmp.Or(link, base.linkLawName())
	}
	for _, old := range base.Laws() {
		used := old.Name == link || slices.ContainsFunc(l.units, func(u unitSpec) bool { return u.law == old.Name })
		if findLaw(l.laws, old.Name) == noLaw && (used || l.units == nil) {
			laws = append(laws, old)
		}
	}
	return append(laws, l.laws...), link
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
	s.setLegs("")
	if s.rig {
		s.K12 = s.chosen(K12)
		s.Damping = s.chosen(Damping)
		s.Rate = s.chosen(Rate)
		s.Criterion = truss.Zero
	}
}

// Base returns the setup over which flags lie: the file over its preset, or over the one that they name.
func Base(flags Layer, file File) Setup { return file.Over(file.start(flags)) }

func (f File) start(flags Layer) Setup {
	s := Default(cmp.Or(flags.Preset, f.Preset))
	s.Scale = f.Scale
	return s
}

// Resolve combines the sources: a flag beats the file, and the file beats the preset. See [Check].
func Resolve(flags Layer, file File) Setup { return flags.Over(Base(flags, file)) }

// Check returns an error if flags and a file, each valid alone, do not go together: if one of them sets
// a unit that the other takes away, for instance.
func Check(flags Layer, file File) error {
	preset := file.start(flags)
	if _, err := file.misfit(preset); err != nil {
		return fmt.Errorf("the file does not suit the preset %s: %w", preset.Preset, err)
	}
	if _, err := flags.misfit(file.Over(preset)); err != nil {
		return err
	}
	s := Resolve(flags, file)
	for i, step := range file.Steps {
		if _, err := step.misfit(s); err != nil {
			return fmt.Errorf("step %d of the lesson: %w", i+1, err)
		}
	}
	return nil
}
