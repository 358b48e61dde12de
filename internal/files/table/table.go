// Package table reads measured snap points from a table, as spreadsheets and scripts save one.
package table

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"
	"strings"

	"snapscope/internal/files/setup"
	"snapscope/internal/terminal/safetext"
)

// MaxRows is the number of rows in the longest table, without the header and empty ones.
const MaxRows = 10_000

const (
	// maxSize holds that many records of run for several units, also as UTF-16.
	maxSize = 32 << 20
	// headerWithin is the number of lines in which the header is sought.
	headerWithin = 200
)

// separators may part the cells. Of two that serve alike the first is taken, so that
// a table of one column keeps its decimal commas.
const separators = "\t;,|"

// Table is a header and the rows below it, still as text: what they mean depends on a setup. See [Table.For].
type Table struct {
	Path    string         // empty for text that came from no file
	Notices []setup.Notice // about its encoding

	separator rune
	columns   []column
	rows      []cells
}

// cells is one row, and its line in the file.
type cells struct {
	line int
	text []string
}

// Load reads a file.
func Load(path string) (Table, error) {
	text, err := read(path)
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		err = e.Err
	}
	if err != nil {
		return Table{}, fmt.Errorf("cannot read %s: %w", path, err)
	}
	t, err := Parse(text.Content)
	t.Path, t.Notices = path, text.Notices
	for i := range t.Notices {
		t.Notices[i].Path = path
	}
	return t, t.named(err)
}

func read(path string) (setup.Text, error) {
	f, err := os.Open(path)
	if err != nil {
		return setup.Text{}, err
	}
	defer func() { _ = f.Close() }()
	data, err := io.ReadAll(io.LimitReader(f, maxSize+1))
	switch start := string(data[:min(len(data), 4)]); {
	case err != nil:
		return setup.Text{}, err
	case start == "PK\x03\x04", start == "\xd0\xcf\x11\xe0":
		return setup.Text{}, errors.New("it is a workbook or an archive; save the sheet as CSV")
	case len(data) > maxSize:
		return setup.Text{}, fmt.Errorf("it is too large; a table has at most %d rows and %d MB", MaxRows, maxSize>>20)
	}
	return setup.Decode(data)
}

// named puts the table's path before an error.
func (t Table) named(err error) error {
	if err == nil || t.Path == "" {
		return err
	}
	return fmt.Errorf("%s: %w", t.Path, err)
}

// Parse reads the text of a table, with plain newlines. Lines above the header are a title.
func Parse(text string) (Table, error) {
	h, found := findHeader(text, separators)
	if !found {
		h, found = findHeader(text, " ")
	}
	if !found {
		return Table{}, errors.New("no header names a measurement; a column must be called zero1, min1, zero2, " +
			"min2 and so on, or zero1_m and so on for metres")
	}
	t := Table{separator: h.separator, columns: h.columns}
	err := t.readRows(text[h.end:], h.line, false)
	if errors.Is(err, csv.ErrBareQuote) { // as in a note about a 5" rig
		err = t.readRows(text[h.end:], h.line, true)
	}
	return t, err
}

type header struct {
	separator rune
	columns   []column
	line, end int // its number, and the offset of the next
}

// findHeader returns the line and the separator that give the most known columns, a measurement among them.
func findHeader(text, separators string) (best header, found bool) {
	number, end, most := 0, 0, 0
	for line := range strings.Lines(text) {
		number, end = number+1, end+len(line)
		if number > headerWithin {
			break
		}
		for _, separator := range separators {
			names, _ := newReader(strings.TrimPrefix(line, "#"), separator, true).Read() // none if it is no header
			columns, known := columnsOf(names)
			if known > most && slices.ContainsFunc(columns, column.measures) {
				best, most = header{separator, columns, number, end}, known
			}
		}
	}
	return best, most > 0
}

func newReader(text string, separator rune, lazy bool) *csv.Reader {
	r := csv.NewReader(strings.NewReader(text))
	r.Comma, r.FieldsPerRecord, r.LazyQuotes, r.TrimLeadingSpace = separator, -1, lazy, separator != '\t'
	return r
}

// errorValue matches a row that starts with a spreadsheet's #N/A, #DIV/0! or the like, which is no comment.
var errorValue = safetext.Pattern(`(?m)^#(##+|N/?[AVD]|[\p{Lu}/0]+[!?])([\t;,|]|$)`)

// readRows reads the text below the header, which is on the given line.
func (t *Table) readRows(text string, headerLine int, lazy bool) error {
	r := newReader(text, t.separator, lazy)
	if !errorValue().MatchString(text) {
		r.Comment = '#'
	}
	t.rows = nil
	for {
		row, err := r.Read()
		if e, ok := errors.AsType[*csv.ParseError](err); ok {
			return fmt.Errorf("row %d: %w; close the quotation marks, or remove them", headerLine+e.StartLine, e.Err)
		}
		if err != nil {
			return nil //nolint:nilerr // a string can only end
		}
		line, _ := r.FieldPos(0)
		if err := t.add(headerLine+line, row); err != nil {
			return err
		}
	}
}

func (t *Table) add(line int, row []string) error {
	for i := range row {
		row[i] = strings.TrimSpace(row[i])
	}
	for len(row) > 0 && row[len(row)-1] == "" {
		row = row[:len(row)-1]
	}
	named := len(t.columns)
	switch {
	case len(row) == 0, t.repeatsHeader(row), strings.HasPrefix(row[0], "# "):
		return nil
	case len(t.rows) == MaxRows:
		return fmt.Errorf("row %d: too many rows; a table has at most %d", line, MaxRows)
	case len(row) > named:
		remedy := "give it one"
		if t.separator == ',' {
			remedy += ", or if the commas are decimal, part the cells by semicolons"
		}
		return fmt.Errorf("row %d, column %d: %q has no name in the header; %s",
			line, len(row), safetext.Excerpt(row[len(row)-1]), remedy)
	case len(row) < named && t.separator == ' ':
		return fmt.Errorf("row %d: it has %d of %d cells, and spaces do not show which are empty; write NA in those",
			line, len(row), named)
	}
	t.rows = append(t.rows, cells{line, row})
	return nil
}

// repeatsHeader reports whether a row is the header again, as where files were joined.
func (t *Table) repeatsHeader(row []string) bool {
	return len(row) <= len(t.columns) && slices.EqualFunc(row, t.columns[:len(row)], func(cell string, c column) bool {
		return strings.EqualFold(cell, c.name)
	})
}

func (c cells) at(column int) string {
	if column < len(c.text) {
		return c.text[column]
	}
	return ""
}
