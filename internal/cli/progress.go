package cli

import (
	"cmp"
	"fmt"
	"io"
	"strings"
	"time"
)

const barInterval = 100 * time.Millisecond

type progressBar struct {
	terminal io.Writer // nil for no bar
	shared   bool      // the records go to the same screen
	total    int
	due      time.Time
	showing  bool
}

// write passes lines on, and shows that done points are finished.
func (b *progressBar) write(out io.Writer, lines []byte, done int) error {
	redraw := b.shared && b.showing
	if redraw {
		b.erase()
	}
	_, err := out.Write(lines)
	if now := time.Now(); b.terminal != nil && (redraw || now.After(b.due)) {
		fmt.Fprint(b.terminal, "\r", b.text(done, windowOf(b.terminal).Width))
		b.showing, b.due = true, now.Add(barInterval)
	}
	return err
}

// text returns the bar for a terminal's width, or 0 if that is unknown. A bar that wrapped could not be erased.
func (b *progressBar) text(done, width int) string {
	const longest = 30
	room := cmp.Or(width, proseWidth) - 1
	count := func(done int) string { return fmt.Sprintf("%3d%%  %d of %d", 100*done/b.total, done, b.total) }
	length := min(room-len("[] "+count(b.total)), longest)
	if length < 1 {
		return count(done)[:min(room, len("100%"))]
	}
	filled := length * done / b.total
	return fmt.Sprintf("[%s%s] %s", strings.Repeat("#", filled), strings.Repeat("-", length-filled), count(done))
}

func (b *progressBar) erase() {
	if b.showing {
		fmt.Fprint(b.terminal, "\r\x1b[K")
		b.showing = false
	}
}
