package commands

import (
	"cmp"
	"context"
	"fmt"
	"runtime/debug"
	"sync"
	"sync/atomic"
	"time"

	"snapscope/internal/analysis/study"
	"snapscope/internal/files/setup"
	"snapscope/sim"
)

const (
	// A worker takes about chunkTime of points at once: enough that two rarely solve
	// the same statics, and little enough that records keep streaming.
	chunkTime = 30 * time.Millisecond
	maxChunk  = 512
)

// chunk is a run of points and, once a worker has done them, their lines.
type chunk struct {
	from, to int
	lines    chan []byte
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

func (s *studyCommand) encode(
	ctx context.Context, base setup.Setup, c chunk, f format, notices *sweepNotices,
) (lines []byte) {
	var r record
	for i := c.from; i < c.to && ctx.Err() == nil; i++ {
		at := s.grid.At(base, i)
		cause := ""
		result, err := s.study.Compute(ctx, s.cache, at, sim.Options{})
		if err != nil {
			cause = explain(err, at)
		} else {
			notices.add(i, s.notice(ctx, at, result))
		}
		r = record(s.study.Record(at, result, study.Record(r)))
		if s.format == tableFormat {
			r = s.forTable(r, at.Units())
		}
		r.text(errorField, cause)
		if i == 0 {
			lines = f.header(lines, r)
		}
		lines = f.line(lines, r)
	}
	return lines
}

// sweep streams the grid's records in order. Only a few chunks for each worker are
// ever under way, so memory does not grow with the grid.
func (a *app) sweep(ctx context.Context, s *studyCommand) (err error) {
	// The live heap is small, and collecting it often would take a core from the workers.
	defer debug.SetGCPercent(debug.SetGCPercent(400))
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()

	out, encoding, flush := a.recordWriter(s.format, len(s.grid))
	var notices sweepNotices
	defer func() {
		err = cmp.Or(err, flush())
		if err == nil {
			a.notice(notices.summary(s.grid.Len()))
		}
	}()

	n := s.grid.Len()
	var affordable atomic.Int64 // points in chunkTime, going by the last chunk
	work, inOrder := make(chan chunk, 4*s.jobs), make(chan chunk, 4*s.jobs)
	go func() {
		defer close(work)
		defer close(inOrder)
		for from, size := 0, 1; from < n; from += size {
			size = max(min(int(affordable.Load()), 2*size, maxChunk, (n-from)/(2*s.jobs)), 1)
			c := chunk{from, from + size, make(chan []byte, 1)}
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
				lines := s.encode(ctx, a.setup, c, encoding, &notices)
				affordable.Store(int64(c.to-c.from) * int64(chunkTime) / int64(time.Since(began)+1))
				c.lines <- lines
			}
		}()
	}

	bar := a.newBar(n, barInterval)
	defer bar.erase()
	ticks := time.Tick(time.Second) // one point of a large assembly can take minutes
	for c := range inOrder {
		for waiting := true; waiting; {
			select {
			case lines := <-c.lines:
				if err := ctx.Err(); err != nil {
					return err
				}
				if err := bar.write(out, lines, c.to); err != nil {
					return err
				}
				waiting = false
			case <-ticks:
				bar.draw(c.from, false)
			}
		}
	}
	return ctx.Err()
}
