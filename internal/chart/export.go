package chart

import (
	"encoding/csv"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot/vg"

	"snapscope/internal/numeric/float"
	"snapscope/internal/terminal/safetext"
)

// Format is a kind of file that a figure can be written as.
type Format string

// The formats, named by their extensions.
const (
	SVG Format = ".svg"
	PNG Format = ".png"
	CSV Format = ".csv"
	PDF Format = ".pdf"
	GIF Format = ".gif" // of a [Film]
)

// Formats lists those of a [Figure].
var Formats = []Format{SVG, PNG, PDF, CSV}

// FormatOf returns the format that a file name asks for.
func FormatOf(path string) (Format, error) {
	switch f := Format(strings.ToLower(filepath.Ext(path))); f {
	case SVG, PNG, CSV, PDF, GIF:
		return f, nil
	}
	return "", fmt.Errorf("%q does not end in .svg, .png, .pdf, .gif or .csv", path)
}

// Export writes the figure in one of the [Formats].
func (f Figure) Export(w io.Writer, format Format) error {
	switch format {
	case CSV:
		return f.writeCSV(w)
	case SVG, PNG, PDF:
		return f.writeImage(w, format)
	default:
		return fmt.Errorf("a still figure cannot be written as %s", format)
	}
}

// Undrawn returns sentences on the characters that an export cannot draw and the parts for which its page
// has no room, or "" if there are none. Whoever exports a user's text or to a user's size shows them.
func (f Figure) Undrawn(format Format) string {
	if format == CSV {
		return ""
	}
	var said []string
	page := proof{Canvas: vg.MultiCanvas(), extent: f.Page.Size.laidOut()}
	if omitted := f.print(&page); len(omitted) > 0 {
		said = append(said, "This size has no room for "+strings.Join(omitted, " or ")+".")
	}
	switch missing := safetext.Excerpt(string(page.missing)); {
	case missing == "":
	case format == SVG:
		said = append(said, "No built-in font can draw "+missing+": that is left to the viewer's fonts.")
	default:
		said = append(said, "No built-in font can draw "+missing+": boxes stand there. An SVG keeps such text.")
	}
	return strings.Join(said, " ")
}

// writeCSV writes a row for each point of data, each bar and each cell of a field. The
// column part counts a series' unbroken lines.
func (f Figure) writeCSV(w io.Writer) error {
	out := csv.NewWriter(w)
	plots := slices.Concat(f.Columns...)
	header := []string{"plot", "series", "part", "x", "y", "z"}
	scaled := slices.ContainsFunc(plots, func(p Plot) bool { return p.X.Scale != 0 || p.Y.Scale != 0 })
	if scaled {
		header = append(header, "x_si", "y_si")
	}
	_ = out.Write(header) // Error reports any failure
	for _, p := range plots {
		row := func(name string, part int, at Point) {
			z := ""
			if p.Depth != nil {
				z = number(at.Z)
			}
			title := SheetText(Inline(p.Title))
			cells := []string{title, SheetText(name), strconv.Itoa(part), number(at.X), number(at.Y), z}
			if scaled {
				cells = append(cells, p.X.inSI(at.X), p.Y.inSI(at.Y))
			}
			_ = out.Write(cells)
		}
		for i, b := range p.Bars {
			place := float64(i + 1)
			row(b.Label, 1, Point{X: b.Value, Y: place})
			if b.High > b.Low {
				row(b.Label+" low", 1, Point{X: b.Low, Y: place})
				row(b.Label+" high", 1, Point{X: b.High, Y: place})
			}
		}
		if p.Field != nil {
			p.Field.each(func(c Class, from, to Point) {
				middle := from.towards(to, 0.5)
				row(c.Name, 1, Point{X: p.Field.X.At(middle.X), Y: p.Field.Y.At(middle.Y)})
			})
		}
		for _, s := range p.Series {
			part := 0
			open := false
			for _, at := range s.Points {
				was := open
				open = !s.Guide && float.IsFinite(at.X+at.Y+at.Z)
				if open {
					if !was {
						part++
					}
					row(Inline(s.Name), part, at)
				}
			}
		}
	}
	out.Flush()
	return out.Error()
}

func (a Axis) inSI(value float64) string {
	if a.Scale == 0 {
		return ""
	}
	return number(value * a.Scale)
}

func number(x float64) string { return strconv.FormatFloat(x, 'g', -1, 64) }

// each visits the cells that have a class, with their corners as fractions of the field.
func (f *Field) each(visit func(c Class, from, to Point)) {
	corner := func(x, y int) Point {
		return Point{X: float64(x) / float64(f.Columns), Y: float64(y) / float64(f.Rows)}
	}
	for i, k := range f.Cells {
		if x, y := i/f.Rows, i%f.Rows; k > 0 {
			visit(f.Classes[k-1], corner(x, y), corner(x+1, y+1))
		}
	}
}
