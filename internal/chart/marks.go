package chart

import (
	"image"
	"math"
)

// marks draws a plot's data on a grid, and remembers which cells hold a marker or text.
type marks struct {
	*Grid
	area  image.Rectangle
	plot  *Plot
	taken map[image.Point]bool
}

func (g *Grid) drawData(area image.Rectangle, p *Plot) {
	m := marks{Grid: g, area: area, plot: p, taken: map[image.Point]bool{}}
	g.canvas.reset(area.Dx(), area.Dy())
	for _, s := range p.Series {
		if s.Line != NoLine && s.Line != Heads {
			g.canvas.stroke(strokes(s.Points, p.unit), pen{dimmed(s.Ink, s.Stale), s.Line})
		}
	}
	if p.Field != nil {
		m.drawField(p.Field)
	}
	g.canvas.paint(g, area.Min)
	for _, s := range p.Series {
		if s.Line == Arrow || s.Line == Heads {
			m.drawHeads(s)
		} else if s.Marker != 0 {
			m.drawMarkers(s)
		}
	}
	for _, l := range p.Labels {
		m.drawLabel(l)
	}
}

func (m *marks) cellAt(u Point) image.Point { return m.canvas.cellOf(u).Add(m.area.Min) }

// drawField tints each half of a cell by its class, or fills it with the class's pattern. A cell has one
// background behind a line, so a line gives way where it would move the edge of a region.
func (m *marks) drawField(f *Field) {
	var split []image.Point
	for y := range m.area.Dy() {
		level := func(offset float64) float64 { return m.plot.Y.At(1 - (float64(y)+offset)/float64(m.area.Dy())) }
		classIn := func(x, top, bottom float64) (Class, bool) {
			if f.Grain == 0 {
				return f.between(x, level(bottom), level(top))
			}
			return f.at(x, level((top+bottom)/2))
		}
		halves := m.tints() && !f.Stale && !m.ASCII
		for x := range m.area.Dx() {
			at := m.plot.X.At((float64(x) + 0.5) / float64(m.area.Dx()))
			upper, _ := classIn(at, 0, 0.5)
			lower, found := classIn(at, 0.5, 1)
			if !halves && f.Grain == 0 {
				lower, found = classIn(at, 0, 1)
			}
			c := m.cell(m.area.Min.X+x, m.area.Min.Y+y)
			switch {
			case !found:
			case !m.tints() || f.Stale:
				*c = cell{text: string(lower.Pattern), style: Style{Ink: dimmed(lower.Ink, f.Stale)}}
			case upper.Ink != lower.Ink && upper.Ink != Plain && halves:
				*c = cell{text: "▀", style: Style{Ink: upper.Ink, asTint: true, Tint: lower.Ink}}
				if f.Grain > 0 && !f.Relief {
					split = append(split, image.Pt(x, y))
				}
			default:
				c.style.Tint = lower.Ink
			}
		}
	}
	m.canvas.vacate(split)
}

func (m *marks) drawMarkers(s Series) {
	const spacing = 5 // columns between sparse markers
	last := image.Pt(-spacing, 0)
	for _, at := range s.Points {
		u := m.plot.unit(at)
		if !u.inside() {
			continue
		}
		c := m.cellAt(u)
		if s.Sparse && (max(c.X-last.X, last.X-c.X)+max(c.Y-last.Y, last.Y-c.Y)*3/2 < spacing || m.taken[c]) {
			continue
		}
		m.Write(c.X, c.Y, string(s.Marker), Style{Ink: dimmed(s.Ink, s.Stale), Bold: !s.Sparse})
		last = c
		m.taken[c] = true
	}
}

func (m *marks) drawHeads(s Series) {
	points := strokes(s.Points, m.plot.unit)
	for i := 2; i < len(points); i++ {
		if !math.IsNaN(points[i].X) {
			continue
		}
		from := points[i-2]
		tip := points[i-1]
		to := m.cellAt(tip)
		run := Point{X: (tip.X - from.X) * float64(m.area.Dx()), Y: (from.Y - tip.Y) * float64(m.area.Dy())}
		heads := [2]string{"◀", "<"}
		switch across := max(run.X, -run.X) > 2*max(run.Y, -run.Y); {
		case across && run.X > 0:
			heads = [2]string{"▶", ">"}
		case !across && run.Y > 0:
			heads = [2]string{"▼", "v"}
		case !across:
			heads = [2]string{"▲", "^"}
		}
		if m.ASCII {
			heads[0] = heads[1]
		}
		m.Write(to.X, to.Y, heads[0], Style{Ink: dimmed(s.Ink, s.Stale)})
		m.taken[to] = true
	}
}
