package study

import (
	"iter"
	"slices"
	"strconv"
	"strings"

	"snapscope/internal/files/measure"
	"snapscope/internal/files/setup"
)

// Spec describes an output field. Records in every format, wishes, goals and the reference page follow it.
type Spec struct {
	Name    string // with # for the number of a unit, if each has one
	Label   string // in running text, after "the"
	Meaning string // a sentence or two for the reference page

	// Heading labels its row in the table for people, and Short, if given, its column beside many units.
	// A field without one is left out there, or told in the command's own words.
	Heading, Short string

	Kind      Kind
	Dimension measure.Dimension
	Symbol    string // of its SI unit in a table for people, if that of the dimension would say too little
	Needs     Need
	SI        bool // it is in SI units

	Diagnostic bool   // it tells how far a result can be trusted, and so cannot be wished for
	InRange    string // for a prediction, the field that tells whether its law is in range
	// TrueBelowZero names, for a field that is true or false, the number that decides it. A wish steers by that.
	TrueBelowZero string

	reword func(*Spec, setup.Setup) // fits the headings to a setup
}

// In returns the description in the words of a setup.
func (s Spec) In(at setup.Setup) Spec {
	if s.reword != nil {
		s.reword(&s, at)
	}
	return s
}

// names reports whether a name is that of the field, for one of so many units, and for which, from 0.
func (s *Spec) names(name string, units int) (unit int, ok bool) {
	before, after, perUnit := strings.Cut(s.Name, "#")
	if !perUnit || !strings.HasPrefix(name, before) {
		return 0, name == s.Name
	}
	number, err := strconv.Atoi(strings.TrimSuffix(name[len(before):], after))
	return number - 1, err == nil && number >= 1 && number <= units && name == UnitField(s.Name, number-1)
}

// Need is a set of conditions under which a record has a field. No sweep can change them, so all its
// records have the same fields.
type Need uint8

// The conditions.
const (
	TwoUnits Need = 1 << iota
	NotTwoUnits
	Scaled // by a [physical] table
	Arches // among the units
)

func needsMet(at *setup.Setup) Need {
	met := NotTwoUnits
	if at.Shows(setup.Plane) {
		met = TwoUnits
	}
	if at.Physical() {
		met |= Scaled
	}
	if at.Shows(setup.Shapes) {
		met |= Arches
	}
	return met
}

// Table lists the fields that a result of type R gives, in the order of output. That order is released,
// so a new field goes at the end.
type Table[R any] struct{ columns []*column[R] }

type column[R any] struct {
	Spec
	perUnit bool
	joined  bool // its fields alternate with those of the column before, unit by unit
	// get leaves the name to the table. Its result is nil if the computation failed.
	get func(at *setup.Setup, result *R, unit int) Field
}

// blank returns the column's field for a unit, without its value.
func (c *column[R]) blank(unit int) Field {
	f := Field{Name: c.Name, Kind: c.Kind, Spec: &c.Spec}
	if c.perUnit {
		f.Name = UnitField(c.Name, unit)
		f.Unit = unit + 1
	}
	return f
}

func (c *column[R]) fill(f *Field, at *setup.Setup, result *R, unit int) {
	value := c.get(at, result, unit)
	f.Number, f.Text, f.Exists = value.Number, value.Text, value.Exists
}

func (t *Table[R]) add(s Spec, get func(result R, unit int) Field) {
	c := &column[R]{Spec: s, perUnit: strings.Contains(s.Name, "#")}
	c.get = func(_ *setup.Setup, result *R, unit int) Field {
		if result == nil {
			return Field{}
		}
		return get(*result, unit)
	}
	t.columns = append(t.columns, c)
}

// Number adds a number, which may not exist.
func (t *Table[R]) Number(s Spec, get func(R) (float64, bool)) {
	t.Numbers(s, func(result R, _ int) (float64, bool) { return get(result) })
}

// Always adds a number that every result has.
func (t *Table[R]) Always(s Spec, get func(R) float64) {
	t.Number(s, func(result R) (float64, bool) { return get(result), true })
}

// Numbers adds a number for each unit.
func (t *Table[R]) Numbers(s Spec, get func(result R, unit int) (float64, bool)) {
	t.add(s, func(result R, unit int) Field {
		value, exists := get(result, unit)
		return Number("", value, exists)
	})
}

// Given adds a number that follows from the setup alone, and so exists even if the computation fails.
func (t *Table[R]) Given(s Spec, get func(setup.Setup) float64) {
	given := func(at *setup.Setup, _ *R, _ int) Field { return Number("", get(*at), true) }
	t.columns = append(t.columns, &column[R]{Spec: s, get: given})
}

// Text adds a text, which exists unless it is empty. Without a Kind it is of [TextKind].
func (t *Table[R]) Text(s Spec, get func(R) string) {
	t.Texts(s, func(result R, _ int) string { return get(result) })
}

// Texts adds a text for each unit.
func (t *Table[R]) Texts(s Spec, get func(result R, unit int) string) {
	if s.Kind == NumberKind {
		s.Kind = TextKind
	}
	t.add(s, func(result R, unit int) Field { return Text("", s.Kind, get(result, unit)) })
}

// Bool adds a field that is true or false, if it exists.
func (t *Table[R]) Bool(s Spec, get func(R) (value, exists bool)) {
	s.Kind = BoolKind
	t.add(s, func(result R, _ int) Field {
		value, exists := get(result)
		return Bool("", value, exists)
	})
}

func (t *Table[R]) index(name string) int {
	return slices.IndexFunc(t.columns, func(c *column[R]) bool { return c.Name == name })
}

// Twins adds, for a [Scaled] setup, the named numbers again in SI units.
func (t *Table[R]) Twins(names ...string) {
	for _, name := range names {
		base := t.columns[t.index(name)]
		twin := &column[R]{Spec: base.Spec, perUnit: base.perUnit}
		twin.Name = TwinName(name, base.Dimension)
		twin.Needs |= Scaled
		twin.SI = true
		twin.reword = nil
		for _, words := range []*string{&twin.Label, &twin.Heading, &twin.Short} {
			if *words != "" {
				*words += " (" + base.Dimension.Unit() + ")"
			}
		}
		twin.get = func(at *setup.Setup, result *R, unit int) Field {
			f := base.get(at, result, unit)
			return Number("", f.Number*base.Dimension.Size(at.Scale), f.Exists)
		}
		t.columns = append(t.columns, twin)
	}
}

// TwinName returns the name of a field's twin in SI units, where a rate is called a speed.
func TwinName(name string, d measure.Dimension) string {
	if d == measure.Rate {
		name = strings.Replace(name, "rate", "speed", 1)
	}
	return name + d.Suffix()
}

// onlyTwins adds the twins of the named numbers, and takes out those themselves.
func (t *Table[R]) onlyTwins(names ...string) {
	t.Twins(names...)
	*t = t.Without(names...)
}

// moveHere makes this the place of the named fields where a condition holds. Elsewhere they stay.
func (t *Table[R]) moveHere(where, elsewhere Need, names ...string) {
	for _, name := range names {
		first := t.columns[t.index(name)]
		moved := *first
		moved.Needs |= where
		first.Needs |= elsewhere
		t.columns = append(t.columns, &moved)
	}
}

// byUnit gives the fields from the named one on unit by unit, and not each for all units in turn.
func (t *Table[R]) byUnit(first string) {
	for _, c := range t.columns[t.index(first)+1:] {
		c.joined = true
	}
}

// Without returns the table less the named fields.
func (t Table[R]) Without(names ...string) Table[R] {
	named := func(c *column[R]) bool { return slices.Contains(names, c.Name) }
	return Table[R]{slices.DeleteFunc(slices.Clone(t.columns), named)}
}

// Specs describes each field once. One that stands in two places needs what both of them need.
func (t Table[R]) Specs() (specs []Spec) {
	for _, c := range t.columns {
		if i := slices.IndexFunc(specs, func(s Spec) bool { return s.Name == c.Name }); i >= 0 {
			specs[i].Needs &= c.Needs
		} else {
			specs = append(specs, c.Spec)
		}
	}
	return specs
}

// cells gives the column and the unit, from 0, of each field of a setup's records.
func (t Table[R]) cells(at *setup.Setup) iter.Seq2[*column[R], int] {
	return func(yield func(*column[R], int) bool) {
		met := needsMet(at)
		for to := 0; to < len(t.columns); {
			from := to
			to++
			for to < len(t.columns) && t.columns[to].joined {
				to++
			}
			units := 1
			if t.columns[from].perUnit {
				units = at.Units()
			}
			for unit := range units {
				for _, c := range t.columns[from:to] {
					if c.Needs&^met == 0 && !yield(c, unit) {
						return
					}
				}
			}
		}
	}
}

// Append adds the fields of a result to r. A nil result gives the same fields without their values.
func (t Table[R]) Append(r Record, at setup.Setup, result *R) Record {
	start := len(r)
	for c, unit := range t.cells(&at) {
		r = append(r, c.blank(unit))
	}
	t.Fill(r[start:], &at, result)
	return r
}

// Fill puts the values of a result into the fields that [Table.Append] gave for the same setup.
func (t Table[R]) Fill(r Record, at *setup.Setup, result *R) {
	for c, unit := range t.cells(at) {
		c.fill(&r[0], at, result, unit)
		r = r[1:]
	}
}

// Get returns one field of a result, which may be nil, and whether the setup's records have that field.
func (t Table[R]) Get(name string, at setup.Setup, result *R) (Field, bool) {
	met := needsMet(&at)
	for _, c := range t.columns {
		if unit, named := c.names(name, at.Units()); named && c.Needs&^met == 0 {
			f := c.blank(unit)
			c.fill(&f, &at, result, unit)
			return f, true
		}
	}
	return Field{}, false
}
