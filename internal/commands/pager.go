package commands

import (
	"io"
	"slices"
	"strings"
	"time"
)

const (
	// A page ends after a screenful or two, or when a slow sweep has shown nothing for a while.
	pageRows = 50
	pageWait = 2 * time.Second
)

// pager fits a stream of records in [cellsFormat] to a terminal. It lays them out a page at a
// time, so that its memory is bounded. Each write must be of whole lines, the names first.
type pager struct {
	out   io.Writer
	width int
	table layout
	rows  [][]string // the names, then the page under way
	due   time.Time
	begun bool
}

// recordWriter returns where records of a format go, the format in which to encode them for it,
// and what to call after the last. A table on a terminal repeats its first keys columns if it is split.
func (a *app) recordWriter(f format, keys int) (w io.Writer, encoding format, flush func() error) {
	width := windowOf(a.Stdout).Width
	if f != tableFormat || width == 0 {
		return a.Stdout, f, func() error { return nil }
	}
	p := &pager{out: a.Stdout, width: width, table: layout{keys: keys, header: true}, due: time.Now().Add(pageWait)}
	return p, cellsFormat, p.flush
}

func (p *pager) Write(lines []byte) (int, error) {
	for line := range strings.Lines(string(lines)) {
		p.rows = append(p.rows, strings.Split(strings.TrimSuffix(line, "\n"), "\t"))
	}
	if len(p.rows) <= pageRows && time.Now().Before(p.due) {
		return len(lines), nil
	}
	return len(lines), p.flush()
}

func (p *pager) flush() error {
	if len(p.rows) < 2 {
		return nil
	}
	rows := p.rows
	before := slices.Clone(p.table.full)
	p.table.measure(rows)
	var lines []string
	switch {
	case slices.Equal(before, p.table.full) && len(p.table.panels(p.width)) == 1:
		rows = rows[1:] // the names above still stand over their columns
	case p.begun:
		lines = []string{""}
	}
	err := writeLines(p.out, append(lines, p.table.lines(rows, p.width)...))
	p.rows = p.rows[:1]
	p.due = time.Now().Add(pageWait)
	p.begun = true
	return err
}
