package chart

import (
	"encoding/binary"
	"math/bits"
)

// The codes of a GIF with 256 colours that are no colour.
const (
	clearCode = 256
	endCode   = 257
	lastCode  = 1<<12 - 1
)

// lzw compresses the pixels of a frame (Welch, 1984; appendix F of GIF89a). It gives the codes that
// compress/lzw does, but crosses a run of transparent pixels, which is most of a frame, in one step.
type lzw struct {
	longer map[uint32]uint16 // the code of a string with one more pixel, by the string's code<<8 | that pixel
	runs   []uint16          // runs[n-1] is the code of n transparent pixels
	newest uint16            // code

	packed  []byte
	pending uint32 // bits that fill no byte yet
	count   int    // of them
}

// compress returns bytes that are valid until the next call. There must be a pixel.
func (z *lzw) compress(pixels []uint8) []byte {
	z.packed, z.pending, z.count, z.newest = z.packed[:0], 0, 0, endCode
	z.restart()
	for len(pixels) > 0 {
		code, length := uint16(pixels[0]), 1
		run := transparentRun(pixels[:min(len(pixels), len(z.runs))])
		if run > 0 {
			code, length = z.runs[run-1], run
		}
		for ; length < len(pixels); length++ {
			longer, known := z.longer[uint32(code)<<8|uint32(pixels[length])]
			if !known {
				break
			}
			code = longer
		}
		z.write(code)
		pixels = pixels[length:]
		z.newest++
		switch {
		case z.newest == lastCode:
			z.restart()
		case len(pixels) == 0:
		case length == run && pixels[0] == transparent:
			z.runs = append(z.runs, z.newest)
		default:
			z.longer[uint32(code)<<8|uint32(pixels[0])] = z.newest
		}
	}
	z.write(endCode)
	if z.count > 0 {
		z.packed = append(z.packed, byte(z.pending))
	}
	return z.packed
}

func (z *lzw) restart() {
	z.write(clearCode)
	if z.longer == nil {
		z.longer = make(map[uint32]uint16, lastCode)
	}
	clear(z.longer)
	z.runs = append(z.runs[:0], transparent)
	z.newest = endCode
}

// write gives a code as many bits as the newest has, the lowest first.
func (z *lzw) write(code uint16) {
	z.pending |= uint32(code) << z.count
	for z.count += bits.Len16(z.newest); z.count >= 8; z.count -= 8 {
		z.packed = append(z.packed, byte(z.pending))
		z.pending >>= 8
	}
}

// transparentRun counts the transparent pixels at the start.
func transparentRun(pixels []uint8) (n int) {
	const eight = transparent * 0x0101010101010101
	for n+8 <= len(pixels) && binary.LittleEndian.Uint64(pixels[n:]) == eight {
		n += 8
	}
	for n < len(pixels) && pixels[n] == transparent {
		n++
	}
	return n
}
