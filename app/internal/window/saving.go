package window

import (
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/dialog"
	"fyne.io/fyne/v2/widget"

	"marey/app/internal/project"
	"marey/app/internal/session"
)

// save writes the project, and calls then, if given, once it is safe.
func (w *window) save(then func()) {
	if w.path == "" {
		w.saveAs(then)
	} else {
		w.saveTo(w.path, then)
	}
}

func (w *window) saveAs(then func()) {
	name := strings.NewReplacer("/", "-", `\`, "-", ":", "-").Replace(w.title())
	w.choosePath(pathRequest{title: "Save the project", verb: "Save", newName: name + project.Extension}, func(path string) { w.saveTo(path, then) })
}

func (w *window) saveTo(path string, then func()) {
	open, revision, write := w.workspace, w.workspace.edits().Revision(), w.workspace.snapshot()
	session.Background(fyne.Do, func() (struct{}, error) { return struct{}{}, write(path) }, func(_ struct{}, err error) {
		if err != nil {
			w.showError(err)
			return
		}
		if w.workspace == open {
			w.path, w.saved = path, revision
			w.changed()
		}
		if then != nil {
			then()
		}
	})
}

// settleUnsaved calls then, after asking what should become of unsaved work if there is any.
func (w *window) settleUnsaved(then func()) {
	if !w.hasDocument() || !w.unsaved() && !w.workspace.busy() {
		then()
		return
	}
	message := "“" + w.title() + "” has changes that are not saved."
	if !w.unsaved() {
		message = "“" + w.title() + "” has no unsaved changes."
	}
	if w.workspace.busy() {
		message += " A run is still under way, and its result will be lost."
	}
	question := dialog.NewCustomWithoutButtons("Save your work?", fixedWidth(420, wrapped(plain(message))), w)
	question.SetButtons([]fyne.CanvasObject{
		widget.NewButton("Discard", func() { question.Hide(); then() }),
		widget.NewButton("Cancel", question.Hide),
		&widget.Button{Text: "Save", Importance: widget.HighImportance, OnTapped: func() { question.Hide(); w.save(then) }},
	})
	question.Show()
}

func (w *window) quit() {
	w.settleUnsaved(func() {
		w.leave()
		w.Close()
	})
}
