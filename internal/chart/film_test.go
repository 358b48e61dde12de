package chart

import (
	"bytes"
	"context"
	"errors"
	"image"
	"image/color"
	"image/draw"
	"image/gif"
	"math/rand/v2"
	"slices"
	"strconv"
	"sync/atomic"
	"testing"
	"time"
)

// play returns what a viewer shows of a GIF, frame by frame, and for how long in all.
func play(t *testing.T, file []byte) (frames []*image.RGBA, length time.Duration) {
	t.Helper()
	film, err := gif.DecodeAll(bytes.NewReader(file))
	if err != nil || film.LoopCount != 0 {
		t.Fatalf("%v, or it does not loop", err)
	}
	shown := image.NewRGBA(image.Rect(0, 0, film.Config.Width, film.Config.Height))
	for i, frame := range film.Image {
		shown = &image.RGBA{Pix: slices.Clone(shown.Pix), Stride: shown.Stride, Rect: shown.Rect}
		draw.Draw(shown, frame.Rect, frame, frame.Rect.Min, draw.Over)
		frames, length = append(frames, shown), length+time.Duration(film.Delay[i])*centisecond
	}
	return frames, length
}

// farthest returns the greatest difference in any channel of any pixel above a row.
func farthest(a, b *image.RGBA, rows int) (most int) {
	for i, x := range a.Pix[:rows*a.Stride] {
		most = max(most, int(x)-int(b.Pix[i]), int(b.Pix[i])-int(x))
	}
	return most
}

// confetti returns a reel in which random patches of 200 colours pile up, and its pictures.
func confetti(frames int) (reel *Reel, pictures []*image.RGBA) {
	reel = &Reel{}
	random, picture := rand.New(rand.NewPCG(1, 2)), image.NewRGBA(image.Rect(0, 0, 97, 61))
	draw.Draw(picture, picture.Rect, image.White, image.Point{}, draw.Src)
	for range frames {
		for range 200 {
			x, y, shade := random.IntN(100)-2, random.IntN(64)-2, uint8(random.IntN(200))
			patch := image.Rect(x, y, x+1+random.IntN(6), y+1+random.IntN(3))
			draw.Draw(picture, patch, image.NewUniform(color.RGBA{shade, 7 * shade, 99, 255}), image.Point{}, draw.Src)
		}
		reel.Add(picture, 35*time.Millisecond)
		pictures = append(pictures, &image.RGBA{Pix: slices.Clone(picture.Pix), Stride: picture.Stride})
	}
	return reel, pictures
}

func TestReelLosesNothingOfFewColours(t *testing.T) {
	reel, pictures := confetti(20)
	reel.Add(reel.last, time.Second) // a repeated picture only lengthens its frame
	var file bytes.Buffer
	if err := reel.Encode(t.Context(), &file, 1e6); err != nil {
		t.Fatal(err)
	}
	frames, length := play(t, file.Bytes())
	same := func(a, b *image.RGBA) bool { return bytes.Equal(a.Pix, b.Pix) }
	if !slices.EqualFunc(frames, pictures, same) || length != 1700*time.Millisecond {
		t.Errorf("%d frames in %v are not those given", len(frames), length)
	}
}

func TestReelDropsFramesToFit(t *testing.T) {
	const limit = 50_000
	reel, pictures := confetti(100)
	var file bytes.Buffer
	if err := reel.Encode(t.Context(), &file, limit); err != nil {
		t.Fatal(err)
	}
	frames, length := play(t, file.Bytes())
	if file.Len() > limit || file.Len() < limit/2 || len(frames) > 50 || length != 3500*time.Millisecond {
		t.Errorf("%d bytes, %d frames, %v", file.Len(), len(frames), length)
	}
	if !bytes.Equal(frames[0].Pix, pictures[0].Pix) || !bytes.Equal(frames[len(frames)-1].Pix, pictures[99].Pix) {
		t.Error("the first or the last picture is lost")
	}
	if file.Reset(); reel.Encode(t.Context(), &file, 1000) == nil || file.Len() > 0 {
		t.Error("a limit that nothing meets is no error")
	}
}

// changing returns figures that differ from one to the next in place, colour, dashes or text alone.
func changing(i int) (Figure, error) {
	p := Plot{Title: "Δ^{" + strconv.Itoa(i/2) + "}", X: Axis{Name: "x", Max: 1}, Y: Axis{Name: "Υ", Max: 1}}
	p.Series = []Series{
		{Ink: []Ink{Blue, Red}[i%2], Line: Solid, Points: []Point{{}, {X: 1, Y: 1}}},
		{Ink: Green, Line: []Line{Solid, Dashed, Dotted}[i%3], Points: []Point{{Y: 1}, {X: 1}}},
		{Ink: Orange, Marker: Circle, Legend: "now", Points: []Point{{X: float64(i) / 3, Y: 0.5}}},
	}
	return single(p), nil
}

// The reference is each frame drawn afresh, as for a PNG.
func TestFilmShowsWhatStillsDo(t *testing.T) {
	var file bytes.Buffer
	if err := (Film{Frames: 4, Frame: changing}).Export(t.Context(), &file); err != nil {
		t.Fatal(err)
	}
	frames, length := play(t, file.Bytes())
	if len(frames) != 4 || length != firstRest+2*frameTime+lastRest {
		t.Fatalf("%d frames in %v", len(frames), length)
	}
	for i, frame := range frames {
		still := pngPage{raster: newRaster(Size{}, Size{}.dpi(GIF))}
		f, _ := changing(i)
		f.print(outlined{still})
		const aboveBar, shade = 665, 24 // 255 colours must serve the edges and crossings of five inks
		if most := farthest(frame, still.picture, aboveBar); most > shade {
			t.Errorf("frame %d is off by %d of 255", i, most)
		}
		if done := darkness(frame, 600, 673) > 0; done != (i >= 2) {
			t.Errorf("in frame %d the bar is past the middle: %t", i, done)
		}
	}
}

func TestFilmStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var file bytes.Buffer
	var drawn atomic.Int32
	err := Film{Frames: 50, Frame: func(i int) (Figure, error) {
		drawn.Add(1)
		cancel()
		return changing(i)
	}}.Export(ctx, &file)
	if !errors.Is(err, context.Canceled) || drawn.Load() > mostPages || file.Len() > 0 {
		t.Errorf("%v after %d frames and %d bytes", err, drawn.Load(), file.Len())
	}
}
