package chart

import (
	"math"
	"slices"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

const (
	tickLength = 5
	tickGap    = 3 // between a tick and its number
	axisWidth  = 0.8
)

// frame is a plot with the room that its title and axes take around its data. Ticks and data are placed as
// fractions of the axes, so the same ones serve linear and logarithmic axes, on screen and here.
type frame struct {
	*layout
	plot           Plot
	title          []string
	titleStyle     text.Style
	numbered       bool // the X axis has numbers of its own
	above, below   vg.Length
	xTicks, yTicks []tick
}

func (p *Plot) hasAxes() bool { return !p.Sketch && !p.Bare && len(p.Bars) == 0 }

// frames returns those of plots that stand one above the other. As in a terminal, the last names the X axis.
func (l *layout) frames(plots []Plot, width vg.Length) (frames []frame) {
	last := plots[len(plots)-1]
	for i, p := range plots {
		p.shared = i < len(plots)-1
		f := frame{layout: l, plot: p, titleStyle: lettering(l.heading, Plain), above: textSize / 2}
		if own := f.titleStyle.Width(p.Title); own > width {
			f.titleStyle.Font.Size = max(l.heading*width/own*0.99, l.small) // short of the edge, lest it wrap
		}
		f.titleStyle.XAlign = draw.XCenter
		f.title = wrap(f.titleStyle, p.Title, width)
		if len(f.title) > 0 {
			f.above = l.line(l.heading)*vg.Length(len(f.title)) + l.margin/4
		}
		f.numbered = !p.shared || !l.tight || p.X.Min != last.X.Min || p.X.Max != last.X.Max
		if p.hasAxes() {
			f.below = tickLength
			if f.numbered {
				f.below += l.line(textSize)
			}
			if !p.shared && p.X.Name != "" {
				f.below += l.line(textSize)
			}
		}
		frames = append(frames, f)
	}
	return frames
}

// dataHeight returns what is left of a height for the data of each frame.
func dataHeight(frames []frame, height vg.Length) vg.Length {
	for _, f := range frames {
		height -= f.above + f.below
	}
	return height / vg.Length(len(frames))
}

// printFrames gives the data of each frame the same height, and the same left and right ends.
func printFrames(c draw.Canvas, frames []frame) {
	style := lettering(textSize, Plain)
	height := max(dataHeight(frames, c.Size().Y), 1)
	var left, right vg.Length
	for i := range frames {
		if f := &frames[i]; f.plot.hasAxes() {
			f.yTicks = printedTicks(f.plot.Y, height-f.strip(), 3.5*textSize*f.marks, func(tick) vg.Length { return textSize })
			for _, t := range f.yTicks {
				left = max(left, style.Width(t.text))
			}
		}
	}
	left += frames[0].line(textSize) + 3*tickGap + tickLength
	for i := range frames {
		if f := &frames[i]; f.plot.hasAxes() {
			width := c.Size().X - left
			f.xTicks = printedTicks(f.plot.X, width, 4.5*textSize, func(t tick) vg.Length {
				return style.Width(t.text) + textSize
			})
			for _, t := range f.xTicks {
				right = max(right, style.Width(t.text)/2-width*vg.Length(1-t.at))
			}
		}
	}
	for _, f := range frames {
		data := c
		data.Max.Y = c.Max.Y - f.above
		data.Min.Y = data.Max.Y - height
		if f.plot.hasAxes() {
			data = draw.Crop(data, left, -right, 0, 0)
		}
		for i, line := range f.title {
			c.FillText(f.titleStyle, vg.Point{X: c.Center().X, Y: c.Max.Y - f.line(f.heading)*(vg.Length(i)+0.5)}, line)
		}
		f.printData(data)
		if f.plot.hasAxes() {
			f.printAxes(data, c.Min.X)
		}
		c.Max.Y = data.Min.Y - f.below
	}
}

// strip returns the height that bands take below the data.
func (f frame) strip() vg.Length {
	if len(f.plot.Bands) == 0 {
		return 0
	}
	return f.line(textSize)
}

// printAxes draws them around the data, with the name of Y at the left edge of the column.
func (f frame) printAxes(c draw.Canvas, edge vg.Length) {
	pen := draw.LineStyle{Color: printed(Plain), Width: axisWidth}
	c.StrokeLines(pen, []vg.Point{{X: c.Min.X, Y: c.Max.Y}, c.Min, {X: c.Max.X, Y: c.Min.Y}})
	style := lettering(textSize, Plain)
	style.XAlign = draw.XCenter
	line := f.line(textSize)
	for _, t := range f.xTicks {
		x := c.X(t.at)
		c.StrokeLine2(pen, x, c.Min.Y, x, c.Min.Y-tickLength)
		if f.numbered {
			c.FillText(style, vg.Point{X: x, Y: c.Min.Y - tickLength - tickGap/2 - line/2}, t.text)
		}
	}
	if !f.plot.shared {
		c.FillText(style, vg.Point{X: c.Center().X, Y: c.Min.Y - f.below + line/2}, f.plot.X.title())
	}

	c.Min.Y += f.strip()
	upright := style
	upright.Rotation = math.Pi / 2
	c.FillText(upright, vg.Point{X: edge + line/2, Y: c.Center().Y}, f.plot.Y.title())
	style.XAlign = draw.XRight
	for _, t := range f.yTicks {
		y := c.Y(t.at)
		c.StrokeLine2(pen, c.Min.X, y, c.Min.X-tickLength, y)
		c.FillText(style, vg.Point{X: c.Min.X - tickLength - tickGap, Y: y}, t.text)
	}
}

// printedTicks returns ticks about a pitch apart on an axis of some length, but enough to give its scale.
// Where their numbers, which each need some room, would touch, it keeps every second, or every third.
func printedTicks(a Axis, length, pitch vg.Length, room func(tick) vg.Length) []tick {
	usual := max(int(length/pitch)+1, 3)
	all := a.ticks(usual, true)
	for n := usual; !giveScale(all, a) && n < 2*usual; n++ {
		all = a.ticks(n+1, true)
	}
	for stride := 1; ; stride++ {
		var kept []tick
		apart := true
		for group := range slices.Chunk(all, stride) {
			t := group[0]
			if n := len(kept); n > 0 && length*vg.Length(t.at-kept[n-1].at) < (room(t)+room(kept[n-1]))/2 {
				apart = false
			}
			kept = append(kept, t)
		}
		if apart {
			return kept
		}
	}
}
