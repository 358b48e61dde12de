package chart

import (
	"bytes"
	"image"
	"math"
	"strings"
	"testing"

	"github.com/charmbracelet/x/ansi"
)

func barText(width, height int, theme Theme, bars []Bar, full float64) string {
	var g Grid
	g.Reset(width+5, height+2, theme)
	g.DrawBars(image.Rect(0, 0, width, height), bars, full)
	return strings.TrimRight(g.String(), "\n")
}

func TestBarsAreToScale(t *testing.T) {
	bars := []Bar{
		{Label: "A→B", Value: 100, Text: "100"},
		{Label: "雪", Value: 45, Low: 30, High: 70, Text: "45"},
		{Label: "one", Value: 0.1, Text: "0.1"},
		{Label: "nil", Value: math.NaN(), Text: "0"},
	}
	want := "A→B │██████████ 100\n 雪 │████▌─┤ 45\none │▏ 0.1\nnil │ 0"
	if got := barText(19, 4, monochrome, bars, 0); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
	ascii := monochrome
	ascii.ASCII = true
	want = "A->B |##### 100\n   ? |##:+ 45\n.. and 2 more"
	if got := barText(20, 3, ascii, bars, 200); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
	for width := range 14 {
		for height := range 9 {
			lines := strings.Split(barText(width, height, monochrome, bars, 0), "\n")
			for _, line := range lines {
				if ansi.StringWidth(line) > width || len(lines) > max(height, 1) {
					t.Fatalf("bars leave %d×%d:\n%s", width, height, strings.Join(lines, "\n"))
				}
			}
		}
	}
}

func TestBarsInExports(t *testing.T) {
	f := single(Plot{Title: "Votes", Bars: []Bar{{Label: "=a_{b}<", Value: 3, Text: "3 votes"}}})
	for format, want := range map[Format]string{CSV: "Votes,\" =a_{b}<\",1,3,1,\n", SVG: ">=a_{b}&lt;<"} {
		var out bytes.Buffer
		if err := f.Export(&out, format); err != nil || !strings.Contains(out.String(), want) {
			t.Errorf("the %s lacks %q: %v", format, want, err)
		}
	}
}
