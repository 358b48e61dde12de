package specimen

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"gonum.org/v1/gonum/stat"

	"snapscope/internal/files/sheet"
	"snapscope/internal/files/si"
	"snapscope/internal/terminal/safetext"
)

// role is what one of a record's two columns holds.
type role struct {
	unit   si.Unit
	plural string
	words  []string // that name such a column, in lower case
}

// The indices of the roles.
const travel, force = 0, 1

var roles = [2]role{
	travel: {si.Metre, "lengths", strings.Fields(`travel displacement disp deflection deformation extension stroke ` +
		`position distance length weg standardweg déplacement ход 変位 ストローク 位移 变形 變形 行程 변위`)},
	force: {si.Newton, "forces", strings.Fields(`force load kraft standardkraft fuerza carga сила нагрузка 荷重 力 载荷 载重 负荷 負荷 하중`)},
}

// isNamed reports whether a label has one of the role's words. Chinese and Japanese put no spaces between theirs.
func (r role) isNamed(label string) bool {
	label = strings.ToLower(label)
	words := strings.FieldsFunc(label, func(r rune) bool { return !unicode.IsLetter(r) })
	return slices.ContainsFunc(r.words, func(word string) bool {
		return slices.Contains(words, word) || []rune(word)[0] >= '⺀' && strings.Contains(label, word)
	})
}

// size returns the size of a unit in the role's own. A mass stands for its weight.
func (r role) size(unit string) (size float64, suits bool) {
	if size, suits = r.unit.Size(unit); !suits && r.unit == si.Newton {
		return si.Weight(unit)
	}
	return size, suits
}

// maxCandidates bounds the columns of one role that are read and compared, at 9 MB each.
const maxCandidates = 3

// layouts returns the ways of finding the columns, the surest first.
func (o Options) layouts() []sheet.Layout {
	choose, chooseBare := byUnits, byAnySign
	if o.Columns != nil {
		choose, chooseBare = o.byNames, o.byNamesOrNumbers
	}
	return []sheet.Layout{
		{Choose: choose, MaxRows: sheet.MaxRows, UnitsBeside: true},
		{Choose: chooseBare, MaxRows: sheet.MaxRows, UnitsBeside: true, Bare: true},
	}
}

func indicesOf(header []sheet.Heading, test func(sheet.Heading) bool) (indices []int) {
	for _, h := range header {
		if test(h) {
			indices = append(indices, h.Index)
		}
	}
	return indices
}

// measuring returns the columns whose unit suits the role. Weights count only for lack of a force.
func (r role) measuring(header []sheet.Heading) []int {
	for _, size := range []func(string) (float64, bool){r.unit.Size, r.size} {
		suits := func(h sheet.Heading) bool {
			_, suits := size(h.Unit)
			return suits
		}
		if indices := indicesOf(header, suits); indices != nil {
			return indices
		}
	}
	return nil
}

// candidates returns the columns that may have the role: by their units, or else by their names.
func (r role) candidates(header []sheet.Heading) []int {
	if indices := r.measuring(header); indices != nil {
		return indices
	}
	return indicesOf(header, func(h sheet.Heading) bool {
		_, isUnitColumn := sheet.CutUnitWord(h.Label)
		return !si.IsUnit(h.Unit) && !isUnitColumn && r.isNamed(h.Label)
	})
}

// byRoles returns the columns that are found for the roles in the first set, if each has some of its own.
func byRoles(header []sheet.Heading, find func(role, []sheet.Heading) []int) (indices []int) {
	for _, r := range roles {
		found := find(r, firstSet(header))
		if found == nil || slices.ContainsFunc(found, func(i int) bool { return slices.Contains(indices, i) }) {
			return nil
		}
		indices = append(indices, found[:min(len(found), maxCandidates)]...)
	}
	slices.Sort(indices)
	return indices
}

func byUnits(header []sheet.Heading) []int { return byRoles(header, role.measuring) }

// byAnySign takes the only two columns, or those that are named like a travel and a force.
func byAnySign(header []sheet.Heading) []int {
	if len(firstSet(header)) == 2 {
		return []int{0, 1}
	}
	return byRoles(header, role.candidates)
}

// firstSet returns the headings before they start to repeat, as they do over sets that stand side by side.
func firstSet(header []sheet.Heading) []sheet.Heading {
	const widest = 32 // columns of a set, which bounds the time for a long line of text
	same := func(a, b sheet.Heading) bool { return a.Name == b.Name && a.Unit == b.Unit }
	for width := 2; width <= widest && width+2 <= len(header); width++ {
		if header[1].Name == "" || !slices.EqualFunc(header[width:], header[:len(header)-width], same) {
			continue
		}
		for header[width-1].Name == "" {
			width--
		}
		return header[:width]
	}
	return header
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
		`"Load (N)", or give the names or numbers of the two as columns, or keep only those two`)
}

func (o Options) noSheet(sheets []sheet.Sheet) error {
	names := "it is no workbook"
	if sheets[0].Name != "" {
		names = "it has " + sheet.Names(sheets)
	}
	return fmt.Errorf("%s has no sheet %q; %s", sheets[0].Path, safetext.Excerpt(o.Sheet), names)
}

// columns returns those of y and force.
func (r *recording) columns() (columns [2]*sheet.Column, err error) {
	header := r.block.Header
	if r.Columns == nil {
		header = firstSet(header)
	}
	swapped := r.Columns == nil && len(header) == 2 && forceComesFirst(header)
	for k, role := range roles {
		switch {
		case r.Columns != nil:
			columns[k] = r.column(find(r.Columns[k], header))
		case swapped:
			columns[k] = r.column(1 - k)
		case len(header) == 2:
			columns[k] = r.column(k)
		default:
			indices := role.candidates(header)
			if len(indices) <= maxCandidates {
				columns[k] = r.soleVarying(role, indices)
			}
			if columns[k] == nil {
				return columns, doubt(role, indices, header)
			}
		}
	}
	r.read = fmt.Sprintf("y is %s, and the force is %s", columns[travel], columns[force])
	switch {
	case len(header) < len(r.block.Header):
		r.remark("only the first of the sets that stand side by side was read; for another, give its numbers as columns")
	case len(r.block.Columns) > 2, r.Columns == nil && byUnits(header) == nil && (swapped || len(header) > 2):
		r.remark("%s", r.read) // it was a choice
	}
	return columns, nil
}

func (r *recording) column(index int) *sheet.Column {
	return r.block.Columns[slices.IndexFunc(r.block.Columns, func(c *sheet.Column) bool { return c.Index == index })]
}

// forceComesFirst reports whether the units or the names of two columns say so.
func forceComesFirst(header []sheet.Heading) bool {
	if lengths := roles[travel].measuring(header); len(lengths) == 1 {
		return lengths[0] == 1
	}
	forces := roles[force].candidates(header)
	if forces == nil {
		forces = indicesOf(header, func(h sheet.Heading) bool { return strings.EqualFold(h.Label, "f") })
	}
	return slices.Equal(forces, []int{0})
}

// soleVarying returns the first column that varies, unless another tells a different story. Machines
// often give one reading twice, with another sign or zero.
func (r *recording) soleVarying(role role, indices []int) *sheet.Column {
	const (
		samples   = 1000
		agreement = 1e-3 // of the variance, so that two readings differ by about 3% of their spread
	)
	var chosen *sheet.Column
	sample := func(a, b *sheet.Column) (first, second []float64) {
		size := func(c *sheet.Column) float64 {
			if size, suits := role.size(c.Unit); suits {
				return size
			}
			return bare.size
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
	for _, index := range indices {
		c := r.column(index)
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
		return r.column(indices[0])
	}
	return chosen
}

func doubt(role role, indices []int, header []sheet.Heading) error {
	var names []string
	for _, index := range indices[:min(len(indices), maxCandidates+1)] {
		names = append(names, header[index].String())
	}
	return fmt.Errorf("%s are different %s; name the travel and the force with columns", strings.Join(names, " and "), role.plural)
}
