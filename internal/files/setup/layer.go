package setup

import (
	"cmp"
	"errors"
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
		if allTrusses(l.units) && !allTrusses(s.specs()) {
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

// ErrHoldWithLegs reports a hold that would take the place of legs, with no turn to go with it.
var ErrHoldWithLegs = errors.New("hold belongs to a pulse, and the drive has legs; give turn too, to replace them")

// misfit returns why the layer cannot lie over base, and the key that is to blame.
func (l Layer) misfit(base Setup) (key string, err error) {
	if key, err := l.lawMisfit(base); err != nil {
		return key, err
	}
	s := l.Over(base)
	if key, err := l.rangeMisfit(base, s); err != nil {
		return key, err
	}
	for _, p := range l.parameters() {
		if err := cmp.Or(s.Has(p), p.In(s).Check(l.Values[p])); err != nil {
			return p.Name, err
		}
	}
	for _, e := range l.Scatter {
		if _, err := s.scattered(e.Name); err != nil {
			return "scatter", fmt.Errorf("scatter: %w", err)
		}
	}
	for _, spring := range unpackAll(l.springs, row.spring) {
		if last := max(spring.Between[0], spring.Between[1]) + 1; last > s.Units() {
			return "spring", fmt.Errorf("a spring ends at unit %d, and the assembly has %s", last, s.Size())
		}
	}
	switch {
	case l.gives(Hold) && base.Legs() > 0 && l.legs == nil && !s.Pulsed():
		return Hold.Name, ErrHoldWithLegs
	case l.Potential == truss.Quartic && s.rig:
		return "potential", errors.New("a rig has no quartic form; its potential is always exact")
	case s.SI && s.Physical():
		return "si", errors.New("si says that every number is in SI units already, so [physical] cannot go with it")
	case base.rig && !s.rig:
		if err := s.checkValues(); err != nil {
			return "links", fmt.Errorf("for trusses between walls, %w", err)
		}
	}
	return "links", s.checkSize()
}

// lawMisfit finds a law that is named and missing, or that does not suit its units.
func (l Layer) lawMisfit(base Setup) (key string, err error) {
	laws, link := l.lawsOver(base.Structure)
	if link != "" && findLaw(laws, link) == noLaw {
		return "link_law", unknownLaw(link, laws)
	}
	units := l.units
	if units == nil && l.laws != nil {
		units = base.specs()
	}
	for i, u := range units {
		if err := u.suits(laws); err != nil {
			return "law", fmt.Errorf("unit %d: %w", i+1, err)
		}
	}
	return "", nil
}

func (u unitSpec) suits(laws []Law) error {
	if u.law == "" {
		return nil
	}
	i := findLaw(laws, u.law)
	if i == noLaw {
		return unknownLaw(u.law, laws)
	}
	if laws[i].Range == [2]float64{} {
		return fmt.Errorf("its law %s lacks range, the y that matter, as in range = [-0.5, 2.6]", u.law)
	}
	if err := laws[i].Snaps(); err != nil {
		return err
	}
	for _, key := range slices.Sorted(maps.Keys(u.own)) {
		if laws[i].column(key) < 0 {
			return fmt.Errorf("it sets %s, which its law %s lacks", key, u.law)
		}
	}
	return nil
}

// rangeMisfit finds a range of the control that is missing from s, or does not rise.
func (l Layer) rangeMisfit(base, s Setup) (key string, err error) {
	for _, p := range []*Parameter{Delta0, DeltaEnd} {
		if !l.gives(p) && !allTrusses(l.units) && allTrusses(base.specs()) {
			return "unit", fmt.Errorf("a rig needs delta0 and delta_end, the range of its control, "+
				"above the first table; %s is missing", p.Name)
		}
	}
	if !s.rig || s.Delta0 < s.DeltaEnd() {
		return "", nil
	}
	key = Delta0.Name
	if l.gives(DeltaEnd) {
		key = DeltaEnd.Name
	}
	return key, fmt.Errorf("delta0 = %s must be below delta_end = %s", Format(s.Delta0), Format(s.DeltaEnd()))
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
