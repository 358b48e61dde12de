package ui

import (
	"image"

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

// move goes round a menu, or scrolls the help as far as it overflows the window.
func (d *dialog) move(direction int, w Window) {
	if d.menu() {
		d.chosen = (d.chosen + direction + len(d.items)) % len(d.items)
		return
	}
	hidden := d.help.hidden(w)
	d.chosen = min(max(min(d.chosen, hidden)+direction, 0), hidden)
}

// boxRows returns the most rows that a box can hold above the footer.
func boxRows(w Window) int { return w.Height - 3 }

// box draws a centred frame around content of a size, and returns the room for that content.
func box(c *canvas, title string, width, height int) image.Rectangle {
	size := c.Bounds().Size()
	width, height = min(width+4, size.X), min(height, boxRows(Window{size.X, size.Y}))+2
	r := image.Rect(0, 0, width, height).Add(image.Pt((size.X-width)/2, (size.Y-1-height)/3))
	c.Frame(r, title, warning)
	return image.Rect(r.Min.X+2, r.Min.Y+1, r.Max.X-2, r.Max.Y-1)
}

// draw covers all other targets. A click calls dismiss, and then does the item under it.
func (d *dialog) draw(c *canvas, dismiss func()) {
	c.targets = append(c.targets[:0], target{area: c.Bounds(), once: true, point: func(image.Point) { dismiss() }})
	if !d.menu() {
		d.help.draw(c, d.title, d.chosen)
		return
	}
	labels, details := 0, 0
	for _, it := range d.items {
		labels, details = max(labels, c.Width(it.label)), max(details, c.Width(it.detail))
	}
	if d.confirm != nil {
		labels += len("[x] ")
	}
	area := box(c, d.title, max(labels+details+4, c.Width(d.title)), len(d.items))
	first := max(0, d.chosen-area.Dy()+1)
	for i, it := range d.items[first : first+area.Dy()] {
		row, style := rowOf(area, i), chart.Style{}
		x, y := row.Min.X, row.Min.Y
		if first+i == d.chosen {
			style = highlight
			c.Write(x, y, "▸", style)
		}
		c.Write(x+2, y, c.Fit(d.tickBox(it)+it.label, area.Dx()-2), style)
		c.Write(x+labels+4, y, c.Fit(it.detail, area.Dx()-labels-4), muted)
		c.offer(target{area: row, once: true, point: func(image.Point) {
			if d.confirm != nil {
				d.tick(first + i)
				return
			}
			dismiss()
			it.do()
		}})
	}
}

func (d *dialog) tick(i int) { d.items[i].ticked = !d.items[i].ticked }

func (d *dialog) tickBox(it item) string {
	switch {
	case d.confirm == nil:
		return ""
	case it.ticked:
		return "[x] "
	}
	return "[ ] "
}

// pressDialog reports whether the dialog used the key. Any other key closes it and acts as usual.
func (m *Model) pressDialog(msg tea.KeyPressMsg) bool {
	k, d := &m.keys, m.dialog
	if dispatch(msg, action{k.Up, func() { d.move(-1, m.window) }}, action{k.Down, func() { d.move(1, m.window) }}) {
		return true
	}
	if d.confirm != nil && key.Matches(msg, k.Play, k.Left, k.Right) {
		d.tick(d.chosen)
		return true
	}
	m.dialog = nil
	switch {
	case !key.Matches(msg, k.Enter):
	case d.confirm != nil:
		d.confirm()
	case d.menu():
		d.items[d.chosen].do()
	}
	return key.Matches(msg, k.Enter, k.Close) || key.Matches(msg, k.Help) && !d.menu()
}
