// Package table reads measured snap points from a table, as spreadsheets, scripts and instruments save one.
package table

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"snapscope/internal/files/setup"
	"snapscope/internal/files/sheet"
	"snapscope/internal/files/textfile"
	"snapscope/internal/terminal/safetext"
)

// MaxRows is the number of rows in the longest table, without headers and empty ones.
const MaxRows = 10_000

// Table is a file that is still to be read: what its cells mean depends on a setup. See [Table.For].
type Table struct {
	sheets []sheet.Sheet
}

// Load opens a text file or a workbook.
func Load(path string) (Table, error) {
	sheets, err := sheet.Open(path)
	return Table{sheets}, err
}

// FromText returns the table in a text with plain newlines.
func FromText(text string) Table { return Table{[]sheet.Sheet{sheet.FromText(text)}} }

var (
	errNoHeader = errors.New("no header names a measurement; a column must be called zero1, min1, zero2, " +
		"min2 and so on, or time1 and so on, with any unit, as in zero1_m or Zero 1 (mm)")
	errNoRows = errors.New("no row below the header holds a measurement")
)

// For reads the cells as releases of base, of which only the units and the scale matter. The columns
// of free parameters are ignored. Of a workbook it reads the first sheet that has measurements.
func (t Table) For(base setup.Setup, free ...*setup.Parameter) (Data, error) {
	lack := t.sheets[0].Named(errNoHeader)
	for i, s := range t.sheets {
		r := reader{base: base, free: free}
		data, err := r.read(s)
		switch {
		case r.unsaved != nil && (errors.Is(err, sheet.ErrNoHeader) || errors.Is(err, errNoRows)):
			lack = s.Named(r.unsaved)
			continue
		case errors.Is(err, sheet.ErrNoHeader):
			continue
		case err != nil && r.unsaved != nil:
			return Data{}, s.Named(fmt.Errorf("%w; %w", err, r.unsaved))
		case errors.Is(err, errNoRows):
			lack = s.Named(err)
			continue
		case err != nil:
			return Data{}, s.Named(err)
		}
		if others := sheet.OtherSheets(t.sheets, i); others != "" {
			r.remarks = append(r.remarks, others)
		}
		data.Notices = slices.Clone(s.Notices)
		for _, text := range r.remarks {
			data.Notices = append(data.Notices, textfile.Notice{Path: s.Place, Text: text})
		}
		return data, nil
	}
	return Data{}, lack
}

// reader reads one sheet for one setup.
type reader struct {
	base    setup.Setup
	free    []*setup.Parameter
	remarks []string
	unsaved error // see [sheet.Content]

	// Of the header at hand:
	timed    bool // it measures times
	ownRange bool // it gives each row's range of the control
}

func (r *reader) remark(format string, args ...any) {
	if text := fmt.Sprintf(format, args...); !slices.Contains(r.remarks, text) {
		r.remarks = append(r.remarks, text)
	}
}

func (r *reader) read(s sheet.Sheet) (data Data, err error) {
	content, err := s.Read(sheet.Layout{Choose: r.wanted, MaxRows: MaxRows})
	r.unsaved = content.Unsaved
	if err != nil {
		return Data{}, err
	}
	var skipped []int
	for _, block := range content.Blocks {
		groups, err := r.choose(block)
		if err != nil {
			return Data{}, err
		}
		for i, number := range block.Rows {
			row, err := r.row(groups, i)
			row.Line = number
			row.Timed = r.timed
			switch {
			case err != nil:
				return Data{}, fmt.Errorf("row %d, %w", number, err)
			case len(row.Measurements) == 0:
				skipped = append(skipped, number)
			default:
				data.Rows = append(data.Rows, row)
			}
		}
	}
	if len(data.Rows) == 0 {
		return Data{}, errNoRows
	}
	slices.SortFunc(data.Rows, func(a, b Row) int { return a.Line - b.Line })
	slices.Sort(skipped)
	for _, number := range skipped {
		content.Ledger.Add("skipped for lack of a measurement", number)
	}
	if len(content.Blocks) > 1 {
		r.reconcile(data.Rows, &content.Ledger)
	}
	r.remarks = append(r.remarks, content.Ledger.Remarks()...)
	if r.unsaved != nil {
		r.remark("%v", r.unsaved)
	}
	return data, nil
}

// reconcile deals with rows whose header lacks a column that another header has.
func (r *reader) reconcile(rows []Row, ledger *sheet.Ledger) {
	var given []*setup.Parameter
	weighted := 0
	for _, row := range rows {
		for _, c := range row.Conditions {
			if !slices.Contains(given, c.Parameter) {
				given = append(given, c.Parameter)
			}
		}
		if row.Sigma > 0 {
			weighted++
		}
	}
	for i, row := range rows {
		if weighted > 0 && weighted < len(rows) && row.Sigma == 0 {
			ledger.Add("all rows weigh the same, since there is no sigma for", row.Line)
		}
		if weighted < len(rows) {
			rows[i].Sigma = 0
		}
		for _, p := range given {
			sets := func(c setup.Setting) bool { return c.Parameter == p }
			if len(row.Conditions) < len(given) && !slices.ContainsFunc(row.Conditions, sets) {
				ledger.Add(fmt.Sprintf("taken at the setup's %s, for lack of that column", p.Name), row.Line)
			}
		}
	}
}

func listed(names []string) string {
	const most = 30 // all that run adds for a few units
	for i, name := range names {
		names[i] = safetext.Excerpt(name)
	}
	if len(names) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(names[:most], ", "), len(names)-most)
	}
	return strings.Join(names, ", ")
}
