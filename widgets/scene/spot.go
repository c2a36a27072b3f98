package scene

import (
	"math"

	"marey/widgets/paint"
)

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

// FixedTip is a tip that is the same all over its spot.
func FixedTip(text string) func(paint.Point) string { return func(paint.Point) string { return text } }

// TimeSpot pans and zooms a view that spans the width of an area.
func TimeSpot(area paint.Rect, view View, onView func(View)) Spot {
	const zoomPerPoint = 0.009
	scale := func() float64 { return view.Len() / max(area.Width(), 1) }
	return Spot{Area: area,
		Drag: func(_, by paint.Point) {
			view = view.Pan(-by.X * scale())
			onView(view)
		},
		Scroll: func(at, by paint.Point) {
			view = view.Zoom(view.From+(at.X-area.Left)*scale(), math.Exp(-zoomPerPoint*by.Y)).Pan(-by.X * scale())
			onView(view)
		}}
}
