package window

import (
	"fmt"
	"path/filepath"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"marey/app/internal/autosave"
	"marey/app/internal/history"
)

// autosaver keeps a copy of the open document while that has unsaved changes.
type autosaver struct {
	folder string
	delay  time.Duration    // from a change to its copy
	slot   *autosave.Slot   // nil while there is no copy; only the window's writes use it
	copied history.Revision // of the copy
	timer  *time.Timer      // nil unless a copy is due or being written
	warned bool
}

func newAutosaver(app fyne.App) autosaver {
	return autosaver{folder: filepath.Join(app.Storage().RootURI().Path(), "autosave"), delay: 10 * time.Second}
}

// keepCopy makes sure that the copy follows the document.
func (w *window) keepCopy() {
	a := &w.autosaver
	if !w.unsaved() {
		w.dropCopy()
	} else if a.timer == nil && a.copied != w.workspace.edits().Revision() {
		a.timer = time.AfterFunc(a.delay, func() { fyne.Do(w.autosave) })
	}
}

func (w *window) autosave() {
	a := &w.autosaver
	if !w.unsaved() {
		a.timer = nil
		return
	}
	w.write(w.copyWriter(), func(err error) {
		if a.timer = nil; err != nil && !a.warned {
			a.warned = true
			w.showError(fmt.Errorf("autosave failed, so save your work yourself: %w", err))
		}
		w.keepCopy()
	})
}

// copyWriter returns a function that writes the copy of the document as it is now.
func (w *window) copyWriter() func() error {
	a := &w.autosaver
	if a.slot == nil {
		a.slot = autosave.NewSlot(a.folder)
	}
	a.copied = w.workspace.edits().Revision()
	slot, note, write := a.slot, autosave.Note{Name: w.title(), Path: w.path}, w.workspace.snapshot()
	return func() error { return slot.Write(note, write) }
}

func (w *window) dropCopy() {
	if a := &w.autosaver; a.slot != nil {
		w.write(a.slot.Discard, func(error) {}) // at worst it is offered for recovery
		a.slot, a.copied = nil, 0
	}
}

// offerRecovery asks about the work that earlier crashes left, and reports whether there is any.
func (w *window) offerRecovery() bool {
	orphans := autosave.Orphans(w.autosaver.folder)
	w.askAboutOrphans(orphans)
	return len(orphans) > 0
}

func (w *window) askAboutOrphans(orphans []*autosave.Slot) {
	if len(orphans) == 0 {
		return
	}
	slot := orphans[0]
	question, left := w.newSheet("Recover your work?", 480, 0), orphans
	question.onClosed = func() { // what is left is offered again next time
		for _, s := range left {
			s.Release()
		}
	}
	question.set("", wrapped(plain(fmt.Sprintf("Marey ended before “%s” was saved. It kept a copy from %s.", slot.Note.Name, slot.Note.Saved.Local().Format("2 Jan 2006, 15:04")))),
		widget.NewButton("Discard", func() {
			left = nil
			question.close()
			w.write(slot.Discard, func(error) {})
			w.askAboutOrphans(orphans[1:])
		}),
		widget.NewButton("Ask next time", question.close),
		question.mainButton("Recover", func() error {
			left = orphans[1:]
			question.close()
			w.loadWorkspace(source{name: slot.Note.Name, path: slot.Note.Path, unsaved: true, copy: slot}, func() (func() workspace, error) { return w.readWorkspace(slot.File()) })
			return nil
		}))
}
