// Icon draws the program's icon, two trains meeting in a diagram, into the
// file named by its argument.
package main

import (
	"image"
	"image/png"
	"io"
	"log"
	"os"

	"marey/model/safefile"
	"marey/widgets/paint"
)

func main() {
	const pixels, points, corner = 512, 64.0, 12.0
	img := image.NewRGBA(image.Rect(0, 0, pixels, pixels))
	c, colours := paint.NewRaster(img, pixels/points), paint.Dark()
	tile := c.Bounds().Inset(2 + corner)
	c.Line(paint.Pen{Colour: colours.Surface, Width: 2 * corner}, paint.Point{X: tile.Left, Y: tile.Top}, paint.Point{X: tile.Right, Y: tile.Top},
		paint.Point{X: tile.Right, Y: tile.Bottom}, paint.Point{X: tile.Left, Y: tile.Bottom}, paint.Point{X: tile.Left, Y: tile.Top})
	c.Fill(tile, colours.Surface)
	for _, y := range []float64{15, 32, 49} {
		c.Line(paint.Pen{Colour: colours.Border, Width: 1.2}, paint.Point{X: 9, Y: y}, paint.Point{X: 55, Y: y})
	}
	c.Line(paint.Pen{Colour: colours.Braking, Width: 5}, paint.Point{X: 12, Y: 49}, paint.Point{X: 27, Y: 32}, paint.Point{X: 37, Y: 32}, paint.Point{X: 52, Y: 15})
	c.Line(paint.Pen{Colour: colours.Accelerating, Width: 5}, paint.Point{X: 12, Y: 15}, paint.Point{X: 52, Y: 49})
	if err := safefile.Write(os.Args[1], func(w io.Writer) error { return png.Encode(w, img) }); err != nil {
		log.Fatal(err)
	}
}
