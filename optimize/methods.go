package optimize

import (
	"context"
	"errors"

	"marey/optimize/internal/job"
	"marey/optimize/internal/search"
	"marey/power"
)

// method improves a job's start.
type method func(context.Context, job.Job) (job.Outcome, error)

// methodFor finds the named method and checks that it can solve the problem.
func methodFor(problem Problem, settings Settings) (method, error) {
	if problem.Study == nil {
		return nil, errors.New("the problem has no study")
	}
	if err := checkObjective(problem, settings); err != nil {
		return nil, err
	}
	if settings.Method != "" && settings.Method != "search" {
		if problem.Objective != Energy || problem.KeepPunctuality {
			return nil, errors.New("only the method search minimises peaks or cost, or keeps punctuality")
		}
		return publishedMethod(problem, settings)
	}
	if problem.Scoring.Model != power.Lossless || len(problem.Scoring.Days) > 0 || problem.Sync || problem.Objective != Energy {
		return nil, errors.New("the search minimises the lossless energy as planned; evaluate its result for the DC model or for operating days")
	}
	return func(ctx context.Context, j job.Job) (job.Outcome, error) { return search.Solve(ctx, j), nil }, nil
}
