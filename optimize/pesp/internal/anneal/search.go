package anneal

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"
	"sync/atomic"
	"time"

	"marey/model/periodic"
	"marey/optimize/internal/job"
)

// Settings say how to search.
type Settings struct {
	Seed     uint64
	Threads  int
	Portable bool
}

// Search is a population of walkers. They meet only between rounds, so the
// result does not depend on which thread runs faster.
type Search struct {
	graph   *graph
	seed    uint64
	random  *rand.Rand
	engines []*engine
	walkers []*walker
}

// New starts from a timetable or, if that is nil, from random times.
func New(n *periodic.Network, pins periodic.Pins, start periodic.Timetable, settings Settings) *Search {
	g := newGraph(n, pins)
	s := &Search{graph: g, seed: settings.Seed, random: rand.New(rand.NewPCG(settings.Seed, 1<<63)),
		engines: make([]*engine, settings.Threads), walkers: make([]*walker, settings.Threads)}
	noise := newNoise(s.random, g.period)
	job.Each(settings.Threads, func(i int) {
		w := newWalker(g, s.seed, i)
		s.engines[i], s.walkers[i] = newEngine(g, noise, settings.Portable), w
		if w.setPenalties(g, repairPenalty); start == nil {
			w.scatter(g)
			w.review(g, repairing)
		}
	})
	if start != nil {
		s.Adopt(start)
	}
	return s
}

// Adopt moves every walker to a timetable.
func (s *Search) Adopt(t periodic.Timetable) {
	times := s.graph.times(t)
	for _, w := range s.walkers {
		copy(w.times, times)
		w.review(s.graph, repairing)
	}
}

func (s *Search) best() record {
	return slices.MinFunc(s.walkers, func(a, b *walker) int { return a.best.compare(b.best) }).best
}

// Best is the timetable that broke fewest activities, and of those the cheapest.
// It keeps the pins.
func (s *Search) Best() periodic.Timetable { return s.graph.timetable(s.best().times) }

// round gives each walker one stint, on whichever thread is free.
func (s *Search) round(ctx context.Context, sweeps int, weather func(sweep int) climate) {
	var taken atomic.Int32
	job.Each(len(s.engines), func(thread int) {
		for i := int(taken.Add(1)); i <= len(s.walkers) && ctx.Err() == nil; i = int(taken.Add(1)) {
			s.engines[thread].stint(ctx, s.walkers[i-1], sweeps, weather)
		}
	})
}

// Repair sweeps until a walker has kept all activities, or that often.
func (s *Search) Repair(ctx context.Context, sweeps int) {
	const stint = 2
	for done := 0; done < sweeps && s.best().broken > 0 && ctx.Err() == nil; done += stint {
		s.round(ctx, stint, func(int) climate { return repairing })
	}
}

const (
	// minRounds is the least number of rounds in a run of enough sweeps.
	minRounds = 100
	// maxWalkers for each thread, and maxWalkerValues for all, bound the memory.
	maxWalkers      = 64
	maxWalkerValues = 1 << 25
	// quenchSweeps, within quenchTime, cool a run that is stopped early.
	quenchSweeps = 24
	quenchTime   = 200 * time.Millisecond
)

// Anneal cools over that many sweeps for each thread or, given 0, until the
// context's deadline. It calls report after each round, and returns the sweeps
// of one thread. A local run starts too cold to rearrange the lines.
func (s *Search) Anneal(ctx context.Context, sweeps int, local bool, report func(done float64)) (swept int) {
	began := time.Now()
	deadline, _ := ctx.Deadline()
	timeShare := func() float64 { return min(1, float64(time.Since(began))/float64(max(1, deadline.Sub(began)))) }
	for _, w := range s.walkers {
		if w.setPenalties(s.graph, cooling(local, 0).floor); local {
			copy(w.times, s.best().times)
		}
	}
	expected := sweeps
	if sweeps == 0 {
		for ; ctx.Err() == nil && (swept == 0 || timeShare() < 0.01); swept += 4 {
			s.round(ctx, 4, func(int) climate { return cooling(local, 0) })
		}
		expected = int(float64(swept) / max(timeShare(), 0.01))
	}
	perThread := s.populate(expected)
	stint := max(1, min(stintSweeps, expected/perThread/minRounds))
	var done, replaced float64
	for done < 1 && ctx.Err() == nil && (s.best().broken > 0 || s.best().cost > 0) {
		count, step := stint, float64(perThread)/float64(max(expected, 1))
		if sweeps > 0 {
			count = min(stint, (sweeps-swept+perThread-1)/perThread)
		}
		s.round(ctx, count, func(sweep int) climate { return cooling(local, done+step*float64(sweep+1)) })
		if swept += count * perThread; sweeps > 0 {
			swept = min(swept, sweeps)
			done = float64(swept) / float64(sweeps)
		} else {
			done = timeShare()
		}
		for ; replaced+1 < turnover*(done-0.1)*float64(len(s.walkers)); replaced++ {
			s.replaceWorst()
		}
		report(done)
	}
	if sweeps == 0 || swept < sweeps {
		s.quench(cooling(local, done).temperature)
		report(done)
	}
	return swept
}

// populate adds walkers as far as each can still cool slowly enough, and
// returns their number for each thread. Several coolings find more than one
// long one, because each freezes into one of a few very different patterns.
func (s *Search) populate(sweeps int) (perThread int) {
	threads, g := len(s.engines), s.graph
	perThread = max(1, min(sweeps/walkerSweeps, maxWalkers, maxWalkerValues/threads/(len(g.arcs)+2*len(g.incident))))
	for i := threads; i < perThread*threads; i++ {
		w := newWalker(g, s.seed, i)
		w.follow(s.walkers[i%threads])
		s.walkers = append(s.walkers, w)
	}
	return perThread
}

func (s *Search) rank() {
	slices.SortStableFunc(s.walkers, func(a, b *walker) int { return cmp.Compare(a.cost, b.cost) })
}

// replaceWorst lets the worst walker follow one of the best quarter.
func (s *Search) replaceWorst() {
	s.rank()
	s.walkers[len(s.walkers)-1].follow(s.walkers[s.random.IntN((len(s.walkers)+3)/4)])
}

// quench cools the best walkers at once, even though the run's time is up.
func (s *Search) quench(temperature float64) {
	ctx, cancel := context.WithTimeout(context.Background(), quenchTime)
	defer cancel()
	s.rank()
	job.Each(len(s.engines), func(i int) {
		s.engines[i].stint(ctx, s.walkers[i], quenchSweeps, func(sweep int) climate {
			return quenching(temperature, 1-float64(sweep+1)/quenchSweeps)
		})
	})
}
