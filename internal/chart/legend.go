package chart

import (
	"image"
	"slices"
	"strings"
)

// drawNotes writes as many notes as leave the data room, and returns the rows they take.
func (g *Grid) drawNotes(area image.Rectangle, notes []string) int {
	room := max(0, area.Dy()-leastRows-2)
	width := area.Dx() - 1
	var lines []string
	for i, note := range notes[:min(len(notes), room)] {
		note = Inline(note)
		// A long note breaks between its clauses, but not at the cost of a later note.
		if first, rest, ok := strings.Cut(note, "; "); ok && g.Width(note) > width && len(lines)+len(notes)-i < room {
			lines = append(lines, first+";")
			note = rest
		}
		lines = append(lines, note)
	}
	for i, line := range lines {
		g.Write(area.Min.X+1, area.Max.Y-len(lines)+i, g.Fit(line, width), Style{})
	}
	return len(lines)
}

// drawLegend fills the bottom border, then rows above it, and returns how many rows it took.
func (g *Grid) drawLegend(panel, area image.Rectangle, p *Plot) int {
	type entry struct {
		symbol, text string
		style        Style
	}
	var entries []entry
	for _, s := range p.legend() {
		if s.swatch != nil && s.swatch.Pattern == ' ' && !g.solidSwatches() {
			continue // it would stand for a blank
		}
		style := Style{Ink: s.Ink, asTint: s.swatch != nil && g.solidSwatches()}
		entries = append(entries, entry{g.symbol(s), s.Legend, style})
	}
	if p.Field != nil && !p.Field.Relief && p.Field.Key == nil && !g.tints() {
		for _, c := range p.Field.Classes {
			if !slices.ContainsFunc(entries, func(e entry) bool { return e.text == c.Name }) {
				entries = append(entries, entry{strings.Repeat(string(c.Pattern), 2), c.Name, Style{Ink: c.Ink}})
			}
		}
	}
	// Entries close up if that puts them all in the border.
	tight := 0
	gap := " "
	for _, e := range entries {
		tight += 2 + g.Width(e.symbol) + g.Width(Inline(e.text))
	}
	if tight < area.Dx() && tight+len(entries) > area.Dx() {
		gap = ""
	}
	rows := [][]entry{nil}
	used := 0
	for _, e := range entries {
		e.text = " " + Inline(e.text) + gap
		width := 1 + g.Width(e.symbol) + g.Width(e.text)
		used += width
		if used > area.Dx() {
			if area.Dy()-len(rows)-2 < roomyRows && len(rows) > 1 || area.Dy()-len(rows)-2 < leastRows+2 || width > area.Dx() {
				break
			}
			rows = append(rows, nil)
			used = width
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
		if gap == "" {
			g.Write(x, y, " ", Style{})
		}
	}
	return len(rows) - 1
}

func (g *Grid) solidSwatches() bool { return g.tints() && !g.ASCII }

func (g *Grid) symbol(s Series) string {
	switch {
	case s.swatch != nil && g.solidSwatches():
		return "▆▆"
	case s.swatch != nil:
		return strings.Repeat(string(s.swatch.Pattern), 2)
	case s.Marker != 0:
		return string(s.Marker)
	case s.Line == Arrow || s.Line == Heads:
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
