package widgets

import (
	"fyne.io/fyne/v2"

	"marey/widgets/scene"
)

// Diagram is the time-distance diagram. It pans and zooms like a timeline, and
// jumps to wherever the whole-day strip is clicked or dragged.
type Diagram struct {
	Timeline
	// OnSelect reports the legs clicked: one, or none for a click beside them.
	OnSelect func(legs ...int)

	dragging, inStrip bool
}

// NewDiagram returns an empty diagram.
func NewDiagram(onView func(scene.View), onSelect func(legs ...int)) *Diagram {
	d := &Diagram{OnSelect: onSelect}
	d.OnView = onView
	d.init(d, fyne.NewSize(480, 380))
	return d
}

// SetDiagram shows a diagram.
func (d *Diagram) SetDiagram(shown *scene.Diagram) {
	d.view = shown.View
	d.SetScene(shown)
}

// Drawn is the diagram on the screen, or nil before the first frame.
func (d *Diagram) Drawn() *scene.Diagram {
	drawn, _ := d.drawn.(*scene.Diagram)
	return drawn
}

func (d *Diagram) centreOn(seconds float64) {
	d.OnView(d.view.Pan(seconds - (d.view.From+d.view.To)/2))
}

// Tapped implements fyne.Tappable.
func (d *Diagram) Tapped(e *fyne.PointEvent) {
	if d.Drawn() == nil {
		return
	}
	if seconds, inStrip := d.Drawn().DayTimeAt(pointOf(e.Position)); inStrip {
		d.centreOn(seconds)
	} else if leg, found := d.Drawn().LegAt(pointOf(e.Position)); found {
		d.OnSelect(leg)
	} else {
		d.OnSelect()
	}
}

// Dragged implements fyne.Draggable.
func (d *Diagram) Dragged(e *fyne.DragEvent) {
	if d.Drawn() == nil {
		return
	}
	if !d.dragging {
		_, d.inStrip = d.Drawn().DayTimeAt(pointOf(e.Position.Subtract(e.Dragged)))
		d.dragging = true
	}
	if seconds, _ := d.Drawn().DayTimeAt(pointOf(e.Position)); d.inStrip {
		d.centreOn(seconds)
	} else {
		d.Timeline.Dragged(e)
	}
}

// DragEnd implements fyne.Draggable.
func (d *Diagram) DragEnd() { d.dragging = false }
