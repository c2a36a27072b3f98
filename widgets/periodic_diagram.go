package widgets

import "fyne.io/fyne/v2"

// PeriodicDiagram is a board that also tells when a drag ends, so that the
// many steps of dragging an event make one edit.
type PeriodicDiagram struct {
	Board
	OnDragEnd func()
}

// NewPeriodicDiagram returns an empty diagram.
func NewPeriodicDiagram(onDragEnd func()) *PeriodicDiagram {
	d := &PeriodicDiagram{OnDragEnd: onDragEnd}
	d.init(d, fyne.NewSize(480, 340))
	return d
}

// DragEnd implements fyne.Draggable.
func (d *PeriodicDiagram) DragEnd() {
	d.Board.DragEnd()
	d.OnDragEnd()
}
