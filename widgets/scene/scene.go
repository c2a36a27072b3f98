// Package scene draws Marey's views on a [paint.Canvas]: the time-distance
// diagrams, the grid map and the voltage profile. A scene is plain data with a Draw
// method, so the window and the exports show the same picture.
package scene

import (
	"image/color"
	"strings"

	"marey/widgets/paint"
)

// Scene is anything that can be drawn.
type Scene interface {
	Draw(c paint.Canvas, area paint.Rect, style Style)
}

// Func is a scene that is only a function.
type Func func(c paint.Canvas, area paint.Rect, style Style)

// Draw implements Scene.
func (f Func) Draw(c paint.Canvas, area paint.Rect, style Style) { f(c, area, style) }

// Style is how scenes look.
type Style struct {
	paint.Palette
	// TextSize is that of ordinary labels. Margins grow with it.
	TextSize float64
}

// Label is the font of axes and remarks.
func (s Style) Label(align paint.Align) paint.Font {
	return paint.Font{Colour: s.Muted, Size: s.TextSize, Align: align}
}

// Body is the font of names and values.
func (s Style) Body(align paint.Align) paint.Font {
	return paint.Font{Colour: s.Text, Size: s.TextSize, Align: align}
}

// Heading is the font of titles.
func (s Style) Heading(align paint.Align) paint.Font {
	return paint.Font{Colour: s.Text, Size: s.TextSize, Bold: true, Align: align}
}

// Ink names a colour of the palette, so that one scene serves light, dark and paper.
type Ink uint8

// The inks. InkSeries + n is the palette's series colour number n.
const (
	InkText Ink = iota
	InkMuted
	InkAccent
	InkGhost
	InkGood
	InkWarning
	InkAlarm
	InkSeries
)

// Colour looks an ink up in the palette.
func (s Style) Colour(ink Ink) color.NRGBA {
	if ink >= InkSeries {
		return s.Series[int(ink-InkSeries)%len(s.Series)]
	}
	return [...]color.NRGBA{s.Text, s.Muted, s.Accent, s.Ghost, s.Braking, s.Accelerating, s.Alarm}[ink]
}

// Notice is a few lines of text in the middle of an otherwise empty view.
type Notice string

// Draw implements Scene.
func (n Notice) Draw(c paint.Canvas, area paint.Rect, style Style) {
	lines := strings.Split(string(n), "\n")
	for i, line := range lines {
		at := area.Centre()
		at.Y += (float64(i) - float64(len(lines)-1)/2) * 1.6 * style.TextSize
		c.Text(at, style.Label(paint.Centre), line)
	}
}

// Hairline draws a level line of one point.
func Hairline(c paint.Canvas, left, right, y float64, colour color.NRGBA) {
	c.Fill(paint.Rect{Left: left, Top: y - 0.5, Right: right, Bottom: y + 0.5}, colour)
}
