package specimen

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/stat"

	"snapscope/internal/files/sheet"
	"snapscope/internal/numeric/spline"
	"snapscope/internal/terminal/safetext"
)

// dimensions are those of y and force.
var dimensions = [2]sheet.Dimension{sheet.Length, sheet.Force}

// maxCandidates bounds the columns of one dimension that are read and compared, at 9 MB each.
const maxCandidates = 3

// layouts returns the ways of finding the columns, the surest first.
func (o Options) layouts() []sheet.Layout {
	choose, chooseBare := byUnits, pair
	if o.Columns != nil {
		choose, chooseBare = o.byNames, o.byNamesOrNumbers
	}
	return []sheet.Layout{
		{Choose: choose, MaxRows: sheet.MaxRows},
		{Choose: chooseBare, MaxRows: sheet.MaxRows, Bare: true},
	}
}

// having returns the columns whose unit is of a dimension.
func having(d sheet.Dimension, header []sheet.Heading) (indices []int) {
	for _, h := range header {
		if _, suits := d.Size(h.Unit); suits {
			indices = append(indices, h.Index)
		}
	}
	return indices
}

func byUnits(header []sheet.Heading) (indices []int) {
	for _, d := range dimensions {
		found := having(d, header)
		if len(found) == 0 {
			return nil
		}
		indices = append(indices, found[:min(len(found), maxCandidates)]...)
	}
	slices.Sort(indices)
	return indices
}

func pair(header []sheet.Heading) []int {
	if len(header) != 2 {
		return nil
	}
	return []int{0, 1}
}

func sameName(a, b string) bool {
	return strings.EqualFold(strings.Join(strings.Fields(a), " "), strings.Join(strings.Fields(b), " "))
}

// find returns the column with a name, with or without its unit, or else with that number. It is -1 for none.
func find(name string, header []sheet.Heading) int {
	if at := slices.IndexFunc(header, func(h sheet.Heading) bool { return sameName(h.Name, name) }); at >= 0 {
		return at
	}
	if at := slices.IndexFunc(header, func(h sheet.Heading) bool { return sameName(h.Label, name) }); at >= 0 {
		return at
	}
	if number, err := strconv.Atoi(name); err == nil && number >= 1 && number <= len(header) {
		return number - 1
	}
	return -1
}

func (o Options) byNamesOrNumbers(header []sheet.Heading) []int {
	y, force := find(o.Columns[0], header), find(o.Columns[1], header)
	if y < 0 || force < 0 || y == force {
		return nil
	}
	return []int{min(y, force), max(y, force)}
}

// byNames takes two numbers only in a header that states units, since any line has cells to count.
func (o Options) byNames(header []sheet.Heading) []int {
	isName := func(name string) bool {
		_, err := strconv.Atoi(name)
		return err != nil
	}
	if !slices.ContainsFunc(o.Columns[:], isName) && byUnits(header) == nil {
		return nil
	}
	return o.byNamesOrNumbers(header)
}

// lack says what no sheet had.
func (o Options) lack() error {
	if o.Columns != nil {
		return fmt.Errorf("no header above rows of numbers has both the columns %q and %q",
			safetext.Excerpt(o.Columns[0]), safetext.Excerpt(o.Columns[1]))
	}
	return errors.New(`no rows of numbers have a length and a force; state their units, as in "Travel (mm)" and ` +
		`"Load (N)", or name the two with columns, or keep only those two`)
}

func (o Options) noSheet(sheets []sheet.Sheet) error {
	names := "it is no workbook"
	if sheets[0].Name != "" {
		names = "it has " + sheet.Names(sheets)
	}
	return fmt.Errorf("%s has no sheet %q; %s", sheets[0].Path, safetext.Excerpt(o.Sheet), names)
}

// readings are rows of a test in the order of the file, with their numbers in it.
type readings struct {
	spline.Points
	rows []int
}

func (r readings) slice(from, to int) readings {
	return readings{spline.Points{X: r.X[from:to], Y: r.Y[from:to]}, r.rows[from:to]}
}

// readings returns the rows that have both numbers, and whether they were converted to SI units.
func (r *recording) readings() (all readings, si bool, err error) {
	columns, err := r.columns()
	if err != nil {
		return readings{}, false, err
	}
	sizes, si, err := r.sizes(columns)
	if err != nil {
		return readings{}, false, err
	}
	n := len(r.block.Rows)
	all = readings{spline.Points{X: make([]float64, 0, n), Y: make([]float64, 0, n)}, make([]int, 0, n)}
	for i, row := range r.block.Rows {
		var values [2]float64
		for k, c := range columns {
			value, err := c.Value(i)
			if err == nil && math.Abs(value) > largest {
				err = fmt.Errorf("%g is too large for a reading", value)
			}
			if err != nil {
				return readings{}, false, fmt.Errorf("row %d, %s: %w", row, c, err)
			}
			values[k] = value * sizes[k]
		}
		if math.IsNaN(values[0] + values[1]) {
			r.ledger.Add("left out, for lack of a travel or a force", row)
			continue
		}
		all.X = append(all.X, values[0])
		all.Y = append(all.Y, values[1])
		all.rows = append(all.rows, row)
	}
	return all, si, nil
}

// largest lies below the 9.9e37 by which instruments mark an overflow, and above any reading.
const largest = 1e20

// columns returns those of y and force.
func (r *recording) columns() (columns [2]*sheet.Column, err error) {
	header := r.block.Header
	column := func(index int) *sheet.Column {
		return r.block.Columns[slices.IndexFunc(r.block.Columns, func(c *sheet.Column) bool { return c.Index == index })]
	}
	for k, d := range dimensions {
		switch {
		case r.Columns != nil:
			columns[k] = column(find(r.Columns[k], header))
		case byUnits(header) == nil && forceComesFirst(header):
			columns[k] = column(1 - k)
		case byUnits(header) == nil:
			columns[k] = column(k)
		default:
			indices := having(d, header)
			var candidates []*sheet.Column
			for _, index := range indices[:min(len(indices), maxCandidates)] {
				candidates = append(candidates, column(index))
			}
			if columns[k] = r.soleVarying(candidates); columns[k] == nil || len(indices) > maxCandidates {
				return columns, doubt(d, indices, header)
			}
		}
	}
	r.read = fmt.Sprintf("y is %s, and the force is %s", columns[0], columns[1])
	if len(r.block.Columns) > 2 || r.Columns == nil && byUnits(header) == nil && columns[0].Index > 0 {
		r.remark("%s", r.read) // it was a choice
	}
	return columns, nil
}

// forceComesFirst reports whether the units or the names of two columns say so.
func forceComesFirst(header []sheet.Heading) bool {
	isForce := func(h sheet.Heading) bool {
		_, suits := sheet.Force.Size(h.Unit)
		return suits || slices.Contains([]string{"f", "force", "load", "kraft"}, strings.ToLower(h.Label))
	}
	return isForce(header[0]) && !isForce(header[1]) || slices.Equal(having(sheet.Length, header), []int{1})
}

// soleVarying returns the first column that varies, unless another tells a different story. Machines
// often give one reading twice, with another sign or zero.
func (r *recording) soleVarying(candidates []*sheet.Column) *sheet.Column {
	const (
		samples   = 1000
		agreement = 1e-3 // of the variance, so that two readings differ by about 3% of their spread
	)
	var chosen *sheet.Column
	sample := func(a, b *sheet.Column) (first, second []float64) {
		size := func(c *sheet.Column) float64 {
			length, _ := sheet.Length.Size(c.Unit)
			force, _ := sheet.Force.Size(c.Unit)
			return length + force
		}
		for i := 0; i < len(r.block.Rows); i += 1 + len(r.block.Rows)/samples {
			x, _ := a.Value(i) // a bad cell matters only in the column that is chosen
			y, _ := b.Value(i)
			if !math.IsNaN(x + y) {
				first = append(first, x*size(a))
				second = append(second, y*size(b))
			}
		}
		return first, second
	}
	for _, c := range candidates {
		if own, _ := sample(c, c); len(own) == 0 || slices.Min(own) == slices.Max(own) {
			continue
		}
		if chosen == nil {
			chosen = c
			continue
		}
		a, b := sample(chosen, c)
		spread := stat.Variance(a, nil)
		if !(spread+stat.Variance(b, nil)-2*math.Abs(stat.Covariance(a, b, nil)) <= agreement*spread) {
			return nil
		}
	}
	if chosen == nil {
		return candidates[0]
	}
	return chosen
}

func doubt(d sheet.Dimension, indices []int, header []sheet.Heading) error {
	var names []string
	for _, index := range indices[:min(len(indices), maxCandidates+1)] {
		names = append(names, header[index].String())
	}
	kind := map[sheet.Dimension]string{sheet.Length: "lengths", sheet.Force: "forces"}[d]
	return fmt.Errorf("%s are different %s; name the travel and the force with columns", strings.Join(names, " and "), kind)
}

// sizes returns the factors that make two columns SI units, if either states a unit.
func (r *recording) sizes(columns [2]*sheet.Column) (sizes [2]float64, si bool, err error) {
	var unstated []int
	for k, c := range columns {
		size, suits := dimensions[k].Size(c.Unit)
		named, namesOne := dimensions[k].Size(c.NamedUnit())
		_, isPure := sheet.Pure.Size(c.Unit)
		switch {
		case suits && namesOne && named != size:
			return sizes, false, fmt.Errorf("%s: the row of units says %s; keep one of the two units", c, safetext.Excerpt(c.Unit))
		case suits:
			sizes[k] = size
		case r.Units != nil:
			sizes[k], _ = dimensions[k].Size(r.Units[k])
		case c.Unit == "", isPure:
			sizes[k] = 1
			unstated = append(unstated, k)
		default:
			return sizes, false, fmt.Errorf("%s: %q is no unit that converts to %s; give it in one that does, or in none",
				c, safetext.Excerpt(c.Unit), dimensions[k])
		}
	}
	if len(unstated) == 1 {
		r.remark("%s states no unit, and was taken in %s", columns[unstated[0]], dimensions[unstated[0]])
	}
	return sizes, len(unstated) < 2, nil
}

// CheckUnits returns an error unless the units are a length and a force.
func CheckUnits(units [2]string) error {
	for k, d := range dimensions {
		if _, suits := d.Size(units[k]); !suits {
			return fmt.Errorf("%q is no unit that converts to %s; name a length and a force, as in mm,gf",
				safetext.Excerpt(units[k]), d)
		}
	}
	return nil
}
