// Package window is the desktop program. It shows a session and turns the
// planner's clicks into calls on it. All of it runs on Fyne's UI goroutine.
package window

import (
	"fyne.io/fyne/v2"
	fyneapp "fyne.io/fyne/v2/app"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"

	"marey/app/internal/demo"
	"marey/app/internal/session"
	_ "marey/app/internal/window/locale" // must be initialised before Fyne
	"marey/assets"
	"marey/model"
	"marey/power"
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
	if startPage {
		w.showStartPage()
	}
	w.ShowAndRun()
	return nil
}

func newApp(version string) fyne.App {
	const id = "marey.planner"
	fyneapp.SetMetadata(fyne.AppMetadata{ID: id, Name: "Marey", Version: version,
		Icon: fyne.NewStaticResource("icon.png", assets.Icon), Migrations: map[string]bool{"fyneDo": true}})
	app := fyneapp.NewWithID(id)
	app.Settings().SetTheme(widgets.Theme{})
	return app
}

// window holds what the planner looks at. What the planner works on is in the session.
type window struct {
	fyne.Window
	session *session.Session // nil until a study has loaded

	corridor int // in session.Corridors
	view     scene.View
	selected []int // legs
	model    power.Model
	day      *model.Day // the operating day that "actual" means; nil if there is none
	recovery model.Recovery

	workspace fyne.CanvasObject
	tabs      *container.AppTabs
	pages     []page  // one for each tab
	panels    []panel // always in sight
	timetable *timetablePage
	runs      *runsPanel
	loads     int // counts requests to open, so that only the latest wins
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

func newWindow(app fyne.App) *window {
	w := &window{Window: app.NewWindow("Marey")}
	w.timetable = newTimetablePage(w)
	w.pages = []page{w.timetable}
	for _, f := range w.features() {
		w.pages = append(w.pages, f.pages...)
	}
	w.tabs = container.NewAppTabs()
	for _, p := range w.pages {
		w.tabs.Append(p.tab())
	}
	w.tabs.OnSelected = func(*container.TabItem) { w.refreshPage() }

	toolbar, versions, inspector, status := newToolbar(w), newVersionsPanel(w), newInspector(w), newStatusBar(w)
	w.runs = newRunsPanel(w)
	w.panels = []panel{toolbar, versions, w.runs, inspector, status}
	sidebar := fixedWidth(220, container.NewVScroll(container.NewVBox(versions.content, w.runs.content)))
	body := container.NewBorder(nil, nil, sidebar, fixedWidth(270, inspector.content), card(w.tabs))
	w.workspace = container.NewBorder(toolbar.content, status.content, nil, nil, container.New(layout.NewCustomPaddedLayout(2, 0, 4, 4), body))

	w.SetPadded(false)
	w.addShortcuts()
	w.Resize(fyne.NewSize(1360, 740))
	return w
}

func (w *window) openDemo() {
	w.load("the demo", func() (*model.Study, error) { return demo.Study(), nil })
}

// adopt replaces the open study.
func (w *window) adopt(s *model.Study) {
	if w.session != nil {
		w.session.Close()
	}
	w.session = session.New(s, fyne.Do)
	w.session.OnChange, w.session.OnProgress, w.session.OnError = w.refresh, w.runs.refresh, w.showError
	w.corridor, w.selected, w.model, w.day = 0, nil, power.Lossless, nil
	if len(s.Days) > 0 {
		w.day = &s.Days[0]
	}
	const firstView, morning = 20 * model.Minute, 8 * model.Hour
	w.view = scene.ViewOf(model.Span{From: morning, To: morning + firstView}).Within(scene.Limits(s))
	w.SetTitle(s.Name + " – Marey")
	w.refresh()
	w.SetContent(w.workspace)
}

func (w *window) refresh() {
	for _, p := range w.panels {
		p.refresh()
	}
	w.refreshPage()
}

func (w *window) refreshPage() {
	if w.session != nil {
		w.pages[w.tabs.SelectedIndex()].refresh()
	}
}

func (w *window) setView(v scene.View) {
	w.view = v.Within(scene.Limits(w.session.Study))
	w.refreshPage()
}

func (w *window) selectLegs(legs ...int) {
	w.selected = legs
	w.refresh()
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
