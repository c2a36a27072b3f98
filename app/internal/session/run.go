package session

import (
	"context"
	"slices"

	"marey/optimize"
)

// Run is an optimisation in the background.
type Run struct {
	Name     string
	Settings optimize.Settings
	History  []optimize.Progress // oldest first
	// Stop ends the run, which keeps its best timetable so far.
	Stop func()
}

// Problem is the current version with the present pins, to be optimised as planned.
func (s *Session) Problem() optimize.Problem {
	return optimize.Problem{Study: s.Study, Start: s.Current.Timetable, Pins: s.Pins}
}

// Optimise starts a run. Its result becomes a version of the given name.
func (s *Session) Optimise(name string, problem optimize.Problem, settings optimize.Settings) *Run {
	ctx, stop := context.WithCancel(context.Background())
	run := &Run{Name: name, Settings: settings, Stop: stop}
	settings.Progress = func(p optimize.Progress) {
		s.dispatch(func() {
			run.History = append(run.History, p)
			s.OnProgress()
		})
	}
	s.Runs = append(s.Runs, run)
	Background(s.dispatch, func() (optimize.Result, error) { return optimize.Solve(ctx, problem, settings) }, func(result optimize.Result, err error) {
		stop()
		s.Runs = slices.DeleteFunc(s.Runs, func(r *Run) bool { return r == run })
		if err != nil {
			s.OnChange()
			s.OnError(err)
			return
		}
		s.AddVersion(name, result.Timetable)
	})
	s.OnChange()
	return run
}
