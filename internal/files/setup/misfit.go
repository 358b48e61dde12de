package setup

import (
	"cmp"
	"errors"
	"fmt"

	"snapscope/internal/files/numeral"
	"snapscope/truss"
)

// ErrHoldWithLegs reports a hold that would take the place of legs, with no turn to go with it.
var ErrHoldWithLegs = errors.New("hold belongs to a pulse, and the drive has legs; give turn too, to replace them")

// Misfit returns why the layer cannot lie over base, and the key that is to blame.
func (l Layer) Misfit(base Setup) (key string, err error) {
	if key, err := l.LawMisfit(base); err != nil {
		return key, err
	}
	s := l.Over(base)
	if key, err := l.RangeMisfit(base, s); err != nil {
		return key, err
	}
	for _, p := range l.Parameters() {
		if err := cmp.Or(s.Has(p), p.In(s).Check(l.Values[p])); err != nil {
			return p.Name, err
		}
	}
	for _, e := range l.Scatter {
		if _, err := s.scattered(e.Name); err != nil {
			return "scatter", fmt.Errorf("scatter: %w", err)
		}
	}
	for _, spring := range l.Springs.Slice() {
		if last := max(spring.Between[0], spring.Between[1]) + 1; last > s.Units() {
			return "spring", fmt.Errorf("a spring ends at unit %d, and the assembly has %s", last, s.Size())
		}
	}
	switch {
	case l.Gives(Hold) && base.Legs() > 0 && l.Legs == nil && !s.Pulsed():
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

// LawMisfit finds a law that is named and missing, or that does not suit its units.
func (l Layer) LawMisfit(base Setup) (key string, err error) {
	laws, link := l.lawsOver(base.Structure)
	if link != "" {
		law, err := ChooseLaw(laws, link)
		if err == nil && law.Source.Kind().Continuous {
			err = fmt.Errorf("the law %s has a shape and a mass of its own, so only a unit can have it", law.Name)
		}
		if err != nil {
			return "link_law", err
		}
	}
	units := l.Units
	if units == nil && l.Laws != nil {
		units = base.units.Slice()
	}
	for i, u := range units {
		if u.Law == "" {
			continue
		}
		law, err := ChooseLaw(laws, u.Law)
		if err == nil {
			err = u.Suits(law)
		}
		if err != nil {
			return "law", fmt.Errorf("unit %d: %w", i+1, err)
		}
	}
	return "", nil
}

// RangeMisfit finds a range of the control that is missing from s, or does not rise.
func (l Layer) RangeMisfit(base, s Setup) (key string, err error) {
	for _, p := range []*Parameter{Delta0, DeltaEnd} {
		if !l.Gives(p) && !AllTrusses(l.Units) && !base.lawUnits {
			return "unit", fmt.Errorf("a rig needs delta0 and delta_end, the range of its control, "+
				"above the first table; %s is missing", p.Name)
		}
	}
	if !s.rig || s.Delta0 < s.DeltaEnd() {
		return "", nil
	}
	key = Delta0.Name
	if l.Gives(DeltaEnd) {
		key = DeltaEnd.Name
	}
	return key, fmt.Errorf("delta0 = %s must be below delta_end = %s", numeral.Format(s.Delta0), numeral.Format(s.DeltaEnd()))
}
