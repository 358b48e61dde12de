package setup

import (
	"fmt"
	"strings"

	"snapscope/internal/files/measure"
	"snapscope/internal/files/numeral"
	"snapscope/internal/terminal/safetext"
)

// Assignment is a value for a parameter, as it was typed. Its meaning and its limits depend on the setup.
type Assignment struct {
	Name, Text string
	Source     string // starts its error, as in "--k12 20"
}

// SplitAssignment reads NAME=VALUE.
func SplitAssignment(text string) (Assignment, error) {
	name, value, found := strings.Cut(text, "=")
	if !found {
		return Assignment{}, fmt.Errorf("%q is not of the form NAME=VALUE", safetext.Excerpt(text))
	}
	return Assignment{Name: name, Text: value}, nil
}

// Parser reads and validates a typed value.
type Parser func(text string) (float64, error)

// Parser returns the parameter with a name, and the parser of values that are typed under that name: within
// the setup's limits, and in SI units for a name such as speed_m_s or c.
func (s Setup) Parser(name string) (*Parameter, Parser, error) {
	if p := s.SINamed(name); p != nil {
		switch {
		case s.Physical():
			return p, func(text string) (float64, error) { return p.In(s).ParseIn(p.SI(s.Scale), text) }, nil
		case s.Measures().Stated(p.Dimension) == p.Unit:
			return p, p.In(s).Parse, nil
		}
		return nil, nil, fmt.Errorf("%s is in %s, and the setup's %s is not; use %s, or give the setup a [physical] table",
			safetext.Excerpt(name), p.Unit, p.Name, p.Name)
	}
	p, err := s.Choose(name)
	if err != nil {
		return nil, nil, err
	}
	return p, p.In(s).Parse, nil
}

// SINamed returns the parameter for its [Parameter.SIName] or its key in [physical], if that means nothing else.
func (s Setup) SINamed(name string) *Parameter {
	p, known := s.Lookup(name)
	name = strings.ToLower(strings.TrimSpace(name))
	if known && (name != K12.Physical || !s.Physical() || s.Has(p) == nil) {
		return nil
	}
	candidates := wholeTable
	stem, _, _ := strings.Cut(name, "_")
	if p, known := Lookup(stem); known {
		candidates = append([]*Parameter{p}, wholeTable...)
	}
	for _, p := range candidates {
		if p.Unit != "" && (name == p.Physical || name == p.SIName()) {
			return p
		}
	}
	return nil
}

// SIName names a parameter that has a [Parameter.Unit] with that unit, as in k12_n_m.
func (p *Parameter) SIName() string {
	name := p.Name
	if p.original() == Rate {
		name = p.Physical
	}
	return name + p.Dimension.Suffix()
}

// ParseAssignment reads NAME=VALUE for a parameter of the setup.
func (s Setup) ParseAssignment(text string) (*Parameter, float64, error) {
	typed, err := SplitAssignment(text)
	if err != nil {
		return nil, 0, err
	}
	return s.parse(typed)
}

func (s Setup) parse(a Assignment) (*Parameter, float64, error) {
	p, parse, err := s.Parser(a.Name)
	if err != nil {
		return nil, 0, err
	}
	value, err := parse(a.Text)
	return p, value, err
}

// Assign adds values to a layer that is to lie over base. Of two for one parameter, the later counts.
func (l *Layer) Assign(base Setup, typed ...Assignment) error {
	// A grip or a range may make a rig, and so widen the limits of the other values. So those come first.
	for _, a := range typed {
		p, builtIn := Lookup(a.Name)
		if value, err := numeral.Parse(a.Text); builtIn && err == nil && (p == Delta0 || p.rank >= endRank) {
			l.Set(p, value)
		}
	}
	s := l.Over(base)
	for _, a := range typed { // only now is it known what kind of unit the range may have
		p, _ := Lookup(a.Name)
		if _, spelled, err := measure.Split(a.Text); (spelled != "" || err != nil && s.rig) && (p == Delta0 || p == DeltaEnd) {
			value, err := s.Measures().Parse(a.Text, p.Dimension)
			if err != nil {
				return fmt.Errorf("%s: %w", a.Source, err)
			}
			l.Set(p, value)
			s = l.Over(base)
		}
	}
	if s.rig && s.Delta0 >= s.DeltaEnd() {
		return nil // the layer is a misfit, and no turn has a meaning in it
	}
	for _, a := range typed {
		p, value, err := s.parse(a)
		if err != nil {
			return fmt.Errorf("%s: %w", a.Source, err)
		}
		l.Set(p, value)
	}
	return nil
}
