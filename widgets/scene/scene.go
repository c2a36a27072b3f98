// Package scene draws Marey's views on a [paint.Canvas]: the time-distance
// diagram, the grid map and the charts. A scene is plain data with a Draw
// method, so the window and the exports show the same picture.
package scene

import (
	"image/color"
	"math"
	"strconv"
	"strings"

	"marey/model"
	"marey/widgets/paint"
)

// Scene is anything that can be drawn.
type Scene interface {
	Draw(c paint.Canvas, area paint.Rect, style Style)
}

// Style is how scenes look.
type Style struct {
	paint.Palette
	// TextSize is that of ordinary labels. Margins grow with it.
	TextSize float64
}

func (s Style) label(align paint.Align) paint.Font {
	return paint.Font{Colour: s.Muted, Size: s.TextSize, Align: align}
}

func (s Style) name(align paint.Align) paint.Font {
	return paint.Font{Colour: s.Text, Size: s.TextSize, Align: align}
}

func (s Style) heading(align paint.Align) paint.Font {
	return paint.Font{Colour: s.Text, Size: s.TextSize, Bold: true, Align: align}
}

// Notice is a few lines of text in the middle of an otherwise empty view.
type Notice string

// Draw implements Scene.
func (n Notice) Draw(c paint.Canvas, area paint.Rect, style Style) {
	lines := strings.Split(string(n), "\n")
	for i, line := range lines {
		at := area.Centre()
		at.Y += (float64(i) - float64(len(lines)-1)/2) * 1.6 * style.TextSize
		c.Text(at, style.label(paint.Centre), line)
	}
}

// key is an entry of a legend.
type key struct {
	pen  paint.Pen
	text string
}

// drawLegend writes the keys in a row that ends at the given point.
func drawLegend(c paint.Canvas, end paint.Point, style Style, keys ...key) {
	font, em := style.label(paint.Right), style.TextSize
	for i := len(keys) - 1; i >= 0; i-- {
		text := font.Fit(keys[i].text, 22*em)
		c.Text(end, font, text)
		end.X -= font.Width(text) + em/2
		inset := min(keys[i].pen.Width/2, 0.7*em) // a pen as wide as the key draws a dot
		c.Line(keys[i].pen, paint.Point{X: end.X - 1.4*em + inset, Y: end.Y}, paint.Point{X: end.X - inset, Y: end.Y})
		end.X -= 2.8 * em
	}
}

func hairline(c paint.Canvas, left, right, y float64, colour color.NRGBA) {
	c.Fill(paint.Rect{Left: left, Top: y - 0.5, Right: right, Bottom: y + 0.5}, colour)
}

// Number writes x with the given decimals, commas between thousands and a true minus.
func Number(x float64, decimals int) string {
	text := strconv.FormatFloat(math.Abs(x), 'f', decimals, 64)
	whole, _, _ := strings.Cut(text, ".")
	for at := len(whole) - 3; at > 0; at -= 3 {
		text = text[:at] + "," + text[at:]
	}
	if x < 0 && strings.Trim(text, "0.") != "" {
		return "−" + text
	}
	return text
}

// Signed is Number with a plus sign where that has no minus.
func Signed(x float64, decimals int) string {
	text := Number(x, decimals)
	if strings.HasPrefix(text, "−") {
		return text
	}
	return "+" + text
}

// Energy writes an energy in kWh or MWh, whichever reads better.
func Energy(e model.KWh) string {
	if math.Abs(float64(e)) >= 10_000 {
		return Number(float64(e)/1000, 2) + " MWh"
	}
	return Number(float64(e), 1) + " kWh"
}

// megawatts labels an axis.
func megawatts(kw float64) string { return strconv.FormatFloat(kw/1000, 'g', 6, 64) + " MW" }

// roundStep is the least of 1, 2, 5, 10, 20 and so on that is at least x.
func roundStep(x float64) float64 {
	decade := math.Pow(10, math.Floor(math.Log10(max(x, 1e-9))))
	for _, factor := range []float64{1, 2, 5} {
		if decade*factor >= x {
			return decade * factor
		}
	}
	return 10 * decade
}
