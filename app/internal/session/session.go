// Package session is the open study with its versions, pins and background
// runs. It knows nothing of the window.
//
// A Session belongs to one goroutine. Background work shares only values that
// never change, and hands its results back through the session's dispatcher.
package session

import (
	"fmt"
	"maps"
	"runtime/debug"
	"slices"

	"marey/model"
)

// Version is a named timetable. It never changes once made.
type Version struct {
	Name       string
	Timetable  model.Timetable
	Violations []model.Violation
}

// Session is an open study.
type Session struct {
	Study     *model.Study
	Corridors []model.Corridor
	Versions  []*Version // the draft first
	Current   *Version   // the one shown and optimised
	Compared  *Version   // the one it is compared with; may be nil
	Pins      model.Pins // replaced, never changed, so that runs can share it
	Runs      []*Run     // under way

	// OnChange is called after anything above changed or an analysis arrived.
	OnChange func()
	// OnProgress is called when a run has news.
	OnProgress func()
	// OnError is called when background work fails.
	OnError func(error)

	dispatch func(func())
	analyses analyses
}

// New opens a study. dispatch must run a function on the session's goroutine.
func New(s *model.Study, dispatch func(func())) *Session {
	session := &Session{Study: s, Corridors: s.Corridors(), Pins: s.Pins, dispatch: dispatch,
		OnChange: func() {}, OnProgress: func() {}, OnError: func(error) {}}
	session.AddVersion("Draft", s.Draft())
	session.Compared = session.Current
	return session
}

// Draft is the version that the study came with.
func (s *Session) Draft() *Version { return s.Versions[0] }

// AddVersion adds a timetable and shows it. A name in use gets a number.
func (s *Session) AddVersion(name string, t model.Timetable) {
	unique := name
	for n := 2; slices.ContainsFunc(s.Versions, func(v *Version) bool { return v.Name == unique }); n++ {
		unique = fmt.Sprintf("%s (%d)", name, n)
	}
	version := &Version{Name: unique, Timetable: t, Violations: s.Study.Check(t)}
	s.Versions = append(s.Versions, version)
	s.Show(version)
}

// Show makes a version the current one.
func (s *Session) Show(v *Version) {
	s.Current = v
	s.OnChange()
}

// CompareWith chooses the version to compare with, or none.
func (s *Session) CompareWith(v *Version) {
	s.Compared = v
	s.OnChange()
}

// SetPinned pins legs as the current version runs them, or unpins them.
func (s *Session) SetPinned(pinned bool, legs ...int) {
	pins := model.Pins{}
	maps.Copy(pins, s.Pins)
	for _, leg := range legs {
		if pins[leg] = s.Current.Timetable[leg]; !pinned {
			delete(pins, leg)
		}
	}
	s.Pins = pins
	s.OnChange()
}

// Close stops the runs and silences the callbacks.
func (s *Session) Close() {
	s.OnChange, s.OnProgress, s.OnError = func() {}, func() {}, func(error) {}
	for _, run := range s.Runs {
		run.Stop()
	}
}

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
