package commands

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"snapscope/internal/analysis/study"
	"snapscope/internal/files/setup"
)

const (
	// A worker takes about chunkTime of points at once: enough that two rarely solve
	// the same statics, and little enough that records keep streaming.
	chunkTime = 30 * time.Millisecond
	maxChunk  = 512
)

// sweep gives records for each point of a grid.
type sweep struct {
	grid   setup.Grid
	format format
	jobs   int // points that are computed at once
	keys   int // first columns of a table, which tell its rows apart
	// point returns the records of a setup, and any notice about them. If the context ends, it returns
	// what is still of use. With one job it may tell its progress.
	point func(ctx context.Context, at setup.Setup, progress func(share float64)) ([]record, string)

	reshapes bool // the laws differ from point to point
}

// chunk is a run of points. A worker closes done once it has set the other fields.
type chunk struct {
	from, to    int
	done        chan struct{}
	lines       []byte
	interrupted bool // so that the lines are those of the first points only
}

// sweepNotices counts the points of a sweep that have a notice, and keeps the first.
type sweepNotices struct {
	mu           sync.Mutex
	count, first int
	text         string
}

func (n *sweepNotices) add(point int, text string) {
	if text == "" {
		return
	}
	n.mu.Lock()
	defer n.mu.Unlock()
	if n.count == 0 || point < n.first {
		n.first = point
		n.text = text
	}
	n.count++
}

func (n *sweepNotices) summary(points int) string {
	n.mu.Lock()
	defer n.mu.Unlock()
	if n.count == 0 {
		return ""
	}
	return fmt.Sprintf("at %d of %d points, first in record %d: %s", n.count, points, n.first+1, n.text)
}

func (s sweep) encode(ctx context.Context, base setup.Setup, c *chunk, f format, bar *progressBar, n *sweepNotices) {
	defer close(c.done)
	for i := c.from; i < c.to && ctx.Err() == nil; i++ {
		at := s.grid.At(base, i)
		records, notice := s.point(ctx, at, bar.advance)
		if s.reshapes {
			notice = strings.Trim(doubtsOf(at)+"; "+notice, "; ")
		}
		n.add(i, notice)
		for k, r := range records {
			if s.format == tableFormat {
				r = s.forTable(r, at.Units())
			}
			if i == 0 && k == 0 {
				c.lines = f.header(c.lines, r)
			}
			c.lines = f.line(c.lines, r)
		}
	}
	c.interrupted = ctx.Err() != nil
}

// forTable drops the columns that people do without: inputs that do not vary, the ranges of the laws, and
// of many units all but the first and the last.
func (s sweep) forTable(r record, units int) record {
	return slices.DeleteFunc(r, func(f study.Field) bool {
		if f.Spec == nil {
			return f.Parameter == nil || !varies(s.grid, f.Parameter)
		}
		inner := f.Unit > 1 && f.Unit < units
		return f.Kind == study.BoolKind && f.Spec.Diagnostic || inner && (units > unitColumns || f.Spec.InRange != "")
	})
}

// sweep streams the grid's records in order, and if it is interrupted all up to the first that is missing.
// Only a few chunks for each worker are ever under way, so memory does not grow with the grid.
func (a *app) sweep(ctx context.Context, s sweep) (err error) {
	// The live heap is small, and collecting it often would take a core from the workers.
	defer debug.SetGCPercent(debug.SetGCPercent(400))
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()

	s.reshapes = a.reshapes()
	out, encoding, flush := a.recordWriter(s.format, s.keys)
	var notices sweepNotices
	defer func() {
		err = cmp.Or(err, flush())
		if err == nil || errors.Is(err, context.Canceled) {
			a.notice(notices.summary(s.grid.Len()))
		}
	}()

	n := s.grid.Len()
	bar := a.newBar(n, barInterval)
	defer bar.erase()
	var affordable atomic.Int64 // points in chunkTime, going by the last chunk
	work, inOrder := make(chan *chunk, 4*s.jobs), make(chan *chunk, 4*s.jobs)
	go func() {
		defer close(work)
		defer close(inOrder)
		for from, size := 0, 1; from < n; from += size {
			size = max(min(int(affordable.Load()), 2*size, maxChunk, (n-from)/(2*s.jobs)), 1)
			c := &chunk{from: from, to: from + size, done: make(chan struct{})}
			select {
			case inOrder <- c:
				work <- c
			case <-ctx.Done():
				return
			}
		}
	}()
	for range s.jobs {
		go func() {
			for c := range work {
				began := time.Now()
				s.encode(ctx, a.setup, c, encoding, bar, &notices)
				affordable.Store(int64(c.to-c.from) * int64(chunkTime) / int64(time.Since(began)+1))
			}
		}()
	}

	ticks := time.Tick(time.Second) // one point of a large assembly can take minutes
	for c := range inOrder {
		for waiting := true; waiting; {
			select {
			case <-c.done:
				if err := bar.write(out, c.lines, c.to); err != nil || c.interrupted {
					return cmp.Or(err, ctx.Err())
				}
				waiting = false
			case <-ticks:
				bar.draw(c.from, false)
			}
		}
	}
	return ctx.Err()
}
