package setup

import (
	"slices"

	"snapscope/internal/cache/frozen"
	"snapscope/truss"
)

// Storable returns s as a file can hold it, which is what its [Setup.Layer] opens as.
func (s Setup) Storable() Setup { return s.tidied().withinLimits() }

// Layer returns the layer that gives all of s but its scale, on top of its preset.
func (s Setup) Layer() Layer {
	s = s.Storable()
	preset := Default(s.Preset)
	l := Layer{Preset: s.Preset, Potential: s.Potential, Criterion: s.Criterion, Scatter: s.fittingScatter()}
	if s.Units() != 2 || preset.Units() != 2 || s.listsMounts || preset.rig {
		l.TakeUnits(s.Structure)
	}
	if s.links != Chain {
		l.TakeLinks(s.Structure)
	}
	if s.SI || preset.SI {
		l.SI = &s.SI
	}
	if !s.Pulsed() && (s.HasDrive() || preset.HasDrive()) {
		l.Legs = &s.legs
	}
	for _, p := range s.Parameters() {
		listed := p.place != ofWhole && l.Units != nil
		unused := p == Turn && !s.Pulsed() || p == Hold && s.Hold == 0
		if !listed && !unused {
			l.Set(p, p.Get(s))
		}
	}
	return l
}

// TakeUnits gives the layer the units and the laws of a structure.
func (l *Layer) TakeUnits(s Structure) {
	l.Units = s.units.Slice()
	l.Laws = s.Laws()
	l.LinkLaw = s.linkLaw
}

// TakeLinks gives the layer the links of a structure.
func (l *Layer) TakeLinks(s Structure) {
	l.Links = s.links
	l.Springs = s.springs
}

// FlagsOver returns what flags can do to turn base into s. Units, laws, listed springs and legs are
// beyond them, so [Setup.SameAs] must tell whether that is enough.
func (s Setup) FlagsOver(base Setup) (flags Layer, changed []*Parameter) {
	s = s.tidied()
	flags = Layer{Preset: s.Preset, Potential: s.Potential, Criterion: s.Criterion}
	flags.Scatter = s.Scatter.changesFrom(base.Scatter)
	if s.links != Listed && s.springs.Len() == 0 {
		flags.Links = s.links
	}
	for _, p := range s.Parameters() {
		same := p.Get(s) == p.Get(base) && !p.inherited(base.Structure) || p.inherited(s.Structure)
		if p == Turn {
			same = !s.Pulsed() || same && base.Pulsed()
		}
		if !same && base.Has(p) == nil {
			flags.Set(p, p.Get(s))
			changed = append(changed, p)
		}
	}
	return flags, changed
}

// SameAs reports whether two setups differ at most in their scale, and in stating what is the default.
func (s Setup) SameAs(other Setup) bool {
	other.Scale = s.Scale
	return s.tidied() == other.tidied()
}

// tidied returns s less what has been set to its default, and so needs no newer format.
func (s Setup) tidied() Setup {
	if s.laws.Len() > 0 {
		return s
	}
	if s.listsMounts {
		s.rebuild(s.units.Slice(), nil, "")
	}
	if s.DeltaEnd() == truss.DeltaEnd {
		s.deltaEnd = 0
		s.hasEnd = false
	}
	return s
}

// Moved returns a remark for a setup that is saved with a value moved into its range, or else nothing.
func (s Setup) Moved() string {
	if s.tidied() == s.Storable() {
		return ""
	}
	return " (with what lay outside its range moved to the nearest end)"
}

// withinLimits returns s such that its file will open. Moving the end of a range can leave a drive outside it,
// and taking a grip from trusses narrows all their limits.
func (s Setup) withinLimits() Setup {
	for _, p := range wholeTable {
		if value := p.In(s).clamp(p.Get(s)); value != p.Get(s) && (p != Turn || s.Pulsed()) {
			p.Set(&s, value)
		}
	}
	keys := s.LegKeys()
	legs := s.legs.Slice()
	for i := range legs {
		for _, key := range keys {
			*key.In(&legs[i]) = key.clamp(*key.In(&legs[i]))
		}
	}
	s.legs = frozen.Of(legs...)
	return s
}

// fittingScatter returns the entries whose names the structure has.
func (s Setup) fittingScatter() []ScatterEntry {
	return slices.DeleteFunc(s.Scatter.Entries(), func(e ScatterEntry) bool {
		_, err := s.scattered(e.Name)
		return err != nil
	})
}
