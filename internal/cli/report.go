package cli

import (
	"fmt"
	"io"
	"os"
	"strings"
	"text/tabwriter"

	"snapscope/internal/chart"
	"snapscope/ui"
)

// report is text for people, with its tab-separated cells aligned.
type report struct {
	theme chart.Theme
	lines []string
}

func (a *app) newReport() *report { return &report{theme: ui.Theme(os.Environ(), a.file)} }

func (r *report) row(cells ...string) {
	r.lines = append(r.lines, r.theme.Text(strings.Join(cells, "\t")))
}

// paragraph adds a blank line and wrapped prose.
func (r *report) paragraph(text string) {
	const width = 79
	r.lines = append(append(r.lines, ""), r.theme.Wrap(text, width)...)
}

// perUnit adds a row of the two fields whose names the pattern gives for units 1 and 2.
func (r *report) perUnit(label string, rec record, pattern string, remarks ...string) {
	r.row(append([]string{label, rec.get(fmt.Sprintf(pattern, 1)).show(), rec.get(fmt.Sprintf(pattern, 2)).show()}, remarks...)...)
}

func (r *report) writeTo(w io.Writer) error {
	var aligned strings.Builder
	table := tabwriter.NewWriter(&aligned, 0, 0, 3, ' ', 0)
	fmt.Fprintln(table, strings.Join(r.lines, "\n"))
	if err := table.Flush(); err != nil {
		return failed(err)
	}
	var out strings.Builder
	for line := range strings.Lines(aligned.String()) {
		out.WriteString(strings.TrimRight(line, " \n") + "\n")
	}
	_, err := io.WriteString(w, out.String())
	return failed(err)
}
