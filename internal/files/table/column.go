package table

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"snapscope/internal/files/measure"
	"snapscope/internal/files/setup"
	"snapscope/internal/files/sheet"
	"snapscope/internal/files/si"
	"snapscope/internal/terminal/safetext"
	"snapscope/truss"
)

// quantity is what a column holds: a parameter, a measurement or sigma. Its zero value is unknown.
type quantity struct {
	parameter *setup.Parameter
	criterion truss.Criterion
	unit      int  // from 0
	timed     bool // it measures a time
	sigma     bool
}

func (q quantity) measures() bool { return q.criterion != "" }

// meaning is what a heading says of its column.
type meaning struct {
	quantity
	size    float64 // of its unit in SI units; 0 if it has none, or one that does not suit it
	unknown string  // the unit that does not suit it
	assumed bool    // only its name says that it is in SI units
}

// column is a column of cells with a meaning.
type column struct {
	*sheet.Column
	meaning
}

func (m meaning) si() bool { return m.size > 0 }

var measurementName = safetext.Pattern(`^(zero|min|time)([1-9]\d{0,3})(m?)$`)

var greek = strings.NewReplacer("α", "alpha", "υ", "upsilon", "σ", "sigma", "δ", "delta")

// bare keeps only a name's letters and digits, so that "Zero 1" is zero1.
func bare(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return r
		}
		return -1
	}, greek.Replace(strings.ToLower(name)))
}

// meaningOf reads a heading.
func (r *reader) meaningOf(h sheet.Heading) meaning {
	q, inSI := r.quantityOf(h.Label)
	unit := h.Unit
	if whole, wholeInSI := r.quantityOf(h.Name); q == (quantity{}) || whole != (quantity{}) && !wholeInSI {
		q, inSI = whole, wholeInSI // its end only looked like a unit, as in k2_s
		if unit == h.NamedUnit() {
			unit = ""
		}
	}
	m := meaning{quantity: q}
	_, isPure := si.One.Size(unit)
	switch size, suits := r.dimensionOf(q).Size(unit); {
	case q == quantity{}, unit == "" && !inSI, isPure && !inSI:
	case unit == "":
		m.size = 1
		m.assumed = true
	case suits && !isPure:
		m.size = size
	default:
		m.unknown = unit
	}
	return m
}

// quantityOf returns the quantity with a name, and whether the name is that of its value in SI units.
func (r *reader) quantityOf(label string) (q quantity, inSI bool) {
	name := bare(label)
	p, found := r.base.Lookup(label)
	if !found {
		p, found = r.base.Lookup(name)
	}
	m := measurementName().FindStringSubmatch(name)
	switch {
	case name == setup.K12.Physical && r.base.Has(p) != nil: // with twelve units it is the last one's stiffness
		return quantity{parameter: setup.K12}, true
	case found && (p == setup.Turn || p == setup.Hold) && !r.timed: // a release has no drive
		return quantity{}, false
	case found:
		return quantity{parameter: p}, false
	case m != nil && (m[1] == "time") == r.timed:
		number, _ := strconv.Atoi(m[2]) // the pattern allows four digits
		q = quantity{criterion: truss.Criterion(m[1]), unit: number - 1, timed: r.timed}
		if r.timed {
			q.criterion = truss.Zero
		}
		return q, m[3] != ""
	case name == "sigma", name == "sigmam":
		return quantity{sigma: true, timed: r.timed}, name == "sigmam"
	case name == "speed", name == "velocity", name == "speedms":
		return quantity{parameter: setup.Rate}, true
	}
	return quantity{}, false
}

func (r *reader) dimensionOf(q quantity) si.Unit {
	switch p := q.parameter; {
	case q.timed:
		return si.Second
	case p == nil, p == setup.Delta0, p == setup.DeltaEnd:
		return si.Unit(cmp.Or(r.base.Measures().Unit(measure.Control), string(si.Metre)))
	case p.Name == "alpha"+strconv.Itoa(p.Of):
		return si.Radian
	case r.base.SI:
		return si.Unit(r.base.Measures().Stated(p.Dimension))
	default:
		return si.Unit(p.Unit)
	}
}

// wanted returns the columns that have a meaning, if a measurement is among them. It settles whether
// the header's rows are timed, which they are only for lack of any snap point.
func (r *reader) wanted(header []sheet.Heading) []int {
	for _, r.timed = range []bool{false, true} {
		var indices []int
		measures := false
		for _, h := range header {
			if m := r.meaningOf(h); m.quantity != (quantity{}) {
				indices = append(indices, h.Index)
				measures = measures || m.measures()
			}
		}
		if measures {
			return indices
		}
	}
	return nil
}

// group holds the columns of one quantity: one, or one dimensionless and one with a unit.
type group []column

// choose returns the groups of columns to read, those of measurements first, and remarks on the rest.
func (r *reader) choose(block *sheet.Block) ([]group, error) {
	r.wanted(block.Header)
	r.ownRange = false
	columns, err := r.usable(block)
	if err != nil {
		return nil, err
	}
	var measurements, others []group
	for i, c := range columns {
		same := func(other column) bool { return other.quantity == c.quantity }
		if slices.ContainsFunc(columns[:i], same) {
			continue
		}
		g, err := r.newGroup(slices.DeleteFunc(slices.Clone(columns[i:]), func(other column) bool { return !same(other) }))
		switch {
		case err != nil:
			return nil, err
		case c.measures():
			measurements = append(measurements, g)
		default:
			others = append(others, g)
		}
	}
	return append(measurements, others...), nil
}

// usable returns the columns of a block that bear on the releases.
func (r *reader) usable(block *sheet.Block) (columns []column, err error) {
	const giveSetup = "give its setup with --preset or --config"
	var unknown, freed []string
	for _, h := range block.Header {
		m := r.meaningOf(h)
		r.ownRange = r.ownRange || m.parameter == setup.Delta0 || m.parameter == setup.DeltaEnd
		switch {
		case (h.Name == "" || m.sigma) && !block.Filled[h.Index]:
		case h.Name == "":
			unknown = append(unknown, h.String())
		case m.quantity == quantity{}, r.isNamesake(h, block.Header):
			unknown = append(unknown, h.Name)
		case r.isFree(m.parameter):
			freed = append(freed, h.Name)
		case m.unit >= r.base.Units() || m.parameter != nil && m.parameter.Of > r.base.Units():
			return nil, fmt.Errorf("%s: the assembly has only %s; %s", h, r.base.Size(), giveSetup)
		case m.parameter != nil && r.base.Has(m.parameter) != nil:
			return nil, fmt.Errorf("%s: %w; %s", h, r.base.Has(m.parameter), giveSetup)
		default:
			at := slices.IndexFunc(block.Columns, func(c *sheet.Column) bool { return c.Index == h.Index })
			columns = append(columns, column{block.Columns[at], m})
		}
	}
	if len(freed) > 0 {
		r.remark("ignored, since they are free: %s", listed(freed))
	}
	if len(unknown) > 0 {
		r.remark("ignored, as neither conditions nor measurements: %s", listed(unknown))
	}
	return columns, nil
}

// isNamesake reports whether a column is a result that has the name of a law's parameter. The commands
// then write the parameter beside it as LAW.KEY.
func (r *reader) isNamesake(h sheet.Heading, header []sheet.Heading) bool {
	p, isParameter := r.base.Lookup(h.Name)
	return isParameter && slices.ContainsFunc(header, func(other sheet.Heading) bool {
		if !strings.HasSuffix(other.Name, "."+h.Name) {
			return false
		}
		same, _ := r.base.Lookup(other.Name)
		return same == p
	})
}

// isFree reports whether a parameter, which may be nil, is free or takes its value from one that is, as
// strength.2 does from strength unless unit 2 has its own.
func (r *reader) isFree(p *setup.Parameter) bool {
	return p != nil && slices.ContainsFunc(r.free, func(free *setup.Parameter) bool {
		if free == p || free.Of > 0 || p.Of == 0 {
			return free == p
		}
		moved := r.base
		free.Set(&moved, 2*math.Abs(free.Get(moved))+1)
		return p.Get(moved) != p.Get(r.base)
	})
}

// newGroup checks the columns of one quantity, and drops those that another makes needless.
func (r *reader) newGroup(columns []column) (group, error) {
	columns = r.dropIfOthers(columns, "since its unit is not known", func(c column) bool { return c.unknown != "" })
	columns = r.dropIfOthers(columns, "since it states no unit", func(c column) bool {
		return c.assumed && c.parameter != nil
	})
	for i, c := range columns {
		twin := slices.IndexFunc(columns[:i], func(other column) bool { return other.si() == c.si() })
		if err := r.checkUnit(c); err != nil {
			return nil, err
		}
		if twin >= 0 {
			return nil, fmt.Errorf("%s repeats %s; keep one of them", c, columns[twin])
		}
	}
	needsScale := func(c column) bool { return c.si() && r.scaleOf(c.quantity) == 0 }
	columns = r.dropIfOthers(columns, "since the setup has no physical scale", needsScale)
	switch c := columns[0]; {
	case needsScale(c):
		return nil, fmt.Errorf("%s is in SI units, which need a setup file with a [physical] table, or a rig with si = true", c)
	case c.assumed && c.parameter != nil:
		r.remark("%s states no unit, and was taken in %s", c, r.dimensionOf(c.quantity))
	}
	return columns, nil
}

func (r *reader) checkUnit(c column) error {
	d := r.dimensionOf(c.quantity)
	if c.unknown != "" && d == si.One {
		return fmt.Errorf("%s: the setup knows no unit of it; give it as in the setup, with none in its name", c)
	}
	if c.unknown != "" {
		return fmt.Errorf("%s: %q is no unit that converts to %s; give it in one that does",
			c, safetext.Excerpt(c.unknown), d)
	}
	if named, suits := d.Size(c.NamedUnit()); suits && c.si() && named != c.size {
		return fmt.Errorf("%s: the row of units says %s; keep one of the two units", c, safetext.Excerpt(c.Unit))
	}
	return nil
}

// dropIfOthers drops the columns that have a flaw, unless all do.
func (r *reader) dropIfOthers(columns []column, reason string, flawed func(column) bool) []column {
	sound := slices.DeleteFunc(slices.Clone(columns), flawed)
	if len(sound) == 0 {
		return columns
	}
	for _, c := range columns {
		if flawed(c) {
			r.remark("%s is ignored, %s", c, reason)
		}
	}
	return sound
}
