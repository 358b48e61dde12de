package chart

import (
	"image"
	"slices"
	"strconv"

	"github.com/NimbleMarkets/ntcharts/v2/barchart"
	"github.com/NimbleMarkets/ntcharts/v2/canvas/runes"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Bar is a labelled amount. Its texts are never read as markup.
type Bar struct {
	Label     string
	Value     float64
	Low, High float64 // an interval around the value, drawn if High > Low
	Text      string  // the value in words, such as "84%"
	Ink       Ink
	Bold      bool // it stands out, as a right answer does
	Stale     bool
}

// shareOf returns a value as a share of a full bar, and 0 for NaN.
func shareOf(value, full float64) float64 {
	if !(value > 0 && full > 0) {
		return 0
	}
	return min(value/full, 1)
}

// fullBar returns the value of a bar that fills its row: the given one, or for 0 the largest.
func fullBar(bars []Bar, full float64) float64 {
	if full > 0 {
		return full
	}
	for _, b := range bars {
		if end := max(b.Value, b.High); end > full { // NaN is not
			full = end
		}
	}
	return full
}

// DrawBars draws a row for each bar, with blank rows between them if there is room. A bar of the value
// full fills its row; 0 stands for the largest. Where the rows are too few, the last counts the rest.
func (g *Grid) DrawBars(area image.Rectangle, bars []Bar, full float64) {
	if area.Empty() || len(bars) == 0 {
		return
	}
	full = fullBar(bars, full)
	if len(bars) > area.Dy() {
		area.Max.Y--
		g.Write(area.Min.X, area.Max.Y, g.Fit(more(len(bars)-area.Dy()), area.Dx()), Style{Ink: Muted})
		bars = bars[:area.Dy()]
	}
	labels := 0
	texts := 0
	for _, b := range bars {
		labels = max(labels, g.Width(b.Label))
		texts = max(texts, g.Width(b.Text))
	}
	labels = min(labels, area.Dx()/2)
	texts = min(texts, max(area.Dx()/3, area.Dx()/2-labels))
	left := area.Min.X + labels + 2
	length := area.Max.X - left - texts - 1
	pitch := 1
	if 2*len(bars)-1 <= area.Dy() {
		pitch = 2
	}
	if length < 1 || len(bars) == 0 {
		return
	}
	blocks := barBlocks(bars, full, length)
	for i, b := range bars {
		y := area.Min.Y + i*pitch
		label := g.Fit(b.Label, labels)
		words := Style{Ink: dimmed(Plain, b.Stale), Bold: b.Bold}
		g.Write(left-2-g.Width(label), y, label, words)
		g.Write(left-1, y, "│", Style{Ink: Faint})
		end := left
		for x := range length {
			block := blocks.Canvas.Cell(image.Pt(x, i)).Rune
			if block != runes.Null {
				end = g.Write(left+x, y, g.block(block), Style{Ink: dimmed(b.Ink, b.Stale)})
			}
		}
		if high := left + int(shareOf(b.High, full)*float64(length)+0.5); b.High > b.Low && high > end {
			g.Fill(image.Rect(end, y, high, y+1), "─", Style{Ink: Muted})
			end = g.Write(high-1, y, "┤", Style{Ink: Muted})
		}
		g.Write(end+1, y, g.Fit(b.Text, area.Max.X-end-1), words)
	}
}

// barBlocks draws the bars alone, to an eighth of a cell. The chart's own labels would be cut by bytes.
func barBlocks(bars []Bar, full float64, length int) *barchart.Model {
	blocks := barchart.New(length, len(bars), barchart.WithHorizontalBars(), barchart.WithNoAxis(),
		barchart.WithNoAutoBarWidth(), barchart.WithBarGap(0), barchart.WithMaxValue(1))
	for _, b := range bars {
		share := shareOf(b.Value, full)
		if share > 0 { // one vote in a thousand still shows
			share = max(share, 1/(8*float64(length)))
		}
		blocks.Push(barchart.BarData{Values: []barchart.BarValue{{Value: share}}})
	}
	blocks.Draw()
	return &blocks
}

// block returns a block element as the terminal is to show it.
func (g *Grid) block(r rune) string {
	switch {
	case !g.ASCII:
		return string(r)
	case r <= runes.LeftBlockFour: // the fuller blocks come first in Unicode
		return "#"
	}
	return ":"
}

// printBars is [Grid.DrawBars] on a page.
func (l *layout) printBars(c draw.Canvas, bars []Bar, full float64) {
	const gap, tallest, filled = 8, 56, 0.64 // filled is the bar's share of its row
	full = fullBar(bars, full)
	style := literal(lettering(textSize, Plain))
	if rows := max(int(c.Size().Y/l.line(textSize)), 1); len(bars) > rows {
		l.writeLines(&c, lettering(textSize, Muted), []string{more(len(bars) - rows + 1)})
		bars = bars[:rows-1]
	}
	var labels, texts vg.Length
	for _, b := range bars {
		labels = max(labels, style.Width(b.Label))
		texts = max(texts, style.Width(b.Text))
	}
	labels = min(labels, c.Size().X/2)
	left := c.Min.X + labels + gap
	length := max(c.Max.X-left-texts-gap, 0)
	pitch := min(c.Size().Y/vg.Length(max(len(bars), 1)), tallest)
	at := func(value float64) vg.Length { return left + length*vg.Length(shareOf(value, full)) }
	line := draw.LineStyle{Color: printed(Plain), Width: l.pen(1.4)}
	for i, b := range bars {
		y := c.Max.Y - pitch*(vg.Length(i)+0.5)
		half := pitch * filled / 2
		end := at(b.Value)
		c.FillPolygon(printed(b.Ink), rectangle(vg.Point{X: left, Y: y - half}, vg.Point{X: end, Y: y + half}))
		if b.High > b.Low {
			c.StrokeLine2(line, at(b.Low), y, at(b.High), y)
			for _, x := range []vg.Length{at(b.Low), at(b.High)} {
				c.StrokeLine2(line, x, y-half/2, x, y+half/2)
			}
			end = max(end, at(b.High))
		}
		label := []rune(b.Label)
		for len(label) > 2 && style.Width(string(label)) > labels {
			label = append(slices.Clip(label[:len(label)-2]), '…')
		}
		c.FillText(style, vg.Point{X: left - gap - style.Width(string(label)), Y: y}, string(label))
		c.FillText(style, vg.Point{X: end + gap, Y: y}, b.Text)
	}
	c.StrokeLine2(line, left, c.Max.Y, left, c.Max.Y-pitch*vg.Length(len(bars)))
}

func more(bars int) string { return "… and " + strconv.Itoa(bars) + " more" }
