package gridmip

import (
	"context"
	"errors"
	"math"
	"time"

	"marey/model"
	"marey/optimize/internal/formula"
	"marey/optimize/internal/highs"
	"marey/optimize/internal/job"
	"marey/power"
)

// ErrUndervoltage is returned if model CM has no solution.
var ErrUndervoltage = errors.New("in every timetable of this window some train falls below the grid's lowest voltage, which the published model forbids; the search has no such limit")

// judge simulates only the seconds that a choice can affect.
func judge(j job.Job) formula.Judge {
	if j.Scoring.Model != power.DC {
		return formula.Evaluator(j)
	}
	span := liveSpan(j.Study, j.Allowed)
	var rest *model.KWh
	return func(t model.Timetable) (model.KWh, error) {
		flow, err := power.NewFlow(j.Study, j.Study.Planned(t))
		if err != nil {
			return 0, err
		}
		var live model.KWh
		for state := range flow.States(span) {
			live += model.EnergyOf(state.SourceKW)
		}
		if rest == nil {
			rest = new(flow.Consumption().Balance.Drawn - live)
		}
		return *rest + live, nil
	}
}

// BaseStar solves BASE and keeps the incumbent that draws least on the grid.
func BaseStar(ctx context.Context, j job.Job) (job.Outcome, error) {
	return formula.Do(ctx, j, judge(j), func(ctx context.Context, r *formula.Run) error {
		f, err := formula.Base(ctx, j, false)
		if err != nil {
			return err
		}
		return r.Complete(ctx, f, formula.NoProof)
	})
}

// baseShare is the part of the time in which a method may solve BASE, whose
// solution the paper gives each of them as a start.
const baseShare = 0.5

// fromBase builds a method's model, solves BASE and then runs the method.
func fromBase(ctx context.Context, j job.Job, prepare func(context.Context, *formula.Run) (solve func() error, err error)) (job.Outcome, error) {
	outcome, err := formula.Do(ctx, j, judge(j), func(ctx context.Context, r *formula.Run) error {
		solve, err := prepare(ctx, r)
		if err != nil {
			return err
		}
		base, err := formula.Base(ctx, j, false)
		if err != nil {
			return err
		}
		o := highs.Options{Start: base.Values(j.Start)}
		if !j.Deadline.IsZero() {
			o.TimeLimit = max(1, time.Duration(baseShare*float64(time.Until(j.Deadline))))
		}
		if _, err := r.Solve(ctx, base, formula.NoProof, o); err != nil {
			return err
		}
		return solve()
	})
	if errors.Is(err, formula.ErrInfeasible) {
		err = ErrUndervoltage
	}
	return outcome, err
}

// start returns X with the energy outside the blocks as its objective.
func start(ctx context.Context, j job.Job, resolution float64, exported bool) (*graph, error) {
	if j.Study.Grid == nil {
		return nil, power.ErrNoGrid
	}
	if err := j.Study.Grid.Validate(j.Study); err != nil {
		return nil, err
	}
	f, err := formula.New(ctx, j, exported)
	if err != nil {
		return nil, err
	}
	g, err := newGraph(ctx, f, resolution)
	if err != nil {
		return nil, err
	}
	rest, err := g.outside()
	f.Offset = float64(rest)
	return g, err
}

// Model returns the relaxation of model CM.
func (kind Relaxation) Model(ctx context.Context, j job.Job, resolution float64, exported bool) (*formula.Formula, error) {
	g, err := start(ctx, j, resolution, exported)
	if err != nil {
		return nil, err
	}
	f, buckets := g.f, 0
	for _, bl := range g.blocks {
		buckets += len(bl.buckets)
	}
	if err := f.Room(ctx, highs.Size{Columns: 3 * buckets, Rows: 4 * buckets, Nonzeros: 12 * buckets}); err != nil {
		return nil, err
	}
	circuits := make([]*circuit, len(g.blocks))
	for i, bl := range g.blocks {
		loads := make([]load, len(bl.buckets))
		for k := range loads {
			loads[k] = load{&bl.buckets[k], chosenColumn(f, &bl.buckets[k])}
		}
		circuits[i] = newCircuit(f, &g.network, kind, bl.island, loads)
		circuits[i].close(0)
		f.Charge(formula.KWhPerMJ, circuits[i].supply)
		if err := f.Room(ctx, highs.Size{}); err != nil {
			return nil, err
		}
	}
	f.Fill(func(t model.Timetable, values []float64) {
		for col := f.Choices; col < len(values); col++ {
			values[col] = math.NaN()
		}
		// The grid is valid, and a start is only a hint.
		_ = g.simulate(t, func(i int, state power.State) { circuits[i].fill(state, values) })
	})
	return f, nil
}

func chosenColumn(f *formula.Formula, b *bucket) int {
	if len(b.members) == 1 {
		return b.members[0].pick.Col
	}
	col, sum := f.AddColumn(0, 0, 1), b.chosen()
	sum.Add(col, -1)
	f.Between(0, 0, sum)
	return col
}

// Solve hands the relaxation to HiGHS.
func (kind Relaxation) Solve(ctx context.Context, j job.Job, resolution float64) (job.Outcome, error) {
	return fromBase(ctx, j, func(ctx context.Context, r *formula.Run) (func() error, error) {
		f, err := kind.Model(ctx, j, resolution, false)
		return func() error { return r.Complete(ctx, f, formula.OwnModel) }, err
	})
}
