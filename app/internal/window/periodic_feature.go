package window

import (
	"path/filepath"

	"fyne.io/fyne/v2"

	"marey/app/internal/periodicdemo"
	"marey/app/internal/periodicwork"
	"marey/app/internal/project"
	"marey/model"
	"marey/model/periodic"
	"marey/model/periodic/netfile"
)

func newPeriodicFeature(w *window) feature {
	// on offers an action while a periodic network is open.
	on := func(a action, run func(*periodicWorkspace)) action {
		a.periodic, a.enabled, a.run = true, func() bool { return w.periodic() != nil }, func() { run(w.periodic()) }
		return a
	}
	optimise := func(aim int) func(*periodicWorkspace) {
		return func(p *periodicWorkspace) { p.showOptimiseDialog(aim) }
	}
	return feature{
		actions: []action{
			on(action{menu: importMenu, label: "Version from a timetable file…"}, (*periodicWorkspace).importTimetable),
			on(action{menu: exportMenu, label: "Report as PDF…"}, (*periodicWorkspace).exportReport),
			on(action{menu: reviewMenu, label: "Write the report…", key: fyne.KeyP}, (*periodicWorkspace).exportReport),
			on(action{menu: exportMenu, label: "Timetable file…"}, (*periodicWorkspace).exportTimetable),
			on(action{menu: exportMenu, label: "Network…"}, (*periodicWorkspace).exportNetwork),
			{menu: studyMenu, label: "Take out a periodic network…", run: w.showExtractDialog, separated: true},
			on(action{menu: studyMenu, label: "Roll out into a study…"}, (*periodicWorkspace).showRollOutDialog),
			on(action{menu: runMenu, label: "Shortest travel time…", key: fyne.KeyR}, optimise(periodicTravelTime)),
			on(action{menu: runMenu, label: "Robust to small delays…"}, optimise(periodicRobust)),
			on(action{menu: runMenu, label: "Recoverable from large delays…"}, optimise(periodicRecoverable)),
			on(action{menu: runMenu, label: "Manage delays…", separated: true}, (*periodicWorkspace).showManageDialog),
		},
		openers: []opener{{
			accepts: func(path string, _ bool) bool { return netfile.Detect(path) },
			open: func(path string) {
				w.loadWorkspace(source{name: filepath.Base(path), path: path}, func() (func() workspace, error) { return w.readPeriodic(path) })
			},
		}},
		projects: map[project.Kind]workspaceReader{project.PeriodicKind: w.readPeriodic},
	}
}

// periodic is the open periodic network, or nil.
func (w *window) periodic() *periodicWorkspace {
	if p, is := w.workspace.(*periodicWorkspace); is && !w.loading {
		return p
	}
	return nil
}

func (w *window) readPeriodic(path string) (func() workspace, error) {
	document, view, err := periodicwork.Read(path)
	return func() workspace { return newPeriodicWorkspace(w, document, view) }, err
}

func (w *window) openPeriodicDemo() {
	w.loadPeriodic(source{name: "the periodic demo"}, nil, func() (*periodic.Network, error) { return periodicdemo.Network(), nil })
}

// loadPeriodic makes a network in the background. takenFrom may be nil.
func (w *window) loadPeriodic(from source, takenFrom *model.Study, read func() (*periodic.Network, error)) {
	w.loadWorkspace(from, func() (func() workspace, error) {
		n, err := read()
		if err != nil {
			return nil, err
		}
		document := periodicwork.NewDocument(n)
		return func() workspace {
			p := newPeriodicWorkspace(w, document, periodicwork.View{})
			p.takenFrom = takenFrom
			return p
		}, nil
	})
}
