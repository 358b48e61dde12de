package commands

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"snapscope/internal/analysis/study"
	"snapscope/internal/files/measure"
	"snapscope/internal/files/setup"
	"snapscope/truss"
)

const (
	// unitColumns is the most units that fit side by side in 80 columns. More get a row each.
	unitColumns = 3
	// Of more than unitRows units, which fill two screens, only unitEnds at either end are shown.
	unitRows, unitEnds = 48, 5
	// longestCell is the most of an order or a state that a line has room for beside its label.
	longestCell = 60
)

// quantity is a field that each unit has, as a table for people shows it.
type quantity struct {
	study.Spec
	cells  []string // by unit
	remark string
}

// quantities returns those of the record that have a heading.
func (r record) quantities(at setup.Setup) (all []quantity) {
	for _, f := range r {
		if f.Unit == 1 {
			all = append(all, quantity{Spec: headedIn(f.Spec, at), remark: r.rangeRemark(f)})
		}
		if f.Unit > 0 {
			q := &all[slices.IndexFunc(all, func(q quantity) bool { return q.Name == f.Spec.Name })]
			q.cells = append(q.cells, show(prefixed(f, at)))
		}
	}
	return slices.DeleteFunc(all, func(q quantity) bool { return q.Heading == "" })
}

// headedIn returns a field's description, with its unit in the headings if the setup is in SI units.
func headedIn(field *study.Spec, at setup.Setup) study.Spec {
	s := field.In(at)
	for _, heading := range []*string{&s.Heading, &s.Short} {
		if unit := at.Shown(s.Dimension).Unit; unit != "" && *heading != "" {
			*heading += " (" + unit + ")"
		}
	}
	return s
}

// prefixed returns a number in the unit in which screens write it. A length that is only rounding becomes 0.
func prefixed(f study.Field, at setup.Setup) study.Field {
	const rounding = 1e-14 // of a unit's range
	if f.Spec.Dimension == measure.Length && !f.Spec.SI && math.Abs(f.Number) < rounding*at.Scales().Length {
		f.Number = 0
	}
	f.Number *= at.Shown(f.Spec.Dimension).Factor
	return f
}

// showDelta writes a value of the control in a sentence, as exactly as a table has it.
func showDelta(at setup.Setup, delta float64) string {
	return at.Shown(measure.Control).Digits(delta, shownDigits)
}

// headed returns the fields of the whole assembly that have a heading, less their twins in SI units.
func (r record) headed() record {
	return slices.DeleteFunc(slices.Clone(r), func(f study.Field) bool {
		return f.Spec == nil || f.Spec.Heading == "" || f.Spec.SI || f.Unit > 0
	})
}

// twin returns a field in SI units, if the record has that.
func (r record) twin(f study.Field) study.Field {
	if twin := r.get(study.TwinName(f.Name, f.Spec.Dimension)); twin.Spec != nil && twin.Spec.SI {
		return twin
	}
	return study.Field{}
}

// rangeRemark says so if a field is the prediction of a law that is outside its range.
func (r record) rangeRemark(prediction study.Field) string {
	if f := r.get(prediction.Spec.InRange); f.Exists && f.Text == "false" {
		return "outside its range"
	}
	return ""
}

// values adds a row for each of the [record.headed] fields that exists.
func (r *report) values(at setup.Setup, rec record) {
	for _, f := range rec.headed() {
		unit, _ := at.Measures().InSI(f.Spec.Dimension)
		unit = cmp.Or(at.Shown(f.Spec.Dimension).Unit, unit)
		if unit != "" {
			unit = " " + cmp.Or(f.Spec.Symbol, unit)
		}
		if twin := rec.twin(f); twin.Exists {
			r.row(f.Spec.Heading, show(f)+" ("+show(twin)+unit+")")
		} else if f.Exists {
			r.row(f.Spec.Heading, show(prefixed(f, at))+unit)
		}
	}
}

// unitTable adds a table of quantities: with a column for each unit, or for many units with a row.
func (r *report) unitTable(title string, quantities []quantity) {
	units := len(quantities[0].cells)
	name := func(unit int) string { return fmt.Sprint("unit ", unit+1) }
	r.row()
	if units <= unitColumns {
		across := func(label string, cell func(unit int) string, remark string) {
			cells := []string{label}
			for unit := range units {
				cells = append(cells, cell(unit))
			}
			r.row(append(cells, remark)...)
		}
		across(title, name, "")
		for _, q := range quantities {
			across(q.Heading, func(unit int) string { return q.cells[unit] }, q.remark)
		}
		return
	}
	down := func(label string, cell func(quantity) string) {
		cells := []string{label}
		for _, q := range quantities {
			cells = append(cells, cell(q))
		}
		r.row(cells...)
	}
	down(title, func(q quantity) string { return cmp.Or(q.Short, q.Heading) })
	for unit := range units {
		switch {
		case units <= unitRows || unit < unitEnds || unit >= units-unitEnds:
			down(name(unit), func(q quantity) string { return q.cells[unit] })
		case unit == unitEnds:
			down("...", func(quantity) string { return "" })
		}
	}
	var notes []string
	for _, q := range quantities {
		if law, _, _ := strings.Cut(q.Heading, " ("); q.remark != "" {
			notes = append(notes, fmt.Sprintf("The %s is %s.", law, q.remark))
		}
	}
	if units > unitRows {
		notes = append(notes, "--format csv gives every unit.")
	}
	if notes != nil {
		r.paragraph(strings.Join(notes, " "))
	}
}

// shortOrder writes each run of five or more units that follow each other by its ends, as in 1>2>...>24.
func shortOrder(order string) string {
	const longRun = 5
	numbers := strings.FieldsFunc(order, func(r rune) bool { return r == '>' || r == '+' })
	signs := strings.FieldsFunc(order, func(r rune) bool { return r != '>' && r != '+' })
	step := func(i int) int {
		from, _ := strconv.Atoi(numbers[i])
		to, _ := strconv.Atoi(numbers[i+1])
		return to - from
	}
	var short strings.Builder
	for i := 0; i < len(signs); {
		end := i + 1
		for end < len(signs) && signs[end] == signs[i] && step(end) == step(i) && step(i)*step(i) == 1 {
			end++
		}
		short.WriteString(numbers[i] + signs[i])
		if end-i+1 < longRun {
			i++
			continue
		}
		short.WriteString(numbers[i+1] + signs[i] + "..." + signs[i])
		i = end
	}
	return short.String() + numbers[len(signs)]
}

// shortState counts the letters of a state that is too long to read, as in d*300 u*700.
func shortState(state string) string {
	if len(state) <= unitRows {
		return state
	}
	var runs []string
	for state != "" {
		rest := strings.TrimLeft(state, state[:1])
		runs = append(runs, fmt.Sprintf("%c*%d", state[0], len(state)-len(rest)))
		state = rest
	}
	return strings.Join(runs, " ")
}

// clipped cuts a long order or state after a whole number.
func clipped(text string) string {
	if len(text) <= longestCell {
		return text
	}
	return strings.TrimRight(text[:strings.LastIndexAny(text[:longestCell], ">+ ")+1], ".>+ ") + " and so on"
}

// unitList names units by their indices, as in "units 2, 3".
func unitList(units []int) string {
	if len(units) == 1 {
		return fmt.Sprint("unit ", units[0]+1)
	}
	joined := truss.Order{slices.Sorted(slices.Values(units))}.String()
	return "units " + strings.ReplaceAll(clipped(shortOrder(joined)), "+", ", ")
}
