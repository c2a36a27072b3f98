package session

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"runtime"
	"slices"
	"strconv"
	"strings"

	"marey/app/internal/history"
	"marey/model"
	"marey/optimize"
	"marey/widgets/scene"
)

// Job is background work that yields versions.
type Job struct {
	Display
	// Origin is recorded in every version that the job yields.
	Origin Origin
	Work   func(ctx context.Context, report func(Progress)) ([]Outcome, error)
}

// Outcome is a timetable that a job found. Its results and notes join the job's origin.
type Outcome struct {
	Name      string // the job's if empty
	Timetable model.Timetable
	Results   []Setting
	Notes     []string
}

// Start queues a job. Its last outcome is shown when it arrives, unless the planner
// has edited meanwhile: the versions then only join the list, and stay there
// when those edits are undone.
func (s *Session) Start(job Job) *Run {
	job.Origin.Base = cmp.Or(job.Origin.Base, s.Current.Name)
	study, revision := s.Study, s.Revision()
	return s.Add(job.Display, func(ctx context.Context, report func(Progress)) (func(), error) {
		outcomes, err := job.Work(ctx, report)
		for _, o := range outcomes {
			err = cmp.Or(err, study.Fits(o.Timetable))
		}
		return func() { s.receive(job, outcomes, revision) }, err
	})
}

func (s *Session) receive(job Job, outcomes []Outcome, queuedAt history.Revision) {
	undisturbed := s.RedoLabel() == "" && (s.Revision() == queuedAt || s.Revision() == s.received.to && queuedAt >= s.received.from)
	if undisturbed && s.Revision() != s.received.to {
		s.received.from = queuedAt
	}
	for _, o := range outcomes {
		origin := job.Origin
		origin.Settings, origin.Notes = slices.Concat(origin.Settings, o.Results), slices.Concat(origin.Notes, o.Notes)
		if undisturbed {
			s.AddVersionFrom(cmp.Or(o.Name, job.Name), o.Timetable, origin)
			s.received.to = s.Revision()
			continue
		}
		version, made := s.newVersion(s.freeName(cmp.Or(o.Name, job.Name)), origin, o.Timetable), map[*model.Study]*Version{}
		s.history.Amend(s.Document)
		s.history.Rewrite(func(d Document) Document {
			if v := made[d.Study]; v != nil && v.Name == d.freeName(version.Name) {
				d.Versions = append(slices.Clip(d.Versions), v)
			} else {
				made[d.Study] = d.add(version)
			}
			return d
		})
		s.Document = s.history.Now()
		s.OnHeldBack(s.VersionByID(version.ID))
	}
}

// Problem is the current version with the present pins, to be optimised as planned.
func (s *Session) Problem() optimize.Problem {
	return optimize.Problem{Study: s.Study, Start: s.Current.Timetable, Pins: s.Pins}
}

// HoldAllBut returns the problem's pins with every other leg than the given ones held at its start.
func HoldAllBut(problem optimize.Problem, free []int) model.Pins {
	pins := make(model.Pins, len(problem.Start))
	for leg, choice := range problem.Start {
		pins[leg] = choice
	}
	for _, leg := range free {
		delete(pins, leg)
	}
	maps.Copy(pins, problem.Pins)
	return pins
}

// Optimise queues a run. Its result becomes a version of the given name.
func (s *Session) Optimise(name string, problem optimize.Problem, settings optimize.Settings) *Run {
	return s.Start(OptimiseJob(name, problem, settings))
}

// OptimiseJob is a call of [optimize.Solve]. The caller may add to its origin and set its format.
func OptimiseJob(name string, problem optimize.Problem, settings optimize.Settings) Job {
	settings.Threads = cmp.Or(settings.Threads, Cores())
	return Job{Display: Display{Name: name, TimeLimit: settings.TimeLimit}, Origin: OriginOf(problem, settings),
		Work: func(ctx context.Context, report func(Progress)) ([]Outcome, error) {
			settings.Progress = func(p optimize.Progress) { report(ProgressOf(p)) }
			result, err := optimize.Solve(ctx, problem, settings)
			if err != nil {
				return nil, err
			}
			return []Outcome{OutcomeOf(result)}, nil
		}}
}

// ProgressOf converts the optimiser's report.
func ProgressOf(p optimize.Progress) Progress {
	return Progress{Elapsed: p.Elapsed, Done: p.Done, Best: float64(p.Best), Bound: float64(p.LowerBound)}
}

// OriginOf records the settings that every optimisation has.
func OriginOf(problem optimize.Problem, settings optimize.Settings) (o Origin) {
	o.Set("Method", cmp.Or(settings.Method, "search"))
	o.Set("Model", problem.Scoring.Model.String())
	if days := len(problem.Scoring.Days); days > 0 {
		o.Set("Operating days", strconv.Itoa(days))
		o.Set("Recovery", problem.Scoring.Recovery.String())
	}
	if problem.Window != (model.Span{}) {
		o.Set("Time window", problem.Window.From.Clock()+" – "+problem.Window.To.Clock())
	}
	o.Set("Legs held", scene.Number(float64(len(problem.Pins)), 0))
	if settings.TimeLimit > 0 {
		o.Set("Time limit", fmt.Sprintf("%g s", settings.TimeLimit.Seconds()))
	}
	if settings.Sweeps > 0 {
		o.Set("Sweep limit", strconv.Itoa(settings.Sweeps))
	}
	o.Set("Seed", strconv.FormatUint(settings.Seed, 10))
	o.Set("Threads", strconv.Itoa(cmp.Or(settings.Threads, runtime.GOMAXPROCS(0))))
	return o
}

// OutcomeOf records how an optimisation ended.
func OutcomeOf(result optimize.Result) Outcome {
	o := Outcome{Timetable: result.Timetable, Results: []Setting{
		{Label: "Ended by", Value: strings.ReplaceAll(string(result.Stop), "_", " ")},
		{Label: "Took", Value: fmt.Sprintf("%.1f s", result.Elapsed.Seconds())},
	}}
	if result.Sweeps > 0 {
		o.Results = append(o.Results, Setting{Label: "Sweeps", Value: scene.Number(float64(result.Sweeps), 0)})
	}
	if result.Bounded {
		o.Results = append(o.Results, Setting{Label: "Lower bound", Value: scene.Energy(result.LowerBound)})
	}
	if result.ModelBound > 0 {
		o.Results = append(o.Results, Setting{Label: "Bucketed model's bound", Value: scene.Energy(result.ModelBound)})
	}
	if result.Repaired {
		o.Notes = append(o.Notes, "The start broke rules or pins, and was repaired.")
	}
	return o
}
