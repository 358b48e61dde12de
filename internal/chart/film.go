package chart

import (
	"context"
	"io"
	"time"

	"gonum.org/v1/plot/vg"
)

const (
	// frameTime is how long each frame of a film stays. Browsers keep to it; they slow down much shorter ones.
	frameTime = 40 * time.Millisecond
	// A film rests on its first and last frames, so that the loop is not taken for motion.
	firstRest, lastRest = 600 * time.Millisecond, 1200 * time.Millisecond
	// filmDPI makes a slide 1200×675.
	filmDPI = 100
	// filmBytes fits the usual limits of mail and chat.
	filmBytes = 8_000_000 - 1
)

// Film is a figure that moves.
type Film struct {
	Frames int // at least two
	Frame  func(i int) (Figure, error)
}

// Export writes the film as a looping GIF of less than 8 MB, with a bar of progress along its lower edge.
func (f Film) Export(ctx context.Context, w io.Writer) error {
	const barHeight = 3
	var reel Reel
	page := newFilmPage()
	for i := range f.Frames {
		if err := ctx.Err(); err != nil {
			return err
		}
		figure, err := f.Frame(i)
		if err != nil {
			return err
		}
		page.turn()
		figure.print(page)
		page.SetColor(printed(Faint))
		page.Fill(vg.Rectangle{Max: vg.Point{X: pageWidth * vg.Length(i) / vg.Length(f.Frames-1), Y: barHeight}}.Path())
		switch i {
		case 0:
			reel.Add(page.picture, firstRest)
		case f.Frames - 1:
			reel.Add(page.picture, lastRest)
		default:
			reel.Add(page.picture, frameTime)
		}
	}
	return reel.Encode(ctx, w, filmBytes)
}
