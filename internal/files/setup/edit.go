package setup

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"snapscope/truss"
)

// Links names how the units are joined.
type Links string

// The links. Listed is no choice: it stands for springs that a file lists one by one.
const (
	Chain  Links = "chain"
	Ring   Links = "ring"
	All    Links = "all"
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
	case s.springs.len() > truss.MaxSprings:
		return errTooManySprings
	}
	return nil
}

var errTooManySprings = fmt.Errorf("too many springs; an assembly has at most %d", truss.MaxSprings)

// edited returns next if it is within the limits, and otherwise s with the reason.
func (s Setup) edited(next Setup) (Setup, error) {
	if err := next.checkSize(); err != nil {
		return s, err
	}
	return next, nil
}

// WithLinks returns s with one of the [LinkChoices] in place of its springs.
func (s Setup) WithLinks(links Links) (Setup, error) {
	next := s
	next.links, next.springs = links, ""
	return s.edited(next)
}

// WithCopyOfUnit returns s with a copy of unit i, counted from 0, right after it. Among listed springs
// the copy gets one of its own, to the original.
func (s Setup) WithCopyOfUnit(i int) (Setup, error) {
	next := s
	next.units = s.units[:(i+1)*rowBytes] + s.units[i*rowBytes:]
	if s.links == Listed {
		springs := renumbered(s.Springs(), i, 1)
		next.springs = packAll(append(springs, truss.Spring{Between: [2]int{i, i + 1}, Weight: 1}), springRow)
	}
	return s.edited(next)
}

// WithoutUnit returns s less unit i, counted from 0, and less its listed springs. Unit 1 sets the units of
// stiffness and time, so when it goes every number is converted, and what is left behaves as it did.
func (s Setup) WithoutUnit(i int) (Setup, error) {
	if s.Units() == 1 {
		return s, errors.New("an assembly needs at least 1 unit")
	}
	next := s
	next.units = s.units[:i*rowBytes] + s.units[(i+1)*rowBytes:]
	if s.links == Listed {
		springs := slices.DeleteFunc(s.Springs(), func(spring truss.Spring) bool {
			return slices.Contains(spring.Between[:], i)
		})
		next.springs = packAll(renumbered(springs, i, -1), springRow)
	}
	if next.Unit(0).Ks == 1 {
		return next, nil
	}
	next, err := next.relativeToFirstUnit()
	if err != nil {
		return s, fmt.Errorf("relative to the next unit, %w", err)
	}
	return next, nil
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
	tidy := func(value float64) float64 { return Round(value, exactDigits) }
	units, legs := s.Assembly().Units, unpackAll(s.legs, row.leg)
	for i, u := range units {
		units[i].Ks, units[i].Kt = tidy(u.Ks/k), tidy(u.Kt/k)
	}
	for i, leg := range legs {
		legs[i].Hold = min(tidy(leg.Hold*clock), Hold.Max)
	}
	s.units, s.legs = packAll(units, unitRow), packAll(legs, legRow)
	s.K12, s.Damping, s.Rate = tidy(s.K12/k), tidy(s.Damping/clock), tidy(s.Rate/clock)
	s.Hold = tidy(s.Hold * clock)
	if s.Physical() {
		s.Scale.K1s = min(max(tidy(s.Scale.K1s*k), minScale), maxScale)
	}
	for _, p := range s.Parameters() {
		if p == Turn {
			continue // it is a length, and may be absent
		}
		if err := p.Check(p.Get(s)); err != nil {
			return s, err
		}
	}
	return s, nil
}
