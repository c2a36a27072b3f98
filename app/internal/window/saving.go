package window

import (
	"context"
	"path/filepath"
	"strings"

	"fyne.io/fyne/v2/container"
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
	w.choosePath(pathRequest{title: "Save the project", verb: "Save", newName: name + project.Extension, insists: true}, func(path string) { w.saveTo(path, then) })
}

// write does work in the background, after all that was asked for before it.
func (w *window) write(work func() error, done func(error)) {
	w.writes.Add(session.Display{}, func(context.Context, func(session.Progress)) (func(), error) {
		err := work()
		return func() { done(err) }, nil
	})
}

// afterWrites calls then once no file is being written.
func (w *window) afterWrites(then func()) {
	if len(w.writes.Runs) == 0 {
		then()
	} else {
		w.write(func() error { return nil }, func(error) { then() })
	}
}

func (w *window) saveTo(path string, then func()) {
	open, revision, write := w.workspace, w.workspace.edits().Revision(), w.workspace.snapshot()
	w.notify("Saving…")
	w.write(func() error { return write(path) }, func(err error) {
		if err != nil {
			w.notify("")
			w.showError(err)
			return
		}
		if noteRecent(path); w.workspace == open {
			w.path, w.saved = path, revision
			w.notify("Saved " + filepath.Base(path))
		}
		if w.changed(); then != nil {
			then()
		}
	})
}

// settleUnsaved calls then, after asking what should become of unsaved work if there is any.
func (w *window) settleUnsaved(then func()) {
	w.afterWrites(func() {
		if !w.unsaved() && (w.workspace == nil || !w.workspace.busy()) {
			then()
		} else if !w.asking {
			w.askAboutUnsaved(then)
		}
	})
}

func (w *window) askAboutUnsaved(then func()) {
	message := "“" + w.title() + "” has changes that are not saved."
	if !w.unsaved() {
		message = "“" + w.title() + "” has no unsaved changes."
	}
	if w.workspace.busy() {
		message += " A run is still under way, and its result will be lost."
	}
	question := w.newSheet("Save your work?", 460, 0)
	question.set("", wrapped(plain(message)), question.answer("Discard", widget.MediumImportance, then), question.cancelButton(),
		question.answer("Save", widget.HighImportance, func() { w.save(then) }))
	w.asking, question.onClosed = true, func() { w.asking = false }
}

func (w *window) quit() {
	w.settleUnsaved(func() {
		w.leave()
		w.loads++ // whatever is still loading is not wanted
		w.SetContent(container.NewCenter(muted("Closing…")))
		w.afterWrites(w.Close)
	})
}
