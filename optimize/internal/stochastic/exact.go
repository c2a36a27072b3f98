package stochastic

import (
	"cmp"
	"context"
	"fmt"

	"marey/model"
	"marey/optimize/internal/formula"
	"marey/optimize/internal/highs"
	"marey/optimize/internal/job"
)

// Integrated returns model (8), or model (1) where the job has no days.
func Integrated(ctx context.Context, j job.Job, exported bool) (*formula.Formula, error) {
	f, err := formula.New(ctx, j, exported)
	if err != nil {
		return nil, err
	}
	return f, addSecondStage(ctx, f)
}

// MIP hands the integrated model to HiGHS.
func MIP(ctx context.Context, j job.Job) (job.Outcome, error) {
	return formula.Do(ctx, j, formula.Evaluator(j), func(ctx context.Context, r *formula.Run) error {
		f, err := Integrated(ctx, j, false)
		if err != nil {
			return err
		}
		return r.Complete(ctx, f, formula.Exact)
	})
}

// BendersMaster returns model (13) and its column θ, which is the mean energy in kWh.
func BendersMaster(ctx context.Context, j job.Job, exported bool) (f *formula.Formula, theta int, err error) {
	if f, err = formula.New(ctx, j, exported); err != nil {
		return nil, 0, err
	}
	theta = f.AddColumn(1, 0, highs.Inf)
	f.Name(theta, "theta")
	return f, theta, nil
}

// Benders is algorithm 1. The subproblem (14) holds x as columns fixed by their
// bounds, whose reduced costs are the sums of duals that make up cut (15).
func Benders(ctx context.Context, j job.Job) (job.Outcome, error) {
	return formula.Do(ctx, j, formula.Evaluator(j), func(ctx context.Context, r *formula.Run) error {
		sub := formula.Unconstrained(j)
		if err := addSecondStage(ctx, sub); err != nil {
			return err
		}
		master, theta, err := BendersMaster(ctx, j, false)
		if err != nil {
			return err
		}
		var solver highs.Solver
		defer solver.Close()
		separate := func(ctx context.Context, t model.Timetable) (bool, error) {
			x := master.Values(t)[:master.Choices]
			for col, value := range x {
				sub.SetBounds(col, value, value)
			}
			result, err := solver.Solve(ctx, &sub.Model, highs.Options{Relax: true, Pulse: r.Report})
			if err != nil || result.Status != highs.Optimal {
				return false, cmp.Or(err, ctx.Err(), fmt.Errorf("the Benders subproblem ended %v", result.Status))
			}
			cut := formula.Sum{Constant: result.Objective}
			for col, value := range x {
				cut.Add(col, result.ColumnDuals[col])
				cut.Constant -= result.ColumnDuals[col] * value
			}
			master.Above(theta, cut)
			return true, nil
		}
		return r.Cut(ctx, formula.Master{Formula: master, Proof: formula.Exact, Separate: separate})
	})
}
