package paint

import (
	"image"
	"image/color"
	"math"

	"golang.org/x/image/vector"
)

// Raster is a canvas that draws into an image, with smooth edges. Lines have
// their own rasteriser, since a diagram draws tens of thousands in a frame.
type Raster struct {
	image  *image.RGBA
	scale  float64
	clip   image.Rectangle
	shapes vector.Rasterizer
}

// NewRaster draws into img, whose bounds begin at (0, 0), with scale pixels to a point.
func NewRaster(img *image.RGBA, scale float64) *Raster {
	return &Raster{image: img, scale: scale, clip: img.Rect}
}

// Bounds implements Canvas.
func (r *Raster) Bounds() Rect {
	return Rect{0, 0, float64(r.image.Rect.Dx()) / r.scale, float64(r.image.Rect.Dy()) / r.scale}
}

// pixels rounds an area to whole pixels within the image.
func (r *Raster) pixels(area Rect) image.Rectangle {
	round := func(v float64, limit int) int { return int(min(max(math.Round(v*r.scale), 0), float64(limit))) }
	size := r.image.Rect.Max
	return image.Rectangle{image.Pt(round(area.Left, size.X), round(area.Top, size.Y)), image.Pt(round(area.Right, size.X), round(area.Bottom, size.Y))}
}

// Clip implements Canvas.
func (r *Raster) Clip(area Rect) { r.clip = r.pixels(area) }

// Fill implements Canvas. The edges snap to pixels, so thin rules stay sharp.
func (r *Raster) Fill(area Rect, colour color.NRGBA) {
	box := r.pixels(area).Intersect(r.clip)
	if box.Empty() {
		return
	}
	first, width, weight := r.image.PixOffset(box.Min.X, box.Min.Y), 4*box.Dx(), int32(colour.A)*256/255
	for y := range box.Dy() {
		row := first + y*r.image.Stride
		if y > 0 && colour.A == 0xff && width > 16 {
			copy(r.image.Pix[row:row+width], r.image.Pix[first:first+width])
			continue
		}
		for offset := row; offset < row+width; offset += 4 {
			r.blend(offset, colour, weight)
		}
	}
}

// blend lays a colour over the pixel at an offset, with a weight from 0 to 256.
func (r *Raster) blend(offset int, colour color.NRGBA, weight int32) {
	pixel := r.image.Pix[offset : offset+4 : offset+4]
	pixel[0] += uint8((int32(colour.R) - int32(pixel[0])) * weight >> 8)
	pixel[1] += uint8((int32(colour.G) - int32(pixel[1])) * weight >> 8)
	pixel[2] += uint8((int32(colour.B) - int32(pixel[2])) * weight >> 8)
	pixel[3] += uint8((0xff - int32(pixel[3])) * weight >> 8)
}

// Line implements Canvas.
func (r *Raster) Line(pen Pen, points ...Point) {
	half := pen.Width * r.scale / 2
	for i := 1; i < len(points); i++ {
		a, b := points[i-1], points[i]
		r.segment(a.X*r.scale, a.Y*r.scale, b.X*r.scale, b.Y*r.scale, half, pen.Dash*r.scale, pen.Colour)
	}
}

// Dot implements Canvas.
func (r *Raster) Dot(centre Point, radius float64, colour color.NRGBA) {
	r.Line(Pen{Colour: colour, Width: 2 * radius}, centre, centre)
}

// segment covers each pixel by its distance from the segment, row by row.
func (r *Raster) segment(x0, y0, x1, y1, half, dash float64, colour color.NRGBA) {
	opacity := float64(colour.A) * 256 / 255 * min(1, 2*half)
	reach := max(half, 0.5) + 0.5
	left, right := max(min(x0, x1)-reach, float64(r.clip.Min.X)), min(max(x0, x1)+reach, float64(r.clip.Max.X))
	top, bottom := max(min(y0, y1)-reach, float64(r.clip.Min.Y)), min(max(y0, y1)+reach, float64(r.clip.Max.Y))
	if !(left < right && top < bottom) {
		return
	}
	length := math.Hypot(x1-x0, y1-y0)
	ux, uy := 1.0, 0.0
	if length > 0 {
		ux, uy = (x1-x0)/length, (y1-y0)/length
	}
	slope, spread := 0.0, math.Inf(1) // of the band's centre by row, and its half width in a row
	if math.Abs(uy) > 1e-6 {
		slope, spread = ux/uy, reach/math.Abs(uy)
	}
	for y := int(top + 0.5); float64(y)+0.5 < bottom; y++ {
		dy := float64(y) + 0.5 - y0
		centre := x0 + dy*slope
		from, to := left, right
		if centre-spread > from {
			from = centre - spread
		}
		if centre+spread < to {
			to = centre + spread
		}
		for x := int(from + 0.5); float64(x)+0.5 < to; x++ {
			dx := float64(x) + 0.5 - x0
			along, distance := dx*ux+dy*uy, math.Abs(dx*uy-dy*ux)
			if along < 0 {
				distance = math.Sqrt(along*along + distance*distance)
			} else if beyond := along - length; beyond > 0 {
				distance = math.Sqrt(beyond*beyond + distance*distance)
			}
			cover := reach - distance
			if cover <= 0 || dash > 0 && int(along/dash)&1 == 1 {
				continue
			}
			if cover > 1 {
				cover = 1
			}
			r.blend(y*r.image.Stride+4*x, colour, int32(cover*opacity))
		}
	}
}

// Polygon implements Canvas.
func (r *Raster) Polygon(colour color.NRGBA, points ...Point) {
	if len(points) < 3 {
		return
	}
	box := Around(points[0], 0)
	for _, p := range points {
		box = Rect{min(box.Left, p.X), min(box.Top, p.Y), max(box.Right, p.X), max(box.Bottom, p.Y)}
	}
	area := r.pixels(box.Inset(-1)).Intersect(r.clip)
	if area.Empty() {
		return
	}
	r.shapes.Reset(area.Dx(), area.Dy())
	pen := r.shapes.MoveTo
	for _, p := range points {
		pen(float32(p.X*r.scale-float64(area.Min.X)), float32(p.Y*r.scale-float64(area.Min.Y)))
		pen = r.shapes.LineTo
	}
	r.shapes.ClosePath()
	r.shapes.Draw(r.image, area, image.NewUniform(colour), image.Point{})
}

// Text implements Canvas.
func (r *Raster) Text(at Point, font Font, text string) { r.text(at, font, text) }
