// Package sheet reads columns of numbers from text and from .xlsx workbooks, as people, scripts and
// instruments write them. It accounts for every line: a line is empty, a header or a row of a
// [Block], or else it is in the [Ledger] with the reason for which it was left out.
package sheet

import (
	"bufio"
	"errors"
	"fmt"
	"iter"
	"os"
	"runtime"
	"slices"
	"strings"

	"snapscope/internal/files/textfile"
	"snapscope/internal/terminal/safetext"
)

const (
	// MaxRows is the most rows of numbers that any sheet may have.
	MaxRows = 1_000_000
	// MaxSize is the size in bytes of the largest file: that many rows of ten long numbers.
	MaxSize = 128 << 20
	// maxLines leaves room for a header above every few dozen rows. A workbook has no more.
	maxLines = 1 << 20
	// maxLineLength holds a record of run for the largest assembly.
	maxLineLength = 1 << 20
	// maxColumns is twice what a workbook can have, for the same record.
	maxColumns = 1 << 15
)

// Sheet is a text file, or one sheet of a workbook.
type Sheet struct {
	Path    string            // empty for text that came from no file
	Name    string            // in its workbook
	Place   string            // for messages: the path, and the name if there are several sheets
	Notices []textfile.Notice // about its encoding

	// lines yields the lines in order. Those that have only empty cells, and no formula, are passed over.
	lines     iter.Seq2[line, error]
	filled    int  // the number of lines that are not empty, if it is known
	eastAsian bool // see [textfile.Text]
}

// line is a line of text, or a row of a workbook.
type line struct {
	number int // from 1
	text   string
	cells  []string // of a workbook's row, which has no text
	quirks *quirks  // nil for most rows
}

// quirks are what a workbook's row has beyond its cells.
type quirks struct {
	hidden  bool
	unsaved []int // the indices of the formulas that have no saved value
	decoded []int // of the cells that are [Heading.Decoded]
}

// Open returns the sheets of a file: at least one, and none that is hidden. Empty ones are passed over.
func Open(path string) ([]Sheet, error) {
	sheets, err := open(path)
	if err != nil {
		return nil, textfile.Unreadable(path, err)
	}
	for i := range sheets {
		s := &sheets[i]
		s.Path = path
		s.Place = path
		if len(sheets) > 1 {
			s.Place = fmt.Sprintf("%s, sheet %q", path, s.Name)
		}
		for k := range s.Notices {
			s.Notices[k].Path = path
		}
	}
	return sheets, nil
}

func open(path string) ([]Sheet, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = f.Close() }()
	source := bufio.NewReader(f)
	start, _ := source.Peek(4) // whoever reads on meets the same error
	switch string(start) {
	case "PK\x03\x04":
		return openWorkbook(source, textfile.Size(f))
	case "\xd0\xcf\x11\xe0":
		return nil, errors.New("it is an old or a locked workbook; save the sheet as CSV or .xlsx, with no password")
	}
	text, err := textfile.Decode(source, textfile.Size(f), MaxSize)
	if err != nil {
		return nil, err
	}
	if len(text.Content) > MaxSize/4 && len(text.Notices) > 0 {
		runtime.GC() // decoding left a copy, whose memory the columns can take
	}
	s := FromText(text.Content)
	s.Notices = text.Notices
	s.eastAsian = text.EastAsian
	return []Sheet{s}, nil
}

// FromText returns the sheet that a text with plain newlines holds.
func FromText(text string) Sheet {
	filled := countFilled(text)
	return Sheet{filled: filled, lines: func(yield func(line, error) bool) {
		if filled > maxLines {
			yield(line{}, tooManyRows(MaxRows))
			return
		}
		number := 0
		for content := range strings.Lines(text) {
			number++
			if len(content) > maxLineLength {
				yield(line{}, fmt.Errorf("row %d is over the limit of %d MB", number, maxLineLength>>20))
				return
			}
			if !isBlank(content) && !yield(line{number: number, text: strings.TrimSuffix(content, "\n")}, nil) {
				return
			}
		}
	}}
}

// isBlank reports whether a line has only empty cells.
func isBlank(text string) bool {
	if first := text[0]; first == '-' || first >= '0' && first <= '9' {
		return false // as most lines show at once
	}
	return strings.TrimLeft(text, " \t\n,;|\"\u00a0") == "" && strings.Count(text, `"`)%2 == 0
}

// countFilled counts the lines that are not blank.
func countFilled(text string) (count int) {
	for content := range strings.Lines(text) {
		if !isBlank(content) {
			count++
		}
	}
	return count
}

func tooManyRows(limit int) error {
	return fmt.Errorf("too many rows; a table has at most %d", limit)
}

// Named puts the sheet's place before an error.
func (s Sheet) Named(err error) error {
	if err == nil || s.Place == "" {
		return err
	}
	return fmt.Errorf("%s: %w", s.Place, err)
}

// Names lists the names of sheets for a message.
func Names(sheets []Sheet) string {
	var names []string
	for _, s := range sheets {
		names = append(names, s.Name)
	}
	return safetext.Excerpt(strings.Join(names, ", "))
}

// OtherSheets returns a remark that names the sheets beside the one that was read, if there are any.
func OtherSheets(sheets []Sheet, read int) string {
	if len(sheets) == 1 {
		return ""
	}
	return "left out, as only one sheet is read: " + Names(slices.Delete(slices.Clone(sheets), read, read+1))
}
