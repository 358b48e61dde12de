package chart

import (
	"image"
	"math"
)

// drawLabel takes the first place around its point that is clear of markers and
// text. Beside a marked point it prefers one that is clear of lines too.
func (m *marks) drawLabel(l Label) {
	u := m.plot.unit(l.At)
	text := Inline(l.Text)
	size := image.Pt(m.Width(text), 1)
	if len(l.Chevrons) > 0 {
		size = image.Pt(size.X+m.Width(m.chevron(Chevron{}))+2, len(l.Chevrons))
	}
	if !u.inside() || size.X > m.area.Dx() {
		return
	}
	var best image.Point
	fewest := math.MaxInt
	near, far := l.offsets(size.X, m.area.Dx())
	for i, offset := range append(near, far...) {
		if i >= len(near) && fewest < math.MaxInt {
			break
		}
		start := m.cellAt(u).Add(offset)
		start.X = min(max(start.X, m.area.Min.X), m.area.Max.X-size.X)
		if size.Y > 1 {
			start.Y = min(start.Y, m.area.Max.Y-size.Y)
		}
		covered, free := m.covers(image.Rectangle{start, start.Add(size)})
		if !free || covered >= fewest {
			continue
		}
		best = start
		fewest = covered
		if !l.Beside && size.Y == 1 {
			break
		}
	}
	if fewest == math.MaxInt {
		return
	}
	end := m.Write(best.X, best.Y, text, Style{Ink: dimmed(l.Ink, l.Stale), Bold: l.Ink != Muted})
	for i, c := range l.Chevrons {
		m.drawChevron(end, best.Y+i, c)
	}
	for y := range size.Y {
		for x := -1; x <= size.X; x++ {
			m.taken[best.Add(image.Pt(x, y))] = true
		}
	}
}

// offsets lists where a label of some width may start, from its point, the best first. The far ones are a last resort.
func (l Label) offsets(width, room int) (near, far []image.Point) {
	centred := -width / 2
	switch {
	case l.Level:
		for x := centred; x > -room; x-- {
			near = append(near, image.Pt(x, 0))
		}
		return near, nil
	case len(l.Chevrons) > 0:
		return []image.Point{{centred, 0}, {centred - 1, 0}, {centred + 1, 0}, {centred - 2, 0}, {centred + 2, 0}}, nil
	case l.Beside:
		return []image.Point{
			{centred, -1}, {centred, 1}, {2, 0}, {-width - 1, 0}, {-width, -1}, {1, 1}, {1, -1}, {-width, 1},
			{3, 1}, {-width - 2, -1}, {centred, -2}, {centred, 2},
		}, []image.Point{{centred, -3}, {centred, 3}, {centred, -4}, {centred, 4}}
	}
	return []image.Point{{centred, 0}, {centred, -1}, {centred, 1}, {2, 0}, {-width - 1, 0}}, nil
}

// covers counts the cells of lines that a box would hide. It reports false
// if the box would hide a marker or other text.
func (m *marks) covers(box image.Rectangle) (lines int, free bool) {
	if !box.In(m.area) {
		return 0, false
	}
	for y := box.Min.Y; y < box.Max.Y; y++ {
		for x := box.Min.X; x < box.Max.X; x++ {
			if m.taken[image.Pt(x, y)] {
				return 0, false
			}
			if m.canvas.cells[(y-m.area.Min.Y)*m.canvas.width+x-m.area.Min.X].used {
				lines++
			}
		}
	}
	return lines, true
}

func (g *Grid) chevron(c Chevron) string {
	switch {
	case g.ASCII && c.Down:
		return `\/`
	case g.ASCII:
		return `/\`
	case c.Down:
		return "⠳⣄⣠⠞"
	}
	return "⡴⠋⠙⢦"
}

func (g *Grid) drawChevron(x, y int, c Chevron) {
	posts := [2]string{"⢸", "⡇"}
	if g.ASCII {
		posts = [2]string{"|", "|"}
	}
	x = g.Write(x, y, posts[0], Style{Ink: Muted})
	x = g.Write(x, y, g.chevron(c), Style{Ink: c.Ink, Bold: true})
	g.Write(x, y, posts[1], Style{Ink: Muted})
}
