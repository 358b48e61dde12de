package commands

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/charmbracelet/x/ansi"

	"snapscope/internal/analysis/study"
)

func TestWideRecordsFitAndLoseNothing(t *testing.T) {
	const units, points = 24, 2*pageRows + 7
	for _, width := range []int{30, 80, 132, 1000} {
		var out strings.Builder
		p := &pager{out: &out, width: width, table: layout{keys: 1, header: true}}
		for i := range points {
			var r record
			r = append(r, study.Number("point", float64(i), true))
			for unit := range units {
				r = append(r, study.Text(fmt.Sprintf("snap%d", unit), study.TextKind, fmt.Sprintf("%d:snap%d", i, unit)))
			}
			var lines []byte
			if i == 0 {
				lines = cellsFormat.header(nil, r)
			}
			if _, err := p.Write(cellsFormat.line(lines, r)); err != nil {
				t.Fatal(err)
			}
		}
		if err := p.flush(); err != nil {
			t.Fatal(err)
		}
		// Each value must stand under its own name, in the row of its own point.
		names, seen := "", map[string]bool{}
		for line := range strings.Lines(out.String()) {
			cells := strings.Fields(line)
			switch {
			case len(line)-1 > width:
				t.Fatalf("at %d columns: %q", width, line)
			case len(cells) == 0:
			case cells[0] == "point":
				names = line
			default:
				for _, cell := range cells[1:] {
					seen[cell] = true
					if name := strings.Fields(names[strings.Index(line, cell):])[0]; cell != cells[0]+":"+name {
						t.Fatalf("at %d columns:\n%s%s", width, names, line)
					}
				}
			}
		}
		if len(seen) != units*points {
			t.Errorf("at %d columns, %d values are shown", width, len(seen))
		}
	}
}

func TestReportsFitAndLoseNothing(t *testing.T) {
	for width := 8; width < 100; width++ {
		r := report{width: width}
		r.row("Claim", "Δsnap", "Verdict")
		r.row("A label of a good many words that wraps", "0.8641899", "outside its range")
		r.paragraph("Unit 1 snaps first, but B has vanished by the time it lands, so the truss goes straight to D.")
		var out strings.Builder
		if err := r.writeTo(&out); err != nil {
			t.Fatal(err)
		}
		for line := range strings.Lines(out.String()) {
			if ansi.StringWidth(line) > width {
				t.Fatalf("at %d columns:\n%s", width, &out)
			}
		}
		for word := range strings.FieldsSeq(strings.Join(r.lines, " ")) {
			if width >= 40 && !slices.Contains(strings.Fields(out.String()), word) {
				t.Fatalf("at %d columns, %q is lost:\n%s", width, word, &out)
			}
		}
		if bar := (&progressBar{total: 1e7}).text(9999999, width); len(bar) >= width || !strings.Contains(bar, "99%") {
			t.Errorf("at %d columns the bar is %q", width, bar)
		}
	}
}

var misreadBySpreadsheet = regexp.MustCompile(`[^ -~]|\?|^\d+[/-]\d+$|^[=@]|^[+-][^\d.]`)

func checkForSpreadsheet(t *testing.T, line string, rows []row) {
	t.Helper()
	texts := map[string]bool{}
	for _, r := range rows {
		for name, cell := range r {
			texts[name] = true
			if x := r.number(name); math.IsNaN(x) || math.IsInf(x, 0) {
				texts[cell] = true
			}
		}
	}
	for text := range texts {
		if misreadBySpreadsheet.MatchString(text) {
			t.Errorf("%s has %q", line, text)
		}
	}
}

// The figures are checked where they are drawn anyway, in [TestEveryFigureHasData].
func TestEveryCSVSurvivesASpreadsheet(t *testing.T) {
	for _, line := range []string{"reproduce", "run --vary delta0=0.5:0.9:2", "folds", "regimes"} {
		rows := table(t, line)
		checkForSpreadsheet(t, line, rows)
		for _, r := range rows {
			if want, ok := map[string]string{"exponent_underdamped": "0.8 (4/5)", "dynamic_1e-3": "A->D"}[r["id"]]; ok {
				if r["claimed"] != want {
					t.Errorf("%v", r)
				}
			}
		}
	}
}
