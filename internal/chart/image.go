package chart

import (
	"image/color"
	"io"
	"slices"
	"strings"

	"charm.land/lipgloss/v2"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// An image is a 16:9 slide, 1920×1080 as a PNG. Lengths are in points.
const (
	pageWidth  = 864
	pageHeight = 486
	pageDPI    = 160
	margin     = 16
	titleSize  = 19
	textSize   = 15
	smallSize  = 11
	titleLines = 4 // more would crowd the plots out
	leading    = 1.45
)

func printed(ink Ink) color.Color { return lipgloss.Color(palettes[false][ink.Unshaded()].line) }

func printedTint(ink Ink) color.Color { return ink.tint(false) }

func (f Figure) writeImage(w io.Writer, format Format) error {
	page := newPage(format)
	f.print(page)
	_, err := page.WriteTo(w)
	return err
}

// print lays the figure out on a slide.
func (f Figure) print(page vg.Canvas) {
	c := draw.NewCanvas(page, pageWidth, pageHeight)
	c.SetColor(color.White)
	c.Fill(c.Path())
	c = draw.Crop(c, margin, -margin, margin/2, -margin/2)
	title := literal(lettering(titleSize, Plain))
	lines := wrap(title, f.Title, c.Size().X)
	if len(lines) > titleLines {
		lines = append(lines[:titleLines-1], "…")
	}
	for _, line := range lines {
		c.FillText(title, vg.Point{X: c.Min.X, Y: c.Max.Y - titleSize*leading/2}, line)
		c.Max.Y -= titleSize * leading
	}
	caption := literal(lettering(smallSize, Muted))
	writeLines(&c, caption, wrap(caption, f.Caption, c.Size().X))

	for x, plots := range f.Columns {
		const gap = 2 * margin
		from, to := f.span(x)
		column := c
		column.Min.X = c.Min.X + vg.Length(from)*(c.Size().X+gap)
		column.Max.X = c.Min.X + vg.Length(to)*(c.Size().X+gap) - gap
		printStack(column, plots)
	}
}

// printStack lays plots out one above the other. As in a terminal, the last gives the legend and names the X axis.
func printStack(c draw.Canvas, plots []Plot) {
	const nameHeight = textSize * leading
	last := plots[len(plots)-1].flat()
	note := lettering(textSize-2, Plain)
	for _, p := range slices.Backward(plots) {
		for _, text := range slices.Backward(p.Notes) {
			writeLines(&c, note, wrap(note, text, c.Size().X))
		}
	}
	printLegend(&c, &last)
	height := (c.Size().Y - nameHeight) / vg.Length(len(plots))
	for _, p := range plots[:len(plots)-1] {
		upper := c
		upper.Min.Y = c.Max.Y - height
		c.Max.Y = upper.Min.Y
		p.shared = true
		printPlot(upper, p)
	}
	printPlot(c, last)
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
	page := plot.New()
	page.BackgroundColor = nil
	page.Title.Text = p.Title
	page.Title.TextStyle = lettering(textSize+2, Plain)
	page.Title.Padding = margin / 2
	if width := page.Title.TextStyle.Width(p.Title); width > c.Size().X {
		page.Title.TextStyle.Font.Size *= c.Size().X / width
	}
	page.Title.TextStyle.XAlign = draw.XCenter
	page.Title.TextStyle.YAlign = draw.YTop
	printAxis(&page.X, p.X, int(c.Size().X/64))
	printAxis(&page.Y, p.Y, int(c.Size().Y/48))
	if p.shared {
		page.X.Label.Text = ""
	}
	if len(p.Bands) > 0 { // they get a strip below the data
		page.Y.Min = -float64(textSize * leading / max(c.Size().Y-7*textSize, 4*textSize))
	}
	if p.Sketch || p.Bare || len(p.Bars) > 0 {
		page.X.Label.Text = ""
		page.Y.Label.Text = ""
		page.HideAxes()
	}
	page.Add(printer{p})
	page.Draw(c)
}

func printAxis(to *plot.Axis, a Axis, room int) {
	scale := a.ticks(max(room, 3), true)
	for n := max(room, 3); !giveScale(scale, a) && n < 2*max(room, 3); n++ {
		scale = a.ticks(n+1, true)
	}
	var ticks plot.ConstantTicks
	for _, t := range scale {
		ticks = append(ticks, plot.Tick{Value: min(max(t.at, 0), 1), Label: t.text})
	}
	to.Min = 0
	to.Max = 1
	to.Padding = 0
	to.Tick.Marker = ticks
	to.Tick.Length = 5
	to.Label.Text = a.title()
	to.Label.Padding = 4
	for _, style := range []*text.Style{&to.Label.TextStyle, &to.Tick.Label} {
		own := lettering(textSize, Plain)
		style.Font = own.Font
		style.Color = own.Color
		style.Handler = own.Handler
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
			rows = append(rows, nil)
			used = append(used, 0)
		}
		rows[len(rows)-1] = append(rows[len(rows)-1], s)
		used[len(rows)-1] += width(s)
	}
	for i := len(rows) - 1; i >= 0; i-- {
		at := vg.Point{X: c.Center().X - used[i]/2, Y: takeLine(c, textSize)}
		for _, s := range rows[i] {
			if s.swatch != nil {
				corner := at.Sub(vg.Point{Y: textSize / 2})
				c.FillPolygon(printedTint(s.Ink), rectangle(corner, corner.Add(vg.Point{X: sample, Y: textSize})))
			}
			printLine(c, s, []vg.Point{at, at.Add(vg.Point{X: sample})})
			printMarker(c, s, at.Add(vg.Point{X: sample / 2}))
			c.FillText(style, at.Add(vg.Point{X: sample + gap}), s.Legend)
			at.X += width(s)
		}
	}
}
