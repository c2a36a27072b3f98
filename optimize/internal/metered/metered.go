// Package metered extends the search to what the meter will show: under delays,
// on the DC grid, for peaks and cost, with punctuality kept and with trains that
// change alike.
//
// It keeps a board for each of several days. As in the plain search, a train is
// taken off, the kernel prices its options on every board, and a shortest path
// under Gumbel noise re-plans it. Where the days are fixed, the boards then judge
// the move exactly. Where they are drawn afresh for every move, the costs are
// averaged over more and more sweeps. docs/models.md explains the method.
package metered

import (
	"context"
	"math"
	"slices"
	"time"

	"marey/model"
	"marey/optimize/internal/cooling"
	"marey/optimize/internal/job"
	"marey/optimize/internal/search"
	"marey/power"
)

const (
	drawnBoards = 24        // where days are drawn
	boardMemory = 400 << 20 // bytes, beyond which fewer are drawn
	// flowPace is about how long the load flow takes to re-plan one leg on one board.
	flowPace = 200 * time.Microsecond
	// plainShare of the time goes to the plain search that comes first.
	plainShare = 0.6
)

// solver passes a timetable through the stages of a run.
type solver struct {
	job       job.Job
	fleet     *fleet
	urn       *urn
	began     time.Time
	timetable model.Timetable
	zoneOf    []int   // by track: its subnet, or its island of the grid
	losses    *losses // nil in the lossless model
	done      float64 // the share of the run that earlier stages took
	sweeps    int
}

// Solve improves the job's start until its limit or the end of the context.
func Solve(ctx context.Context, j job.Job) (job.Outcome, error) {
	sv := &solver{job: j, fleet: newFleet(j), began: time.Now(), timetable: j.Start}
	if sv.fleet.freeLegs == 0 {
		return job.Outcome{Timetable: j.Start, Optimal: !j.Sync}, nil
	}
	// Synchronised trains already meet each given day many times over.
	if j.Resample && sv.fleet.delayed && !j.Sync {
		sv.urn = newUrn(j.Study, j.Scoring.Days)
	}
	var err error
	if j.Scoring.Model == power.Lossless {
		sv.lossless(ctx)
	} else {
		err = sv.onGrid(ctx)
	}
	return job.Outcome{Timetable: sv.timetable, Sweeps: sv.sweeps}, err
}

// part is the job of the next stage, which takes a share of the whole run.
func (sv *solver) part(share float64) job.Job {
	j, from := sv.job, sv.done
	if sv.done += share; !j.Deadline.IsZero() {
		j.Deadline = sv.began.Add(time.Duration(sv.done * float64(j.Deadline.Sub(sv.began))))
	}
	j.Report = func(p job.Progress) {
		p.Done = from + share*p.Done
		sv.job.Report(p)
	}
	return j
}

// boardCount is one for each given day, or as many as are drawn.
func (sv *solver) boardCount(zones int) int {
	if sv.urn == nil {
		return max(len(sv.job.Scoring.Days), 1)
	}
	const bytesPerSecond = 8
	return min(drawnBoards, max(boardMemory/(bytesPerSecond*zones*int(sv.fleet.span.Len())), 1))
}

// zoneState has lossless boards on which each track lies in one of the zones.
func (sv *solver) zoneState(zoneOf []int, ls *losses) *state {
	boards := make([]board, sv.boardCount(slices.Max(zoneOf)+1))
	for i := range boards {
		boards[i] = newZoneBoard(i, zoneOf, int(sv.fleet.span.Len()))
	}
	s := newState(sv.fleet, sv.job, sv.timetable, boards, sv.urn)
	// Prices are exact, or nearly, for a lone train whose delays do not depend on its plan.
	if s.losses, s.wholeShare = ls, 0.9; sv.job.Sync || sv.fleet.recovery != model.NoRecovery {
		s.wholeShare = 0.3
	}
	s.fill()
	return s
}

func subnetsOf(s *model.Study) (byTrack []int) {
	for _, track := range s.Tracks {
		byTrack = append(byTrack, track.Subnet)
	}
	return byTrack
}

// plainHelps reports whether the plain search, which is several times faster,
// comes near the timetable that is wanted.
func (sv *solver) plainHelps() bool {
	return !sv.fleet.delayed && !sv.job.Sync && sv.job.Objective != job.SecondPeak
}

func (sv *solver) lossless(ctx context.Context) {
	heat, j := cooling.Hot, sv.job
	if sv.plainHelps() {
		sv.timetable, heat = search.Solve(ctx, sv.part(plainShare)).Timetable, warm
	}
	sv.zoneOf = subnetsOf(j.Study)
	sv.cool(ctx, sv.zoneState(sv.zoneOf, nil), sv.part(1-sv.done), heat, nil)
}

// typicalRuns overlap about as those of the result will.
func (sv *solver) typicalRuns(ctx context.Context) []model.Run {
	quick := sv.job
	quick.Sweeps, quick.Deadline, quick.Report = 20, time.Time{}, func(job.Progress) {}
	t := search.Solve(ctx, quick).Timetable
	if sv.fleet.delayed {
		return quick.Study.Play(t, quick.Scoring.Days[0], quick.Scoring.Recovery)
	}
	return quick.Study.Planned(t)
}

// onGrid cools on lossless boards with fitted losses, and then, if there is
// time, on the load flow itself.
func (sv *solver) onGrid(ctx context.Context) error {
	f := sv.fleet
	probe, err := power.NewProbe(f.study)
	if err != nil {
		return err
	}
	ls, islandOf := fitLosses(f, probe, sv.typicalRuns(ctx)), make([]int, len(f.study.Tracks))
	for track := range islandOf {
		islandOf[track] = probe.Island(track)
	}
	f.rides.feedShare, sv.zoneOf, sv.losses = ls.feedShare, islandOf, ls
	flowBoards, share := sv.boardCount(1), sv.flowShare()
	flowSweeps := sv.flowSweeps(flowBoards)
	if flowSweeps == 0 {
		share = 0
	}
	prices := sv.withLosses(ctx, ls, islandOf, 1-share)
	if flowSweeps == 0 || ctx.Err() != nil {
		return nil
	}

	j := sv.part(share)
	if j.Sweeps > 0 {
		j.Sweeps = flowSweeps
	}
	flow, err := sv.flowState(flowBoards, slices.Max(islandOf)+1)
	if err != nil {
		return err
	}
	if flow.limit != nil {
		flow.limit.prices = prices
	}
	flow.stopped = func() bool { return ctx.Err() != nil || !j.Deadline.IsZero() && time.Now().After(j.Deadline) }
	// The fewer sweeps there are to cool in, the less is melted.
	sv.cool(ctx, flow, j, min(cooling.Cold*math.Pow(float64(flowSweeps)/10, 0.4), cooling.Hot), nil)
	return nil
}

// withLosses takes a share of the run, and returns the prices of lateness that it ends with.
func (sv *solver) withLosses(ctx context.Context, ls *losses, islandOf []int, share float64) (prices lateCount) {
	heat := cooling.Hot
	if sv.plainHelps() {
		part := share
		if sv.job.Objective != job.Energy {
			part *= plainShare
		}
		j := sv.part(part)
		study, forSearch := ls.forPlainSearch(sv.fleet, islandOf)
		// The search counts from the start's lossless energy, and the planner from that on the grid.
		onGrid, _ := power.Evaluate(j.Study, j.Start, power.Settings{Model: power.DC}) // the job is checked
		counted, _ := power.Evaluate(study, j.Start, power.Settings{})
		report := j.Report
		j.Study, j.Report = study, func(p job.Progress) {
			p.Best = onGrid.Bill.Energy + (p.Best-counted.Energy())*model.KWh(sv.fleet.rides.unitKW)
			report(p)
		}
		outcome := search.WithLosses(ctx, j, forSearch)
		if sv.timetable, sv.sweeps = outcome.Timetable, outcome.Sweeps; part == share {
			return prices
		}
		heat, share = warm, share-part
	}
	s := sv.zoneState(islandOf, ls)
	if sv.cool(ctx, s, sv.part(share), heat, &gauge{job: sv.job}); s.limit != nil {
		prices = s.limit.prices
	}
	return prices
}

// flowShare is the share of the time for the load flow that comes last. On few legs
// the fitted losses soon have no more to give, and the load flow remembers most.
func (sv *solver) flowShare() float64 {
	const fewLegs = 40
	if sv.fleet.freeLegs <= fewLegs && sv.plainHelps() {
		return 0.85
	}
	return 0.25
}

// flowSweeps is about how many sweeps the load flow can make in its share of the
// run, and 0 if they are too few to gain anything.
func (sv *solver) flowSweeps(boards int) int {
	j, f := sv.job, sv.fleet
	const legsPerPlainSweep = 40 // what the load flow re-plans while the zones get a sweep
	sweeps := float64(j.Sweeps) * min(1, legsPerPlainSweep/float64(f.freeLegs))
	if j.Sweeps == 0 {
		filling := float64(len(f.legs)) / 8
		sweeps = (sv.flowShare()*float64(j.Deadline.Sub(sv.began))/float64(flowPace)/float64(boards) - filling) / float64(f.freeLegs) * float64(len(f.phases(j.Threads)[0]))
	}
	const bytesPerLeg, leastFixed, leastDrawn = 4000, 1, 40
	if sweeps < leastFixed || sv.urn != nil && sweeps < leastDrawn || boards > 1 && boards*len(f.legs)*bytesPerLeg > boardMemory {
		return 0
	}
	return int(sweeps)
}

func (sv *solver) flowState(count, islands int) (s *state, err error) {
	boards := make([]board, count)
	for i := range boards {
		boards[i] = newFlowBoard(i, islands, int(sv.fleet.span.Len()))
	}
	s = newState(sv.fleet, sv.job, sv.timetable, boards, sv.urn)
	s.wholeShare = 0.2
	for _, workers := range s.phases {
		for _, w := range workers {
			w.charges, w.traces = make(memo[float64], memoSize), make(memo[curve], memoSize)
			if w.probe, err = power.NewProbe(s.study); err != nil {
				return nil, err
			}
		}
	}
	s.fill()
	return s, nil
}
