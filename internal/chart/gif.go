package chart

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"image"
	"io"
	"slices"
	"time"
)

// centisecond is a GIF's unit of time.
const centisecond = 10 * time.Millisecond

// Reel gathers pictures of one size, and writes them as a looping GIF. It keeps only what changes
// from each to the next. image/gif would need them all whole, which is 200 MB for ten seconds.
type Reel struct {
	last    *image.RGBA
	frames  []reelFrame
	colours map[rgb]int // how many pixels were changed to each
}

type reelFrame struct {
	changes []span
	stays   time.Duration
}

// span is a stretch of pixels of one colour within a row.
type span struct {
	start, length int32 // in pixels, counted row by row
	colour        [4]uint8
}

// appendSpans adds the pixels of part of a picture's row that differ from those of another row.
func appendSpans(spans []span, start int, row, other []uint8) []span {
	if bytes.Equal(row, other) {
		return spans
	}
	const block = 128 // bytes that are compared at once
	for i := 0; i < len(row); i += 4 {
		for i%block == 0 && i+block < len(row) && bytes.Equal(row[i:i+block], other[i:i+block]) {
			i += block
		}
		colour := [4]uint8(row[i:])
		if colour == [4]uint8(other[i:]) {
			continue
		}
		from := i
		for i+4 < len(row) && [4]uint8(row[i+4:]) == colour {
			i += 4
		}
		spans = append(spans, span{int32(start + from/4), int32((i-from)/4 + 1), colour})
	}
	return spans
}

// Add appends an opaque picture, which stays for the given time. The caller may then draw on it again.
func (r *Reel) Add(picture *image.RGBA, stays time.Duration) {
	if r.last == nil {
		r.last = image.NewRGBA(picture.Rect)
		r.colours = map[rgb]int{}
	}
	var changes []span
	for start := 0; start < len(picture.Pix); start += picture.Stride {
		row := picture.Pix[start:][:picture.Stride]
		before := r.last.Pix[start:][:picture.Stride]
		changes = appendSpans(changes, start/4, row, before)
	}
	for _, s := range changes {
		copy(r.last.Pix[4*s.start:][:4*s.length], picture.Pix[4*s.start:])
		r.colours[rgb(s.colour[:])] += int(s.length)
	}
	r.frames = append(r.frames, reelFrame{slices.Clone(changes), stays})
}

// Encode writes the GIF. To stay within a number of bytes it leaves out frames, evenly, and keeps the pace.
func (r *Reel) Encode(ctx context.Context, w io.Writer, limit int) error {
	if len(r.frames) == 0 {
		return errors.New("a film needs a frame")
	}
	p := newPalette(r.colours)
	for every := 1; every <= len(r.frames); {
		file, err := r.encode(ctx, p, every)
		if err != nil {
			return err
		}
		if len(file) <= limit {
			_, err = w.Write(file)
			return err
		}
		every = max(every+1, every*len(file)/limit)
	}
	return errors.New("the film is too large even with hardly any frames")
}

// encode returns a file of the first frame, the last, and one in every so many between. The
// layout is that of CompuServe's "Graphics Interchange Format, Version 89a".
func (r *Reel) encode(ctx context.Context, p palette, every int) ([]byte, error) {
	size := r.last.Rect.Size()
	file := appendWords([]byte("GIF89a"), size.X, size.Y)
	file = append(file, 0xf7, 0, 0) // one table of 256 colours follows
	for _, colour := range p.colours {
		file = append(file, colour[:]...)
	}
	file = append(file, "\x21\xff\x0bNETSCAPE2.0\x03\x01\x00\x00\x00"...) // loop for ever

	s := newScreen(size)
	var clock time.Duration
	for next := 0; next < len(r.frames); {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		began := clock
		end := min(next+every, len(r.frames))
		if next == 0 && every > 1 {
			end = 1
		}
		for ; next < end || next < len(r.frames) && len(r.frames[next].changes) == 0; next++ {
			s.apply(r.frames[next].changes, p)
			clock += r.frames[next].stays
		}
		file = s.appendFrame(file, int(clock/centisecond-began/centisecond))
	}
	return append(file, ';'), nil
}

func appendWords(file []byte, words ...int) []byte {
	for _, word := range words {
		file = binary.LittleEndian.AppendUint16(file, uint16(word))
	}
	return file
}

// screen is what a viewer shows, and what is to be drawn over it. Both hold indices into a palette.
type screen struct {
	width       int
	shown, over []uint8
	changed     image.Rectangle
	compressor  lzw
	cropped     []uint8 // the changed part of over
}

func newScreen(size image.Point) *screen {
	blank := bytes.Repeat([]byte{transparent}, size.X*size.Y)
	return &screen{width: size.X, shown: blank, over: slices.Clone(blank)}
}

func (s *screen) apply(changes []span, p palette) {
	for _, c := range changes {
		index := p.index[rgb(c.colour[:])]
		start := int(c.start)
		end := int(c.start + c.length)
		differs := false
		for i := start; i < end; i++ {
			if s.shown[i] != index {
				s.shown[i] = index
				s.over[i] = index
				differs = true
			}
		}
		if differs {
			x, y := start%s.width, start/s.width
			s.changed = s.changed.Union(image.Rect(x, y, x+end-start, y+1))
		}
	}
}

// appendFrame adds the changes since the last frame as one, which stays for a number of centiseconds.
func (s *screen) appendFrame(file []byte, stays int) []byte {
	const bits, longestBlock = 8, 255
	area := s.changed
	if area.Empty() {
		area = image.Rect(0, 0, 1, 1)
	}
	s.changed = image.Rectangle{}
	file = append(file, 0x21, 0xf9, 4, 0x05) // it is drawn over the last, and has a transparent colour
	file = append(appendWords(file, stays), transparent, 0, ',')
	file = append(appendWords(file, area.Min.X, area.Min.Y, area.Dx(), area.Dy()), 0, bits)

	s.cropped = s.cropped[:0]
	blank := bytes.Repeat([]byte{transparent}, area.Dx())
	for y := area.Min.Y; y < area.Max.Y; y++ {
		row := s.over[y*s.width+area.Min.X:][:area.Dx()]
		s.cropped = append(s.cropped, row...)
		copy(row, blank)
	}
	for block := range slices.Chunk(s.compressor.compress(s.cropped), longestBlock) {
		file = append(append(file, byte(len(block))), block...)
	}
	return append(file, 0)
}
