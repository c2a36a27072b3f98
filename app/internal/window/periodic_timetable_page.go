package window

import (
	"strconv"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"

	"marey/app/internal/figures"
	"marey/app/internal/periodicwork"
	"marey/model/periodic"
	"marey/widgets"
	"marey/widgets/scene"
)

// periodicTimetablePage is the diagram in which events are pinned and dragged.
type periodicTimetablePage struct {
	p               *periodicWorkspace
	diagram         *widgets.Board
	shown           *scene.PeriodicDiagram
	span, colouring *chooser
	line            *chooser
	lines           []int // that the chooser offers after all
	transfers       *widget.Check
	hint            *widget.RichText

	dragged   periodic.Timetable // nil unless a drag is under way
	held      scene.PeriodicTarget
	dragBy    periodic.Time
	cancelled bool // the drag under way
}

func newPeriodicTimetablePage(p *periodicWorkspace) *periodicTimetablePage {
	t := &periodicTimetablePage{p: p, hint: muted("")}
	t.diagram = widgets.NewBoard(fyne.NewSize(480, 340))
	t.diagram.OnDragEnd = t.endDrag
	t.span = newChooser(func(i int) { p.view.RolledOut = i == 1; t.refresh() })
	t.colouring = newChooser(func(i int) { p.view.Colouring = scene.PeriodicColouring(i); t.refresh() })
	t.line = newChooser(func(i int) {
		if p.view.Line = nil; i > 0 {
			p.view.Line = new(t.lines[i-1])
		}
		t.refresh()
	})
	t.transfers = &widget.Check{Text: "Busiest transfers", Checked: p.view.Transfers, OnChanged: func(on bool) {
		p.w.Canvas().Unfocus()
		p.view.Transfers = on
		t.refresh()
	}}
	return t
}

func (t *periodicTimetablePage) tab() *container.TabItem {
	controls := container.NewHBox(t.span.labelled("Show", 170), fixedWidth(120, t.line.Select), t.colouring.labelled("Colour by", 170), t.transfers)
	return container.NewTabItem("Timetable", container.NewBorder(controls, clipped(t.hint), nil, nil, t.diagram))
}

func (t *periodicTimetablePage) shownScene() scene.Scene { return t.p.Diagram(t.p.view) }

func (t *periodicTimetablePage) refresh() {
	p := t.p
	t.span.set([]string{"One period", "Rolled out, " + figures.Count(p.Disruption.Periods, "period")}, map[bool]int{true: 1}[p.view.RolledOut])
	t.colouring.set([]string{"Line", "Slack", "Moved supplements"}, int(p.view.Colouring))
	names, chosen := []string{"All lines"}, 0
	t.lines = p.LinesIn(p.view.Corridor)
	for i, line := range t.lines {
		if names = append(names, p.LineName(line)); p.view.Line != nil && *p.view.Line == line {
			chosen = i + 1
		}
	}
	t.line.set(names, chosen)
	t.shown = p.Diagram(p.view)
	hint := "Drag an event to move it, with Shift on its own, or a run to move its train. Drag elsewhere to pan, scroll to zoom."
	if t.dragged != nil {
		score := p.Source.Evaluate(t.dragged)
		t.shown.Timetable, t.shown.Broken, t.shown.Ghost, t.shown.GhostName = t.dragged, score.Broken, p.Current.Timetable, p.Current.Name
		sign := map[bool]string{true: "+"}[score.TravelTime >= p.Current.Score.TravelTime]
		hint = "Moved by " + p.Change(t.dragBy) + " · travel time " + sign + p.Hours(score.TravelTime-p.Current.Score.TravelTime) + " · " + periodicBrokenText(len(score.Broken))
		if t.dragBy != 0 && t.dragged[t.held.Event] == p.Current.Timetable[t.held.Event] && p.Network.Wrap(t.dragBy) != 0 {
			hint = "A pin holds it. Unpin to move it."
		}
	} else if p.view.Colouring == scene.PeriodicBySupplement && p.Other() == nil {
		hint = "Compare with another version to see where supplements moved."
	}
	setText(t.hint, hint)
	t.shown.OnDrag = t.drag
	t.diagram.SetScene(p.live(t.shown))
}

// live lets a diagram answer the pointer.
func (p *periodicWorkspace) live(d *scene.PeriodicDiagram) *scene.PeriodicDiagram {
	d.Selected, d.OnView, d.OnSelect = p.selected, p.setSpan, p.selectTarget
	d.Tip = func(target scene.PeriodicTarget) string { return p.Tip(d.Timetable, target) }
	return d
}

// moved is the current timetable with an event, or the train of a run or dwell, at a later time.
func (p *periodicWorkspace) moved(target scene.PeriodicTarget, by periodic.Time) periodic.Timetable {
	reach := periodicwork.Pushing
	if target.Activity >= 0 {
		reach = periodicwork.WholeTrain
	} else if keys, has := fyne.CurrentApp().Driver().(desktop.Driver); has && keys.CurrentKeyModifiers()&fyne.KeyModifierShift != 0 {
		reach = periodicwork.Alone
	}
	return p.Moved(p.Current.Timetable, p.Pins, target.Event, by, reach)
}

// nudge moves the selection by some units of time.
func (p *periodicWorkspace) nudge(steps int) { p.Retime(p.moved(*p.selected, periodic.Time(steps))) }

func (t *periodicTimetablePage) drag(target scene.PeriodicTarget, by periodic.Time) {
	begins := t.dragged == nil
	if t.cancelled || !begins && by == t.dragBy {
		return
	}
	if t.dragged, t.held, t.dragBy = t.p.moved(target, by), target, by; begins {
		t.p.selectTarget(&target)
	} else {
		t.refresh()
	}
}

func (t *periodicTimetablePage) cancelDrag() {
	t.dragged, t.cancelled = nil, true
	t.refresh()
}

// endDrag moves whatever version is now shown, since a run may have ended meanwhile.
func (t *periodicTimetablePage) endDrag() {
	dragged := t.dragged != nil
	if t.dragged, t.cancelled = nil, false; dragged {
		t.p.Retime(t.p.moved(t.held, t.dragBy))
		t.refresh()
	}
}

func periodicCounts(values []int) (labels []string) {
	for _, value := range values {
		labels = append(labels, strconv.Itoa(value))
	}
	return labels
}
