package table

import (
	"strconv"
	"strings"
	"unicode"

	"snapscope/internal/files/setup"
	"snapscope/internal/terminal/safetext"
	"snapscope/truss"
)

// quantity is what a column holds: a parameter, a measurement or sigma. Its zero value is unknown.
type quantity struct {
	parameter *setup.Parameter
	criterion truss.Criterion
	unit      int // from 0
	sigma     bool
}

type column struct {
	quantity
	index int
	name  string // as written
	si    bool
}

func (c column) measures() bool { return c.criterion != "" }

var measurementName = safetext.Pattern(`^(zero|min)([1-9]\d{0,3})(m?)$`)

var greek = strings.NewReplacer("α", "alpha", "υ", "upsilon", "σ", "sigma", "δ", "delta")

// bare keeps only a name's letters and digits, so that "Speed (m/s)" is speed_m_s.
func bare(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return r
		}
		return -1
	}, greek.Replace(strings.ToLower(name)))
}

// columnsOf returns the columns of a header, and how many of them are known.
func columnsOf(names []string) (columns []column, known int) {
	for i, name := range names {
		c := column{index: i, name: strings.TrimSpace(name)}
		c.quantity, c.si = quantityOf(bare(name))
		if c.quantity != (quantity{}) {
			known++
		}
		columns = append(columns, c)
	}
	return columns, known
}

func quantityOf(name string) (q quantity, si bool) {
	if m := measurementName().FindStringSubmatch(name); m != nil {
		number, _ := strconv.Atoi(m[2]) // the pattern allows four digits
		return quantity{criterion: truss.Criterion(m[1]), unit: number - 1}, m[3] != ""
	}
	switch name {
	case "sigma", "sigmam":
		return quantity{sigma: true}, name == "sigmam"
	case "speedms":
		return quantity{parameter: setup.Rate}, true
	}
	if p, ok := setup.Lookup(name); ok && p != setup.Turn && p != setup.Hold { // a release has no drive
		return quantity{parameter: p}, false
	}
	return quantity{}, false
}
