// Package session is the open study with its versions, pins, undo history and
// background runs. It knows nothing of the window.
//
// A Session belongs to one goroutine. Background work shares only values that
// never change, and hands its results back through the session's dispatcher.
package session

import (
	"fmt"
	"runtime/debug"

	"marey/app/internal/history"
	"marey/model"
	"marey/power"
)

// Session is an open document. Change it only through its methods.
type Session struct {
	Document
	*Queue
	// OnHeldBack is called when a run's version has joined the list without being shown.
	OnHeldBack func(*Version)

	history  *history.History[Document]
	lastID   int // of a version; never used twice, whatever is undone
	analyses analyses
	// received spans revisions between which nothing happened but the arrival of runs.
	received struct{ from, to history.Revision }
}

// New opens a study. dispatch must run a function on the session's goroutine.
func New(s *model.Study, dispatch func(func())) *Session { return Open(NewDocument(s), dispatch) }

// Open opens a document. It may be called on any goroutine.
func Open(d Document, dispatch func(func())) *Session {
	s := &Session{Document: d, Queue: NewQueue(dispatch), history: history.New(d), OnHeldBack: func(*Version) {}}
	s.analyses = analyses{energies: map[analysisKey]knownEnergy{}, working: map[power.Model]bool{}}
	for _, v := range d.Versions {
		s.lastID = max(s.lastID, v.ID)
		s.Energy(v, power.Lossless)
	}
	for _, view := range d.Views {
		s.lastID = max(s.lastID, view.State.Version, view.State.Compared)
	}
	return s
}

// Show makes a version the current one.
func (s *Session) Show(v *Version) {
	s.Current = v
	s.rebind()
	s.OnChange()
}

// CompareWith chooses the version to compare with, or none.
func (s *Session) CompareWith(v *Version) {
	s.Compared = v
	s.rebind()
	s.OnChange()
}

// Edit makes a change that can be undone. The label completes "Undo …". change
// must replace the document's slices and maps, and not write into them.
func (s *Session) Edit(label string, change func(*Document)) {
	s.history.Amend(s.Document)
	change(&s.Document)
	s.history.Do(label, s.Document)
	s.forgetAnalyses()
	s.OnChange()
}

// Undo takes back the latest edit.
func (s *Session) Undo() { s.travel(s.history.Undo) }

// Redo makes the edit that was last undone again.
func (s *Session) Redo() { s.travel(s.history.Redo) }

func (s *Session) travel(step func()) {
	from, compared := s.Revision(), s.Compared
	if step(); s.Revision() == from {
		return
	}
	s.Document = s.history.Now()
	s.Compared = compared
	s.rebind()
	s.OnChange()
}

// UndoLabel names what Undo would take back, and is empty if there is nothing.
func (s *Session) UndoLabel() string { return s.history.UndoLabel() }

// RedoLabel names what Redo would do, and is empty if there is nothing.
func (s *Session) RedoLabel() string { return s.history.RedoLabel() }

// Revision changes with every edit, and changes back when that is undone.
func (s *Session) Revision() history.Revision { return s.history.Revision() }

// Background calls work on a new goroutine and then done through dispatch. A
// panic in work reaches done as an error.
func Background[T any](dispatch func(func()), work func() (T, error), done func(T, error)) {
	go func() {
		var result T
		var err error
		defer func() {
			if cause := recover(); cause != nil {
				err = fmt.Errorf("internal error: %v\n%s", cause, debug.Stack())
			}
			dispatch(func() { done(result, err) })
		}()
		result, err = work()
	}()
}
