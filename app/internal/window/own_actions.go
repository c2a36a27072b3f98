package window

import (
	"slices"

	"fyne.io/fyne/v2"

	"marey/widgets"
)

// ownActions come before those of the features in every menu.
func (w *window) ownActions() []action {
	return slices.Concat([]action{
		{menu: fileMenu, label: "Open…", key: fyne.KeyO, run: w.chooseStudy, anywhere: true},
		{menu: fileMenu, label: "Open the demo", run: w.openDemo, anywhere: true},
		{menu: fileMenu, label: "Open the periodic demo", run: w.openPeriodicDemo, anywhere: true, onStartPage: true},
		{menu: fileMenu, label: "Save", key: fyne.KeyS, run: func() { w.save(nil) }, enabled: w.hasDocument, anyDocument: true, separated: true},
		{menu: fileMenu, label: "Save as…", key: fyne.KeyS, shift: true, run: func() { w.saveAs(nil) }, enabled: w.hasDocument, anyDocument: true},
		{menu: importMenu, label: "Version from a solution file…", run: w.chooseSolutionToAdd},
		{menu: exportMenu, label: "Solution file…", run: w.chooseSolutionFile},
		{menu: editMenu, label: "Undo", key: fyne.KeyZ, run: w.undo, enabled: w.canUndo, anyDocument: true},
		{menu: editMenu, label: "Redo", key: fyne.KeyY, run: w.redo, enabled: w.canRedo, anyDocument: true},
		{menu: runMenu, label: "Optimise…", key: fyne.KeyR, run: w.showOptimiseDialog},
	}, w.selectionActions(), []action{
		{menu: editMenu, label: "Select all pinned legs", run: func() { w.selectLegs(w.session.Pins.Legs()...) },
			enabled: func() bool { return w.hasStudy() && len(w.session.Pins) > 0 }},
		{menu: editMenu, label: "Rename the version…", run: w.renameVersion, separated: true},
		{menu: editMenu, label: "Delete the version", run: w.deleteVersion, enabled: w.canDeleteVersion},

		{menu: viewMenu, label: "Zoom in (+)", run: func() { w.zoom(0.5) }},
		{menu: viewMenu, label: "Zoom out (−)", run: func() { w.zoom(2) }},
		{menu: viewMenu, label: "Whole day (Home)", run: w.showWholeDay},
		{menu: viewMenu, label: "Hide the time cursor", run: func() { w.cursorSet = false; w.refreshPage() }},
		{menu: viewMenu, label: "Find a train", key: fyne.KeyF, separated: true, run: func() {
			w.tabs.SelectIndex(0)
			w.Canvas().Focus(w.timetable.search)
			w.timetable.search.TypedShortcut(&fyne.ShortcutSelectAll{})
		}},
		{menu: viewMenu, label: "Next conflict (N)", run: func() { w.conflicts.visitNext() },
			enabled: func() bool { return w.hasStudy() && len(w.session.Current.Violations) > 0 }},
		{menu: viewMenu, label: "Pick a corridor…", run: w.showCorridorDialog, separated: true},
		{menu: viewMenu, label: "Delete this corridor", run: func() { w.session.DeleteCorridor(w.corridor) },
			enabled: func() bool { return w.hasStudy() && w.session.Picked(w.corridor) }},
		lookAction("Light or dark as the system", widgets.SystemLook),
		lookAction("Light", widgets.LightLook),
		lookAction("Dark", widgets.DarkLook),
	})
}

const lookPreference = "look"

func lookAction(label string, look widgets.Look) action {
	app := fyne.CurrentApp()
	return action{menu: viewMenu, label: label, anywhere: true, separated: look == widgets.SystemLook,
		checked: func() bool { return app.Settings().Theme() == widgets.Theme{Look: look} },
		run: func() {
			app.Preferences().SetString(lookPreference, string(look))
			app.Settings().SetTheme(widgets.Theme{Look: look})
		}}
}
