package window

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"marey/app/internal/demo"
	"marey/app/internal/project"
	"marey/app/internal/session"
	"marey/model"
	"marey/model/eetlib"
)

func (w *window) chooseStudy() {
	w.choosePath(pathRequest{title: "Open a study or a project", verb: "Open", accepts: func(path string, isDir bool) bool {
		return isStudyFolder(path) || !isDir && (project.Is(path) || strings.EqualFold(filepath.Ext(path), ".zip")) || w.openerOf(path, isDir) != nil
	}}, w.open)
}

func isStudyFolder(path string) bool {
	_, err := os.Stat(filepath.Join(path, "timetable.csv"))
	return err == nil
}

func (w *window) openerOf(path string, isDir bool) func(path string) {
	if i := slices.IndexFunc(w.openers, func(o opener) bool { return o.accepts(path, isDir) }); i >= 0 {
		return w.openers[i].open
	}
	return nil
}

// open takes whatever can be opened.
func (w *window) open(path string) {
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	if info, err := os.Stat(path); err == nil && !project.Is(path) && !isStudyFolder(path) {
		if open := w.openerOf(path, info.IsDir()); open != nil {
			open(path)
			return
		}
		if w.hasStudy() && isSolution(path, info.IsDir()) {
			w.addSolution(path)
			return
		}
	}
	w.loadWorkspace(source{name: filepath.Base(path), path: path}, func() (func() workspace, error) { return w.readWorkspace(path) })
}

// readWorkspace is the workspaceReader of studies and of every kind of project.
func (w *window) readWorkspace(path string) (func() workspace, error) {
	if project.Is(path) {
		file, err := project.Open(path)
		if err != nil {
			return nil, err
		}
		file.Close()
		if read := w.projects[file.Kind]; read != nil {
			return read(path)
		}
	}
	document, view, err := session.ReadDocument(path)
	if err != nil {
		return nil, err
	}
	return w.prepare(document, view), nil
}

// prepare does the slow part of opening a document, on any goroutine.
func (w *window) prepare(document session.Document, view session.ViewState) func() workspace {
	s := session.Open(document, fyne.Do)
	return func() workspace { return w.newStudyWorkspace(s, view) }
}

func (w *window) openDemo() {
	w.loadStudy(source{name: "the demo"}, func() (*model.Study, error) { return demo.Study(), nil })
}

// load makes a new study in the background, and opens it as unsaved work.
func (w *window) load(name string, read func() (*model.Study, error)) {
	w.loadStudy(source{name: name, unsaved: true}, read)
}

// adopt opens a new study as unsaved work.
func (w *window) adopt(s *model.Study) {
	w.settleUnsaved(func() {
		document := session.NewDocument(s)
		w.enter(source{unsaved: true}, w.prepare(document, document.FirstView()))
	})
}

func (w *window) loadStudy(from source, read func() (*model.Study, error)) {
	w.loadWorkspace(from, func() (func() workspace, error) {
		s, err := read()
		if err != nil {
			return nil, err
		}
		document := session.NewDocument(s)
		return w.prepare(document, document.FirstView()), nil
	})
}

// loadWorkspace asks about unsaved work, and reads a document in the background.
// If that fails, what was open stays open.
func (w *window) loadWorkspace(from source, read func() (build func() workspace, err error)) {
	w.settleUnsaved(func() {
		w.loads++
		request, bar := w.loads, widget.NewProgressBarInfinite()
		w.loading = true
		w.SetContent(container.NewCenter(fixedWidth(360, container.NewVBox(clipped(plain("Opening "+from.name+"…")), bar))))
		w.changed()
		session.Background(fyne.Do, read, func(build func() workspace, err error) {
			if bar.Stop(); request != w.loads {
				return
			}
			if w.loading = false; err == nil {
				w.enter(from, build)
				return
			}
			if w.workspace != nil {
				w.SetContent(w.workspace.content())
			} else {
				w.SetContent(container.NewCenter(card(w.startPage(w.openDemo, func() {}))))
			}
			w.changed()
			w.showError(err)
		})
	})
}

func (w *window) chooseSolutionFile() {
	study, version := w.session.Study, w.session.Current
	w.choosePath(pathRequest{title: "Save “" + version.Name + "” as a solution file", verb: "Save", newName: "solution.csv"}, func(path string) {
		if err := session.WriteSolution(path, study, version.Timetable); err != nil {
			w.showError(err)
		}
	})
}

func isSolution(path string, isDir bool) bool {
	return !isDir && strings.EqualFold(filepath.Ext(path), ".csv")
}

func (w *window) chooseSolutionToAdd() {
	w.choosePath(pathRequest{title: "Add a solution file as a version", verb: "Add", accepts: isSolution}, w.addSolution)
}

func (w *window) addSolution(path string) {
	s, study, name := w.session, w.session.Study, filepath.Base(path)
	session.Background(fyne.Do, func() (model.Timetable, error) { return eetlib.ReadSolution(study, path) }, func(t model.Timetable, err error) {
		if err != nil {
			w.showError(err)
			return
		}
		s.AddVersionFrom(strings.TrimSuffix(name, filepath.Ext(name)), t, session.Origin{Settings: []session.Setting{{Label: "Read from", Value: name}}})
	})
}

// dropped opens the first of the files dropped on the window. A study's timetable stands for its folder.
func (w *window) dropped(items []fyne.URI) {
	if len(items) == 0 {
		return
	}
	path := items[0].Path()
	if slices.ContainsFunc(items, func(item fyne.URI) bool { return item.Name() == "timetable.csv" }) {
		path = filepath.Dir(path)
	}
	if w.startOverlay != nil {
		w.startOverlay.Hide()
	}
	w.perform(action{anywhere: true, run: func() { w.open(path) }})
}
