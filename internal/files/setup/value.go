package setup

import (
	"math"
	"slices"

	"snapscope/truss"
)

// locate returns the law that has the parameter, or noLaw, and the index among its keys.
func (p *Parameter) locate(in parts) (law, column int) {
	if in.laws == nil {
		return noLaw, 0
	}
	for i, l := range in.laws.laws {
		mine := p.law == l.Name || p.law == "" && in.laws.used[i]
		if p.Of > 0 {
			mine = i == in.lawIndex(p.Of-1)
		}
		if mine && slices.Contains(l.Keys, p.key) {
			return i, slices.Index(l.Keys, p.key)
		}
	}
	return noLaw, 0
}

// Get returns the parameter's value in s, or 0 if s lacks it.
func (p *Parameter) Get(s Setup) float64 {
	switch {
	case p.original() == DeltaEnd:
		return s.DeltaEnd()
	case p.place == ofWhole:
		return *p.field(&s)
	case p.Of > s.Units():
		return 0
	case p.place == ofTruss:
		return s.units.number(p.Of-1, p.column)
	case p.place == ofMount:
		return s.mountOf(p.Of - 1)[p.column]
	}
	switch law, column := p.locate(s.parts); {
	case law == noLaw:
		return 0
	case p.Of > 0:
		return s.lawValue(p.Of-1, column)
	default:
		return s.lawValues.at(s.laws.offsets[law] + column)
	}
}

// field finds a parameter of the whole assembly. A function in the table would move s to the heap.
func (p *Parameter) field(s *Setup) *float64 {
	switch p.original() {
	case K12:
		return &s.K12
	case Delta0:
		return &s.Delta0
	case DeltaEnd:
		return &s.deltaEnd
	case Damping:
		return &s.Damping
	case Rate:
		return &s.Rate
	case Turn:
		return &s.Turn
	default:
		return &s.Hold
	}
}

// Set changes the parameter's value in s, unless s lacks it.
func (p *Parameter) Set(s *Setup, value float64) {
	p = p.original()
	p.store(s, value)
	if p == DeltaEnd || p.place == ofMount {
		s.settle()
	}
}

// store is Set without [Setup.settle].
func (p *Parameter) store(s *Setup, value float64) {
	if s.Has(p) != nil {
		return
	}
	switch p.place {
	case ofWhole:
		*p.field(s) = value
	case ofTruss:
		s.units = s.units.with(p.Of-1, p.column, value)
	case ofMount:
		s.setMount(p.Of-1, p.column, value)
	case ofLaw:
		if law, column := p.locate(s.parts); p.Of > 0 {
			s.unitLaws = s.unitLaws.with(s.ownCell(p.Of-1, column), value)
		} else {
			s.lawValues = s.lawValues.with(s.laws.offsets[law]+column, value)
		}
	}
	switch p {
	case DeltaEnd:
		s.hasEnd = true
	case Turn:
		s.turnsAtZero = value == 0 && s.rig
		s.legs = ""
	case Hold:
		s.legs = ""
	}
}

// settle brings what follows from the structure up to date.
func (s *Setup) settle() {
	s.classify()
	if s.rig {
		s.Potential = truss.Exact
	}
}

// overridden reports whether p is a parameter of a law that its unit sets for itself in s.
func (p *Parameter) overridden(s Setup) bool {
	if p.place != ofLaw || p.Of == 0 || s.Has(p) != nil {
		return false
	}
	_, column := p.locate(s.parts)
	return !math.IsNaN(s.unitLaws.at(s.ownCell(p.Of-1, column)))
}

// Implied reports whether a unit's parameter goes without saying: it has its law's value, or the default.
func (p *Parameter) Implied(s Setup) bool {
	if p.place == ofMount {
		return p.Get(s) == usualMount[p.column]
	}
	return p.place == ofLaw && p.Of != 0 && !p.overridden(s)
}
