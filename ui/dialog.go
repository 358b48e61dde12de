package ui

import (
	"image"
	"slices"

	"charm.land/bubbles/v2/key"
	tea "charm.land/bubbletea/v2"

	"snapscope/internal/chart"
)

// dialog is a box over the plots: a menu if it has items, and otherwise the help.
type dialog struct {
	title  string
	items  []item
	chosen int // the item, or the help's first row
	help   help
	// If confirm is set, the items are boxes to tick, and it acts on them all.
	confirm func()
}

type item struct {
	label, detail string
	do            func()
	ticked        bool
}

func (d *dialog) menu() bool { return len(d.items) > 0 }

// last returns the last item of a menu, or how far the help overflows the window.
func (d *dialog) last(w Window) int {
	if d.menu() {
		return len(d.items) - 1
	}
	return d.help.hidden(w)
}

// move goes round a menu, or scrolls the help.
func (d *dialog) move(direction int, w Window) {
	if d.menu() {
		d.chosen = (d.chosen + direction + len(d.items)) % len(d.items)
		return
	}
	last := d.last(w)
	d.chosen = min(max(min(d.chosen, last)+direction, 0), last)
}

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

// draw covers all other targets. A click closes the dialog, and does the item under it.
func (d *dialog) draw(c *canvas) {
	c.targets = targets{button(c.Bounds(), func(m *Model) { m.dialog = nil })}
	if !d.menu() {
		d.help.draw(c, d.title, d.chosen)
		return
	}
	labels, details := 0, 0
	for _, it := range d.items {
		labels = max(labels, c.Width(it.label))
		details = max(details, c.Width(it.detail))
	}
	if d.confirm != nil {
		labels += len("[x] ")
	}
	area := box(c, d.title, max(labels+details+4, c.Width(d.title)), len(d.items))
	first := max(0, d.chosen-area.Dy()+1)
	for i, it := range d.items[first : first+area.Dy()] {
		row := rowOf(area, i)
		style := chart.Style{}
		x, y := row.Min.X, row.Min.Y
		if first+i == d.chosen {
			style = highlight
			c.Write(x, y, "▸", style)
		}
		c.Write(x+2, y, c.Fit(d.tickBox(it)+it.label, area.Dx()-2), style)
		c.Write(x+labels+4, y, c.Fit(it.detail, area.Dx()-labels-4), muted)
		c.offer(button(row, func(m *Model) { m.clickItem(first + i) }))
	}
}

// clickItem acts on the explorer's own dialog. A follower may have clicked on the presenter's.
func (m *Model) clickItem(i int) {
	switch d := m.dialog; {
	case d == nil || i >= len(d.items):
	case d.confirm != nil:
		d.tick(i)
	default:
		m.dialog = nil
		d.items[i].do()
	}
}

func (d *dialog) tick(i int) {
	d.items = slices.Clone(d.items) // a screen may hold the old ones
	d.items[i].ticked = !d.items[i].ticked
}

func (d *dialog) tickBox(it item) string {
	switch {
	case d.confirm == nil:
		return ""
	case it.ticked:
		return "[x] "
	}
	return "[ ] "
}

// pressDialog uses up every key. One that means nothing to a menu leaves it open, and closes the help.
func (m *Model) pressDialog(msg tea.KeyPressMsg) {
	k := &m.keys
	d := m.dialog
	moved := dispatch(msg,
		action{k.Up, func() { d.move(-1, m.window) }},
		action{k.Down, func() { d.move(1, m.window) }},
		action{k.Home, func() { d.chosen = 0 }},
		action{k.End, func() { d.chosen = d.last(m.window) }},
	)
	switch {
	case moved:
	case !d.menu(), key.Matches(msg, k.Close):
		m.dialog = nil
	case d.confirm != nil && key.Matches(msg, k.Play, k.Left, k.Right):
		d.tick(d.chosen)
	case d.confirm != nil && key.Matches(msg, k.Enter):
		m.dialog = nil
		d.confirm()
	case key.Matches(msg, k.Enter):
		m.clickItem(d.chosen)
	}
}
