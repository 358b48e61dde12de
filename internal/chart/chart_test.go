package chart

import (
	"bytes"
	"encoding/xml"
	"errors"
	"image/png"
	"io"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/charmbracelet/colorprofile"
	"github.com/charmbracelet/x/ansi"
)

var monochrome = Theme{Profile: colorprofile.NoTTY}

func single(p Plot) Figure { return Figure{Columns: [][]Plot{{p}}} }

func TestLinesLandOnTheRightDots(t *testing.T) {
	var c canvas
	var g Grid
	c.reset(2, 1)
	g.Reset(2, 1, monochrome)
	c.stroke([]Point{{X: 0, Y: 0}, {X: 1, Y: 1}}, pen{line: Solid})
	if c.paint(&g, g.Bounds().Min); g.String() != "⡠⠊" {
		t.Errorf("the diagonal is %q", g.String())
	}
}

func TestStrokesClipAndBreak(t *testing.T) {
	got := strokes([]Point{{X: -1, Y: 0.5}, {X: 0.5, Y: 0.5}, {X: 0.5, Y: 1e9}, {X: math.Inf(1)}, Gap, {X: 0.25},
		{X: 0.75}}, func(p Point) Point { return p })
	want := []Point{{X: 0, Y: 0.5}, {X: 0.5, Y: 0.5}, {X: 0.5, Y: 1}, Gap, {X: 0.25}, {X: 0.75}, Gap}
	if !slices.EqualFunc(got, want, func(a, b Point) bool {
		return math.Hypot(a.X-b.X, a.Y-b.Y) < 1e-9 || math.IsNaN(a.X) && math.IsNaN(b.X)
	}) {
		t.Errorf("%v", got)
	}
}

func TestWildValuesAndSizesKeepTheirBounds(t *testing.T) {
	wild := []float64{math.NaN(), math.Inf(1), math.Inf(-1), 1e300, -1e9, 0, 0.5, 1}
	var points []Point
	for _, x := range wild {
		for _, y := range wild {
			points = append(points, Point{x, y, y})
		}
	}
	for _, axis := range []Axis{{Max: 1}, {}, {Max: 1, Log: true}, {Min: 1e-3, Max: 1, Log: true}, {Min: math.NaN()},
		{Min: 1, Max: 1 + 1e-15}} {
		p := Plot{
			Title: "雪 and a long title", X: axis, Y: axis, Notes: []string{"note"},
			Series: []Series{{Legend: "a", Line: Arrow, Points: points}, {Legend: "b", Marker: Ring, Points: points}},
			Bands:  []Band{{From: -1, To: 1e300, Text: "band"}, {From: math.NaN()}},
			Labels: []Label{{At: Gap, Text: "x"}, {At: Point{X: 1, Y: 1}, Text: "corner"}},
		}
		deep := p
		deep.Depth = &Depth{Z: axis}
		for _, f := range []Figure{single(p), single(deep.Zoomed(3)), {Columns: [][]Plot{{p, p}, {p}}}} {
			for _, size := range [][2]int{{0, 0}, {1, 1}, {17, 5}, {300, 3}, {46, 19}, {80, 24}} {
				lines := strings.Split(strings.TrimSuffix(f.Text(size[0], size[1], monochrome), "\n"), "\n")
				if len(lines) != max(size[1], 1) || slices.ContainsFunc(lines, func(l string) bool {
					return ansi.StringWidth(l) > size[0]
				}) {
					t.Errorf("%+v at %v:\n%s", axis, size, strings.Join(lines, "\n"))
				}
			}
			var svg bytes.Buffer
			if err := f.Export(&svg, SVG); err != nil || strings.Contains(svg.String(), "NaN") {
				t.Errorf("%+v: %v, or NaN in the SVG", axis, err)
			}
		}
	}
}

func TestTicksAreRound(t *testing.T) {
	for want, axis := range map[string]Axis{
		"−0.4 −0.2 0 0.2 0.4":   {Min: -0.5, Max: 0.5},
		"0.85 0.90 0.95":        {Min: 0.837, Max: 0.97},
		"1e-5 1e-4 1e-3 1e-2":   {Min: 1e-5, Max: 3e-2, Log: true},
		"1e-8 1e-6 1e-4 1e-2 1": {Min: 1e-9, Max: 1, Log: true},
		"3e-4 1e-3 3e-3":        {Min: 2e-4, Max: 4e-3, Log: true},
		"0.0011 0.0012 0.0013":  {Min: 1.05e-3, Max: 1.39e-3, Log: true},
		"1e-2 1e-1 1 10 100":    {Min: 0.01, Max: 100, Log: true},
	} {
		var got []string
		for _, tick := range axis.ticks(5, false) {
			got = append(got, tick.text)
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%+v: %q, want %q", axis, got, want)
		}
	}
}

func TestExports(t *testing.T) {
	const title = `<script>a^{b}&"`
	f := single(Plot{
		Title: "Δ_{snap}", X: Axis{Name: "Υ", Min: 1e-4, Max: 1, Log: true}, Y: Axis{Max: 1},
		Series: []Series{{Name: "a,b", Line: Solid, Points: []Point{{X: 1e-3, Y: 0.1}, Gap, {X: 0.5, Y: 1}}},
			{Guide: true, Points: []Point{{}}}},
	})
	f.Title = title
	out := map[Format]*bytes.Buffer{SVG: {}, PNG: {}, CSV: {}}
	for format, buffer := range out {
		if err := f.Export(buffer, format); err != nil {
			t.Fatal(err)
		}
	}
	if want := "plot,series,part,x,y,z\nDsnap,\"a,b\",1,0.001,0.1,\nDsnap,\"a,b\",2,0.5,1,\n"; out[CSV].String() != want {
		t.Errorf("%q", out[CSV])
	}
	if size, err := png.DecodeConfig(out[PNG]); err != nil || size.Width != 1920 || size.Height != 1080 {
		t.Error(size, err)
	}
	var texts []string
	for decoder := xml.NewDecoder(out[SVG]); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			t.Fatal(err)
		}
		if text, ok := token.(xml.CharData); ok {
			texts = append(texts, string(text))
		}
	}
	for _, want := range []string{title, "Δ", "snap", "Υ", "10", "−3"} {
		if !slices.Contains(texts, want) {
			t.Errorf("the SVG has no text %q", want)
		}
	}
}

func TestDetect(t *testing.T) {
	for environ, want := range map[string]Theme{
		"TERM=xterm":                                          {Profile: colorprofile.ANSI},
		"TERM=xterm LC_CTYPE=en_US.utf8":                      {Profile: colorprofile.ANSI},
		"TERM=xterm LC_ALL=C LANG=en_US.UTF-8":                {Profile: colorprofile.ANSI, ASCII: true},
		"TERM=xterm LC_ALL= LANG=de_DE.ISO-8859-1":            {Profile: colorprofile.ANSI, ASCII: true},
		"TERM=xterm COLORFGBG=15;0":                           {Dark: true, Profile: colorprofile.ANSI},
		"TERM=xterm-256color COLORFGBG=0;15":                  {Profile: colorprofile.ANSI256},
		"TERM=xterm-256color COLORTERM=truecolor":             {Dark: true, Profile: colorprofile.TrueColor},
		"TERM=xterm-256color COLORTERM=24bit NO_COLOR=please": {Dark: true, Profile: colorprofile.ASCII},
		"": {Dark: true, Profile: colorprofile.ASCII},
	} {
		if got := Detect(strings.Fields(environ)); got != want {
			t.Errorf("%q: %+v, want %+v", environ, got, want)
		}
	}
}

func TestWrapKeepsSignsWithTheirNumbers(t *testing.T) {
	if got := monochrome.Wrap("error -92% --rate=1e-3 abcdefghijklmn", 11); !slices.Equal(got,
		[]string{"error -92%", "--rate=1e-3", "abcdefghijk", "lmn"}) {
		t.Errorf("%q", got)
	}
}

func TestLabelsOfLevelsKeepTheirRow(t *testing.T) {
	p := Plot{X: Axis{Max: 1}, Y: Axis{Max: 1}, Bare: true}
	for _, text := range []string{"one", "two"} {
		p.Labels = append(p.Labels, Label{At: Point{X: 1, Y: 0.5}, Level: true, Text: text})
	}
	if text := single(p).Text(30, 9, monochrome); !strings.Contains(text, "two one│") {
		t.Errorf("got\n%s", text)
	}
}

func TestTicksStayShortInAnyUnits(t *testing.T) {
	for want, axis := range map[string]Axis{
		"y 0 1e-9 2e-9":        {Name: "y", Max: 2e-9},
		"y 0 1e8 2e8":          {Name: "y", Max: 2e8},
		"y (µm) 0 10 20":       {Name: "y", Max: 2e-5, Unit: "m"},
		"y (kN) 0 1 2":         {Name: "y", Max: 20, Unit: "N", Scale: 100},
		"y 0 1000 1000.5 3000": {Name: "y", Max: 3000, Knots: []float64{0, 1000, 1000.5, 3000}},
	} {
		got := axis.title()
		for _, tick := range axis.ticks(3, false) {
			got += " " + strings.TrimSuffix(tick.text, ".0")
		}
		if got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestOneRowThatDiffersShowsAmongMany(t *testing.T) {
	const rows = 64
	unit := Axis{Max: 1}
	for odd := range rows {
		f := &Field{X: unit, Y: unit, Columns: 1, Rows: rows, Cells: bytes.Repeat([]byte{1}, rows)}
		f.Classes = []Class{{Name: "most", Ink: Muted, Pattern: '.'}, {Name: "odd", Ink: Blue, Pattern: '#'}}
		f.Cells[odd] = 2
		text := single(Plot{X: unit, Y: unit, Bare: true, Field: f}).Text(30, 12, monochrome)
		if strings.Count(text, "│###") != 1 {
			t.Fatalf("row %d:\n%s", odd, text)
		}
	}
}

func TestALongNoteBreaksBetweenItsClauses(t *testing.T) {
	axis := Axis{Max: 1}
	p := Plot{X: axis, Y: axis, Notes: []string{"energy lost 0.00034 J; very slow 0.00031 J", "last"}}
	roomy := false
	for height := 8; height < 20; height++ {
		text := single(p).Text(40, height, monochrome)
		if roomy = strings.Contains(text, "very slow 0.00031 J"); roomy && !strings.Contains(text, "last") {
			t.Errorf("the second note is pushed out:\n%s", text)
		}
	}
	if !roomy {
		t.Error("the note is cut where there is room")
	}
}

func TestASingledRowShowsOnceAmongFewerLines(t *testing.T) {
	const rows = 24
	axis := Axis{Max: 1}
	for row := range rows {
		f := &Field{X: axis, Y: axis, Columns: 1, Rows: rows, Cells: bytes.Repeat([]byte{1}, rows), Key: []Class{}}
		f.Classes = []Class{{Name: "down", Pattern: '#'}, {Name: "down", Pattern: '@', Singled: true}}
		f.Cells[row] = 2
		if text := single(Plot{X: axis, Y: axis, Field: f}).Text(40, 12, monochrome); strings.Count(text, "@│") != 1 {
			t.Errorf("row %d:\n%s", row, text)
		}
	}
}
