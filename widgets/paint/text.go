package paint

import (
	"image"
	"math"
	"sync"

	"golang.org/x/image/vector"
)

// subpixels is the number of horizontal positions in a pixel at which glyphs are kept.
const subpixels = 4

type maskKey struct {
	shape *outline
	size  float32 // in pixels
	phase uint8
}

var masks = struct {
	sync.Mutex
	known map[maskKey]*image.Alpha
}{known: map[maskKey]*image.Alpha{}}

const maxMasks = 20_000

// maskFor is a glyph's coverage, placed relative to its origin.
func maskFor(key maskKey) *image.Alpha {
	masks.Lock()
	defer masks.Unlock()
	mask := masks.known[key]
	if mask != nil {
		return mask
	}
	if len(masks.known) >= maxMasks {
		clear(masks.known)
	}
	size, shift := float64(key.size), float64(key.phase)/subpixels
	var box image.Rectangle
	for _, segment := range key.shape.segments {
		for _, p := range segment.ArgsSlice() {
			x, y := int(math.Floor(float64(p.X)*size+shift)), int(math.Floor(float64(p.Y)*size))
			box = box.Union(image.Rect(x, y, x+1, y+1))
		}
	}
	mask = image.NewAlpha(box)
	if !box.Empty() {
		shapes := vector.NewRasterizer(box.Dx(), box.Dy())
		key.shape.trace(maskPath{shapes}, Point{shift - float64(box.Min.X), -float64(box.Min.Y)}, size)
		shapes.ClosePath()
		shapes.Draw(mask, box, image.Opaque, image.Point{})
	}
	masks.known[key] = mask
	return mask
}

type maskPath struct{ *vector.Rasterizer }

func (m maskPath) moveTo(p Point) {
	m.ClosePath()
	m.MoveTo(float32(p.X), float32(p.Y))
}

func (m maskPath) lineTo(p Point) { m.LineTo(float32(p.X), float32(p.Y)) }

func (m maskPath) curveTo(a, b, end Point) {
	m.CubeTo(float32(a.X), float32(a.Y), float32(b.X), float32(b.Y), float32(end.X), float32(end.Y))
}

// text sets a line with its baseline on a row of pixels.
func (r *Raster) text(at Point, font Font, text string) {
	start, size := font.origin(at, text), font.Size*r.scale
	for _, g := range typeset(text, font.Bold).glyphs {
		x := start.X*r.scale + g.at.X*size
		whole := math.Floor(x)
		mask := maskFor(maskKey{g.shape, float32(size), uint8((x - whole) * subpixels)})
		origin := image.Pt(int(whole), int(math.Round(start.Y*r.scale)+math.Round(g.at.Y*size)))
		area := mask.Rect.Add(origin).Intersect(r.clip)
		for row := area.Min.Y; row < area.Max.Y; row++ {
			for column := area.Min.X; column < area.Max.X; column++ {
				if cover := mask.Pix[mask.PixOffset(column-origin.X, row-origin.Y)]; cover > 0 {
					r.blend(r.image.PixOffset(column, row), font.Colour, int32(cover)*int32(font.Colour.A)/254)
				}
			}
		}
	}
}
