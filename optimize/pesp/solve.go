package pesp

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"time"

	"marey/model/periodic"
	"marey/optimize"
)

const (
	maxThreads     = 256
	maxPeriods     = 1000
	reportInterval = 50 * time.Millisecond
)

// Solve returns the best timetable that it finds. If the context ends first,
// that is the best so far and not an error. If it has none, the error is an
// [*InfeasibleError] or a [*NotFoundError].
func Solve(ctx context.Context, problem Problem, settings Settings) (Result, error) {
	settings.Method = cmp.Or(settings.Method, "search")
	if err := errors.Join(problem.validate(), settings.validate()); err != nil {
		return Result{}, err
	}
	settings.Threads = cmp.Or(settings.Threads, min(runtime.GOMAXPROCS(0), maxThreads))
	if settings.Method != "search" {
		settings.Sweeps = 0
	}
	if settings.Sweeps == 0 {
		settings.TimeLimit = cmp.Or(settings.TimeLimit, optimize.DefaultTimeLimit)
	}
	r := &run{Problem: problem, Settings: settings, began: time.Now()}
	limited := ctx
	if settings.TimeLimit > 0 {
		var cancel context.CancelFunc
		limited, cancel = context.WithTimeout(ctx, settings.TimeLimit)
		defer cancel()
	}
	r.offer(problem.Start)
	solve := r.programme
	if settings.Method == "search" {
		solve = r.search
	}
	if err := solve(limited); err != nil {
		return Result{}, err
	}
	result := r.result
	result.Elapsed, result.LowerBound = time.Since(r.began), min(result.LowerBound, result.Score.WeightedSlack)
	switch {
	case result.Stop == optimize.Optimal || result.Score.WeightedSlack == 0:
		result.Stop, result.LowerBound, result.Bounded = optimize.Optimal, result.Score.WeightedSlack, true
	case ctx.Err() != nil:
		result.Stop = optimize.Interrupted
	case settings.Sweeps > 0 && result.Sweeps >= settings.Sweeps:
		result.Stop = optimize.SweepLimit
	default:
		result.Stop = optimize.TimeLimit
	}
	return result, nil
}

func (p Problem) validate() error {
	n := p.Network
	if n == nil || len(n.Events) == 0 {
		return errors.New("the problem has no events")
	}
	if err := n.Validate(); err != nil {
		return err
	}
	outside := func(at periodic.Time) bool { return at < 0 || at >= n.Period }
	if p.Start != nil && (len(p.Start) != len(n.Events) || slices.ContainsFunc(p.Start, outside)) {
		return fmt.Errorf("the start must give each of the %d events a time within the period", len(n.Events))
	}
	for event, at := range p.Pins {
		if event < 0 || event >= len(n.Events) || outside(at) {
			return errors.New("each pin must give an event of the network a time within the period")
		}
	}
	return nil
}

func (s Settings) validate() error {
	switch {
	case !slices.ContainsFunc(Methods(), func(m Method) bool { return m.Name == s.Method }):
		return fmt.Errorf("there is no method %q; choose search, event, cycle or ptta", s.Method)
	case s.TimeLimit < 0 || s.Sweeps < 0:
		return errors.New("the time limit and the sweeps must not be negative")
	case s.Threads < 0 || s.Threads > maxThreads:
		return fmt.Errorf("the threads must number between 0 and %d", maxThreads)
	case s.Periods < 0 || s.Periods > maxPeriods:
		return fmt.Errorf("the periods must number between 1 and %d", maxPeriods)
	}
	return nil
}

// run is a call of Solve.
type run struct {
	Problem
	Settings
	began, reported time.Time
	result          Result // its Timetable is nil until one keeps everything
}

// offer takes a timetable if the evaluator finds it feasible and the best yet.
func (r *run) offer(t periodic.Timetable) {
	if t == nil {
		return
	}
	for event, at := range r.Pins {
		if t[event] != at {
			return
		}
	}
	score := r.Network.Evaluate(t)
	if len(score.Broken) == 0 && (r.result.Timetable == nil || score.WeightedSlack < r.result.Score.WeightedSlack) {
		r.result.Timetable, r.result.Score = slices.Clone(t), score
	}
}

// timeShare is how much of the time limit has passed, or 0 without one.
func (r *run) timeShare() float64 {
	if r.TimeLimit == 0 {
		return 0
	}
	return float64(time.Since(r.began)) / float64(r.TimeLimit)
}

func (r *run) report(done float64) {
	if r.Progress != nil && time.Since(r.reported) >= reportInterval {
		r.reported = time.Now()
		r.Progress(Progress{Elapsed: r.reported.Sub(r.began), Done: min(done, 1), Best: r.result.Score.WeightedSlack,
			Feasible: r.result.Timetable != nil, LowerBound: r.result.LowerBound})
	}
}
