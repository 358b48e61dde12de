package setup

import (
	"slices"

	"snapscope/internal/cache/frozen"
	"snapscope/truss"
)

// lawWith returns the law that has a parameter of a law.
func (s Structure) lawWith(p *Parameter) (Law, bool) {
	if p.Of > s.Units() {
		return Law{}, false
	}
	if p.Of > 0 {
		law := s.lawOf(p.Of - 1)
		return law, law.builtIn() == p.builtIn && law.has(p.key)
	}
	for _, law := range s.laws.All() {
		if law.has(p.key) && (p.law == law.Name || p.law == "" && s.Uses(law.Name)) {
			return law, true
		}
	}
	return Law{}, false
}

// Get returns the parameter's value in s, or 0 if s lacks it.
func (p *Parameter) Get(s Setup) float64 {
	switch {
	case p.original() == DeltaEnd:
		return s.DeltaEnd()
	case p.place == ofWhole:
		return *p.within(&s)
	case p.Of > s.Units():
		return 0
	case p.place == ofMount:
		return s.units.At(p.Of - 1).Mount[p.column]
	}
	switch law, found := s.lawWith(p); {
	case !found:
		return 0
	case p.Of > 0:
		return law.Value(s.units.At(p.Of-1).Own, p.key)
	default:
		return law.Value(Values{}, p.key)
	}
}

// within finds a parameter of the whole assembly. A function in the table would move s to the heap.
func (p *Parameter) within(s *Setup) *float64 {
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

// Setting is a value for a parameter.
type Setting struct {
	Parameter *Parameter
	Value     float64
}

// Set changes the parameter's value in s, unless s lacks it.
func (p *Parameter) Set(s *Setup, value float64) { s.Set(Setting{p, value}) }

// Set changes those of some parameters that the setup has. It copies the units once for all of them.
func (s *Setup) Set(settings ...Setting) {
	s.store(s.withTwins(settings))
	for _, setting := range settings {
		if p := setting.Parameter.original(); p == DeltaEnd || p.place == ofMount {
			s.settle()
			return
		}
	}
}

// withTwins adds the same value for each [Key.Twin].
func (s Structure) withTwins(settings []Setting) []Setting {
	all := slices.Clip(settings)
	for _, setting := range settings {
		p := setting.Parameter
		if !p.OfLaw() {
			continue
		}
		if law, found := s.lawWith(p); found && law.Key(p.key).Twin != "" {
			all = append(all, Setting{lawParameter(p.law, law.Key(p.key).Twin, p.Of), setting.Value})
		}
	}
	return all
}

// store is Set without twins or [Setup.settle].
func (s *Setup) store(settings []Setting) {
	var units []UnitSpec
	for _, setting := range settings {
		p, value := setting.Parameter.original(), setting.Value
		if value == 0 {
			value = 0 // a frozen −0 would stand for every later 0
		}
		switch {
		case p.place == ofWhole:
			s.storeWhole(p, value)
		case s.Has(p) != nil:
		case p.Of == 0:
			law, _ := s.lawWith(p)
			law.Values = law.Values.With(p.key, value)
			s.replaceLaw(law)
		default:
			if units == nil {
				units = s.units.Slice()
			}
			if u := &units[p.Of-1]; p.place == ofMount {
				u.Mount[p.column] = value
				s.listsMounts = true
			} else {
				u.Own = u.Own.With(p.key, value)
			}
		}
	}
	if units != nil {
		s.units = frozen.Of(units...)
	}
}

func (s *Setup) storeWhole(p *Parameter, value float64) {
	*p.within(s) = value
	switch p {
	case DeltaEnd:
		s.hasEnd = true
	case Turn:
		s.turnsAtZero = value == 0 && s.rig
		s.legs = Legs{}
	case Hold:
		s.legs = Legs{}
	}
}

// replaceLaw puts a law in the place of the one with its name, which must have the same keys.
func (s *Structure) replaceLaw(law Law) {
	laws := s.Laws()
	laws[s.laws.IndexFunc(named(law.Name))] = law
	s.laws = frozen.Of(laws...)
}

// settle brings what follows from the structure up to date.
func (s *Setup) settle() {
	s.classify()
	if s.rig {
		s.Potential = truss.Exact
	}
}

// inherited reports whether p has, for want of its own value, its law's or the default.
func (p *Parameter) inherited(s Structure) bool {
	if !p.OfLaw() {
		return false
	}
	law, found := s.lawWith(p)
	if !found {
		return p.Of > 0
	}
	values := law.Values
	if p.Of > 0 {
		values = s.ownOf(p)
	}
	_, given := values.Get(p.key)
	return !given
}

// Implied reports whether a parameter goes without saying: it has its law's value, or the default.
func (p *Parameter) Implied(s Setup) bool {
	if p.place == ofMount && p.Of <= s.Units() {
		return p.Get(s) == s.lawOf(p.Of - 1).NewUnit().Mount[p.column]
	}
	return p.inherited(s.Structure)
}
