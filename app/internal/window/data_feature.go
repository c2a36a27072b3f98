package window

import (
	"context"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"marey/app/internal/intake"
	"marey/app/internal/session"
	"marey/model/gtfs"
	"marey/model/records"
)

func newDataFeature(w *window) feature {
	return feature{
		actions: []action{
			{menu: importMenu, label: "Import a GTFS feed…", run: w.chooseFeed, anywhere: true, onStartPage: true},
			{menu: importMenu, label: "Import operating records…", run: w.chooseRecords, anywhere: true, onStartPage: true},
			{menu: importMenu, label: "Import a meter series…", run: w.chooseMeter},
			{menu: exportMenu, label: "GTFS feed…", run: w.exportFeed},
			{menu: studyMenu, label: "Assumptions and oddities…", run: w.showAssumptions, separated: true},
			{menu: studyMenu, label: "Rules and single tracks…", run: w.showRulesEditor},
			{menu: studyMenu, label: "Build a grid…", run: w.showGridBuilder},
			{menu: studyMenu, label: "Draw operating days…", run: w.showDelayModel},
			{menu: studyMenu, label: "Meter against simulation…", run: w.showMeter},
		},
		openers: []opener{
			{accepts: isFeedPath, open: w.showFeedWizard},
			{accepts: func(path string, isDir bool) bool { return isTablePath(path, isDir) && records.Is(path) }, open: w.showRecordsWizard},
		},
	}
}

func hasExtensionOf(path string, extensions ...string) bool {
	return slices.Contains(extensions, strings.ToLower(filepath.Ext(path)))
}

// isFeedPath takes a folder only if it is the feed itself, so that the one
// above can still be entered.
func isFeedPath(path string, isDir bool) bool {
	if isDir {
		return slices.ContainsFunc([]string{"stop_times.txt", "trips.txt"}, func(name string) bool {
			_, err := os.Stat(filepath.Join(path, name))
			return err == nil
		})
	}
	return hasExtensionOf(path, ".zip") && gtfs.Is(path)
}

func isTablePath(path string, isDir bool) bool {
	return !isDir && hasExtensionOf(path, ".csv", ".tsv", ".txt", ".xlsx", ".xlsm")
}

func (w *window) chooseFeed() {
	w.choosePath(pathRequest{title: "Choose a GTFS feed: a folder or a zip", verb: "Next", accepts: func(path string, isDir bool) bool {
		return !isDir && hasExtensionOf(path, ".zip") || isFeedPath(path, isDir)
	}}, w.showFeedWizard)
}

func (w *window) chooseRecords() {
	w.choosePath(pathRequest{title: "Choose a table of planned and actual times", verb: "Next", accepts: isTablePath}, w.showRecordsWizard)
}

func (w *window) chooseMeter() {
	w.choosePath(pathRequest{title: "Choose a table of meter readings", verb: "Next", accepts: isTablePath}, w.showMeterImport)
}

func (w *window) exportFeed() {
	study, version := w.session.Study, w.session.Current
	w.choosePath(pathRequest{title: "Export “" + version.Name + "” as a GTFS feed", verb: "Export", newName: "gtfs-retimed.zip"}, func(path string) {
		w.session.Add(session.Display{Name: "Export GTFS"}, func(context.Context, func(session.Progress)) (func(), error) {
			written, err := gtfs.Write(path, study, version.Timetable)
			return func() {
				w.newSheet("The feed is written", 560, 220).set("", wrapped(plain(intake.DescribeExport(path, written))))
			}, err
		})
	})
}
