package metered

import (
	"context"
	"math"
	"time"

	"marey/model"
	"marey/optimize/internal/cooling"
	"marey/optimize/internal/job"
	"marey/power"
)

const (
	warm        = 0.15 // the temperature of a stage that starts from a good timetable
	quenchShare = 0.05 // of a run cools from the cold temperature to none
	largeWork   = 1000 // in groups of options: a study that is cooled only once
	// longestMemory, in sweeps, is reached at the end of a run on drawn days.
	longestMemory = 16
	// blurShare of the spread is charged for each second of delay that passes a
	// dwell, since it blurs the timing that the saving rests on.
	blurShare = 0.12
	// A run that ends warm or too late gets up to so many cold sweeps, in which
	// the price of lateness rises by a haste that doubles.
	quenchSweeps, lastSweeps, firstHaste = 3, 7, 0.08
)

// cool runs one stage over the job's sweeps if it has a number, else over its
// time. On fixed days a small study starts afresh as often as the limit allows.
func (sv *solver) cool(ctx context.Context, s *state, j job.Job, heat float64, g *gauge) {
	sample := 200
	if s.stopped != nil {
		sample = 10
	}
	spread := s.spread(sample)
	perTrain := spread * float64(len(s.units)) / float64(len(s.study.Trains))
	s.blur = float32(blurShare * perTrain)
	if s.limit != nil {
		if s.limit.scale = perTrain; s.limit.prices[0] == 0 {
			s.limit.prices = lateCount{perTrain, perTrain}
		}
	}
	schedule := cooling.Schedule{Heat: heat, Quench: quenchShare, Cycle: math.Inf(1)}
	if s.urn == nil {
		schedule.Cycle = float64(cooling.CycleFor(s.work))
	}
	s.annealed = sv.plainHelps() && s.books.periods != nil && s.work > largeWork
	var now, memory float64
	for began := time.Now(); ctx.Err() == nil; {
		done := cooling.Spent(began, j.Deadline)
		if done >= 1 || j.Sweeps > 0 && s.sweeps == j.Sweeps {
			break
		}
		// The temperature is that at the end of the sweep.
		if done = min(1, done+done/float64(max(s.sweeps, 1))); j.Sweeps > 0 {
			done = float64(s.sweeps+1) / float64(j.Sweeps)
		}
		now = schedule.Next(s.sweeps, 1, done)
		if s.urn != nil {
			memory = 1 - 1/min(math.Pow(longestMemory, done), 1+float64(s.sweeps)/4)
		}
		s.round(now*spread, memory, 0)
		j.Report(g.read(s, done))
	}
	for left := quenchSweeps - 1; left >= 0 && (now > cooling.Cold || s.sweeps == 0); left-- {
		now = min(now, cooling.Hot) * float64(left) / quenchSweeps
		s.round(now*spread, memory, 0)
	}
	if s.urn != nil && s.presently.excess > 0 {
		s.round(0, min(memory, 0.5), firstHaste)
	}
	sv.timetable, sv.sweeps = s.timetable(s.best), sv.sweeps+s.sweeps
	if s.presently.excess > 0 && (s.urn != nil || s.bestRank.excess > 0) {
		sv.mendLateness(s)
	}
}

// mendLateness puts the last plan on the given days, where the limit is counted,
// and takes only moves that make fewer departures late, the cheapest first.
func (sv *solver) mendLateness(last *state) {
	exact := *sv
	exact.urn, exact.timetable = nil, last.timetable(last.plan)
	s := exact.zoneState(sv.zoneOf, sv.losses)
	s.mending, s.blur, s.limit.scale, s.limit.prices = true, last.blur, last.limit.scale, last.limit.prices
	for i := 0; i < lastSweeps && s.presently.excess > 0; i++ {
		s.round(0, 0, math.Ldexp(firstHaste, i+2))
	}
	if s.bestRank.excess <= last.bestRank.excess {
		sv.timetable = s.timetable(s.best)
	}
}

// gauge scales the figures of boards that only stand for the grid to those of
// the load flow, which it asks a few times in a run. A nil gauge scales nothing.
type gauge struct {
	job           job.Job
	next          float64 // the share of the run at which to ask again
	asked         time.Time
	took          time.Duration
	energy, value float64
}

func (g *gauge) read(s *state, done float64) job.Progress {
	unit := float64(s.rides.unitKW)
	shown := s.bestRank
	if s.urn != nil {
		shown = s.presently
	}
	p := job.Progress{Done: done, Best: model.EnergyOf(shown.energy * unit), Value: shown.value * unit}
	if g == nil {
		return p
	}
	const readings, rest = 12, 30 // it rests so many times as long as it works
	if done >= g.next && time.Since(g.asked) >= rest*g.took {
		scoring := g.job.Scoring
		g.next, g.asked, scoring.Days = done+1.0/readings, time.Now(), scoring.Days[:min(len(scoring.Days), 1)]
		if score, err := power.Evaluate(s.study, s.timetable(s.best), scoring); err == nil && p.Best > 0 && p.Value > 0 {
			g.energy, g.value = float64(score.Bill.Energy/p.Best), g.job.Objective.Of(score.Bill)/p.Value
		}
		g.took = time.Since(g.asked)
	}
	p.Best, p.Value = p.Best*model.KWh(g.energy), p.Value*g.value
	return p
}
