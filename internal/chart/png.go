package chart

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"hash/crc32"
	"image"
	"io"
	"math"

	"gonum.org/v1/plot/vg"
)

// pngPage is a picture with its resolution.
type pngPage struct {
	*raster
	dpi float64
}

func newPNGPage(size Size) pngPage {
	dpi := size.dpi(PNG)
	return pngPage{newRaster(size, dpi), dpi}
}

// WriteTo follows ISO/IEC 15948. image/png cannot record a resolution, and spends most of an export
// on trying five filters for each row.
func (p pngPage) WriteTo(w io.Writer) (int64, error) {
	const depth, trueColour, perMetre = 8, 2, 1
	size := p.picture.Rect.Size()
	density := int(math.Round(p.dpi * float64(100*vg.Centimeter/vg.Inch)))
	file := []byte("\x89PNG\r\n\x1a\n")
	file = appendChunk(file, "IHDR", append(longWords(size.X, size.Y), depth, trueColour, 0, 0, 0))
	file = appendChunk(file, "pHYs", append(longWords(density, density), perMetre))
	file = appendChunk(file, "IDAT", compressRows(p.picture))
	n, err := w.Write(appendChunk(file, "IEND", nil))
	return int64(n), err
}

func longWords(words ...int) (data []byte) {
	for _, word := range words {
		data = binary.BigEndian.AppendUint32(data, uint32(word))
	}
	return data
}

func appendChunk(file []byte, kind string, data []byte) []byte {
	body := append([]byte(kind), data...)
	file = append(append(file, longWords(len(data))...), body...)
	return binary.BigEndian.AppendUint32(file, crc32.ChecksumIEEE(body))
}

// compressRows leaves the rows of an opaque picture unfiltered, which suits flat colours.
func compressRows(picture *image.RGBA) []byte {
	var packed bytes.Buffer
	// It has a valid level and writes to memory, so nothing can fail.
	compressor, _ := zlib.NewWriterLevel(&packed, zlib.BestSpeed)
	line := make([]byte, 1+3*picture.Rect.Dx()) // after the filter's number, 0
	var above []byte
	for start := 0; start < len(picture.Pix); start += picture.Stride {
		row := picture.Pix[start:][:picture.Stride]
		if !bytes.Equal(row, above) {
			for from, to := row, line[1:]; len(from) >= 4 && len(to) >= 3; from, to = from[4:], to[3:] {
				to[0], to[1], to[2] = from[0], from[1], from[2]
			}
		}
		above = row
		_, _ = compressor.Write(line)
	}
	_ = compressor.Close()
	return packed.Bytes()
}
