package cli

import (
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
		const width = 30
		filled := width * done / b.total
		fmt.Fprintf(b.terminal, "\r[%s%s] %3d%%  %d of %d", strings.Repeat("#", filled), strings.Repeat("-", width-filled), 100*done/b.total, done, b.total)
		b.showing, b.due = true, now.Add(barInterval)
	}
	return err
}

func (b *progressBar) erase() {
	if b.showing {
		fmt.Fprint(b.terminal, "\r\x1b[K")
		b.showing = false
	}
}
