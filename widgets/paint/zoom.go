package paint

import "image/color"

// Zoomed returns a canvas whose drawing appears on c at factor times its size.
func Zoomed(c Canvas, factor float64) Canvas { return &zoomed{to: c, factor: factor} }

type zoomed struct {
	to     Canvas
	factor float64
	buffer []Point
}

func (r Rect) times(f float64) Rect { return Rect{r.Left * f, r.Top * f, r.Right * f, r.Bottom * f} }

func (z *zoomed) points(points ...Point) []Point {
	z.buffer = z.buffer[:0]
	for _, p := range points {
		z.buffer = append(z.buffer, Point{p.X * z.factor, p.Y * z.factor})
	}
	return z.buffer
}

func (z *zoomed) Bounds() Rect                    { return z.to.Bounds().times(1 / z.factor) }
func (z *zoomed) Clip(r Rect)                     { z.to.Clip(r.times(z.factor)) }
func (z *zoomed) Fill(r Rect, colour color.NRGBA) { z.to.Fill(r.times(z.factor), colour) }

func (z *zoomed) Line(pen Pen, points ...Point) {
	z.to.Line(Pen{pen.Colour, pen.Width * z.factor, pen.Dash * z.factor}, z.points(points...)...)
}

func (z *zoomed) Polygon(colour color.NRGBA, points ...Point) {
	z.to.Polygon(colour, z.points(points...)...)
}

func (z *zoomed) Dot(centre Point, radius float64, colour color.NRGBA) {
	z.to.Dot(z.points(centre)[0], radius*z.factor, colour)
}

func (z *zoomed) Text(at Point, font Font, text string) {
	font.Size *= z.factor
	z.to.Text(z.points(at)[0], font, text)
}
