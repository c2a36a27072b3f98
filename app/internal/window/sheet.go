package window

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"marey/widgets"
)

// sheet is a card of the window's height. Without a graphics card, as on a remote
// desktop, one rounded rectangle of that size takes longer than all the rest of
// a frame, so only the sheet's two ends are rounded.
type sheet struct {
	widget.BaseWidget
	content fyne.CanvasObject

	head, foot, middle canvas.Rectangle
	margins, edges     [2]canvas.Rectangle
}

func newSheet(content fyne.CanvasObject) *sheet {
	s := &sheet{content: container.NewPadded(content)}
	s.ExtendBaseWidget(s)
	return s
}

// setHollow leaves out the middle, for content that paints all below the sheet's head.
func (s *sheet) setHollow(hollow bool) {
	if s.middle.Hidden != hollow {
		s.middle.Hidden = hollow
		canvas.Refresh(s)
	}
}

func (s *sheet) CreateRenderer() fyne.WidgetRenderer {
	r := sheetRenderer{s}
	r.colour()
	return r
}

type sheetRenderer struct{ s *sheet }

func (r sheetRenderer) Destroy()           {}
func (r sheetRenderer) MinSize() fyne.Size { return r.s.content.MinSize() }

func (r sheetRenderer) Objects() []fyne.CanvasObject {
	s := r.s
	return []fyne.CanvasObject{&s.head, &s.foot, &s.middle, &s.margins[0], &s.margins[1], &s.edges[0], &s.edges[1], s.content}
}

func (r sheetRenderer) colour() {
	s, fill, edge := r.s, theme.Color(widgets.ColorSurface), theme.Color(theme.ColorNameSeparator)
	for _, end := range []*canvas.Rectangle{&s.head, &s.foot} {
		end.FillColor, end.StrokeColor, end.StrokeWidth, end.CornerRadius = fill, edge, 1, cardRadius
	}
	s.middle.FillColor, s.margins[0].FillColor, s.margins[1].FillColor, s.edges[0].FillColor, s.edges[1].FillColor = fill, fill, fill, edge, edge
}

func (r sheetRenderer) Refresh() {
	r.colour()
	r.s.content.Refresh()
	canvas.Refresh(r.s)
}

func (r sheetRenderer) Layout(size fyne.Size) {
	const head, lap = 104, 2 * cardRadius // the sides lap over the ends' inner corners
	place := func(o fyne.CanvasObject, x, y, width, height float32) {
		o.Move(fyne.NewPos(x, y))
		o.Resize(fyne.NewSize(width, height))
	}
	s, top, height := r.s, float32(head-lap), size.Height-head
	place(&s.head, 0, 0, size.Width, head)
	place(&s.foot, 0, size.Height-2*lap, size.Width, 2*lap)
	place(&s.middle, 0, top, size.Width, height)
	for i, side := range []float32{0, 1} {
		place(&s.margins[i], side*(size.Width-lap), top, lap, height)
		place(&s.edges[i], side*(size.Width-1), top, 1, height)
	}
	place(s.content, 0, 0, size.Width, size.Height)
}
