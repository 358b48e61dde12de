package study

import (
	"math"
	"strconv"
	"strings"
)

// Kind is the type of a field's value.
type Kind uint8

// The kinds. All but the first hold their value as text.
const (
	NumberKind Kind = iota
	TextKind
	BoolKind
	OrderKind // as in 2>1+3
	StateKind // as in udu
)

// Field is one named value of a record. Its zero value does not exist.
type Field struct {
	Name   string
	Text   string
	Number float64
	Unit   int // that it tells of, from 1; 0 for the whole assembly
	Kind   Kind
	Exists bool
	Input  bool // it repeats the setup
}

// Number returns a field that exists if exists says so and the value is finite.
func Number(name string, value float64, exists bool) Field {
	if value == 0 {
		value = 0 // never −0
	}
	return Field{Name: name, Number: value, Exists: exists && !math.IsNaN(value) && !math.IsInf(value, 0)}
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

func (r *Record) add(fields ...Field) { *r = append(*r, fields...) }

func (r *Record) addOf(unit int, pattern string, value float64, exists bool) {
	f := Number(UnitField(pattern, unit), value, exists)
	f.Unit = unit + 1
	r.add(f)
}
