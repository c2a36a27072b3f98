package window

import (
	"path/filepath"
	"strings"

	"fyne.io/fyne/v2"

	"marey/app/internal/autosave"
	"marey/app/internal/history"
	"marey/app/internal/project"
	"marey/app/internal/session"
)

// workspace is a kind of document with the part of the window that shows it. The
// window gives it Save, Undo, autosave and the question before closing. It must
// call the window's changed after every edit.
type workspace interface {
	name() string
	content() fyne.CanvasObject
	edits() undoable
	// snapshot returns a function that writes the present state as a project, on any goroutine.
	snapshot() (write func(path string) error)
	// busy reports whether closing would drop a run.
	busy() bool
	close()
}

type undoable interface {
	Undo()
	Redo()
	UndoLabel() string
	RedoLabel() string
	Revision() history.Revision
}

// workspaceReader reads a file in the background. What it returns is then called on the UI goroutine.
type workspaceReader func(path string) (build func() workspace, err error)

// filing is where the open document stands with its file.
type filing struct {
	workspace workspace        // nil until something has loaded
	path      string           // of its project; empty if it has none yet
	saved     history.Revision // 0 if there is no copy of it anywhere
	loads     int              // counts requests to open, so that only the latest wins
	loading   bool
	writes    *session.Queue // saves and autosaves, in the order asked for
	autosaver autosaver
	asking    bool // whether the question about unsaved work is open
}

// studyWorkspace is the workspace of the window's session.
type studyWorkspace struct {
	w       *window
	session *session.Session
}

func (w *window) newStudyWorkspace(s *session.Session, view session.ViewState) workspace {
	w.session = s
	s.OnChange, s.OnProgress, s.OnError = w.refresh, w.runs.refresh, w.showError
	s.OnHeldBack = func(v *session.Version) { w.notify("“" + v.Name + "” is ready, in the list of versions.") }
	w.restoreView(view)
	w.notify("")
	return &studyWorkspace{w, s}
}

func (s *studyWorkspace) name() string               { return s.session.Study.Name }
func (s *studyWorkspace) content() fyne.CanvasObject { return s.w.desk }
func (s *studyWorkspace) edits() undoable            { return s.session }
func (s *studyWorkspace) busy() bool                 { return len(s.session.Runs) > 0 }
func (s *studyWorkspace) close()                     { s.session.Close() }

func (s *studyWorkspace) snapshot() func(string) error {
	document, view := s.session.Document, s.w.viewState()
	return func(path string) error { return document.Write(path, view) }
}

// hasStudy reports whether the open document is a study.
func (w *window) hasStudy() bool {
	_, is := w.workspace.(*studyWorkspace)
	return is && !w.loading
}

func (w *window) hasDocument() bool { return w.workspace != nil && !w.loading }

func (w *window) unsaved() bool {
	return w.workspace != nil && w.workspace.edits().Revision() != w.saved
}

// source says where a document came from.
type source struct {
	name    string         // to show while it loads
	path    string         // empty for what was not opened from a file
	unsaved bool           // whether it would be lost if it were not saved
	copy    *autosave.Slot // set if it is recovered from there
}

// enter replaces the open document, without a question.
func (w *window) enter(from source, build func() workspace) {
	w.leave()
	w.workspace, w.path, w.saved = build(), "", 0
	if project.Is(from.path) {
		w.path = from.path
	}
	if !from.unsaved {
		w.saved = w.workspace.edits().Revision()
	}
	if from.copy != nil {
		w.autosaver.slot, w.autosaver.copied = from.copy, w.workspace.edits().Revision()
	} else if from.path != "" {
		noteRecent(from.path)
	}
	w.SetContent(w.workspace.content())
	w.changed()
}

// leave closes the open document.
func (w *window) leave() {
	if w.workspace != nil {
		w.workspace.close()
	}
	w.workspace = nil
	w.dropCopy()
}

// title names the open document.
func (w *window) title() string {
	if w.path != "" {
		return strings.TrimSuffix(filepath.Base(w.path), filepath.Ext(w.path))
	}
	return w.workspace.name()
}

// changed brings the title, the menus and the buttons up to date with the document.
func (w *window) changed() {
	title := "Marey"
	if w.workspace != nil {
		title = w.title() + " – Marey"
	}
	if w.unsaved() {
		title = "• " + title
	}
	if title != w.Title() {
		w.SetTitle(title)
	}
	setEnabled(w.fileButtons.undo, w.canUndo())
	setEnabled(w.fileButtons.redo, w.canRedo())
	w.refreshMenus()
	w.keepCopy()
}

func setEnabled(control fyne.Disableable, enabled bool) {
	if enabled && control.Disabled() {
		control.Enable()
	} else if !enabled && !control.Disabled() {
		control.Disable()
	}
}

func (w *window) canUndo() bool { return w.hasDocument() && w.workspace.edits().UndoLabel() != "" }
func (w *window) canRedo() bool { return w.hasDocument() && w.workspace.edits().RedoLabel() != "" }

func (w *window) undo() {
	w.notify("Undone: " + w.workspace.edits().UndoLabel())
	w.workspace.edits().Undo()
	w.changed()
}

func (w *window) redo() {
	w.notify("Redone: " + w.workspace.edits().RedoLabel())
	w.workspace.edits().Redo()
	w.changed()
}
