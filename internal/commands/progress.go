package commands

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"math"
	"strings"
	"sync"
	"sync/atomic"
	"time"
)

const (
	barInterval = 100 * time.Millisecond
	// barDelay spares a quick command the flicker of a bar.
	barDelay = 500 * time.Millisecond
)

type progressBar struct {
	terminal io.Writer // nil for no bar
	shared   bool      // the records go to the same screen
	total    int       // points of a sweep; 0 for one computation
	began    time.Time
	due      time.Time
	showing  bool

	share atomic.Uint64 // of the computation or the point under way, as the bits of a float64
}

func (a *app) newBar(total int, delay time.Duration) *progressBar {
	now := time.Now()
	b := &progressBar{total: total, began: now, due: now.Add(delay), shared: isTerminal(a.Stdout)}
	if takesEscapes(a.Stderr) {
		b.terminal = a.Stderr
	}
	return b
}

// watch shows the progress of one computation on a terminal, until stop is called. Without a terminal,
// progress is nil. The clock runs even while the computation reports nothing.
func (a *app) watch(ctx context.Context) (progress func(share float64), stop func()) {
	b := a.newBar(0, barDelay)
	if b.terminal == nil {
		return nil, func() {}
	}
	ctx, cancel := context.WithCancel(ctx)
	var drawing sync.WaitGroup
	drawing.Go(func() {
		defer b.erase()
		for ticks := time.Tick(barInterval); ctx.Err() == nil; {
			select {
			case <-ticks:
				b.draw(0, false)
			case <-ctx.Done():
			}
		}
	})
	return b.advance, func() { cancel(); drawing.Wait() }
}

// advance notes the share that is done of the computation, or of a sweep's next point. Any goroutine may call it.
func (b *progressBar) advance(share float64) { b.share.Store(math.Float64bits(share)) }

// write passes lines on, and shows that done points are finished.
func (b *progressBar) write(out io.Writer, lines []byte, done int) error {
	redraw := b.shared && b.showing
	if redraw {
		b.erase()
	}
	_, err := out.Write(lines)
	b.advance(0)
	b.draw(done, redraw)
	return err
}

// draw shows the bar if that is due, or at once.
func (b *progressBar) draw(done int, atOnce bool) {
	if now := time.Now(); b.terminal != nil && (atOnce || now.After(b.due)) {
		fmt.Fprint(b.terminal, "\r", b.text(done, windowOf(b.terminal).Width), "\x1b[K")
		b.showing = true
		b.due = now.Add(barInterval)
	}
}

// text returns the bar for a terminal's width, or 0 if that is unknown. A bar that wrapped could not be erased.
func (b *progressBar) text(done, width int) string {
	const longest = 30
	share := math.Float64frombits(b.share.Load())
	count := ""
	if b.total > 0 {
		share = (float64(done) + share) / float64(b.total)
		count = fmt.Sprintf("  %*d of %d", len(fmt.Sprint(b.total)), done, b.total)
	}
	share = min(max(share, 0), 1)
	note := fmt.Sprintf("%3d%%%s  %s", int(100*share), count, time.Since(b.began).Truncate(time.Second))
	room := cmp.Or(width, proseWidth) - 1
	length := min(room-len("[] "+note), longest)
	if length < 1 {
		return note[:min(room, len("100%"))]
	}
	filled := int(float64(length) * share)
	return fmt.Sprintf("[%s%s] %s", strings.Repeat("#", filled), strings.Repeat("-", length-filled), note)
}

func (b *progressBar) erase() {
	if b.showing {
		fmt.Fprint(b.terminal, "\r\x1b[K")
		b.showing = false
	}
}
