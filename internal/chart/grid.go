package chart

import (
	"image"
	"strings"

	"charm.land/lipgloss/v2"
	"github.com/charmbracelet/x/ansi"
)

type cell struct {
	text  string // empty for a blank
	style Style
	wide  bool // it also covers the next cell
}

// Grid is a screen of terminal cells. Writes outside it are dropped.
type Grid struct {
	Theme
	width, height int
	cells         []cell
	outside       cell
	sequences     map[Style]string
	canvas        canvas
	length        int // of the last String
}

// Reset blanks the grid and gives it a size and a theme, reusing its memory.
func (g *Grid) Reset(width, height int, theme Theme) {
	if g.sequences == nil || theme != g.Theme {
		g.sequences = map[Style]string{}
	}
	g.Theme = theme
	g.width = max(width, 0)
	g.height = max(height, 0)
	g.cells = append(g.cells[:0], make([]cell, g.width*g.height)...)
}

// Bounds returns the whole grid.
func (g *Grid) Bounds() image.Rectangle { return image.Rect(0, 0, g.width, g.height) }

func (g *Grid) cell(x, y int) *cell {
	if x < 0 || y < 0 || x >= g.width || y >= g.height {
		return &g.outside
	}
	return &g.cells[y*g.width+x]
}

// Width returns the number of cells that [Grid.Write] needs for text.
func (g *Grid) Width(text string) int { return ansi.StringWidth(g.Text(text)) }

// Write puts text at x and y, and returns the x after it. A tint that is already
// there stays behind it.
func (g *Grid) Write(x, y int, text string, style Style) int {
	for text = g.Text(text); text != ""; {
		cluster, width := ansi.FirstGraphemeCluster(text, ansi.GraphemeWidth)
		text = text[len(cluster):]
		if width > 0 && x+width <= g.width {
			g.put(x, y, cluster, style)
			g.cell(x, y).wide = width > 1
		}
		x += width
	}
	return x
}

func (g *Grid) put(x, y int, text string, style Style) {
	c := g.cell(x, y)
	style.Tint = c.style.Tint
	*c = cell{text: text, style: style}
}

// Fit returns text cut to a width, with an ellipsis if it was longer.
func (g *Grid) Fit(text string, width int) string {
	return ansi.Truncate(g.Text(text), max(width, 0), g.Text("…"))
}

// Wrap breaks text at spaces into lines of at most a width. It keeps hyphens with
// what follows them, since they are mostly signs and flags.
func (t Theme) Wrap(text string, width int) (lines []string) {
	width = max(width, 1)
	for word := range strings.SplitSeq(t.Text(text), " ") {
		if n := len(lines) - 1; n >= 0 && ansi.StringWidth(lines[n])+1+ansi.StringWidth(word) <= width {
			lines[n] += " " + word
		} else {
			lines = append(lines, strings.Split(ansi.Hardwrap(word, width, false), "\n")...)
		}
	}
	return lines
}

// Fill repeats a one-cell symbol over a rectangle.
func (g *Grid) Fill(r image.Rectangle, symbol string, style Style) {
	symbol = g.Text(symbol)
	r = r.Intersect(g.Bounds())
	for y := r.Min.Y; y < r.Max.Y; y++ {
		row := g.cells[y*g.width:][r.Min.X:r.Max.X]
		if symbol == "" && style == (Style{}) {
			clear(row)
			continue
		}
		for x := range row {
			row[x] = cell{text: symbol, style: style}
		}
	}
}

// Frame blanks a rectangle and draws a titled border along its edge.
func (g *Grid) Frame(r image.Rectangle, title string, border Style) {
	b := lipgloss.RoundedBorder()
	for _, y := range [...]int{r.Min.Y, r.Max.Y - 1} {
		g.Fill(image.Rect(r.Min.X, y, r.Max.X, y+1).Intersect(r), b.Top, border)
	}
	for _, x := range [...]int{r.Min.X, r.Max.X - 1} {
		g.Fill(image.Rect(x, r.Min.Y+1, x+1, r.Max.Y-1).Intersect(r), b.Left, border)
	}
	g.Fill(r.Inset(1), "", Style{})
	g.Write(r.Min.X, r.Min.Y, b.TopLeft, border)
	g.Write(r.Max.X-1, r.Min.Y, b.TopRight, border)
	g.Write(r.Min.X, r.Max.Y-1, b.BottomLeft, border)
	g.Write(r.Max.X-1, r.Max.Y-1, b.BottomRight, border)
	if title != "" {
		g.Write(r.Min.X+1, r.Min.Y, " "+g.Fit(title, r.Dx()-4)+" ", Style{Bold: true})
	}
}

// String returns the grid as lines, with one escape sequence for each run of a style.
func (g *Grid) String() string {
	var out strings.Builder
	out.Grow(g.length + g.length/8)
	for y := range g.height {
		if y > 0 {
			out.WriteByte('\n')
		}
		g.writeRow(&out, g.cells[y*g.width:(y+1)*g.width])
	}
	g.length = out.Len()
	return out.String()
}

func (g *Grid) writeRow(out *strings.Builder, row []cell) {
	for len(row) > 0 && row[len(row)-1] == (cell{}) {
		row = row[:len(row)-1]
	}
	var current Style
	use := func(s Style) {
		if s == current {
			return
		}
		if _, ok := g.sequences[s]; !ok {
			g.sequences[s] = g.sequence(s)
		}
		out.WriteString(g.sequences[s])
		current = s
	}
	for x := 0; x < len(row); x++ {
		c := row[x]
		if c.text == "" || c.text == " " {
			c.text = " "
			c.style = Style{Tint: c.style.Tint, Reverse: c.style.Reverse}
			if c.style.Reverse {
				c.style = row[x].style
			}
		}
		use(c.style)
		out.WriteString(c.text)
		if c.wide {
			x++
		}
	}
	use(Style{})
}
