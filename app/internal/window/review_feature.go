package window

import (
	"fyne.io/fyne/v2"

	"marey/app/internal/figures"
)

func newReviewFeature(w *window) feature {
	return feature{actions: []action{
		{menu: reviewMenu, label: "Review", key: fyne.KeyM, run: func() { w.startReview(0) }, onToolbar: true},
		{menu: reviewMenu, label: "Save this view…", key: fyne.KeyD, run: w.showSaveViewDialog},
		{menu: reviewMenu, label: "Saved views…", run: w.showSavedViews},
		{menu: reviewMenu, label: "Write the report…", key: fyne.KeyP, run: w.showReportDialog, separated: true},
		{menu: exportMenu, label: "This view as a picture…", key: fyne.KeyE, run: w.exportShownView, enabled: w.canExportView, anyDocument: true},
		{menu: exportMenu, label: "Report as PDF…", run: w.showReportDialog},
		{menu: exportMenu, label: "Changes and timetable for Excel…", run: w.exportWorkbook},
		{menu: exportMenu, label: "Version as an EETLib study…", run: w.exportEETLib},
	}}
}

// shownFigure is the figure of the tab in sight, with the pages' cache.
func (w *window) shownFigure() figures.Figure {
	for _, p := range w.pages {
		if energy, is := p.(*energyPage); is {
			return figures.Of(w.session.Document, w.viewState(), energy.cache.get())
		}
	}
	return figures.Of(w.session.Document, w.viewState(), &figures.Cache{})
}
