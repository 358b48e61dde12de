package setup

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"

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

	units   rows  // they form a chain, unless Links says otherwise
	springs rows  // if Links is Listed
	legs    *rows // an empty list takes the drive away
}

// Set gives a parameter a value.
func (l *Layer) Set(p *Parameter, value float64) {
	if l.Values == nil {
		l.Values = map[*Parameter]float64{}
	}
	l.Values[p] = value
}

// parameters returns those that the layer sets, in the order of the table.
func (l Layer) parameters() []*Parameter {
	return slices.SortedFunc(maps.Keys(l.Values), func(a, b *Parameter) int {
		return cmp.Or(a.rank-b.rank, a.Of-b.Of)
	})
}

// Over returns s with the layer's values, but not its preset.
func (l Layer) Over(s Setup) Setup {
	if l.units != "" {
		s.units, s.links, s.springs = l.units, Chain, ""
	}
	if l.Links != "" {
		s.links, s.springs = l.Links, l.springs
	}
	if l.legs != nil {
		s.Turn, s.Hold, s.legs = 0, 0, *l.legs
	}
	for p, value := range l.Values {
		p.Set(&s, value)
	}
	s.Potential, s.Criterion = cmp.Or(l.Potential, s.Potential), cmp.Or(l.Criterion, s.Criterion)
	return s
}

// ErrHoldWithLegs reports a hold that would take the place of legs, with no turn to go with it.
var ErrHoldWithLegs = errors.New("hold belongs to a pulse, and the drive has legs; give turn too, to replace them")

// misfit returns why the layer cannot lie over base, and the key that is to blame.
func (l Layer) misfit(base Setup) (key string, err error) {
	s := l.Over(base)
	for _, p := range l.parameters() {
		if err := s.Has(p); err != nil {
			return p.Name, err
		}
	}
	for _, spring := range unpackAll(l.springs, row.spring) {
		if last := max(spring.Between[0], spring.Between[1]) + 1; last > s.Units() {
			return "spring", fmt.Errorf("a spring ends at unit %d, and the assembly has %s", last, s.Size())
		}
	}
	if _, holds := l.Values[Hold]; holds && base.Legs() > 0 && l.legs == nil && s.Turn == 0 {
		return Hold.Name, ErrHoldWithLegs
	}
	return "links", s.checkSize()
}

// Resolve combines the sources: a flag beats the file, and the file beats the preset. See [Check].
func Resolve(flags Layer, file File) Setup {
	s := flags.Over(file.Over(Default(cmp.Or(flags.Preset, file.Preset))))
	s.Scale = file.Scale
	return s
}

// Check returns an error if flags and a file, each valid alone, do not go together: if one of them sets
// a unit that the other takes away, for instance.
func Check(flags Layer, file File) error {
	preset := Default(cmp.Or(flags.Preset, file.Preset))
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
