package sheet

import (
	"math"
	"slices"
	"strconv"
	"strings"
)

// number is what a cell says.
type number struct {
	value float64
	place int  // the power of ten of its last digit
	mark  byte // the decimal point or comma, or 0
	// doubtful is set for one like 1,234, whose mark may also part thousands. Its value takes it as decimal.
	doubtful bool
}

var numberSigns = strings.NewReplacer(
	"−", "-", "–", "-", "‐", "-", "‑", "-", "－", "-", "\u200b", "",
	"\u00a0", " ", "\u202f", " ", "\u2009", " ", "'", " ", "’", " ",
)

// parseNumber reads a finite number, with either decimal mark and with its thousands parted in any usual way.
func parseNumber(cell string) (number, bool) {
	if n, ok := parsePlain(cell); ok {
		return n, true
	}
	const longest = 64 // bytes: twenty digits, with wide signs between them
	if len(cell) > longest || !strings.ContainsAny(cell, "0123456789") {
		return number{}, false
	}
	cell = strings.TrimSpace(numberSigns.Replace(cell))
	if n, ok := parsePlain(cell); ok {
		return n, true
	}
	return parseGrouped(cell)
}

// parsePlain reads a sign, digits with one mark at most, and an exponent, which Fortran starts with D.
func parsePlain(cell string) (n number, ok bool) {
	var buffer [40]byte
	text := append(buffer[:0], cell...)
	at := 0
	if len(text) > 0 && (text[0] == '-' || text[0] == '+') {
		at++
	}
	first := at
	digits := func() int {
		start := at
		for at < len(text) && text[at]-'0' < 10 {
			at++
		}
		return at - start
	}
	whole := digits()
	decimals := 0
	if at < len(text) && (text[at] == '.' || text[at] == ',') {
		n.mark = text[at]
		text[at] = '.'
		at++
		decimals = digits()
	}
	if whole+decimals == 0 {
		return number{}, false
	}
	n.place = -decimals
	n.doubtful = decimals == 3 && whole >= 1 && whole <= 3 && text[first] != '0' && at == len(text)
	if at < len(text) {
		if !strings.Contains("eEdD", cell[at:at+1]) {
			return number{}, false
		}
		exponent, err := strconv.ParseInt(cell[at+1:], 10, 16)
		if err != nil {
			return number{}, false
		}
		text[at] = 'e'
		n.place += int(exponent)
	}
	value, err := strconv.ParseFloat(string(text), 64)
	n.value = value + 0 // never −0
	if whole+decimals > exactDigits {
		n.place = max(n.place, lastPlace(value))
	}
	return n, err == nil
}

// exactDigits is the most that survive a float64. More were printed from one, as in a workbook's
// 2.0019499999999999E-2, and say nothing of the reading.
const exactDigits = 15

// lastPlace returns the power of ten of the last of the fewest digits that give a value.
func lastPlace(value float64) int {
	if value == 0 {
		return math.MinInt
	}
	var buffer [32]byte
	text := strconv.AppendFloat(buffer[:0], math.Abs(value), 'e', -1, 64)
	at := slices.Index(text, 'e')
	exponent, _ := strconv.Atoi(string(text[at+1:])) // none for the infinity that the caller refuses
	return exponent - max(at-len("1."), 0)
}

// parseGrouped reads a number like 1,234.5, 1.234.567 or 1 234,5.
func parseGrouped(cell string) (number, bool) {
	at := strings.IndexAny(cell, "., ")
	if at < 0 {
		return number{}, false
	}
	groups := strings.Split(cell, cell[at:at+1])
	lead := strings.TrimLeft(groups[0], "+-")
	if lead == "" || len(lead) > 3 || lead[0] == '0' {
		return number{}, false
	}
	for i, group := range groups[1:] {
		if end := strings.IndexAny(group, ".,"); end >= 0 && i == len(groups)-2 {
			group = group[:end]
		}
		if len(group) != 3 || strings.Trim(group, "0123456789") != "" {
			return number{}, false
		}
	}
	return parsePlain(strings.Join(groups, ""))
}

func isNumber(cell string) bool {
	_, ok := parseNumber(cell)
	return ok
}

// noValue lists how spreadsheets in several languages, R, pandas and loggers write an empty cell.
var noValue = []string{
	"", "-", "--", "---", "–", "—", ".", "na", "n/a", "n.a.", "<na>", "nan", "-nan", "null", "none", "missing",
	"#n/a", "#na", "#nv", "#n/d", "#n/b", "#н/д", "#saknas!", "#i/t", "#puuttuu!", "#brak",
}

func isMissing(cell string) bool {
	return slices.ContainsFunc(noValue, func(word string) bool { return strings.EqualFold(cell, word) })
}
