package ui

import (
	"image"
	"slices"

	tea "charm.land/bubbletea/v2"

	"snapscope/internal/chart"
)

// dialog is an overlay that is drawn as a box over the plots.
type dialog interface{ draw(*canvas) }

// boxRows returns the most rows that a box can hold above the footer.
func boxRows(w Window) int { return w.Height - 3 }

// box draws a centred frame around content of a size, and returns the room for that content.
func box(c *canvas, title string, width, height int) image.Rectangle {
	size := c.Bounds().Size()
	width = min(width+4, size.X)
	height = min(height, boxRows(Window{size.X, size.Y})) + 2
	r := image.Rect(0, 0, width, height).Add(image.Pt((size.X-width)/2, (size.Y-1-height)/3))
	c.Frame(r, title, warning)
	return image.Rect(r.Min.X+2, r.Min.Y+1, r.Max.X-2, r.Max.Y-1)
}

// menu is a dialog of items to choose from.
type menu struct {
	title  string
	items  []item
	chosen int
	// If confirm is set, the items are boxes to tick, and it acts on them all.
	confirm func()
}

type item struct {
	label, detail string
	do            func()
	ticked        bool
}

func (m *menu) add(label, detail string, do func()) {
	m.items = append(m.items, item{label: label, detail: detail, do: do})
}

func (m *menu) frozen() overlay {
	frozen := *m
	frozen.items = slices.Clone(m.items)
	return &frozen
}

func (m *menu) move(direction int) { m.chosen = (m.chosen + direction + len(m.items)) % len(m.items) }

// activate ticks an item, or closes the menu and does it.
func (m *menu) activate(d *desk, i int) {
	if m.confirm != nil {
		m.items[i].ticked = !m.items[i].ticked
		return
	}
	d.uncover()
	m.items[i].do()
}

// keys leaves the menu open for a key that means nothing to it.
func (m *menu) keys(explorer *Model) keyset {
	k := explorer.keys
	activate := func() { m.activate(explorer.desk, m.chosen) }
	actions := []action{
		bind(k.Up, func() { m.move(-1) }),
		bind(k.Down, func() { m.move(1) }),
		bind(k.Home, func() { m.chosen = 0 }),
		bind(k.End, func() { m.chosen = len(m.items) - 1 }),
		bind(k.Close, explorer.uncover),
	}
	enter := activate
	if m.confirm != nil {
		actions = append(actions, bind(k.Play, activate), bind(k.Left, activate), bind(k.Right, activate))
		enter = func() {
			explorer.uncover()
			m.confirm()
		}
	}
	return keyset{actions: append(actions, bind(k.Enter, enter)), otherwise: func(tea.KeyPressMsg) {}}
}

func (m *menu) footer(p *page) footer {
	k := p.keys
	f := footer{optional: []hint{{k.Up, "choose"}}, essential: []hint{{k.Enter, "confirm"}, {k.Close, "cancel"}}}
	if m.confirm != nil {
		f.essential = []hint{{k.Play, "tick"}, {k.Enter, "start"}, {k.Close, "cancel"}}
	}
	return f
}

func (m *menu) draw(c *canvas) {
	labels, details := 0, 0
	for _, it := range m.items {
		labels = max(labels, c.Width(m.tickBox(it)+it.label))
		details = max(details, c.Width(it.detail))
	}
	area := box(c, m.title, max(labels+details+4, c.Width(m.title)), len(m.items))
	first := max(0, m.chosen-area.Dy()+1)
	for i, it := range m.items[first : first+area.Dy()] {
		row := rowOf(area, i)
		style := chart.Style{}
		x, y := row.Min.X, row.Min.Y
		if first+i == m.chosen {
			style = highlight
			c.Write(x, y, "▸", style)
		}
		c.Write(x+2, y, c.Fit(m.tickBox(it)+it.label, area.Dx()-2), style)
		c.Write(x+labels+4, y, c.Fit(it.detail, area.Dx()-labels-4), muted)
		c.offer(button(row, func(explorer *Model) {
			// A follower may have clicked on the presenter's menu.
			if own, open := explorer.overlay.(*menu); open && first+i < len(own.items) {
				own.activate(explorer.desk, first+i)
			}
		}))
	}
}

func (m *menu) tickBox(it item) string {
	switch {
	case m.confirm == nil:
		return ""
	case it.ticked:
		return "[x] "
	}
	return "[ ] "
}
