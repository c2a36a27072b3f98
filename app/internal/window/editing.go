package window

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"marey/app/internal/session"
	"marey/model"
)

func (w *window) isPinned(leg int) bool {
	_, pinned := w.session.Pins[leg]
	return pinned
}

func (w *window) hasSelection() bool { return w.hasStudy() && len(w.selected) > 0 }

func (w *window) selectionIsPinned() bool {
	return !slices.ContainsFunc(w.selected, func(leg int) bool { return !w.isPinned(leg) })
}

// togglePins pins the selected legs, or unpins them if all are pinned.
func (w *window) togglePins() { w.session.SetPinned(!w.selectionIsPinned(), w.selected...) }

// selectTrains widens the selection to whole trains.
func (w *window) selectTrains() {
	s, taken := w.session.Study, map[int]bool{}
	var legs []int
	for _, leg := range w.selected {
		if train := s.Legs[leg].Train; !taken[train] {
			taken[train], legs = true, append(legs, s.Trains[train].Legs...)
		}
	}
	w.selectLegs(legs...)
}

// mayMove reports whether some selected leg is free, and says why if none is.
func (w *window) mayMove() bool {
	if w.selectionIsPinned() {
		w.notify("Pinned legs stay where they are. Press P to unpin.")
		return false
	}
	return true
}

// stepSelection gives each selected leg its next option.
func (w *window) stepSelection(by model.Seconds, running, follow bool) {
	if !w.mayMove() {
		return
	}
	s := w.session
	t := s.Moved(s.Current.Timetable, session.Move{Legs: w.selected, By: by, Running: running, Step: true, Follow: follow})
	if slices.Equal(t, s.Current.Timetable) {
		w.notify("There is no further option in that direction.")
	}
	s.Retime(t)
}

// dragSelection begins a drag of the selected legs.
func (w *window) dragSelection(_ int, arrival bool) func(model.Seconds, bool) {
	w.mayMove()
	drag, legs := w.session.BeginDrag(), w.selected
	return func(by model.Seconds, follow bool) {
		drag.To(session.Move{Legs: legs, By: by, Running: arrival, Follow: follow})
	}
}

func (w *window) takeOption(leg int, choice model.Choice) {
	if w.mayMove() {
		t := slices.Clone(w.session.Current.Timetable)
		t[leg] = choice
		w.session.Retime(t)
	}
}

// resetSelection runs the selected legs that are free as the draft does.
func (w *window) resetSelection() {
	if !w.mayMove() {
		return
	}
	t := slices.Clone(w.session.Current.Timetable)
	for _, leg := range w.selected {
		if !w.isPinned(leg) {
			t[leg] = w.session.Draft().Timetable[leg]
		}
	}
	w.session.Retime(t)
}

// selectionActions are in the Edit menu and in the diagram's own.
func (w *window) selectionActions() []action {
	return []action{
		{menu: editMenu, label: "Pin or unpin the selection (P)", run: w.togglePins, enabled: w.hasSelection, separated: true},
		{menu: editMenu, label: "Select whole trains (T)", run: w.selectTrains, enabled: w.hasSelection},
		{menu: editMenu, label: "Reset the selection to the draft", run: w.resetSelection, enabled: w.hasSelection},
		{menu: runMenu, label: "Optimise the selection…", run: func() { w.showOptimiseDialogFor(scopeSelection) }, enabled: w.hasSelection},
		{menu: runMenu, label: "Optimise a time window…", run: func() { w.showOptimiseDialogFor(scopeWindow) }},
	}
}

func (w *window) showSelectionMenu(at fyne.Position) {
	menu := fyne.NewMenu("")
	for _, a := range w.selectionActions() {
		menu.Items = append(menu.Items, &fyne.MenuItem{Label: a.label, Action: a.run, Disabled: !w.offers(a)})
	}
	widget.ShowPopUpMenuAtPosition(menu, w.Canvas(), at)
}
