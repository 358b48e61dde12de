package commands

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"snapscope/internal/analysis/study"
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

// quantity is a number that each unit has.
type quantity struct {
	label   string
	pattern string // of its fields' names, for [study.UnitField]
	remark  string
}

// unitTable adds a table of quantities: with a column for each unit, or for many units with a row.
func (r *report) unitTable(title string, units int, rec record, quantities ...quantity) {
	value := func(q quantity, unit int) string { return show(rec.get(study.UnitField(q.pattern, unit))) }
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
			across(q.label, func(unit int) string { return value(q, unit) }, q.remark)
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
	heading := strings.NewReplacer(" law", "", " crossing", "", "past the ", "")
	down(title, func(q quantity) string { return heading.Replace(q.label) })
	for unit := range units {
		switch {
		case units <= unitRows || unit < unitEnds || unit >= units-unitEnds:
			down(name(unit), func(q quantity) string { return value(q, unit) })
		case unit == unitEnds:
			down("...", func(quantity) string { return "" })
		}
	}
	var notes []string
	for _, q := range quantities {
		if q.remark != "" {
			notes = append(notes, fmt.Sprintf("The %s is %s.", q.label, q.remark))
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
