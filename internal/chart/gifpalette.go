package chart

import (
	"bytes"
	"maps"
	"math"
	"slices"
)

// transparent is the index of the colour that leaves a pixel as it was.
const transparent = 255

type rgb [3]uint8

// distance is squared.
func (c rgb) distance(d rgb) (sum int) {
	for i := range c {
		difference := int(c[i]) - int(d[i])
		sum += difference * difference
	}
	return sum
}

// palette holds a GIF's colours, and the one that stands for each colour of the pictures.
type palette struct {
	colours [transparent + 1]rgb
	index   map[rgb]uint8
}

// newPalette takes, one by one, the colour whose pixels are worst served so far. Flat areas thus get
// their own colour exactly, and the rest go to the shades along edges. Dithering would make lines crawl.
func newPalette(pixels map[rgb]int) palette {
	all := slices.SortedFunc(maps.Keys(pixels), func(a, b rgb) int { return bytes.Compare(a[:], b[:]) })
	type candidate struct {
		pixels, distance int
		nearest          uint8
	}
	candidates := make([]candidate, len(all))
	for i, colour := range all {
		candidates[i] = candidate{pixels: pixels[colour], distance: math.MaxInt32}
	}
	p := palette{index: make(map[rgb]uint8, len(all))}
	for index := range uint8(transparent) {
		worst := 0
		loss := int64(0)
		for i, c := range candidates {
			if own := int64(c.pixels) * int64(c.distance); own > loss {
				worst = i
				loss = own
			}
		}
		p.colours[index] = all[worst]
		for i, colour := range all {
			if distance := colour.distance(all[worst]); distance < candidates[i].distance {
				candidates[i].distance = distance
				candidates[i].nearest = index
			}
		}
	}
	for i, colour := range all {
		p.index[colour] = candidates[i].nearest
	}
	return p
}
