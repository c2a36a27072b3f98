package scene

import (
	"image/color"

	"marey/widgets/paint"
)

// Func is a scene that is only a function.
type Func func(c paint.Canvas, area paint.Rect, style Style)

// Draw implements Scene.
func (f Func) Draw(c paint.Canvas, area paint.Rect, style Style) { f(c, area, style) }

// Pane is a scene's place in a [Stack] or a [Beside]. It gets Ems text sizes,
// and of what the panes' Ems leave over a part in proportion to Share.
type Pane struct {
	Scene      Scene
	Ems, Share float64
}

// Stack draws its panes from top to bottom.
type Stack []Pane

// Beside draws its panes from left to right.
type Beside []Pane

// Draw implements Scene.
func (s Stack) Draw(c paint.Canvas, area paint.Rect, style Style) {
	divide(s, area.Top, area.Bottom, style, func(scene Scene, from, to float64) {
		scene.Draw(c, paint.Rect{Left: area.Left, Top: from, Right: area.Right, Bottom: to}, style)
	})
}

// Draw implements Scene.
func (b Beside) Draw(c paint.Canvas, area paint.Rect, style Style) {
	divide(b, area.Left, area.Right, style, func(scene Scene, from, to float64) {
		scene.Draw(c, paint.Rect{Left: from, Top: area.Top, Right: to, Bottom: area.Bottom}, style)
	})
}

func divide(panes []Pane, from, to float64, style Style, draw func(scene Scene, from, to float64)) {
	free, shares := to-from, 0.0
	for _, p := range panes {
		free, shares = free-p.Ems*style.TextSize, shares+p.Share
	}
	for _, p := range panes {
		length := p.Ems * style.TextSize
		if p.Share > 0 {
			length += free * p.Share / shares
		}
		if p.Scene != nil && length > 0 {
			draw(p.Scene, from, from+length)
		}
		from += max(length, 0)
	}
}

// Spot is a part of a drawing that answers the pointer. Any field but Area may be empty.
type Spot struct {
	Area paint.Rect
	// Tip is the text to show while the pointer rests at a point.
	Tip func(at paint.Point) string
	Tap func(at paint.Point)
	// Drag is told where the pointer is and how far it has just moved.
	Drag func(at, by paint.Point)
	// Scroll is told how far the wheel has turned, in points; upwards is positive.
	Scroll func(at, by paint.Point)
}

// Live is a canvas on a screen, which collects spots. Later spots cover earlier ones.
type Live struct {
	paint.Canvas
	Spots []Spot
}

// Mark adds a spot to a canvas that is live, and does nothing on any other.
func Mark(c paint.Canvas, spot Spot) {
	if live, ok := c.(*Live); ok {
		live.Spots = append(live.Spots, spot)
	}
}

// Magnified draws a scene at factor times its size, lines and spots included.
func Magnified(s Scene, factor float64) Scene {
	scaled := func(r paint.Rect, by float64) paint.Rect {
		return paint.Rect{Left: r.Left * by, Top: r.Top * by, Right: r.Right * by, Bottom: r.Bottom * by}
	}
	inner := func(p paint.Point) paint.Point { return paint.Point{X: p.X / factor, Y: p.Y / factor} }
	return Func(func(c paint.Canvas, area paint.Rect, style Style) {
		live := &Live{Canvas: paint.Zoomed(c, factor)}
		s.Draw(live, scaled(area, 1/factor), style)
		for _, small := range live.Spots {
			spot := Spot{Area: scaled(small.Area, factor)}
			if small.Tip != nil {
				spot.Tip = func(at paint.Point) string { return small.Tip(inner(at)) }
			}
			if small.Tap != nil {
				spot.Tap = func(at paint.Point) { small.Tap(inner(at)) }
			}
			if small.Drag != nil {
				spot.Drag = func(at, by paint.Point) { small.Drag(inner(at), inner(by)) }
			}
			if small.Scroll != nil {
				spot.Scroll = func(at, by paint.Point) { small.Scroll(inner(at), by) }
			}
			Mark(c, spot)
		}
	})
}

func fixedTip(text string) func(paint.Point) string { return func(paint.Point) string { return text } }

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

func (s Style) ink(ink Ink) color.NRGBA {
	if ink >= InkSeries {
		return s.Series[int(ink-InkSeries)%len(s.Series)]
	}
	return [...]color.NRGBA{s.Text, s.Muted, s.Accent, s.Ghost, s.Braking, s.Accelerating, s.Alarm}[ink]
}

// Paragraph is text that wraps, from the top left of its area. Lines that have no room are cut.
type Paragraph struct {
	Text  string
	Ink   Ink
	Scale float64 // of the text size; 0 for 1
	Bold  bool
}

// Draw implements Scene.
func (p Paragraph) Draw(c paint.Canvas, area paint.Rect, style Style) {
	font := paint.Font{Colour: style.ink(p.Ink), Size: style.TextSize, Bold: p.Bold}
	if p.Scale > 0 {
		font.Size *= p.Scale
	}
	width, leading := area.Width()-2*style.TextSize, 1.4*font.Size
	lines, room := font.Wrap(p.Text, width), max(1, int(area.Height()/leading+0.01))
	if len(lines) > room {
		lines = append(lines[:room-1], font.Fit(lines[room-1]+" "+lines[room]+" …", width))
	}
	for i, line := range lines {
		c.Text(paint.Point{X: area.Left + style.TextSize, Y: area.Top + (float64(i)+0.5)*leading}, font, line)
	}
}

// Tile is a headline figure.
type Tile struct {
	Caption, Value, Change, Note string
	ChangeInk                    Ink
}

// Tiles is a row of headline figures. It looks best TilesEms text sizes high.
type Tiles []Tile

// TilesEms is the height of a row of tiles.
const TilesEms = 6.4

// Draw implements Scene.
func (tiles Tiles) Draw(c paint.Canvas, area paint.Rect, style Style) {
	em := style.TextSize
	gap := 0.6 * em
	width := (area.Width() - 2*em + gap) / float64(max(len(tiles), 1))
	for i, tile := range tiles {
		left := area.Left + em + float64(i)*width
		box := paint.Rect{Left: left, Top: area.Top + 0.4*em, Right: left + width - gap, Bottom: area.Bottom - 0.3*em}
		c.Fill(box, style.Backdrop)
		x, y, room := box.Left+0.8*em, box.Centre().Y, box.Width()-1.4*em
		small, large, change := style.label(paint.Left), style.heading(paint.Left), style.heading(paint.Right)
		change.Colour, large.Size = style.ink(tile.ChangeInk), 1.5*em
		spare := room - change.Width(tile.Change) - 0.5*em
		large.Size = max(em, large.Size*min(1, 0.99*spare/max(large.Width(tile.Value), 1)))
		c.Text(paint.Point{X: x, Y: y - 1.7*em}, small, small.Fit(tile.Caption, room))
		c.Text(paint.Point{X: x, Y: y}, large, large.Fit(tile.Value, spare))
		c.Text(paint.Point{X: x + room, Y: y + 0.1*em}, change, tile.Change)
		c.Text(paint.Point{X: x, Y: y + 1.7*em}, small, small.Fit(tile.Note, room))
		Mark(c, Spot{Area: box, Tip: fixedTip(tile.Caption + "\n" + tile.Value + " " + tile.Change + "\n" + tile.Note)})
	}
}

// drawHeader writes a chart's title and legend, and returns the area below them.
// The legend takes rows of its own where it has no room beside the title.
func drawHeader(c paint.Canvas, area paint.Rect, style Style, title string, keys ...key) paint.Rect {
	em, font := style.TextSize, style.heading(paint.Left)
	y, room := area.Top+1.3*em, area.Width()-2*em
	c.Text(paint.Point{X: area.Left + em, Y: y}, font, font.Fit(title, room))
	used, first := font.Width(title)+em, 0
	width := func(k key) float64 { return min(style.label(paint.Left).Width(k.text), 22*em) + 3.3*em }
	total := 0.0
	for _, k := range keys {
		total += width(k)
	}
	if len(keys) > 0 && title != "" && used+total-1.4*em > room {
		y += 1.5 * em
	}
	used = 0
	for i, k := range keys {
		if used += width(k); used-1.4*em > room && i > first {
			drawLegend(c, paint.Point{X: area.Right - em, Y: y}, style, keys[first:i]...)
			y, used, first = y+1.4*em, width(k), i
		}
	}
	drawLegend(c, paint.Point{X: area.Right - em, Y: y}, style, keys[first:]...)
	return paint.Rect{Left: area.Left + em, Top: y + 1.2*em, Right: area.Right - em, Bottom: area.Bottom - em/2}
}
