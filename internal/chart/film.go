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
	// filmBytes fits the usual limits of mail and chat.
	filmBytes = 8_000_000 - 1
	// mostPages are drawn at once. Each slide holds 7 MB, and joining them is serial.
	mostPages = 4
	// mostPixels of the pages that are drawn at once take 130 MB.
	mostPixels = 16_000_000
)

// Film is a figure that moves.
type Film struct {
	Page   Page                        // of every frame
	Frames int                         // at least two
	Frame  func(i int) (Figure, error) // is called from several goroutines
}

// Export writes the film as a looping GIF of less than 8 MB, with a bar of progress along its lower edge.
func (f Film) Export(ctx context.Context, w io.Writer) error {
	var reel Reel
	var pages []*filmPage
	size := f.Page.Size.pixels(f.Page.Size.dpi(GIF))
	for range max(min(runtime.GOMAXPROCS(0), mostPages, mostPixels/(size.X*size.Y)), 1) {
		pages = append(pages, newFilmPage(f.Page.Size))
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
			reel.Add(page.frame, f.stay(first+k))
		}
	}
	return reel.Encode(ctx, w, filmBytes)
}

// Undrawn is [Figure.Undrawn] of the first frame.
func (f Film) Undrawn() (string, error) {
	figure, err := f.Frame(0)
	if err != nil {
		return "", err
	}
	figure.Page = f.Page
	return figure.Undrawn(GIF), nil
}

func (f Film) draw(page *filmPage, frame int) error {
	const barHeight = 3
	figure, err := f.Frame(frame)
	if err != nil {
		return err
	}
	page.turn()
	figure.Page = f.Page
	figure.print(page)
	page.SetColor(printed(Faint))
	done := vg.Length(frame) / vg.Length(f.Frames-1)
	width, _ := page.Size()
	page.Fill(vg.Rectangle{Max: vg.Point{X: width * done, Y: barHeight}}.Path())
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
