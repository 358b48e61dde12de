package chart

import (
	"image/color"
	"io"
	"math"
	"strings"

	"charm.land/lipgloss/v2"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"
)

// An image is a 16:9 slide, 1920×1080 as a PNG. Lengths are in points.
const (
	pageWidth, pageHeight = 864, 486
	pageDPI               = 160
	margin                = 16
	titleSize             = 17
	textSize              = 13
	smallSize             = 11
	leading               = 1.45
)

func printed(ink Ink) color.Color { return lipgloss.Color(palettes[false][ink].line) }

func printedTint(ink Ink) color.Color { return lipgloss.Color(palettes[false][ink].tint) }

func (f Figure) writeImage(w io.Writer, format Format) error {
	var page vg.CanvasWriterTo = vgsvg.New(pageWidth, pageHeight)
	if format == PNG {
		page = vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(pageWidth, pageHeight), vgimg.UseDPI(pageDPI))}
	}
	c := draw.New(page)
	c.SetColor(color.White)
	c.Fill(c.Path())
	c = draw.Crop(c, margin, -margin, margin/2, -margin/2)
	if f.Title != "" {
		c.FillText(literal(lettering(titleSize, Plain)), vg.Point{X: c.Min.X, Y: c.Max.Y - titleSize*leading/2}, f.Title)
		c.Max.Y -= titleSize * leading
	}
	caption := literal(lettering(smallSize, Muted))
	writeLines(&c, caption, wrap(caption, f.Caption, c.Size().X))

	for x, plots := range f.Columns {
		tiles := draw.Tiles{Cols: len(f.Columns), Rows: len(plots), PadX: 2 * margin, PadY: margin / 2}
		for y, p := range plots {
			printPlot(tiles.At(c, x, y), p.flat())
		}
	}
	_, err := page.WriteTo(w)
	return err
}

func wrap(style text.Style, paragraph string, width vg.Length) (lines []string) {
	for word := range strings.FieldsSeq(paragraph) {
		if n := len(lines) - 1; n >= 0 && style.Width(lines[n]+" "+word) <= width {
			lines[n] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return lines
}

// takeLine removes a line's height from the bottom of c, and returns its middle.
func takeLine(c *draw.Canvas, size vg.Length) vg.Length {
	c.Min.Y += size * leading
	return c.Min.Y - size*leading/2
}

func writeLines(c *draw.Canvas, style text.Style, lines []string) {
	for i := len(lines) - 1; i >= 0; i-- {
		c.FillText(style, vg.Point{X: c.Min.X, Y: takeLine(c, style.Font.Size)}, lines[i])
	}
}

// printPlot lays out one plot. Its data is drawn in fractions of the axes, so the
// same clipping and ticks serve linear and logarithmic axes, on screen and here.
func printPlot(c draw.Canvas, p Plot) {
	notes := make([]string, len(p.Notes))
	for i, note := range p.Notes {
		notes[i] = strings.Join(strings.Fields(note), " ")
	}
	writeLines(&c, lettering(smallSize+1, Plain), notes)
	printLegend(&c, &p)

	page := plot.New()
	page.BackgroundColor = nil
	page.Title.Text, page.Title.TextStyle, page.Title.Padding = p.Title, lettering(textSize+2, Plain), margin/2
	page.Title.TextStyle.XAlign, page.Title.TextStyle.YAlign = draw.XCenter, draw.YTop
	printAxis(&page.X, p.X, int(c.Size().X/70))
	printAxis(&page.Y, p.Y, int(c.Size().Y/38))
	if p.Sketch || p.bare {
		page.X.Label.Text, page.Y.Label.Text = "", ""
		page.HideAxes()
	}
	page.Add(printer{p})
	page.Draw(c)
}

func printAxis(to *plot.Axis, a Axis, room int) {
	var ticks plot.ConstantTicks
	for _, t := range a.ticks(max(room, 3), true) {
		ticks = append(ticks, plot.Tick{Value: min(max(t.at, 0), 1), Label: t.text})
	}
	to.Min, to.Max, to.Padding = 0, 1, 0
	to.Tick.Marker, to.Tick.Length = ticks, 5
	to.Label.Text, to.Label.Padding = a.Name, 4
	for _, style := range []*text.Style{&to.Label.TextStyle, &to.Tick.Label} {
		own := lettering(textSize, Plain)
		style.Font, style.Color, style.Handler = own.Font, own.Color, own.Handler
	}
}

func printLegend(c *draw.Canvas, p *Plot) {
	const sample, gap = 24, 6
	style := lettering(textSize, Plain)
	width := func(s Series) vg.Length { return sample + 3*gap + style.Width(s.Legend) }
	var rows [][]Series
	var used []vg.Length
	for _, s := range p.legend() {
		if len(rows) == 0 || used[len(rows)-1]+width(s) > c.Size().X {
			rows, used = append(rows, nil), append(used, 0)
		}
		rows[len(rows)-1] = append(rows[len(rows)-1], s)
		used[len(rows)-1] += width(s)
	}
	for i := len(rows) - 1; i >= 0; i-- {
		at := vg.Point{X: c.Center().X - used[i]/2, Y: takeLine(c, textSize)}
		for _, s := range rows[i] {
			printLine(c, s, []vg.Point{at, at.Add(vg.Point{X: sample})})
			printMarker(c, s, at.Add(vg.Point{X: sample / 2}))
			c.FillText(style, at.Add(vg.Point{X: sample + gap}), s.Legend)
			at.X += width(s)
		}
	}
}

// printer draws a plot's data inside gonum's axes.
type printer struct{ plot Plot }

func (pr printer) Plot(c draw.Canvas, _ *plot.Plot) {
	p := pr.plot
	if p.Sketch {
		p.square(float64(c.Size().X), float64(c.Size().Y))
	}
	place := func(u Point) vg.Point { return vg.Point{X: c.X(u.X), Y: c.Y(u.Y)} }
	if f := p.Field; f != nil {
		corner := func(u Point) vg.Point { return place(p.unit(Point{X: f.X.At(u.X), Y: f.Y.At(u.Y)})) }
		f.each(func(class Class, from, to Point) {
			const overlap = 0.6 // hides the seams between cells
			fill(&c, class.Ink, corner(from), corner(to).Add(vg.Point{X: overlap, Y: overlap}))
		})
	}
	for _, b := range p.Bands {
		from, to := max(p.X.fraction(max(b.From, p.X.Min)), 0), min(p.X.fraction(b.To), 1)
		if style := lettering(textSize, b.Ink); from < to {
			fill(&c, b.Ink, place(Point{X: from}), place(Point{X: to}).Add(vg.Point{Y: textSize * leading}))
			if style.XAlign = draw.XCenter; style.Width(b.Text) < c.X(to)-c.X(from) {
				c.FillText(style, place(Point{X: (from + to) / 2}).Add(vg.Point{Y: textSize * leading / 2}), b.Text)
			}
		}
	}
	for _, s := range p.Series {
		var line []vg.Point
		for _, u := range strokes(s.Points, p.unit) {
			if math.IsNaN(u.X) {
				printLine(&c, s, line)
				line = line[:0]
			} else {
				line = append(line, place(u))
			}
		}
		for _, at := range s.Points {
			if u := p.unit(at); u.inside() {
				printMarker(&c, s, place(u))
			}
		}
	}
	for _, l := range p.Labels {
		if u, style := p.unit(l.At), lettering(textSize+1, l.Ink); u.inside() {
			at, half := place(u), style.Width(l.Text)/2
			at.X = min(max(at.X, c.Min.X+half+4), c.Max.X-half) - half
			if l.Beside {
				at.Y += textSize
			}
			c.FillText(style, at, l.Text)
		}
	}
}

func fill(c *draw.Canvas, ink Ink, from, to vg.Point) {
	c.FillPolygon(printedTint(ink), c.ClipPolygonXY([]vg.Point{from, {X: to.X, Y: from.Y}, to, {X: from.X, Y: to.Y}}))
}

func printLine(c *draw.Canvas, s Series, points []vg.Point) {
	style := draw.LineStyle{Color: printed(s.Ink), Width: 1.8}
	if s.Ink == Faint || s.Ink == Muted {
		style.Width = 1.2
	}
	switch s.Line {
	case NoLine:
		return
	case Dashed:
		style.Dashes = []vg.Length{7, 4}
	case Dotted:
		style.Dashes = []vg.Length{1.8, 3}
	case Arrow:
		tip := points[len(points)-1]
		run := tip.Sub(points[len(points)-2])
		angle := math.Atan2(float64(run.Y), float64(run.X))
		barb := func(turn float64) vg.Point {
			return tip.Sub(vg.Point{X: vg.Length(12 * math.Cos(angle+turn)), Y: vg.Length(12 * math.Sin(angle+turn))})
		}
		c.FillPolygon(style.Color, []vg.Point{tip, barb(0.4), barb(-0.4)})
	case Solid:
	}
	c.StrokeLines(style, points)
}

var glyphs = map[Marker]draw.GlyphDrawer{
	Circle: draw.CircleGlyph{}, Square: draw.BoxGlyph{}, Ring: draw.RingGlyph{}, Box: draw.SquareGlyph{},
	Diamond: diamondGlyph{}, Cross: draw.CrossGlyph{}, Triangle: draw.PyramidGlyph{},
}

func printMarker(c *draw.Canvas, s Series, at vg.Point) {
	style := draw.GlyphStyle{Color: printed(s.Ink), Radius: 5, Shape: glyphs[s.Marker]}
	if s.Sparse {
		style.Radius = 3
	}
	c.DrawGlyphNoClip(style, at)
}

type diamondGlyph struct{}

func (diamondGlyph) DrawGlyph(c *draw.Canvas, style draw.GlyphStyle, at vg.Point) {
	r := 1.4 * style.Radius
	c.FillPolygon(style.Color, []vg.Point{at.Add(vg.Point{X: r}), at.Add(vg.Point{Y: r}), at.Sub(vg.Point{X: r}), at.Sub(vg.Point{Y: r})})
}
