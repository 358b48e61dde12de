package table

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"snapscope/internal/files/setup"
	"snapscope/internal/terminal/safetext"
	"snapscope/truss"
)

// Data is a table as it applies to a setup. All its numbers are dimensionless.
type Data struct {
	Rows    []Row          // those with a measurement; at least one
	Notices []setup.Notice // about the encoding, and what was ignored
}

// Any reports whether some measurement passes a test.
func (d Data) Any(test func(Measurement) bool) bool {
	return slices.ContainsFunc(d.Rows, func(r Row) bool { return slices.ContainsFunc(r.Measurements, test) })
}

// Criterion returns one by which something was measured: the preferred one, if it can.
func (d Data) Criterion(preferred truss.Criterion) truss.Criterion {
	if d.Any(func(m Measurement) bool { return m.Criterion == preferred }) {
		return preferred
	}
	return d.Rows[0].Measurements[0].Criterion
}

// Without returns a copy of the rows, less their conditions on some parameters.
func Without(rows []Row, free []*setup.Parameter) []Row {
	rows = slices.Clone(rows)
	for i, row := range rows {
		rows[i].Conditions = slices.DeleteFunc(slices.Clone(row.Conditions), func(c Condition) bool {
			return slices.Contains(free, c.Parameter)
		})
	}
	return rows
}

// Row is one release, and what was measured in it.
type Row struct {
	Line         int // in the file, from 1
	Conditions   []Condition
	Measurements []Measurement
	Sigma        float64 // the standard deviation of each; 0 in every row or in none
	// Steps holds the place value of each measurement's last digit. See [Row.Step].
	Steps []float64
}

// Step returns the place value of the last digit to which measurement i was written, in the units
// of its Delta, or 0 if it is exact. It is the finest in its column, since spreadsheets drop final zeros.
func (r Row) Step(i int) float64 {
	if i < len(r.Steps) {
		return r.Steps[i]
	}
	return 0
}

// Condition is the value that a parameter had.
type Condition struct {
	Parameter *setup.Parameter
	Value     float64
}

// Measurement is the separation at which a unit snapped.
type Measurement struct {
	Unit      int // from 0
	Criterion truss.Criterion
	Delta     float64
}

// Over returns s under the row's conditions.
func (r Row) Over(s setup.Setup) setup.Setup {
	for _, c := range r.Conditions {
		c.Parameter.Set(&s, c.Value)
	}
	return s
}

// For reads the cells as releases of base, of which only the number of units and the scale matter.
// The columns of free parameters are ignored.
func (t Table) For(base setup.Setup, free ...*setup.Parameter) (Data, error) {
	r := reader{Table: t, base: base}
	data := Data{Notices: slices.Clone(t.Notices)}
	ignored, err := r.choose(free)
	if err != nil {
		return Data{}, t.named(err)
	}
	r.findDecimalMark()
	var skipped []int
	for _, cells := range t.rows {
		row, err := r.row(cells)
		switch {
		case err != nil:
			return Data{}, t.named(err)
		case len(row.Measurements) == 0:
			skipped = append(skipped, cells.line)
		default:
			data.Rows = append(data.Rows, row)
		}
	}
	if len(data.Rows) == 0 {
		return Data{}, t.named(errors.New("no row below the header holds a measurement"))
	}
	if len(skipped) > 0 {
		ignored = append(ignored, fmt.Sprintf("skipped for lack of a measurement: row %d", skipped[0]))
	}
	if len(skipped) > 1 {
		ignored[len(ignored)-1] += fmt.Sprintf(" and %d more", len(skipped)-1)
	}
	for _, text := range ignored {
		data.Notices = append(data.Notices, setup.Notice{Path: t.Path, Text: text})
	}
	return data, nil
}

// reader reads the cells of a table for one setup.
type reader struct {
	Table
	base setup.Setup
	// groups holds the columns of each quantity: one, or one dimensionless and one in SI units. Those
	// of measurements come first.
	groups       [][]column
	decimalComma bool
}

// choose finds the columns to read, and returns notices of the others.
func (r *reader) choose(free []*setup.Parameter) (notices []string, err error) {
	var unknown, freed []string
	for _, c := range r.columns {
		twin := slices.IndexFunc(r.groups, func(g []column) bool { return g[0].quantity == c.quantity })
		switch {
		case c.name == "" && r.isEmpty(c), c.sigma && r.isEmpty(c):
		case c.name == "":
			unknown = append(unknown, fmt.Sprint("column ", c.index+1))
		case c.quantity == quantity{}:
			unknown = append(unknown, safetext.Excerpt(c.name))
		case slices.Contains(free, c.parameter):
			freed = append(freed, safetext.Excerpt(c.name))
		case c.unit >= r.base.Units() || c.parameter != nil && r.base.Has(c.parameter) != nil:
			return nil, fmt.Errorf("%s: the assembly has only %s; give its setup with --preset or --config",
				c, r.base.Size())
		case twin < 0:
			r.groups = append(r.groups, []column{c})
		case len(r.groups[twin]) > 1 || r.groups[twin][0].si == c.si:
			return nil, fmt.Errorf("%s repeats %s; keep one of them", c, r.groups[twin][0])
		default:
			r.groups[twin] = append(r.groups[twin], c)
		}
	}
	for i, group := range r.groups {
		if r.base.Physical() {
			continue
		}
		if len(group) == 1 && group[0].si {
			return nil, fmt.Errorf("%s is in SI units, which need a setup file with a [physical] table", group[0])
		}
		r.groups[i] = slices.DeleteFunc(group, func(c column) bool { return c.si })
	}
	measurements := slices.DeleteFunc(slices.Clone(r.groups), func(g []column) bool { return !g[0].measures() })
	r.groups = append(measurements, slices.DeleteFunc(r.groups, func(g []column) bool { return g[0].measures() })...)
	if len(freed) > 0 {
		notices = append(notices, "ignored, since they are free: "+listed(freed))
	}
	if len(unknown) > 0 {
		notices = append(notices, "ignored, as neither conditions nor measurements: "+listed(unknown))
	}
	return notices, nil
}

func (c column) String() string {
	return fmt.Sprintf("column %d (%s)", c.index+1, safetext.Excerpt(c.name))
}

func listed(names []string) string {
	const most = 30 // all that run adds for a few units
	if len(names) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(names[:most], ", "), len(names)-most)
	}
	return strings.Join(names, ", ")
}

func (t Table) isEmpty(c column) bool {
	return !slices.ContainsFunc(t.rows, func(row cells) bool { return !missing(row.at(c.index)) })
}

// missing reports whether a cell is empty, or says so as spreadsheets, R and NumPy do.
func missing(cell string) bool {
	return slices.Contains([]string{"", "-", "–", "—", "na", "n/a", "#n/a", "nan", "null", "none"}, strings.ToLower(cell))
}

// grouped matches a number whose mark may part thousands.
var grouped = safetext.Pattern(`^[1-9]\d{0,2}[.,]\d{3}$`)

// findDecimalMark lets the cells that are plain settle those that are not.
func (r *reader) findDecimalMark() {
	commas, points := false, false
	for _, row := range r.rows {
		for _, c := range slices.Concat(r.groups...) {
			if cell := row.at(c.index); !grouped().MatchString(cell) {
				commas, points = commas || strings.Contains(cell, ","), points || strings.Contains(cell, ".")
			}
		}
	}
	r.decimalComma = !points && (commas || r.separator == ';')
}

func (r *reader) row(cells cells) (Row, error) {
	row := Row{Line: cells.line}
	for _, group := range r.groups {
		c := group[0]
		if !c.measures() && len(row.Measurements) == 0 {
			break
		}
		value, given, err := r.value(cells, group)
		switch {
		case err != nil:
			return Row{}, fmt.Errorf("row %d, %w", cells.line, err)
		case !given && c.measures():
		case !given:
			return Row{}, fmt.Errorf("row %d, %s: the cell has no value, and only a measurement may lack one", cells.line, c)
		case c.measures():
			row.Measurements = append(row.Measurements, Measurement{c.unit, c.criterion, value})
		case c.sigma:
			row.Sigma = value
		default:
			row.Conditions = append(row.Conditions, Condition{c.parameter, value})
		}
	}
	return row, nil
}

// value returns a row's value of one quantity. If two columns give it, they must agree.
func (r *reader) value(row cells, group []column) (value float64, given bool, err error) {
	const rounding = 1e-2 // of cells cut to three digits
	for _, c := range group {
		if missing(row.at(c.index)) {
			continue
		}
		number, err := r.number(row.at(c.index), c)
		if err != nil {
			return 0, false, fmt.Errorf("%s: %w", c, err)
		}
		if given && math.Abs(number-value) > rounding*math.Abs(value) {
			return 0, false, fmt.Errorf("%s: it disagrees with %s under this setup's scale; keep one of them", c, group[0])
		}
		if !given || !c.si {
			value, given = number, true
		}
	}
	return value, given, nil
}

// number reads a cell, makes it dimensionless and checks its range.
func (r *reader) number(cell string, c column) (float64, error) {
	if grouped().MatchString(cell) {
		switch {
		case strings.Contains(cell, ",") && (r.decimalComma || c.measures()): // no Δ is in the thousands
			cell = strings.Replace(cell, ",", ".", 1)
		case r.decimalComma && !c.measures():
			return 0, fmt.Errorf("%q is ambiguous among decimal commas: write %s or %s", cell,
				strings.Replace(cell, ".", "", 1), strings.Replace(cell, ".", ",", 1))
		}
	}
	written, err := setup.ParseNumber(cell)
	if err != nil {
		return 0, err
	}
	low, high, scale, unit := truss.DeltaMin, truss.DeltaEnd, r.base.Scale.Length(), " m"
	switch {
	case c.parameter != nil:
		low, high, scale, unit = c.parameter.Min, c.parameter.Max, r.base.Scale.Speed(), " m/s"
	case c.sigma:
		low, high = 1e-30, 1e30 // so that its square is a number
	}
	if !c.si && (!c.sigma || !r.inMetres()) {
		scale, unit = 1, ""
	}
	value := written
	if scale != 1 {
		value = setup.Round(written/scale, 15) // the division rounds in the sixteenth digit
	}
	switch {
	case value >= low && value <= high:
		return value, nil
	case c.sigma:
		return 0, fmt.Errorf("%s is out of range; sigma is a standard deviation, above 0", setup.Format(written))
	case c.measures() && !c.si:
		unit = fmt.Sprintf("; for metres, call it %s%d_m", c.criterion, c.unit+1)
	}
	return 0, fmt.Errorf("%s is out of range; the column accepts %s to %s%s",
		setup.Format(written), setup.Short(low*scale), setup.Short(high*scale), unit)
}

// inMetres reports whether all measurements are, and so sigma is too.
func (r *reader) inMetres() bool {
	return !slices.ContainsFunc(r.columns, func(c column) bool { return c.measures() && !c.si })
}
