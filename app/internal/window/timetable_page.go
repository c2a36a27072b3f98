package window

import (
	"slices"

	"fyne.io/fyne/v2/container"

	"marey/model"
	"marey/widgets"
	"marey/widgets/scene"
)

type timetablePage struct {
	w       *window
	diagram *widgets.Diagram
}

func newTimetablePage(w *window) *timetablePage {
	return &timetablePage{w, widgets.NewDiagram(w.setView, w.selectLegs)}
}

func (p *timetablePage) tab() *container.TabItem { return container.NewTabItem("Timetable", p.diagram) }

func (p *timetablePage) refresh() { p.diagram.SetDiagram(p.w.session.Diagram(p.w.viewState())) }

func (p *timetablePage) shownScene() scene.Scene { return p.w.session.Diagram(p.w.viewState()) }

// goTo selects a leg and brings it into the middle of the diagram.
func (w *window) goTo(leg int) {
	s := w.session
	holds := func(c model.Corridor) bool {
		return slices.Contains(c.Stations, s.Study.Legs[leg].From) && slices.Contains(c.Stations, s.Study.Legs[leg].To)
	}
	if !holds(s.Corridors[w.corridor]) {
		w.corridor = max(0, slices.IndexFunc(s.Corridors, holds))
	}
	w.tabs.SelectIndex(0)
	w.setView(w.view.Pan(float64(s.Study.Option(s.Current.Timetable, leg).Departure) - (w.view.From+w.view.To)/2))
	w.selectLegs(leg)
}

// togglePins pins the selected legs, or unpins them if all are pinned.
func (w *window) togglePins() {
	w.session.SetPinned(slices.ContainsFunc(w.selected, func(leg int) bool {
		_, pinned := w.session.Pins[leg]
		return !pinned
	}), w.selected...)
}
