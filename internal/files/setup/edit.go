package setup

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"snapscope/internal/cache/frozen"
	"snapscope/internal/files/numeral"
	"snapscope/truss"
)

// Links names how the units are joined.
type Links string

// The links. Listed is no choice: it stands for springs that a file lists one by one.
const (
	Chain  Links = "chain"
	Ring   Links = "ring"
	All    Links = "all"
	Series Links = "series" // each unit stands on the one before, and has no springs but those listed
	Listed Links = "listed"
)

// checkSize tells whether the structure is within the limits, without making its springs.
func (s Structure) checkSize() error {
	n := s.Units()
	switch pairs := n * (n - 1) / 2; {
	case n > truss.MaxUnits:
		return fmt.Errorf("an assembly has at most %d units", truss.MaxUnits)
	case s.links == All && pairs > truss.MaxSprings:
		return fmt.Errorf("joining all of %d units takes %d springs; an assembly has at most %d",
			n, pairs, truss.MaxSprings)
	case s.springs.Len() > truss.MaxSprings:
		return ErrTooManySprings
	}
	continuous := 0
	for i := 0; n > truss.MaxArches && i < n; i++ {
		if s.lawOf(i).Source.Kind().Continuous {
			continuous++
		}
	}
	if continuous > truss.MaxArches {
		return fmt.Errorf("%d units are arches; a rig has at most %d", continuous, truss.MaxArches)
	}
	return nil
}

// ErrTooManySprings reports links beyond [truss.MaxSprings].
var ErrTooManySprings = fmt.Errorf("too many springs; an assembly has at most %d", truss.MaxSprings)

// edited returns next if it is within the limits, and otherwise s with the reason.
func (s Setup) edited(next Setup) (Setup, error) {
	next.settle()
	if s.rig && !next.rig {
		if err := next.checkValues(); err != nil {
			return s, fmt.Errorf("for trusses between walls, %w", err)
		}
	}
	if err := next.checkSize(); err != nil {
		return s, err
	}
	return next, nil
}

// WithLinks returns s with one of the [AllLinks] in place of its springs.
func (s Setup) WithLinks(links Links) (Setup, error) {
	next := s
	next.links = links
	next.springs = Springs{}
	return s.edited(next)
}

// WithUnitAfter returns s with one more unit after unit i, counted from 0. It is like that one, but snaps a
// little later than any other that is like it, since equal units tie. Among listed springs it gets one of
// its own, to unit i. The end of a stack keeps its grip and its load, and the range grows with the stack.
func (s Setup) WithUnitAfter(i int) (Setup, error) {
	next := s
	units := s.units.Slice()
	added := s.variantOf(i)
	if s.links == Series {
		units[i].Mount[GripColumn] = 0
		units[i].Mount[LoadColumn] = 0
		next.stretchRange(len(units) + 1)
	}
	next.rebuild(slices.Insert(units, i+1, added), s.Laws(), s.linkLaw)
	springs := renumbered(s.springs.Slice(), i, 1)
	if s.links == Listed {
		springs = append(springs, truss.Spring{Between: [2]int{i, i + 1}, Weight: 1})
	}
	next.springs = frozen.Of(springs...)
	return s.edited(next)
}

// The steps from a unit to one that is added. Either moves its fold by about as much as a moderate rate
// delays a snap, so that the rate can still change the order.
const (
	torsionStep = 0.96 // a truss with softer torsion holds on for longer
	lawStep     = 1.03
)

// variantOf returns unit i, changed by steps until no unit equals it: in the torsion of a truss, or in the
// first parameter of a law that scatters and is not 0.
func (s Structure) variantOf(i int) UnitSpec {
	added, law := s.units.At(i), s.lawOf(i)
	key, step := law.Key(torsionKey), torsionStep
	size := func(u UnitSpec) float64 { return u.Truss().Kt / u.Truss().Ks }
	if !law.builtIn() {
		k := slices.IndexFunc(law.Keys(), func(key Key) bool { return !key.Exact && law.Value(added.Own, key.Name) != 0 })
		if k < 0 {
			return added
		}
		key, step = &law.Keys()[k], lawStep
		size = func(u UnitSpec) float64 { return law.Value(u.Own, key.Name) }
	}
	factor := step
	for taken := true; taken; {
		taken = false
		for _, u := range s.units.All() {
			if u.Law == added.Law && math.Abs(size(u)/size(added)/factor-1) < math.Abs(step-1)/2 {
				factor *= step
				taken = true
			}
		}
	}
	added.Own = added.Own.With(key.Name, key.clamp(numeral.Round(law.Value(added.Own, key.Name)*factor, addedDigits)))
	return added
}

// addedDigits keep a step to within a tenth of itself.
const addedDigits = 4

// stretchRange gives a stack that is pulled by a grip the same stroke for each of a new number of units.
func (s *Setup) stretchRange(units int) {
	if s.gripped && s.hasEnd && (units > s.Units() || !s.HasDrive()) {
		s.deltaEnd = min(numeral.Round(s.Delta0+s.span()*float64(units)/float64(s.Units()), numeral.ExactDigits), MaxScale)
	}
}

// WithoutUnit returns s less unit i, counted from 0, and less its listed springs. In a stack, the unit below
// takes over its grip and its load. Of trusses, unit 1 sets the units of stiffness and time, so when it goes
// every number is converted, and what is left behaves as it did.
func (s Setup) WithoutUnit(i int) (Setup, error) {
	if s.Units() == 1 {
		return s, errors.New("an assembly needs at least 1 unit")
	}
	next := s
	units := s.units.Slice()
	gone := units[i].Mount
	units = slices.Delete(units, i, i+1)
	if s.links == Series {
		units[max(i-1, 0)].Mount[GripColumn] += gone[GripColumn]
		units[max(i-1, 0)].Mount[LoadColumn] += gone[LoadColumn]
		next.stretchRange(len(units))
	}
	springs := slices.DeleteFunc(s.springs.Slice(), func(spring truss.Spring) bool {
		return slices.Contains(spring.Between[:], i)
	})
	next.springs = frozen.Of(renumbered(springs, i, -1)...)
	next.rebuild(units, s.Laws(), s.linkLaw)
	if AllTrusses(units) && next.Unit(0).Ks != 1 {
		converted, err := next.relativeToFirstUnit()
		if err != nil {
			return s, fmt.Errorf("relative to the next unit, %w", err)
		}
		next = converted
	}
	return s.edited(next)
}

// renumbered shifts the springs' ends that lie after a unit.
func renumbered(springs []truss.Spring, after, shift int) []truss.Spring {
	for k := range springs {
		for end, unit := range springs[k].Between {
			if unit > after {
				springs[k].Between[end] += shift
			}
		}
	}
	return springs
}

// relativeToFirstUnit divides every stiffness by k, the first unit's Ks. The unit of time, √(m/k1s),
// then shrinks by √k.
func (s Setup) relativeToFirstUnit() (Setup, error) {
	k := s.Unit(0).Ks
	clock := math.Sqrt(k)
	tidy := func(value float64) float64 { return numeral.Round(value, numeral.ExactDigits) }
	units := s.units.Slice()
	for i := range units {
		u := &units[i]
		t := u.Truss()
		u.Own = u.Own.With(stretchKey, tidy(t.Ks/k)).With(torsionKey, tidy(t.Kt/k))
		u.Mount[LoadColumn] = tidy(u.Mount[LoadColumn] / k)
	}
	s.rebuild(units, s.Laws(), s.linkLaw)
	legs := s.legs.Slice()
	for i, leg := range legs {
		legs[i].Hold = min(tidy(leg.Hold*clock), Hold.Max)
	}
	s.legs = frozen.Of(legs...)
	s.K12 = tidy(s.K12 / k)
	s.Damping = tidy(s.Damping / clock)
	s.Rate = tidy(s.Rate / clock)
	s.Hold = tidy(s.Hold * clock)
	if s.Physical() {
		s.Scale.K1s = min(max(tidy(s.Scale.K1s*k), MinScale), MaxScale)
	}
	return s, s.checkValues()
}

// checkValues names the first parameter that is out of range.
func (s Setup) checkValues() error {
	for _, p := range s.Parameters() {
		if p == Turn && !s.Pulsed() {
			continue
		}
		if err := p.In(s).Check(p.Get(s)); err != nil {
			return err
		}
	}
	return nil
}
