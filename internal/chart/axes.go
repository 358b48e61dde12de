package chart

import (
	"image"
	"slices"
	"strings"
)

// drawAxes draws both axes and the bands, and returns the area left for data.
func (g *Grid) drawAxes(area image.Rectangle, p *Plot) image.Rectangle {
	const gutter = 5 // the least, so that the area holds still as tick labels change
	line := Style{Ink: Faint}
	text := Style{Ink: Muted}
	data := area
	if p.shared {
		area.Max.Y += 2 // its axis would lie outside
	}
	data.Max.Y = area.Max.Y - 2
	if len(p.Bands) > 0 {
		data.Max.Y--
	}
	titled := strings.HasPrefix(p.Title, p.Y.Name)
	yName := Inline(p.Y.title())
	if titled && p.Y.Unit != "" {
		yName = p.Y.written().Unit
	}
	yTicks := rowTicks(p.Y, data.Dy(), titled && p.Y.Unit == "")
	width := max(gutter, g.Width(yName))
	for _, t := range yTicks {
		width = max(width, g.Width(t.text))
	}
	data.Min.X += width + 1
	if data.Dx() < 4 || data.Dy() < 1 {
		return image.Rectangle{}
	}
	g.canvas.reset(data.Dx(), data.Dy())
	left := data.Min.X - 1
	base := area.Max.Y - 2

	g.Fill(image.Rect(left, data.Min.Y, left+1, base), "│", line)
	g.Write(left-g.Width(yName), data.Min.Y, yName, Style{})
	for _, t := range yTicks {
		y := data.Min.Y + g.canvas.cellOf(Point{Y: t.at}).Y
		g.Fill(image.Rect(area.Min.X, y, left, y+1), "", Style{})
		g.Write(g.Write(left-g.Width(t.text), y, t.text, text), y, "┤", line)
	}
	if p.shared {
		return data
	}

	g.Fill(image.Rect(left, base, area.Max.X, base+1), "─", line)
	g.Write(left, base, "└", line)
	free := area.Min.X
	for _, t := range columnTicks(p.X, data.Dx()) {
		x := data.Min.X + g.canvas.cellOf(Point{X: t.at}).X
		w := g.Width(t.text)
		if start := min(x-w/2, area.Max.X-w); start >= free {
			g.Write(x, base, "┬", line)
			free = g.Write(start, base+1, t.text, text) + 1
		}
	}
	xName := " " + Inline(p.X.title()) + " "
	g.Write(area.Max.X-g.Width(xName)-1, base, xName, Style{})

	for _, b := range p.Bands {
		g.drawBand(data, p.X, b)
	}
	return data
}

// giveScale reports whether ticks are enough to read an axis: two, and on both sides of a zero in its middle half.
func giveScale(ticks []tick, a Axis) bool {
	zero := a.Fraction(0)
	return len(ticks) > 1 && (!(zero > 0.25 && zero < 0.75) || ticks[0].text != "0" && ticks[len(ticks)-1].text != "0")
}

// columnTicks returns sparse ticks for a horizontal axis, but enough to give its scale where they fit.
func columnTicks(a Axis, columns int) (ticks []tick) {
	for n := max(2, columns/7); ; n++ {
		ticks = a.ticks(n, false)
		if giveScale(ticks, a) || n >= columns/3 {
			return ticks
		}
	}
}

// rowTicks does so for a vertical axis. The top row is left to the axis's name, unless the title
// gives that and the rows are few.
func rowTicks(a Axis, rows int, titled bool) (ticks []tick) {
	underName := func(t tick) bool { return (!titled || rows > leastRows) && (1-t.at)*float64(rows) < 1 }
	for n := max(3, (rows+4)/4); ; n++ {
		ticks = slices.DeleteFunc(a.ticks(n, false), underName)
		if giveScale(ticks, a) || n >= rows {
			break
		}
	}
	if a.Log && len(ticks) == 1 { // the name hides the other decade
		ticks = slices.DeleteFunc(a.written().logTicks(rows, []float64{1, 3}, false), underName)
	}
	for !a.Log && a.Knots == nil && !evenInRows(ticks, rows) {
		ticks = everyOther(ticks)
	}
	return ticks
}

// evenInRows reports whether ticks look evenly spaced once each is rounded to a row.
func evenInRows(ticks []tick, rows int) bool {
	const roomy = 4 // rows between ticks, from which one more goes unnoticed
	var gaps []int
	for i := 1; i < len(ticks); i++ {
		gaps = append(gaps, rowOf(ticks[i-1].at, rows)-rowOf(ticks[i].at, rows))
	}
	return len(gaps) < 2 || slices.Min(gaps) == slices.Max(gaps) || slices.Min(gaps) >= roomy
}

func rowOf(at float64, rows int) int {
	return (&canvas{width: 1, height: rows}).cellOf(Point{Y: at}).Y
}

// everyOther keeps a zero among the ticks, if that leaves two.
func everyOther(ticks []tick) (kept []tick) {
	first := 0
	if zero := slices.IndexFunc(ticks, func(t tick) bool { return t.text == "0" }); zero > 0 && len(ticks) > 4 {
		first = zero % 2
	}
	for i := first; i < len(ticks); i += 2 {
		kept = append(kept, ticks[i])
	}
	return kept
}

func (g *Grid) drawBand(data image.Rectangle, axis Axis, b Band) {
	column := func(value float64) int {
		return data.Min.X + int(min(max(axis.Fraction(max(value, axis.Min)), 0), 1)*float64(data.Dx())+0.5)
	}
	from := column(b.From)
	to := column(b.To)
	style := Style{Ink: dimmed(b.Ink, b.Stale)}
	g.Fill(image.Rect(from, data.Max.Y, to, data.Max.Y+1), "━", style)
	if from > data.Min.X && from < to { // so that bands stay apart without colour
		from = g.Write(from, data.Max.Y, "┃", style)
	}
	for _, text := range []string{" " + b.Text + " ", b.Text, strings.NewReplacer("→", "", ">", "").Replace(b.Text)} {
		if spare := to - from - g.Width(text); spare >= 0 {
			g.Write(from+spare/2, data.Max.Y, text, style)
			return
		}
	}
}
