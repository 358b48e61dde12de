package chart

import (
	"image/color"
	"io"
	"slices"
	"strings"

	"charm.land/lipgloss/v2"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Lengths are in points on a slide. Another page scales them all: see [Size.scale].
const (
	textSize   = 15
	titleLines = 4 // more would crowd the plots out
	// Text leaves the page if a plot's data is lower than three numbers on its axis, or a column's has too
	// small a share of the height.
	leastData  = 3 * textSize
	leastShare = 0.35
)

// layout holds the lengths that depend on the page.
type layout struct {
	tight                             bool      // the page holds less than a slide
	figureTitle, heading, note, small vg.Length // sizes of text
	margin, leading                   vg.Length
	marks                             vg.Length // the size of markers and arrowheads, against that on a slide
}

func newLayout(size Size) *layout {
	const smallestPrint = 7 // points, as journals allow
	l := &layout{figureTitle: 19, heading: 17, note: 13, small: 11, margin: 16, leading: 1.45, marks: 1}
	share := min(size.laidOut().X/slide.extent().X, size.laidOut().Y/slide.extent().Y)
	if share < 0.99 {
		l = &layout{tight: true, figureTitle: 17, heading: 16, margin: 6, leading: 1.25, marks: max(share, 0.65)}
	}
	l.small = max(l.small, smallestPrint/size.scale())
	l.note = max(l.note, l.small)
	return l
}

// line returns the height of a line of text.
func (l *layout) line(size vg.Length) vg.Length { return size * l.leading }

func printed(ink Ink) color.Color { return lipgloss.Color(palettes[false][ink.Unshaded()].line) }

func printedTint(ink Ink) color.Color { return ink.tint(false) }

func (f Figure) writeImage(w io.Writer, format Format) error {
	page := newPage(format, f.Page.Size)
	f.print(page)
	_, err := page.WriteTo(w)
	return err
}

// bared returns the figure without title and caption. Several plots keep their own titles, which tell them apart.
func (f Figure) bared() Figure {
	f.Title, f.Caption = "", ""
	if plots := slices.Concat(f.Columns...); len(plots) == 1 {
		plots[0].Title = ""
		f.Columns = [][]Plot{plots}
	}
	return f
}

// column is a stack of plots with what stands below it.
type column struct {
	left, right vg.Length
	frames      []frame
	legend      [][]Series // by rows
	notes       []string   // by lines
}

// print lays the figure out on a page, and names the parts for which it has no room.
func (f Figure) print(page vg.CanvasSizer) (omitted []string) {
	if f.Page.Bare {
		f = f.bared()
	}
	l := newLayout(f.Page.Size)
	c := draw.Crop(draw.New(page), l.margin, -l.margin, l.margin/2, -l.margin/2)
	l.printTitle(&c, f.Title)
	captionStyle := literal(lettering(l.small, Muted))
	caption := wrap(captionStyle, f.Caption, c.Size().X)
	columns := l.columns(f, c)

	crowded := func() bool {
		return slices.ContainsFunc(columns, func(k column) bool {
			below := l.line(l.small)*vg.Length(len(caption)) + l.line(l.note)*vg.Length(len(k.notes)) +
				l.line(textSize)*vg.Length(len(k.legend))
			return dataHeight(k.frames, c.Size().Y-below) < max(leastData, leastShare*c.Size().Y/vg.Length(len(k.frames)))
		})
	}
	if len(caption) > 0 && crowded() {
		caption = nil
		omitted = append(omitted, "the caption")
	}
	for i := range columns {
		if k := &columns[i]; len(k.notes) > 0 && crowded() {
			omitted = append(omitted, "the note “"+Inline(strings.Join(k.notes, " "))+"”")
			k.notes = nil
		}
	}
	for i := range columns {
		if k := &columns[i]; len(k.legend) > 1 && crowded() { // a single row is worth its room
			omitted = append(omitted, "the legend")
			k.legend = nil
		}
	}

	l.writeLines(&c, captionStyle, caption)
	for _, k := range columns {
		area := c
		area.Min.X, area.Max.X = k.left, k.right
		l.writeLines(&area, lettering(l.note, Plain), k.notes)
		l.printLegend(&area, k.legend)
		if dataHeight(k.frames, area.Size().Y) < textSize {
			omitted = append(omitted, "the data")
		}
		printFrames(area, k.frames)
	}
	return slices.Compact(omitted)
}

func (l *layout) printTitle(c *draw.Canvas, title string) {
	style := literal(lettering(l.figureTitle, Plain))
	lines := wrap(style, title, c.Size().X)
	if len(lines) > titleLines {
		lines = append(lines[:titleLines-1], "…")
	}
	for _, line := range lines {
		c.FillText(style, vg.Point{X: c.Min.X, Y: c.Max.Y - l.line(l.figureTitle)/2}, line)
		c.Max.Y -= l.line(l.figureTitle)
	}
}

// columns divides the width of c. As in a terminal, the last plot of each gives the legend.
func (l *layout) columns(f Figure, c draw.Canvas) (columns []column) {
	gap := 2 * l.margin
	for x, plots := range f.Columns {
		from, to := f.span(x)
		k := column{
			left:  c.Min.X + vg.Length(from)*(c.Size().X+gap),
			right: c.Min.X + vg.Length(to)*(c.Size().X+gap) - gap,
		}
		plots = slices.Clone(plots)
		last := &plots[len(plots)-1]
		*last = last.flat()
		k.frames = l.frames(plots, k.right-k.left)
		k.legend = l.legendRows(last.legend(), k.right-k.left)
		for _, p := range plots {
			for _, note := range p.Notes {
				k.notes = append(k.notes, wrap(lettering(l.note, Plain), note, k.right-k.left)...)
			}
		}
		columns = append(columns, k)
	}
	return columns
}

func wrap(style text.Style, paragraph string, width vg.Length) (lines []string) {
	var used vg.Length
	space := style.Width(" ")
	for word := range strings.FieldsSeq(paragraph) {
		own := style.Width(word)
		if used += space + own; len(lines) > 0 && used <= width {
			lines[len(lines)-1] += " " + word
		} else {
			lines = append(lines, word)
			used = own
		}
	}
	return lines
}

// takeLine removes a line's height from the bottom of c, and returns its middle.
func (l *layout) takeLine(c *draw.Canvas, size vg.Length) vg.Length {
	c.Min.Y += l.line(size)
	return c.Min.Y - l.line(size)/2
}

func (l *layout) writeLines(c *draw.Canvas, style text.Style, lines []string) {
	for _, line := range slices.Backward(lines) {
		c.FillText(style, vg.Point{X: c.Min.X, Y: l.takeLine(c, style.Font.Size)}, line)
	}
}

// An entry of a legend is a sample, a gap, its text and two more gaps.
const legendSample, legendGap = 24, 6

func (l *layout) entryWidth(s Series) vg.Length {
	return (legendSample+3*legendGap)*l.marks + lettering(textSize, Plain).Width(s.Legend)
}

func (l *layout) legendRows(entries []Series, width vg.Length) (rows [][]Series) {
	var used vg.Length
	for _, s := range entries {
		own := l.entryWidth(s)
		if used += own; len(rows) == 0 || used > width {
			rows = append(rows, nil)
			used = own
		}
		rows[len(rows)-1] = append(rows[len(rows)-1], s)
	}
	return rows
}

func (l *layout) printLegend(c *draw.Canvas, rows [][]Series) {
	sample := legendSample * l.marks
	for _, row := range slices.Backward(rows) {
		at := vg.Point{X: c.Center().X, Y: l.takeLine(c, textSize)}
		for _, s := range row {
			at.X -= l.entryWidth(s) / 2
		}
		for _, s := range row {
			if s.swatch != nil {
				half := vg.Point{Y: textSize * l.marks / 2}
				c.FillPolygon(printedTint(s.Ink), rectangle(at.Sub(half), at.Add(half).Add(vg.Point{X: sample})))
			}
			l.printLine(c, s, []vg.Point{at, at.Add(vg.Point{X: sample})})
			l.printMarker(c, s, at.Add(vg.Point{X: sample / 2}))
			c.FillText(lettering(textSize, Plain), at.Add(vg.Point{X: sample + legendGap*l.marks}), s.Legend)
			at.X += l.entryWidth(s)
		}
	}
}
