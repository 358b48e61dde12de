package chart

import (
	"image"
	"strings"
)

const (
	minPanelWidth, minPanelHeight = 16, 5
	// roomyRows is the least height of the data for which the legend takes rows of its own.
	roomyRows = 13
	leastRows = 7
)

// Frame tells where a plot's data was drawn.
type Frame struct {
	Area image.Rectangle
	X, Y Axis
}

// At returns the coordinates of a cell's centre, if the cell is in the area.
func (f Frame) At(cell image.Point) (Point, bool) {
	at := cell.Sub(f.Area.Min)
	return Point{
		X: f.X.At((float64(at.X) + 0.5) / float64(f.Area.Dx())),
		Y: f.Y.At(1 - (float64(at.Y)+0.5)/float64(f.Area.Dy())),
	}, cell.In(f.Area)
}

// draw puts a plot, with its border, title and legend, in a rectangle of the grid.
func (g *Grid) draw(r image.Rectangle, p Plot, border Style) Frame {
	p = p.flat()
	g.Frame(r, Inline(p.Title), border)
	if r.Dx() < minPanelWidth || r.Dy() < minPanelHeight {
		return Frame{}
	}
	area := r.Inset(1)
	area.Max.Y -= g.drawNotes(area, p.Notes)
	area.Max.Y -= g.drawLegend(r, area, &p)
	if p.Sketch {
		p.square(float64(area.Dx()), 2*float64(area.Dy()))
	} else if !p.bare {
		area = g.drawAxes(area, &p)
	}
	if area.Empty() {
		return Frame{}
	}
	g.drawData(area, &p)
	return Frame{Area: area, X: p.X, Y: p.Y}
}

// drawNotes writes as many notes as leave the data room, and returns the rows they take.
func (g *Grid) drawNotes(area image.Rectangle, notes []string) int {
	notes = notes[:min(len(notes), max(0, area.Dy()-leastRows-2))]
	for i, note := range notes {
		g.Write(area.Min.X+1, area.Max.Y-len(notes)+i, g.Fit(Inline(note), area.Dx()-1), Style{})
	}
	return len(notes)
}

// drawLegend fills the bottom border, then rows above it, and returns how many rows it took.
func (g *Grid) drawLegend(panel, area image.Rectangle, p *Plot) int {
	type entry struct {
		symbol, text string
		style        Style
	}
	var entries []entry
	for _, s := range p.legend() {
		entries = append(entries, entry{g.symbol(s), s.Legend, Style{Ink: s.Ink}})
	}
	if p.Field != nil && !g.tints() {
		for _, c := range p.Field.Classes {
			entries = append(entries, entry{strings.Repeat(string(c.Pattern), 2), c.Name, Style{Ink: c.Ink}})
		}
	}
	rows, used := [][]entry{nil}, 0
	for _, e := range entries {
		e.text = " " + Inline(e.text) + " "
		width := 1 + g.Width(e.symbol) + g.Width(e.text)
		if used += width; used > area.Dx() {
			if area.Dy()-len(rows)-2 < roomyRows && len(rows) > 1 || area.Dy()-len(rows)-2 < leastRows+2 || width > area.Dx() {
				break
			}
			rows, used = append(rows, nil), width
		}
		rows[len(rows)-1] = append(rows[len(rows)-1], e)
	}
	for i, row := range rows {
		x, y := area.Min.X, area.Max.Y-len(rows)+1+i
		if i == len(rows)-1 {
			y = panel.Max.Y - 1
		}
		for _, e := range row {
			x = g.Write(g.Write(x, y, " "+e.symbol, e.style), y, e.text, Style{Ink: Muted})
		}
	}
	return len(rows) - 1
}

func (g *Grid) symbol(s Series) string {
	switch {
	case s.Marker != 0:
		return string(s.Marker)
	case s.Line == Arrow:
		return "→"
	case !g.ASCII:
		return map[Line]string{Solid: "⠒⠒", Dashed: "⠒⠐", Dotted: "⠂⠂"}[s.Line]
	case s.Line == Dotted:
		return ".."
	case s.Line == Solid && s.Ink > Faint:
		return "**"
	case s.Line == Dashed:
		return "- -"
	}
	return "--"
}

// drawAxes draws both axes and the bands, and returns the area left for data.
func (g *Grid) drawAxes(area image.Rectangle, p *Plot) image.Rectangle {
	const gutter = 5 // the least, so that the area holds still as tick labels change
	line, text := Style{Ink: Faint}, Style{Ink: Muted}
	data := area
	if data.Max.Y -= 2; len(p.Bands) > 0 {
		data.Max.Y--
	}
	yName, yTicks := Inline(p.Y.Name), p.Y.ticks(max(2, (data.Dy()+3)/3), false)
	width := max(gutter, g.Width(yName))
	for _, t := range yTicks {
		width = max(width, g.Width(t.text))
	}
	if data.Min.X += width + 1; data.Dx() < 4 || data.Dy() < 1 {
		return image.Rectangle{}
	}
	g.canvas.reset(data.Dx(), data.Dy())
	left, base := data.Min.X-1, area.Max.Y-2

	g.Fill(image.Rect(left, data.Min.Y, left+1, base), "│", line)
	g.Write(left-g.Width(yName), data.Min.Y, yName, Style{})
	for _, t := range yTicks {
		if y := data.Min.Y + g.canvas.cellOf(Point{Y: t.at}).Y; y > data.Min.Y {
			g.Write(g.Write(left-g.Width(t.text), y, t.text, text), y, "┤", line)
		}
	}

	g.Fill(image.Rect(left, base, area.Max.X, base+1), "─", line)
	g.Write(left, base, "└", line)
	free := area.Min.X
	for _, t := range p.X.ticks(max(2, data.Dx()/7), false) {
		x, w := data.Min.X+g.canvas.cellOf(Point{X: t.at}).X, g.Width(t.text)
		if start := min(x-w/2, area.Max.X-w); start >= free {
			g.Write(x, base, "┬", line)
			free = g.Write(start, base+1, t.text, text) + 1
		}
	}
	xName := " " + Inline(p.X.Name) + " "
	g.Write(area.Max.X-g.Width(xName)-1, base, xName, Style{})

	for _, b := range p.Bands {
		g.drawBand(data, p.X, b)
	}
	return data
}

func (g *Grid) drawBand(data image.Rectangle, axis Axis, b Band) {
	column := func(value float64) int {
		return data.Min.X + int(min(max(axis.fraction(max(value, axis.Min)), 0), 1)*float64(data.Dx())+0.5)
	}
	from, to, style := column(b.From), column(b.To), Style{Ink: dimmed(b.Ink, b.Stale)}
	g.Fill(image.Rect(from, data.Max.Y, to, data.Max.Y+1), "━", style)
	for _, text := range []string{" " + b.Text + " ", b.Text, strings.ReplaceAll(b.Text, "→", "")} {
		if spare := to - from - g.Width(text); spare >= 0 {
			g.Write(from+spare/2, data.Max.Y, text, style)
			return
		}
	}
}

func dimmed(ink Ink, stale bool) Ink {
	if stale {
		return Faint
	}
	return ink
}

// Column returns the ith of n equal columns of a rectangle.
func Column(r image.Rectangle, i, n int) image.Rectangle {
	return image.Rect(r.Min.X+r.Dx()*i/n, r.Min.Y, r.Min.X+r.Dx()*(i+1)/n, r.Max.Y)
}

// DrawStack draws plots one above the other, and returns the frame of the last.
func (g *Grid) DrawStack(r image.Rectangle, plots []Plot, border Style) (last Frame) {
	for i, p := range plots {
		last = g.draw(image.Rect(r.Min.X, r.Min.Y+r.Dy()*i/len(plots), r.Max.X, r.Min.Y+r.Dy()*(i+1)/len(plots)), p, border)
	}
	return last
}

// Text returns the figure as terminal lines of the given size, the caption included.
func (f Figure) Text(width, height int, theme Theme) string {
	var g Grid
	g.Reset(width, height, theme)
	area := g.Bounds()
	if caption := g.Wrap(f.Caption, width); height-len(caption) >= 2*minPanelHeight {
		area.Max.Y -= len(caption)
		for i, line := range caption {
			g.Write(0, area.Max.Y+i, line, Style{Ink: Muted})
		}
	}
	for i, plots := range f.Columns {
		g.DrawStack(Column(area, i, len(f.Columns)), plots, Style{Ink: Faint})
	}
	return g.String() + "\n"
}
