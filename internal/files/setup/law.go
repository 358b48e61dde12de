package setup

import (
	"fmt"
	"slices"
	"strings"

	"snapscope/truss"
)

// Law is a [law.NAME] table. Its slices are shared, and must not be changed.
type Law struct {
	Name   string
	Range  [2]float64 // zero if a link's law has none
	Middle *float64   // nil if it follows from the force
	Start  float64
	Keys   []string  // the names of its parameters
	Values []float64 // the law's own value of each

	source lawSource
}

// lawSource is where a law's force comes from: a formula, or measurements. It never changes.
type lawSource interface {
	// bind returns the force law for one value of each of the law's Keys.
	bind(l Law, values []float64) truss.ForceLaw
	// write adds the keys from which the same source is read back.
	write(w *writer)
	// identity returns a text that only equal sources share.
	identity() string
}

// column returns the index of a parameter among the keys, or -1. Case counts only where it must.
func (l Law) column(key string) int {
	if i := slices.Index(l.Keys, key); i >= 0 {
		return i
	}
	return slices.IndexFunc(l.Keys, func(own string) bool { return strings.EqualFold(own, key) })
}

// Force returns the law at its own values.
func (l Law) Force() truss.ForceLaw { return l.source.bind(l, l.Values) }

func findLaw(laws []Law, name string) int {
	return slices.IndexFunc(laws, func(l Law) bool { return l.Name == name })
}

// lawSet holds the laws of a structure, less their values. Equal sets have one address.
type lawSet struct {
	laws    []Law
	offsets []int // of each law's values among those of the structure
	used    []bool
	link    int // the index of the law of the links, or noLaw
	widest  int // the most parameters that a law has

	parameters [][]*Parameter // each law's own
}

// noLaw stands for the paper's truss, or for plain springs.
const noLaw = -1

var lawSets interned[lawSet]

func newLawSet(laws []Law, used []bool, link int) *lawSet {
	if len(laws) == 0 {
		return nil
	}
	identity := fmt.Appendln(nil, link, used)
	for _, l := range laws {
		identity = fmt.Appendf(identity, "%q %q %q %v %v", l.Name, l.source.identity(), l.Keys, l.Range, l.Start)
		if l.Middle != nil {
			identity = fmt.Appendf(identity, " %v", *l.Middle)
		}
	}
	return lawSets.get(string(identity), func() *lawSet {
		set := &lawSet{laws: slices.Clone(laws), used: used, link: link}
		offset := 0
		for i, l := range laws {
			set.laws[i].Values = nil
			set.offsets = append(set.offsets, offset)
			set.widest = max(set.widest, len(l.Keys))
			offset += len(l.Keys)
		}
		set.nameParameters()
		return set
	})
}

// nameParameters gives a parameter its law's name too, as in dome.strength, if two laws share the key.
func (set *lawSet) nameParameters() {
	owners := map[string]int{}
	for i, l := range set.laws {
		for _, key := range l.Keys {
			if set.used[i] {
				owners[key]++
			}
		}
	}
	set.parameters = make([][]*Parameter, len(set.laws))
	for i, l := range set.laws {
		if !set.used[i] {
			continue
		}
		for _, key := range l.Keys {
			law := ""
			if owners[key] > 1 {
				law = l.Name
			}
			set.parameters[i] = append(set.parameters[i], lawParameter(law, key, 0))
		}
	}
}

// Laws returns the structure's laws, with their own values.
func (s Structure) Laws() []Law {
	if s.laws == nil {
		return nil
	}
	laws := make([]Law, len(s.laws.laws))
	for i := range laws {
		laws[i] = s.law(i)
	}
	return laws
}

func (p parts) law(i int) Law {
	l := p.laws.laws[i]
	for column := range l.Keys {
		l.Values = append(l.Values, p.lawValues.at(p.laws.offsets[i]+column))
	}
	return l
}

// LawOf returns the law of the unit with an index from 0, unless that is the paper's truss.
func (s Structure) LawOf(unit int) (Law, bool) {
	if i := s.lawIndex(unit); i != noLaw {
		return s.law(i), true
	}
	return Law{}, false
}

// LinkLaw returns the law of the springs and grips, unless they are plain springs.
func (s Structure) LinkLaw() (Law, bool) {
	if s.laws == nil || s.laws.link == noLaw {
		return Law{}, false
	}
	return s.law(s.laws.link), true
}
