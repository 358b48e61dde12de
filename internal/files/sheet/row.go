package sheet

import (
	"fmt"
	"slices"
	"strings"

	"snapscope/internal/terminal/safetext"
)

// split returns the cells of a line below the header, and whether a quotation mark is left open.
func (s *scanner) split(l line) (cells []string, open bool) {
	cells, open = l.split(s.block.separator, s.cells)
	if l.cells == nil {
		s.cells = cells
	}
	return s.lessName(cells), open
}

func (s *scanner) lessName(cells []string) []string {
	if s.named && len(cells) > 0 {
		return cells[1:]
	}
	return cells
}

// hasRowName reports whether a first row starts with a name that has no heading, as R writes them.
func (s *scanner) hasRowName(l line) bool {
	cells, _ := l.split(s.block.separator, nil)
	if l.cells != nil || len(cells) != len(s.header.headings)+1 {
		return false
	}
	quotedAlone := strings.HasPrefix(l.text, `"`) && strings.Count(l.text, `"`) < 2*len(cells)
	next, _ := s.ahead.at(1).split(s.block.separator, nil)
	counts := cells[0] == "1" && cellAt(next, 0) == "2" && s.block.separator != ','
	return counts || quotedAlone && !strings.Contains(cells[0], ",")
}

// parse reads the wanted cells. It returns how many are numbers, and how many are other text.
func (s *scanner) parse(cells []string) (numbers, others int) {
	for k, i := range s.header.wanted {
		cell := cellAt(cells, i)
		s.numbers[k], s.isNumber[k] = parseNumber(cell)
		switch {
		case s.isNumber[k]:
			numbers++
		case !isMissing(cell):
			others++
		}
	}
	return numbers, others
}

// isPlainRow reports whether cells are a row of the block, whatever follows them.
func (s *scanner) isPlainRow(cells []string) bool {
	numbers, others := s.parse(cells)
	switch {
	case numbers == 0:
		return false
	case s.header.wanted[0] == 0 && s.isNumber[0], isNumber(cells[0]):
		return true
	}
	return numbers > others && !s.labels[cells[0]] && !isSummary(cells[0]) && !s.isComment(cells)
}

// errorValue matches a spreadsheet's ####, #N/A, #DIV/0! and the like.
var errorValue = safetext.Pattern(`^#(##+|N/?[AVD]|[\p{Lu}/0]+[!?])$`)

// isComment reports whether cells start with a comment mark. A label like #9, in a column that is
// not read, is none.
func (s *scanner) isComment(cells []string) bool {
	rest, marked := cutCommentMark(cellAt(cells, 0))
	if !marked || errorValue().MatchString(cells[0]) || isMissing(cells[0]) {
		return false
	}
	isLabel := cells[0][0] == '#' && rest != "" && rest[0] != ' ' && !slices.Contains(s.header.wanted, 0)
	return !isLabel
}

// summaries are the labels that spreadsheets and testing machines give the statistics below a table.
var summaries = []string{
	"mean", "average", "avg", "median", "total", "sum", "min", "max", "minimum", "maximum", "count",
	"sd", "std", "stdev", "std dev", "std. dev", "standard deviation", "grand total", "subtotal", "totals",
	"mittelwert", "summe", "moyenne", "media", "promedio",
}

func isSummary(label string) bool {
	label = strings.TrimRight(label, ":.")
	return slices.ContainsFunc(summaries, func(word string) bool { return strings.EqualFold(label, word) })
}

// takeRow takes the next line if it starts a plain row, after the lines that wait.
func (s *scanner) takeRow(l line) (taken bool, err error) {
	cells, open := s.split(l)
	lines := 1
	if open {
		if whole, joined := s.continueRow(l, cells); joined > 0 {
			cells, lines = whole, joined
		}
	}
	if !s.isPlainRow(cells) {
		return false, nil
	}
	if len(s.waiting) > 0 {
		cells = slices.Clone(cells)
		if err := s.settleWaiting(); err != nil {
			return true, err
		}
		s.parse(cells)
	}
	if open && lines == 1 {
		s.Ledger.Add(strayQuote, l.number)
	}
	s.ahead.drop(lines)
	return true, s.add(l, cells)
}

// continueRow joins the lines of a row in which a quotation mark is open, as [scanner.closeQuotes] does.
func (s *scanner) continueRow(l line, cells []string) (whole []string, lines int) {
	isRow := func(other []string) bool {
		numbers, others := s.parse(s.lessName(other))
		aligned := others == 0 || len(s.lessName(other)) <= len(s.block.Header)
		return numbers > others && aligned && (numbers > 1 || len(other) >= len(cells)-1)
	}
	whole, lines = s.closeQuotes(0, l.text, s.block.separator, isRow)
	return s.lessName(whole), lines
}

// closeQuotes joins to a text the lines after the one that it came from, until no quotation mark is
// open. It returns no lines if that never happens, or would swallow a row.
func (s *scanner) closeQuotes(at int, text string, by separator, isRow func([]string) bool) (cells []string, lines int) {
	for lines = 1; lines < maxQuoted && len(text) < maxLineLength; {
		next := s.ahead.at(at + lines)
		if alone, _ := next.split(by, nil); next.number == 0 || isRow(alone) {
			break
		}
		lines++
		text += "\n" + next.text
		if cells, open := by.split(nil, text); !open {
			return cells, lines
		}
	}
	return nil, 0
}

// settleWaiting sorts the lines that turn out not to be above a header. One that holds a number
// where one is wanted is a row, however bad its other cells, so that it cannot be lost.
func (s *scanner) settleWaiting() error {
	waiting := s.waiting
	s.waiting = nil
	for _, l := range waiting {
		cells, _ := s.split(l)
		numbers, others := s.parse(cells)
		lacksDigit := func(i int) bool { return !strings.ContainsAny(cellAt(cells, i), "0123456789") }
		switch {
		case s.isComment(cells):
			s.Ledger.Add(comment, l.number)
		case isSummary(cellAt(cells, 0)):
			s.Ledger.Add(summary, l.number)
		case numbers == 0 && (others < 2 || slices.ContainsFunc(s.header.wanted, lacksDigit)):
			s.Ledger.Add(noNumbers, l.number)
		default:
			if err := s.add(l, cells); err != nil {
				return err
			}
		}
	}
	return nil
}

// add adds a row whose cells have just been parsed.
func (s *scanner) add(l line, cells []string) error {
	if err := s.checkWidth(l, cells); err != nil {
		return err
	}
	b := s.block
	if len(b.Rows) == 0 {
		s.Blocks = append(s.Blocks, b)
	}
	s.fresh = false
	s.rows++
	if s.rows > s.layout.MaxRows {
		return fmt.Errorf("row %d: %w", l.number, tooManyRows(s.layout.MaxRows))
	}
	s.kept += len(b.Columns)
	if s.kept > maxKept {
		return fmt.Errorf("row %d: too many cells; the columns that are read have at most %d", l.number, maxKept)
	}
	if len(b.Rows) == longBlock {
		b.reserve(s.filled - s.rows + 1)
	}
	b.Rows = append(b.Rows, l.number)
	if l.quirks != nil && l.quirks.hidden {
		s.Ledger.Add(hiddenRow, l.number)
	}
	for k, c := range b.Columns {
		if c.UnitPlace == InNextCell && s.isNumber[k] {
			if unit := cellAt(cells, c.Index+1); unit != c.Unit && !isMissing(unit) {
				return fmt.Errorf("row %d, %s: the unit changes from %s to %s; give all rows in one",
					l.number, c, safetext.Excerpt(c.Unit), safetext.Excerpt(unit))
			}
		}
		c.add(cellAt(cells, c.Index), s.numbers[k], s.isNumber[k])
		if len(c.faults) > maxText {
			return fmt.Errorf("row %d, %s: more than %d of its cells are not numbers", l.number, c, maxText)
		}
	}
	for i, cell := range cells[:min(len(cells), len(b.Filled))] {
		b.Filled[i] = b.Filled[i] || !isMissing(cell)
	}
	if s.named {
		s.Ledger.Add(rowNames, l.number)
	}
	if strings.HasPrefix(cells[0], "#") && b.Columns[0].Index > 0 {
		s.Ledger.Add(hashed, l.number)
	}
	return nil
}

// checkWidth refuses a row whose cells may lie under the wrong names.
func (s *scanner) checkWidth(l line, cells []string) error {
	named := len(s.block.Header)
	switch by := s.block.separator; {
	case len(cells) > named && l.cells != nil:
		s.Ledger.Add(sideCells, l.number)
	case len(cells) > named:
		remedy := "give it one"
		if by == ',' {
			remedy += ", or if the commas are decimal, part the cells by semicolons"
		}
		return fmt.Errorf("row %d, column %d: %q has no name in the header; %s",
			l.number, len(cells), safetext.Excerpt(cells[len(cells)-1]), remedy)
	case len(cells) < named && by == spaces:
		return fmt.Errorf("row %d: it has %d of %d cells, and spaces do not show which are empty; write NA in those",
			l.number, len(cells), named)
	}
	return nil
}
