package periodicwork

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"

	"marey/app/internal/project"
	"marey/app/internal/session"
	"marey/model/periodic"
	"marey/model/periodic/scenario"
	"marey/optimize"
	"marey/optimize/cyclic"
	"marey/optimize/delay"
	"marey/optimize/pesp"
	"marey/optimize/recoverable"
	"marey/widgets/scene"
)

// Request is what every optimisation is told.
type Request struct {
	Name      string // of the new version
	Method    string // empty for Marey's own
	TimeLimit time.Duration
	Sweeps    int // 0 for no limit
	Seed      uint64
}

// outcome is a timetable that a run found.
type outcome struct {
	suffix    string // of the run's name
	timetable periodic.Timetable
	origin    project.Origin
}

// finding is all that a run yields. Its last outcome is the main one.
type finding struct {
	outcomes []outcome
	training *Scenarios
}

type job func(ctx context.Context, d Document, origin project.Origin, report func(session.Progress)) (finding, error)

// start queues a job on the document as it is now. The result is shown when it
// arrives, unless the planner has edited meanwhile: it then only joins the list,
// and stays there when those edits are undone.
func (s *Session) start(r Request, aim string, format func(float64) string, work job) *session.Run {
	d, revision, origin := s.Document, s.Revision(), project.Origin{Base: s.Current.Name}
	origin.Set("Aim", aim)
	origin.Set("Method", cmp.Or(r.Method, "search"))
	origin.Set("Events pinned", strconv.Itoa(len(d.Pins)))
	origin.Set("Time limit", fmt.Sprintf("%g s", r.TimeLimit.Seconds()))
	origin.Set("Seed", strconv.FormatUint(r.Seed, 10))
	origin.Set("Threads", strconv.Itoa(session.Cores()))
	return s.Add(session.Display{Name: r.Name, TimeLimit: r.TimeLimit, Format: format}, func(ctx context.Context, report func(session.Progress)) (func(), error) {
		found, err := work(ctx, d, origin, report)
		if err != nil && ctx.Err() != nil {
			return nil, ctx.Err() // stopped before there was anything to keep
		}
		return func() {
			var versions []*Version
			for _, o := range found.outcomes {
				versions = append(versions, s.newVersion(s.freeName(r.Name+o.suffix), o.origin, o.timetable))
			}
			receive := func(d Document) Document {
				for _, v := range versions {
					d.add(v)
				}
				d.Training = cmp.Or(found.training, d.Training)
				return d
			}
			if s.Revision() == revision && s.RedoLabel() == "" {
				s.edit("new version", func() {
					s.Document = receive(s.Document)
					if s.Current = s.Versions[len(s.Versions)-1]; s.Compared != nil && !s.Planned(s.Compared) {
						s.Compared = s.Current
					}
				})
				return
			}
			s.history.Amend(s.Document)
			s.history.Rewrite(receive)
			s.Document = s.history.Now()
		}, err
	})
}

func noteEnd(origin *project.Origin, stop optimize.StopReason, elapsed time.Duration) {
	origin.Set("Ended by", strings.ReplaceAll(string(stop), "_", " "))
	origin.Set("Took", fmt.Sprintf("%.1f s", elapsed.Seconds()))
}

// Solve queues a search for the timetable with the least travel time. With
// local it stays near the current version.
func (s *Session) Solve(r Request, local bool) *session.Run {
	return s.start(r, "Travel time", s.Hours, func(ctx context.Context, d Document, origin project.Origin, report func(session.Progress)) (finding, error) {
		least := d.Current.Score.TravelTime - d.Current.Score.WeightedSlack // the same in every timetable
		problem := pesp.Problem{Network: d.Source, Pins: d.Pins}
		if d.Planned(d.Current) {
			problem.Start = d.Current.Timetable
		}
		result, err := pesp.Solve(ctx, problem, pesp.Settings{Method: r.Method, TimeLimit: r.TimeLimit, Sweeps: r.Sweeps, Threads: session.Cores(), Seed: r.Seed, Local: local && problem.Start != nil,
			Progress: func(p pesp.Progress) {
				progress := session.Progress{Elapsed: p.Elapsed, Done: p.Done, Stage: "Looking for a feasible timetable"}
				if p.Feasible {
					progress.Best, progress.Bound, progress.Stage = least+p.Best, least+p.LowerBound, ""
				}
				report(progress)
			}})
		if err != nil {
			return finding{}, err
		}
		noteEnd(&origin, result.Stop, result.Elapsed)
		if result.Bounded {
			origin.Set("Lower bound", d.Hours(least+result.LowerBound))
		}
		return finding{outcomes: []outcome{{timetable: result.Timetable, origin: origin}}}, nil
	})
}

// feasibleStart is the current version if that keeps every activity and pin,
// and else a timetable near it that does. It takes its time from the request.
func (d Document) feasibleStart(ctx context.Context, r *Request, origin *project.Origin, report func(session.Progress)) (periodic.Timetable, error) {
	t := d.Current.Timetable
	keeps := d.Planned(d.Current) && len(d.Current.Score.Broken) == 0
	for event, time := range d.Pins {
		keeps = keeps && t[event] == time
	}
	if keeps {
		return t, nil
	}
	report(session.Progress{Stage: "Looking for a feasible start"})
	const sweeps = 300
	result, err := pesp.Solve(ctx, pesp.Problem{Network: d.Source, Start: t, Pins: d.Pins},
		pesp.Settings{TimeLimit: r.TimeLimit / 2, Sweeps: sweeps, Threads: session.Cores(), Seed: r.Seed, Local: d.Planned(d.Current)})
	if err != nil {
		return nil, err
	}
	r.TimeLimit = max(r.TimeLimit-result.Elapsed, r.TimeLimit/2)
	origin.Notes = append(origin.Notes, "The start was no timetable that keeps every activity and pin, so one was searched for first.")
	return result.Timetable, nil
}

// scenarios reads a file, or draws them if none is named.
func (l *Layout) scenarios(generator scenario.Generator, file string) ([]scenario.Scenario, error) {
	if file != "" {
		return scenario.Read(l.Network, file)
	}
	return scenario.Draw(l.Network, generator)
}

// LastScenario returns the delays of the generator's last scenario, or of the one at that place in a file.
func (l *Layout) LastScenario(generator scenario.Generator, file string) ([]scenario.Source, error) {
	list, err := l.scenarios(generator, file)
	if err != nil {
		return nil, err
	} else if len(list) < generator.Scenarios {
		return nil, fmt.Errorf("%s has no scenario number %d: it holds %d", file, generator.Scenarios, len(list))
	}
	sources := list[generator.Scenarios-1].Sources
	if slices.ContainsFunc(sources, func(s scenario.Source) bool { return s.Period >= MaxPeriods }) {
		return nil, fmt.Errorf("%s has a delay beyond the longest roll-out, %d periods", file, MaxPeriods)
	}
	return sources, nil
}

// RecoverableRequest asks for a timetable that is cheap to recover after large delays.
type RecoverableRequest struct {
	Request
	Reduced   bool
	Generator scenario.Generator // its periods also hold for a file
	File      string             // of scenarios; if empty they are drawn
}

// Recoverable queues a run. The timetable of the sequential approach becomes a version too, if it is a new one.
func (s *Session) Recoverable(r RecoverableRequest) *session.Run {
	return s.start(r.Request, "Travel time with recovery", s.Hours, func(ctx context.Context, d Document, origin project.Origin, report func(session.Progress)) (found finding, err error) {
		on := &Scenarios{Periods: r.Generator.Periods}
		r.Generator.Seed = r.Seed
		if on.List, err = d.scenarios(r.Generator, r.File); err != nil {
			return found, err
		}
		start, err := d.feasibleStart(ctx, &r.Request, &origin, report)
		if err != nil {
			return found, err
		}
		result, err := recoverable.Solve(ctx, recoverable.Problem{Network: d.Network, Start: start, Pinned: slices.Sorted(maps.Keys(d.Pins)), Periods: on.Periods, Scenarios: on.List},
			recoverable.Settings{Method: r.Method, Reduced: r.Reduced, TimeLimit: r.TimeLimit, Sweeps: r.Sweeps, Threads: session.Cores(), Seed: r.Seed, Progress: func(p recoverable.Progress) {
				report(session.Progress{Elapsed: p.Elapsed, Done: p.Done, Best: p.Best, Bound: p.LowerBound})
			}})
		if err != nil {
			return found, err
		}
		origin.Set("Scenarios", fmt.Sprintf("%d, of %d periods", len(on.List), on.Periods))
		if t := result.Sequential; t != nil && !slices.Equal(t, d.Current.Timetable) && !slices.Equal(t, result.Timetable) {
			sequential := origin
			sequential.Set("Aim", "Travel time, then recovery")
			sequential.Set("Real travel time", d.Hours(result.SequentialScore.Real))
			found.outcomes = append(found.outcomes, outcome{", sequential", t, sequential})
		}
		if r.Reduced {
			origin.Set("Model", "reduced")
		}
		noteEnd(&origin, result.Stop, result.Elapsed)
		origin.Set("Worst-case delay", d.Hours(result.Score.WorstDelay))
		origin.Set("Real travel time", d.Hours(result.Score.Real))
		origin.Set("Sequential approach", d.Hours(result.SequentialScore.Real))
		if result.Bounded {
			origin.Set("Lower bound", d.Hours(result.LowerBound))
		}
		return finding{append(found.outcomes, outcome{"", result.Timetable, origin}), on}, nil
	})
}

// RobustRequest asks for supplements where they absorb most of the small delays of every day.
type RobustRequest struct {
	Request
	Model  cyclic.Model
	Limits cyclic.Limits
	Branch cyclic.BranchRules
}

func penalty(minutes float64) string { return scene.Number(minutes, 0) + " min" }

// Robust queues a run of robust cyclic timetabling.
func (s *Session) Robust(r RobustRequest) *session.Run {
	r.Method, r.Model.Seed = cmp.Or(r.Method, "cuts"), r.Seed
	return s.start(r.Request, "Delay penalty", penalty, func(ctx context.Context, d Document, origin project.Origin, report func(session.Progress)) (finding, error) {
		start, err := d.feasibleStart(ctx, &r.Request, &origin, report)
		if err != nil {
			return finding{}, err
		}
		result, err := cyclic.Solve(ctx, cyclic.Problem{Network: d.Network, Start: start, Pinned: slices.Sorted(maps.Keys(d.Pins)), Model: r.Model, Limits: r.Limits},
			cyclic.Settings{Method: r.Method, Branch: r.Branch, TimeLimit: r.TimeLimit, Sweeps: r.Sweeps, Threads: session.Cores(), Progress: func(p cyclic.Progress) {
				report(session.Progress{Elapsed: p.Elapsed, Done: p.Done, Best: p.Best, Bound: p.LowerBound})
			}})
		if err != nil {
			return finding{}, err
		}
		origin.Set("Sample", fmt.Sprintf("%d days of %g h", r.Model.Days, r.Model.Hours))
		origin.Set("Disturbance, reserve", fmt.Sprintf("%.3g%%, %.3g%%", 100*r.Model.Disturbance, 100*r.Model.Reserve))
		origin.Set("Limits", fmt.Sprintf("±%g, +%g, +%g min", r.Limits.ShiftMinutes, r.Limits.ServiceMinutes, r.Limits.TotalMinutes))
		noteEnd(&origin, result.Stop, result.Elapsed)
		origin.Set("Penalty at the start", penalty(result.ReferencePenalty))
		origin.Set("Penalty", penalty(result.Penalty))
		origin.Set("Lower bound", penalty(result.LowerBound))
		origin.Set("Gain on fresh days", scene.Number(result.TestGain.Mean, 0)+" ± "+penalty(result.TestGain.Margin))
		return finding{outcomes: []outcome{{timetable: result.Timetable, origin: origin}}}, nil
	})
}

// Manage queues the management of the planner's delays in the current version.
// Its decisions are that version's Spread until either changes.
func (s *Session) Manage(rule delay.Rule, limit time.Duration) *session.Run {
	layout, key := s.Layout, spreadKey{s.Current, s.Disruption}
	return s.Add(session.Display{Name: "Delay management", TimeLimit: limit, Format: s.Hours}, func(ctx context.Context, report func(session.Progress)) (func(), error) {
		report(session.Progress{Stage: rule.Title()})
		spread, err := layout.manage(ctx, key.version.Timetable, key.disruption, delay.Settings{Rule: rule, Limit: key.disruption.Limit, TimeLimit: limit,
			Progress: func(p delay.Progress) {
				report(session.Progress{Elapsed: p.Elapsed, Done: p.Done, Best: p.Best, Bound: p.LowerBound})
			}})
		return func() { s.spreads.put(key, answer(spread, nil)) }, err
	})
}
