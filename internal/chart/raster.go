package chart

import (
	"image"
	"math"

	"git.sr.ht/~sbinet/gg"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgimg"
)

// raster draws a page's layout in pixels.
type raster struct {
	*vgimg.Canvas
	context *gg.Context
	picture *image.RGBA
}

func newRaster(size Size, dpi float64) *raster {
	r := &raster{picture: image.NewRGBA(image.Rectangle{Max: size.pixels(dpi)})}
	r.context = gg.NewContextForRGBA(r.picture)
	r.context.SetLineCapButt()
	r.context.InvertY()
	// Scaling the canvas would miss the widths of lines, so the scale goes into the resolution, which is whole.
	layoutDPI := int(math.Round(dpi * float64(size.scale())))
	r.Canvas = vgimg.NewWith(vgimg.UseImageWithContext(r.picture, r.context), vgimg.UseDPI(layoutDPI))
	return r
}

// pixel returns the one at a point of the layout.
func (r *raster) pixel(at vg.Point) image.Point {
	x, y := r.context.TransformPoint(at.X.Dots(r.DPI()), at.Y.Dots(r.DPI()))
	return image.Pt(int(x), int(y))
}
