// Package paint is the small canvas against which every view is drawn once,
// with its colours and its font. It does not depend on a window.
//
// Coordinates are in points from the top left corner, whatever the pixel density.
package paint

import "image/color"

// Point is a position on a canvas.
type Point struct{ X, Y float64 }

// Rect is the area from (Left, Top) to (Right, Bottom).
type Rect struct{ Left, Top, Right, Bottom float64 }

// Width is Right − Left.
func (r Rect) Width() float64 { return r.Right - r.Left }

// Height is Bottom − Top.
func (r Rect) Height() float64 { return r.Bottom - r.Top }

// Centre is the middle of the rectangle.
func (r Rect) Centre() Point { return Point{(r.Left + r.Right) / 2, (r.Top + r.Bottom) / 2} }

// Inset moves every side inwards, or outwards if by is negative.
func (r Rect) Inset(by float64) Rect {
	return Rect{r.Left + by, r.Top + by, r.Right - by, r.Bottom - by}
}

// Contains reports whether p lies in the rectangle.
func (r Rect) Contains(p Point) bool {
	return r.Left <= p.X && p.X <= r.Right && r.Top <= p.Y && p.Y <= r.Bottom
}

// Overlaps reports whether the two share some area.
func (r Rect) Overlaps(o Rect) bool {
	return r.Left < o.Right && o.Left < r.Right && r.Top < o.Bottom && o.Top < r.Bottom
}

// Around is the square that reaches half from p on every side.
func Around(p Point, half float64) Rect { return Rect{p.X - half, p.Y - half, p.X + half, p.Y + half} }

// Pen draws lines with round ends.
type Pen struct {
	Colour color.NRGBA
	Width  float64
	Dash   float64 // the length of dashes and of gaps; 0 for a solid line
}

// Align says which part of a text lies at its position.
type Align uint8

// The alignments.
const (
	Left Align = iota
	Centre
	Right
)

// Font styles a line of text, which is centred vertically on its position.
type Font struct {
	Colour color.NRGBA
	Size   float64
	Bold   bool
	Align  Align
}

// Canvas is a surface to draw on.
type Canvas interface {
	Bounds() Rect
	// Clip limits all later drawing to r, in place of any earlier limit.
	Clip(r Rect)
	Fill(r Rect, colour color.NRGBA)
	// Line joins the points. It does not keep the slice.
	Line(pen Pen, points ...Point)
	Polygon(colour color.NRGBA, points ...Point)
	Dot(centre Point, radius float64, colour color.NRGBA)
	Text(at Point, font Font, text string)
}

// Fade returns the colour with its opacity multiplied by share.
func Fade(c color.NRGBA, share float64) color.NRGBA {
	c.A = uint8(float64(c.A) * min(max(share, 0), 1))
	return c
}

// Blend is the colour a share of the way from a to b.
func Blend(a, b color.NRGBA, share float64) color.NRGBA {
	part := func(x, y uint8) uint8 { return uint8(float64(x) + (float64(y)-float64(x))*min(max(share, 0), 1)) }
	return color.NRGBA{R: part(a.R, b.R), G: part(a.G, b.G), B: part(a.B, b.B), A: 0xff}
}
