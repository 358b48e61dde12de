package chart

import (
	"cmp"
	"context"
	"io"
	"runtime"
	"time"

	"golang.org/x/sync/errgroup"
	"gonum.org/v1/plot/vg"
)

const (
	// frameTime is how long each frame of a film stays. Browsers keep to it; they slow down much shorter ones.
	frameTime = 40 * time.Millisecond
	// A film rests on its first and last frames, so that the loop is not taken for motion.
	firstRest = 600 * time.Millisecond
	lastRest  = 1200 * time.Millisecond
	// filmDPI makes a slide 1200×675.
	filmDPI = 100
	// filmBytes fits the usual limits of mail and chat.
	filmBytes = 8_000_000 - 1
	// mostPages are drawn at once. Each holds 7 MB, and joining them is serial.
	mostPages = 4
)

// Film is a figure that moves.
type Film struct {
	Frames int                         // at least two
	Frame  func(i int) (Figure, error) // is called from several goroutines
}

// Export writes the film as a looping GIF of less than 8 MB, with a bar of progress along its lower edge.
func (f Film) Export(ctx context.Context, w io.Writer) error {
	var reel Reel
	var pages []*filmPage
	for range min(runtime.GOMAXPROCS(0), mostPages) {
		pages = append(pages, newFilmPage())
	}
	for first := 0; first < f.Frames; first += len(pages) {
		batch := pages[:min(len(pages), f.Frames-first)]
		var group errgroup.Group
		for k, page := range batch {
			group.Go(func() error { return f.draw(page, first+k) })
		}
		if err := cmp.Or(group.Wait(), ctx.Err()); err != nil {
			return err
		}
		for k, page := range batch {
			reel.Add(page.picture, f.stay(first+k))
		}
	}
	return reel.Encode(ctx, w, filmBytes)
}

func (f Film) draw(page *filmPage, frame int) error {
	const barHeight = 3
	figure, err := f.Frame(frame)
	if err != nil {
		return err
	}
	page.turn()
	figure.print(page)
	page.SetColor(printed(Faint))
	done := vg.Length(frame) / vg.Length(f.Frames-1)
	page.Fill(vg.Rectangle{Max: vg.Point{X: pageWidth * done, Y: barHeight}}.Path())
	return nil
}

func (f Film) stay(frame int) time.Duration {
	switch frame {
	case 0:
		return firstRest
	case f.Frames - 1:
		return lastRest
	}
	return frameTime
}
