package metered

import (
	"context"
	"time"

	"marey/model"
	"marey/optimize/internal/job"
	"marey/power"
)

// attempts is into how many independent runs the time is split. On the grid, a
// few legs end wherever the fitted losses lead, and the load flow is too slow to
// leave that valley; another seed may find another.
func (sv *solver) attempts() int {
	j := sv.job
	if j.Scoring.Model != power.DC || j.Objective != job.Energy || !sv.plainHelps() || j.Sweeps > 0 {
		return 1
	}
	const most, perPairOfFreeLegs, perLeg = 8, 3 * time.Millisecond, 200 * time.Microsecond
	each := time.Duration(sv.fleet.freeLegs*sv.fleet.freeLegs)*perPairOfFreeLegs + time.Duration(len(j.Study.Legs))*perLeg
	return int(min(time.Until(j.Deadline)/each, most))
}

// bestOf shares the job's time among runs with different seeds, and lets the evaluator choose.
func bestOf(ctx context.Context, j job.Job, attempts int) (best job.Outcome, err error) {
	var least model.KWh
	for i := 0; i < attempts && (i == 0 || ctx.Err() == nil); i++ {
		part := j
		part.Seed, part.Deadline = j.Seed+uint64(i)<<32, time.Now().Add(time.Until(j.Deadline)/time.Duration(attempts-i))
		part.Report = func(p job.Progress) {
			if p.Done = (float64(i) + p.Done) / float64(attempts); i > 0 && least < p.Best {
				p.Best, p.Value = least, float64(least)
			}
			j.Report(p)
		}
		found, err := (&solver{job: part, fleet: newFleet(part), began: time.Now(), timetable: j.Start}).solve(ctx)
		if err != nil {
			return best, err
		}
		score, err := power.Evaluate(j.Study, found.Timetable, j.Scoring)
		if err != nil {
			return best, err
		}
		if best.Sweeps += found.Sweeps; i == 0 || score.Bill.Energy < least {
			best.Timetable, least = found.Timetable, score.Bill.Energy
		}
	}
	return best, nil
}
