// Package delay is delay management on a rolled-out periodic timetable: given
// source delays, it decides which trains wait for late feeders and which change
// order, and counts what the passengers lose.
//
// The model is that of Grafe and Schöbel, "Recoverable Robust Periodic
// Timetabling" (ATMOS 2023). A passenger who misses a change loses one period.
// One who leaves the horizon keeps the last known delay. Trains catch up as far
// as the lower bounds allow, and no event takes place early.
package delay

import (
	"context"
	"fmt"
	"time"

	"marey/model/periodic"
	"marey/model/periodic/scenario"
	"marey/optimize"
	"marey/optimize/internal/dispatch"
	"marey/optimize/internal/highs"
	"marey/optimize/internal/process"
)

// Rule names a way to take the decisions.
type Rule string

// The rules. The first three keep all trains in their planned order.
const (
	NeverWait  Rule = "never"
	AlwaysWait Rule = "always"
	// WaitUpTo holds a train for at most Settings.Limit after it could have left.
	WaitUpTo Rule = "limit"
	// Search improves waits and train orders one at a time. It is never worse than
	// NeverWait and AlwaysWait.
	Search Rule = "search"
	// Exact solves the mixed-integer model on HiGHS, starting from Search.
	Exact Rule = "exact"
)

// Rules lists all rules, the default first.
var Rules = []Rule{Search, NeverWait, AlwaysWait, WaitUpTo, Exact}

// Title is the rule's name on screen.
func (r Rule) Title() string {
	switch r {
	case NeverWait:
		return "Never wait"
	case AlwaysWait:
		return "Always wait"
	case WaitUpTo:
		return "Wait up to a limit"
	case Exact:
		return "Exact"
	case Search, "":
		return "Weigh each case"
	}
	return string(r)
}

// Settings say how to decide. The zero value searches.
type Settings struct {
	Rule  Rule
	Limit periodic.Time
	// TimeLimit ends Exact. It is optimize.DefaultTimeLimit if zero.
	TimeLimit time.Duration
	// Progress, if set, is called while Exact runs.
	Progress func(Progress)
}

// Progress is the state of Exact, in the unit of Disposition.Total.
type Progress struct {
	Elapsed          time.Duration
	Done             float64 // from 0 to 1
	Best, LowerBound float64
}

// ZeroCycleError names activities that take no time and lead back to where they
// began. Its field Activities holds their indices.
type ZeroCycleError = process.ZeroCycleError

// Rollout is a timetable repeated over a horizon. It never changes, and may be
// used by several goroutines.
type Rollout struct {
	Periods int
	graph   *dispatch.Graph
}

// RollOut repeats a timetable. It may break activities: a broken headway then
// causes delay of its own.
func RollOut(n *periodic.Network, t periodic.Timetable, periods int) (*Rollout, error) {
	graph, err := dispatch.NewGraph(n.WithRoles(), t, periods)
	if err != nil {
		return nil, err
	}
	return &Rollout{Periods: periods, graph: graph}, nil
}

// Planned is an event's time in a period, counted from the start of period 0.
func (r *Rollout) Planned(event, period int) periodic.Time {
	return r.graph.Planned(r.graph.Node(event, period))
}

// Reaches is the period in which an activity ends that begins in the given one.
func (r *Rollout) Reaches(activity, period int) int {
	n, t := r.graph.Network, r.graph.Times
	a := &n.Activities[activity]
	return period + int((t[a.From]+a.Lower+n.Slack(t, activity))/n.Period)
}

// Manage decides one scenario. If the context ends, it returns the best
// disposition so far.
func (r *Rollout) Manage(ctx context.Context, sources []scenario.Source, settings Settings) (*Disposition, error) {
	g := r.graph
	placed, err := g.Place(sources)
	if err != nil {
		return nil, err
	}
	var state *dispatch.State
	switch settings.Rule {
	case NeverWait:
		state = g.Start(placed, g.Waiting(0))
	case AlwaysWait:
		state = g.Start(placed, g.Always())
	case WaitUpTo:
		if settings.Limit < 0 {
			return nil, fmt.Errorf("the waiting limit %d is negative", settings.Limit)
		}
		state = g.Start(placed, g.Waiting(settings.Limit))
	case Search, "":
		state = g.Search(ctx, placed)
	case Exact:
		return r.prove(ctx, placed, settings)
	default:
		return nil, fmt.Errorf("there is no rule %q: choose from %v", settings.Rule, Rules)
	}
	return r.describe(placed, state.Delays), nil
}

func (r *Rollout) prove(ctx context.Context, sources dispatch.Sources, settings Settings) (*Disposition, error) {
	began, limit := time.Now(), settings.TimeLimit
	if limit <= 0 {
		limit = optimize.DefaultTimeLimit
	}
	solver, err := highs.Open()
	if err != nil {
		return nil, err
	}
	defer solver.Close()
	known := r.graph.Search(ctx, sources)
	limited, cancel := context.WithTimeout(ctx, limit)
	defer cancel()
	proof := dispatch.Proof{Delays: known.Delays, Optimal: true}
	report := func(best, bound float64) {
		if elapsed := time.Since(began); settings.Progress != nil {
			settings.Progress(Progress{elapsed, min(1, float64(elapsed)/float64(limit)), best, bound})
		}
	}
	if known.Total > 0 {
		if proof, err = r.graph.Exact(limited, solver, sources, known.Delays, report); err != nil {
			return nil, err
		}
	}
	d := r.describe(sources, proof.Delays)
	d.LowerBound, d.Bounded = proof.Bound, true
	switch {
	case proof.Optimal:
		d.Stop = optimize.Optimal
	case ctx.Err() != nil:
		d.Stop = optimize.Interrupted
	default:
		d.Stop = optimize.TimeLimit
	}
	return d, nil
}
