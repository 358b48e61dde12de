package study

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"snapscope/internal/files/setup"
	"snapscope/internal/numeric/float"
)

// Kind is the type of a field's value.
type Kind uint8

// The kinds. All but the first hold their value as text.
const (
	NumberKind Kind = iota
	TextKind
	BoolKind
	OrderKind   // as in 2>1+3
	StateKind   // as in udu
	PathwayKind // as in ABD
)

// Field is one named value of a record. Its zero value does not exist.
type Field struct {
	Name   string
	Text   string
	Number float64
	Kind   Kind
	Exists bool

	Spec      *Spec            // of a field that comes from a [Table]
	Unit      int              // that it tells of, from 1; 0 for the whole assembly
	Parameter *setup.Parameter // whose value it is, if any
}

// Label names a field of a [Table] in running text.
func (f Field) Label() string {
	if f.Unit > 0 {
		return fmt.Sprintf("%s of unit %d", f.Spec.Label, f.Unit)
	}
	return f.Spec.Label
}

// Number returns a field that exists if exists says so and the value is finite.
func Number(name string, value float64, exists bool) Field {
	if value == 0 {
		value = 0 // never −0
	}
	return Field{Name: name, Number: value, Exists: exists && float.IsFinite(value)}
}

// Text returns a field of a kind that holds text. It exists unless that is empty.
func Text[T ~string](name string, kind Kind, value T) Field {
	return Field{Name: name, Kind: kind, Text: string(value), Exists: value != ""}
}

// Bool returns a field that is true or false, if it exists.
func Bool(name string, value, exists bool) Field {
	return Field{Name: name, Kind: BoolKind, Text: strconv.FormatBool(value), Exists: exists}
}

// Record is one flat row of results.
type Record []Field

// Get returns the field with a name, and whether the record has one.
func (r Record) Get(name string) (Field, bool) {
	for _, f := range r {
		if f.Name == name {
			return f, true
		}
	}
	return Field{}, false
}

// UnitField returns the name of a field of the unit with an index from 0. The pattern has # for its number.
func UnitField(pattern string, unit int) string {
	before, after, _ := strings.Cut(pattern, "#")
	return before + strconv.Itoa(unit+1) + after
}

// ParameterField returns the value of a parameter, under its name.
func ParameterField(p *setup.Parameter, at setup.Setup) Field {
	f := Number(p.Name, p.Get(at), true)
	f.Parameter = p
	return f
}

// Distinguish renames each field of a law's parameter whose name another field of the record has too. It
// gets the parameter's full name, LAW.KEY, which flags and files take as well. So a result may have any
// name, and no setup has to avoid it.
func (r Record) Distinguish(at setup.Setup) {
	for i, f := range r {
		if f.Parameter == nil || f.Parameter.HasFlag() || f.Parameter.Of > 0 {
			continue
		}
		named := func(other Field) bool { return other.Name == f.Name && other.Parameter != f.Parameter }
		if !slices.ContainsFunc(r, named) {
			continue
		}
		for _, law := range at.Laws() {
			if p, _ := at.Lookup(law.Name + "." + f.Parameter.Name); p == f.Parameter {
				r[i].Name = law.Name + "." + f.Name
			}
		}
	}
}
