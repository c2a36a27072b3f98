package widgets

import (
	"math"

	"fyne.io/fyne/v2"

	"marey/widgets/scene"
)

// timed is a scene with time along its width.
type timed interface {
	scene.Scene
	TimeExtent() (left, right float64)
}

// Timeline is a surface whose view pans by dragging and zooms by scrolling.
type Timeline struct {
	Surface
	// OnView asks for another view. The owner limits it and sets the scene again.
	OnView func(scene.View)
	view   scene.View
}

// axis returns where the view begins, and its scale. Several events may come
// between two frames, so the extent is that of the last scene that was drawn.
func (t *Timeline) axis() (left, secondsPerPoint float64, known bool) {
	drawn, known := t.drawn.(timed)
	if !known {
		return 0, 0, false
	}
	left, right := drawn.TimeExtent()
	return left, t.view.Len() / max(right-left, 1), true
}

// NewTimeline returns an empty timeline.
func NewTimeline(onView func(scene.View)) *Timeline {
	t := &Timeline{OnView: onView}
	t.init(t, fyne.NewSize(420, 140))
	return t
}

// SetChart shows a chart.
func (t *Timeline) SetChart(chart *scene.PowerChart) {
	t.view = chart.View
	t.SetScene(chart)
}

// Dragged implements fyne.Draggable.
func (t *Timeline) Dragged(e *fyne.DragEvent) {
	if _, scale, known := t.axis(); known {
		t.OnView(t.view.Pan(-float64(e.Dragged.DX) * scale))
	}
}

// DragEnd implements fyne.Draggable.
func (t *Timeline) DragEnd() {}

// Scrolled implements fyne.Scrollable.
func (t *Timeline) Scrolled(e *fyne.ScrollEvent) {
	const zoomPerPoint = 0.009
	if left, scale, known := t.axis(); known {
		about := t.view.From + (float64(e.Position.X)-left)*scale
		t.OnView(t.view.Zoom(about, math.Exp(-zoomPerPoint*float64(e.Scrolled.DY))).Pan(-float64(e.Scrolled.DX) * scale))
	}
}
