// Package window is the desktop program. It shows a session and turns the
// planner's clicks into calls on it. All of it runs on Fyne's UI goroutine.
package window

import (
	"maps"

	"fyne.io/fyne/v2"
	fyneapp "fyne.io/fyne/v2/app"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/widget"

	"marey/app/internal/project"
	"marey/app/internal/session"
	_ "marey/app/internal/window/locale" // must be initialised before Fyne
	"marey/assets"
	"marey/widgets"
	"marey/widgets/scene"
)

// Run shows the window until it is closed. With no path it opens the demo.
func Run(version, path string, startPage bool) error {
	w := newWindow(newApp(version))
	w.SetMaster()
	if path != "" {
		w.open(path)
	} else {
		w.openDemo()
	}
	if !w.offerRecovery() && startPage {
		w.showStartPage()
	}
	w.ShowAndRun()
	if w.unsaved() { // the system ended the program, and left no time to ask
		return w.copyWriter()()
	}
	return nil
}

func newApp(version string) fyne.App {
	const id = "marey.planner"
	session.SpareProcessor()
	fyneapp.SetMetadata(fyne.AppMetadata{ID: id, Name: "Marey", Version: version,
		Icon: fyne.NewStaticResource("icon.png", assets.Icon), Migrations: map[string]bool{"fyneDo": true}})
	app := fyneapp.NewWithID(id)
	app.Settings().SetTheme(widgets.Theme{Look: widgets.Look(app.Preferences().String(lookPreference))})
	return app
}

// window holds what the planner looks at. What the planner works on is in the session.
type window struct {
	fyne.Window
	session *session.Session // nil until a study has loaded
	looking
	filing

	actions  []action
	openers  []opener
	projects map[project.Kind]workspaceReader
	menus    string // what the menus were last built from
	scope    int    // what the Optimise dialog opens on

	sheets       []*sheet      // the open dialogs, the last in front
	startOverlay *widget.PopUp // the start page; nil unless it was shown

	desk        fyne.CanvasObject // the workspace of a study
	fileButtons *fileButtons
	tabs        *container.AppTabs
	tabsCard    *plate
	pages       []page  // one for each tab
	panels      []panel // always in sight
	timetable   *timetablePage
	runs        *runsPanel
	conflicts   *conflictsPanel
	inspector   *inspector
	status      *statusBar
}

// panel is a part of the window that follows the session.
type panel interface {
	refresh()
}

// page is a tab. Only the one in sight is refreshed.
type page interface {
	panel
	tab() *container.TabItem
}

// exportable is a page or a workspace that can say what it shows.
type exportable interface {
	// shownScene returns a scene of its own, which may be drawn on any goroutine.
	shownScene() scene.Scene
}

func newWindow(app fyne.App) *window {
	w := &window{Window: app.NewWindow("Marey"), projects: map[project.Kind]workspaceReader{}}
	w.options, w.fileButtons = map[string]string{}, newFileButtons(w)
	w.writes, w.autosaver = session.NewQueue(fyne.Do), newAutosaver(app)
	w.writes.OnError = w.showError
	w.timetable = newTimetablePage(w)
	w.pages, w.actions = []page{w.timetable}, w.ownActions()
	for _, f := range w.features() {
		w.pages, w.actions, w.openers = append(w.pages, f.pages...), append(w.actions, f.actions...), append(w.openers, f.openers...)
		maps.Copy(w.projects, f.projects)
	}
	w.tabs = container.NewAppTabs()
	w.tabsCard = card(w.tabs)
	for _, p := range w.pages {
		w.tabs.Append(p.tab())
	}
	w.tabs.OnSelected = func(*container.TabItem) { w.refreshPage() }

	toolbar, versions := newToolbar(w), newVersionsPanel(w)
	w.inspector = newInspector(w)
	w.runs, w.conflicts, w.status = newRunsPanel(func() []*session.Run { return w.session.Runs }), newConflictsPanel(w), newStatusBar(w)
	w.panels = []panel{toolbar, versions, w.runs, w.conflicts, w.inspector, w.status}
	sidebar := fixedWidth(212, container.NewVScroll(container.NewVBox(versions.content, w.runs.content, w.conflicts.content)))
	body := container.NewBorder(nil, nil, sidebar, fixedWidth(inspectorWidth, w.inspector.content), w.tabsCard)
	w.desk = container.NewBorder(toolbar.content, w.status.content, nil, nil, container.New(layout.NewCustomPaddedLayout(2, 0, 6, 6), body))

	w.SetPadded(false)
	w.addShortcuts()
	w.SetCloseIntercept(w.quit)
	w.SetOnDropped(func(_ fyne.Position, items []fyne.URI) { w.dropped(items) })
	w.changed()
	w.Resize(fyne.NewSize(1360, 740))
	return w
}

func (w *window) refresh() {
	w.follow()
	for _, p := range w.panels {
		p.refresh()
	}
	w.refreshPage()
	w.changed()
}

func (w *window) refreshPage() {
	if w.session != nil {
		w.tabsCard.setHollow(w.tabs.SelectedIndex() == 0)
		w.pages[w.tabs.SelectedIndex()].refresh()
	}
}

// shownScene is the picture in sight, or nil if that is not one that can be exported.
func (w *window) shownScene() scene.Scene {
	shown, can := inSight[exportable](w)
	if !can {
		return nil
	}
	return shown.shownScene()
}

// planned is a version's analysis in the chosen model, or nil while that is computed.
func (w *window) planned(v *session.Version) *session.Analysis {
	return w.session.Analyse(v, session.Case{Model: w.model})
}

// compared is the version to set against the current one, or nil.
func (w *window) compared() *session.Version {
	if w.session.Compared == w.session.Current {
		return nil
	}
	return w.session.Compared
}
