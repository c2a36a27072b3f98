package window

import (
	"os"
	"path/filepath"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"marey/app/internal/session"
	"marey/model"
)

func (w *window) chooseStudy() {
	w.choosePath(pathRequest{title: "Open a study", verb: "Open", accepts: func(path string, isDir bool) bool {
		if isDir {
			_, err := os.Stat(filepath.Join(path, "timetable.csv"))
			return err == nil
		}
		return strings.EqualFold(filepath.Ext(path), ".zip")
	}}, w.open)
}

func (w *window) open(path string) {
	w.load(filepath.Base(path), func() (*model.Study, error) { return session.ReadStudy(path) })
}

// load reads a study in the background. If that fails, what was open stays open.
func (w *window) load(name string, read func() (*model.Study, error)) {
	w.loads++
	request := w.loads
	bar := widget.NewProgressBarInfinite()
	w.SetContent(container.NewCenter(fixedWidth(360, container.NewVBox(clipped(plain("Opening "+name+"…")), bar))))
	session.Background(fyne.Do, read, func(s *model.Study, err error) {
		if bar.Stop(); request != w.loads {
			return
		}
		if err == nil {
			w.adopt(s)
			return
		}
		if w.session != nil {
			w.SetContent(w.workspace)
		} else {
			w.SetContent(container.NewCenter(card(w.startPage(w.openDemo, func() {}))))
		}
		w.showError(err)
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
