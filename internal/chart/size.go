package chart

import (
	"cmp"
	"errors"
	"fmt"
	"image"
	"math"
	"regexp"
	"strconv"
	"strings"

	"gonum.org/v1/plot/vg"
)

// Page is what an image is printed on. The zero value is a slide.
type Page struct {
	Size Size
	Bare bool // it leaves out the title and the caption
}

// Size is that of an image. The zero value is a slide's.
type Size struct {
	width, height float64
	unit          lengthUnit
}

// lengthUnit is one of CSS, by the name that an SVG gives it.
type lengthUnit string

const (
	points      lengthUnit = "pt"
	pixels      lengthUnit = "px"
	millimetres lengthUnit = "mm"
	centimetres lengthUnit = "cm"
	inches      lengthUnit = "in"
)

const pixelsPerInch = 96 // as CSS has it

var unitLengths = map[lengthUnit]vg.Length{
	points: 1, pixels: vg.Inch / pixelsPerInch, millimetres: vg.Millimeter, centimetres: vg.Centimeter, inches: vg.Inch,
}

var (
	slide = Size{864, 486, points}
	// In less, readable axes leave no room for data.
	smallestSize = Size{50, 35, millimetres}
	// It holds an A0 poster either way up, and a 4K screen.
	largestSize = Size{1200, 1200, millimetres}
)

var sizeText = regexp.MustCompile(`^([\d.]+)([a-z]*)x([\d.]+)([a-z]+)$`)

// ParseSize reads a width and a height with their unit, such as 85x60mm.
func ParseSize(text string) (Size, error) {
	m := sizeText.FindStringSubmatch(strings.NewReplacer("×", "x", " ", "").Replace(strings.ToLower(text)))
	if m == nil {
		return Size{}, errors.New("not a width, a height and a unit, such as 85x60mm or 3.4x2.4in")
	}
	width, badWidth := strconv.ParseFloat(m[1], 64)
	height, badHeight := strconv.ParseFloat(m[3], 64)
	s := Size{width, height, lengthUnit(m[4])}
	switch {
	case badWidth != nil || badHeight != nil:
		return Size{}, errors.New("the width or the height is not a number")
	case unitLengths[s.unit] == 0:
		return Size{}, fmt.Errorf("%s is not a unit of size; use mm, cm, in, pt or px", s.unit)
	case m[2] != "" && m[2] != m[4]:
		return Size{}, errors.New("the width and the height need the same unit, as in 85x60mm")
	case s.unit == pixels && (width != math.Trunc(width) || height != math.Trunc(height)):
		return Size{}, errors.New("pixels come whole")
	case !smallestSize.within(s):
		return Size{}, fmt.Errorf("too small for readable text; the least is %s", smallestSize.in(s.unit, math.Ceil))
	case !s.within(largestSize):
		return Size{}, fmt.Errorf("too large; the most is %s", largestSize.in(s.unit, math.Floor))
	}
	return s, nil
}

// String returns the size as [ParseSize] reads it.
func (s Size) String() string { return fmt.Sprintf("%gx%g%s", s.width, s.height, s.unit) }

func (s Size) orSlide() Size { return cmp.Or(s, slide) }

// extent is in points.
func (s Size) extent() vg.Point {
	s = s.orSlide()
	return vg.Point{X: vg.Length(s.width), Y: vg.Length(s.height)}.Scale(unitLengths[s.unit])
}

func (s Size) within(other Size) bool {
	const rounding = 1e-9 // points, so that 5 cm is 50 mm
	spare := other.extent().Sub(s.extent())
	return min(spare.X, spare.Y) > -rounding
}

// in returns the size in another unit, rounded to a tenth of it, or to a pixel.
func (s Size) in(unit lengthUnit, round func(float64) float64) Size {
	parts := 10.0
	if unit == pixels {
		parts = 1
	}
	convert := func(length vg.Length) float64 {
		exact := float32(float64(length/unitLengths[unit]) * parts) // without the error of the conversion
		return round(float64(exact)) / parts
	}
	return Size{convert(s.extent().X), convert(s.extent().Y), unit}
}

// dpi returns the resolution of a PNG or a GIF.
func (s Size) dpi(format Format) float64 {
	dpi, mostPixels := 600.0, 24e6 // as journals ask for line art; the pixels take 100 MB
	switch {
	case s.unit == pixels:
		return pixelsPerInch
	case s == Size{} && format == GIF:
		return 100 // 1200×675
	case s == Size{}:
		return 160 // 1920×1080
	case format == GIF:
		dpi, mostPixels = 2*pixelsPerInch, 2e6 // sharp on a dense screen, and small enough to keep its frames
	}
	for at := s.pixels(dpi); float64(at.X*at.Y) > mostPixels; at = s.pixels(dpi) {
		dpi /= 2
	}
	return dpi
}

func (s Size) pixels(dpi float64) image.Point {
	extent := s.extent()
	return image.Pt(int(math.Round(extent.X.Dots(dpi))), int(math.Round(extent.Y.Dots(dpi))))
}

// scale is the printed length of a point of the layout. A page is a slide, shrunk or enlarged to fit, until
// its text is down to 7.5 pt. A smaller one holds less instead.
func (s Size) scale() vg.Length {
	const least = 7.5 / textSize
	return max(min(s.extent().X/slide.extent().X, s.extent().Y/slide.extent().Y), least)
}

// laidOut is the extent in points of the layout.
func (s Size) laidOut() vg.Point { return s.extent().Scale(1 / s.scale()) }
