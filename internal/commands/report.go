package commands

import (
	"fmt"
	"io"
	"os"
	"regexp"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/charmbracelet/x/ansi"

	"snapscope/internal/chart"
	"snapscope/internal/terminal/safetext"
	"snapscope/ui"
)

// proseWidth is the longest line of a paragraph, however wide the terminal.
const proseWidth = 79

// report is text for people, with its tab-separated cells aligned. It fits the terminal that it goes to.
type report struct {
	theme chart.Theme
	width int // of the terminal; 0 for none
	lines []string
}

func (a *app) newReport() *report {
	return &report{theme: ui.Theme(os.Environ(), a.file), width: windowOf(a.Stdout).Width}
}

// row adds a row of a table, whose first cell is its label. With no cells it ends the table.
func (r *report) row(cells ...string) {
	safe := make([]string, len(cells))
	for i, cell := range cells {
		safe[i] = safetext.Inert(cell)
	}
	r.lines = append(r.lines, r.theme.Text(strings.Join(safe, "\t")))
}

// paragraph adds a blank line and wrapped prose.
func (r *report) paragraph(text string) {
	width := proseWidth
	if r.width > 0 {
		width = min(width, r.width)
	}
	if len(r.lines) > 0 {
		r.lines = append(r.lines, "")
	}
	r.lines = append(r.lines, r.theme.Wrap(safetext.Inert(text), width)...)
}

func (r *report) writeTo(w io.Writer) error {
	var lines []string
	for rest := r.lines; len(rest) > 0; {
		n := slices.IndexFunc(rest, func(line string) bool { return !strings.Contains(line, "\t") })
		if n < 0 {
			n = len(rest)
		}
		n = max(n, 1)
		lines = append(lines, r.align(rest[:n])...)
		rest = rest[n:]
	}
	return failed(writeLines(w, lines))
}

// align lays out the rows of one table.
func (r *report) align(rows []string) (lines []string) {
	var aligned strings.Builder
	columns := tabwriter.NewWriter(&aligned, 0, 0, 3, ' ', 0)
	fmt.Fprintln(columns, strings.Join(rows, "\n"))
	_ = columns.Flush() // a builder takes everything
	for line := range strings.Lines(aligned.String()) {
		lines = append(lines, strings.TrimRight(line, " \n"))
	}
	if r.width == 0 || !slices.ContainsFunc(lines, func(line string) bool { return ansi.StringWidth(line) > r.width }) {
		return lines
	}
	var cells [][]string
	for _, row := range rows {
		cells = append(cells, strings.Split(row, "\t"))
	}
	t := layout{keys: 1}
	t.measure(cells)
	return t.lines(cells, r.width)
}

func writeLines(w io.Writer, lines []string) error {
	_, err := io.WriteString(w, strings.Join(lines, "\n")+"\n")
	return err
}

// listedTerm matches the start of a line of help that explains a flag, a command or a figure.
var listedTerm = regexp.MustCompile(`^ +\S.*?  +|^  \w+ `)

// say writes a message or help, wrapped if it goes to a terminal.
func say(w io.Writer, text string) {
	width := windowOf(w).Width
	var lines []string
	for line := range strings.Lines(text) {
		lines = append(lines, fitLine(strings.TrimSuffix(line, "\n"), width)...)
	}
	_ = writeLines(w, lines) // there is nowhere else to say it
}

// fitLine wraps a line. An explanation stays clear of its term, and an example can still be pasted.
func fitLine(line string, width int) []string {
	const indent = "        "
	if width == 0 || ansi.StringWidth(line) <= width {
		return []string{line}
	}
	hang := func(first, rest, text string, width int) []string {
		lines := chart.Theme{}.Wrap(text, width-len(rest))
		for i := range lines {
			lines[i] = first + lines[i]
			first = rest
		}
		return lines
	}
	term := listedTerm.FindString(line)
	switch {
	case strings.HasPrefix(line, "  snapscope "):
		return strings.Split(strings.Join(hang("  ", "    ", line[2:], width-2), " \\\n"), "\n")
	case len(term) <= width/2:
		return hang(term, strings.Repeat(" ", len(term)), line[len(term):], width)
	}
	return append(hang("  ", "  ", strings.TrimSpace(term), width), hang(indent, indent, line[len(term):], width)...)
}
