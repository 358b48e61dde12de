package chart

import (
	"cmp"
	"image"
)

const (
	minPanelWidth  = 16
	minPanelHeight = 4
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
	if !p.shared {
		area.Max.Y -= g.drawLegend(r, area, &p)
	}
	area.Max.Y -= g.drawNotes(area, p.Notes)
	if len(p.Bars) > 0 {
		g.DrawBars(image.Rect(area.Min.X+1, area.Min.Y, area.Max.X-1, area.Max.Y), p.Bars, p.X.Max)
		return Frame{}
	}
	if p.Sketch {
		p.square(float64(area.Dx()), 2*float64(area.Dy()))
	} else if !p.Bare {
		area = g.drawAxes(area, &p)
	}
	if area.Empty() {
		return Frame{}
	}
	g.drawData(area, &p)
	return Frame{Area: area, X: p.X, Y: p.Y}
}

func dimmed(ink Ink, stale bool) Ink {
	if stale {
		return Faint
	}
	return ink
}

// span returns the shares of the figure's width at which a column begins and ends.
func (f Figure) span(column int) (from, to float64) {
	total := 0.0
	for i, plots := range f.Columns {
		if i == column {
			from = total
		}
		total += cmp.Or(plots[0].Width, 1)
		if i == column {
			to = total
		}
	}
	return from / total, to / total
}

// Column returns the part of a rectangle that one of the figure's columns takes.
func (f Figure) Column(r image.Rectangle, column int) image.Rectangle {
	from, to := f.span(column)
	x := func(share float64) int { return r.Min.X + int(share*float64(r.Dx())+1e-9) }
	return image.Rect(x(from), r.Min.Y, x(to), r.Max.Y)
}

// DrawStack draws plots one above the other, and returns the frame of the last.
// They share its X axis and legend, and each border but the outer ones.
func (g *Grid) DrawStack(r image.Rectangle, plots []Plot, border Style) (last Frame) {
	const axisRows = 2
	shared := r.Dy() - 1 - axisRows
	for i, p := range plots {
		panel := r
		panel.Min.Y += shared * i / len(plots)
		p.shared = i < len(plots)-1
		if p.shared {
			panel.Max.Y = r.Min.Y + shared*(i+1)/len(plots) + 1
		}
		last = g.draw(panel, p, border)
		if i > 0 {
			g.Write(panel.Min.X, panel.Min.Y, "├", border)
			g.Write(panel.Max.X-1, panel.Min.Y, "┤", border)
		}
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
		g.DrawStack(f.Column(area, i), plots, Style{Ink: Faint})
	}
	return g.String() + "\n"
}
