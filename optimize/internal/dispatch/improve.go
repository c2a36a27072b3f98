package dispatch

import (
	"context"
	"math"

	"marey/optimize/internal/process"
)

const (
	// leastGain is the smallest saving that is not rounding, in passenger-units.
	leastGain = 1e-6
	// overtakingReach is for how many events two trains are followed to find
	// where a change of order pays.
	overtakingReach = 16
	// Where headways are dense, one decision can reach the whole network. A trial
	// is dropped after trialUpdates of nodes, and Improve ends after updatesPerNode
	// for each node. Counting work and not time keeps the result the same everywhere.
	trialUpdates   = 400
	updatesPerNode = 60
	leastUpdates   = 100_000
)

// Search finds good decisions by local search. Its result is no worse than
// never or always waiting, or waiting by weight. If the context ends, it returns
// the best so far.
func (g *Graph) Search(ctx context.Context, sources Sources) *State {
	best := g.Start(sources, g.Weighing())
	best.Improve(ctx)
	for _, patience := range []Patience{g.Waiting(0), g.Always()} {
		if other := g.Start(sources, patience); other.Total < best.Total {
			other.Improve(ctx)
			best = other
		}
	}
	return best
}

// Improve changes one departure's wait or one pair's order at a time, while that
// lowers the cost.
func (s *State) Improve(ctx context.Context) {
	end := s.work + max(leastUpdates, updatesPerNode*len(s.Delays))
	// The waits come first, as they gain more for their work.
	pass := func(improve func(e, period int)) {
		for period := 0; period < s.g.Periods && ctx.Err() == nil; period++ {
			for e := 0; e < len(s.g.Times) && s.work < end; e++ {
				improve(e, period)
			}
		}
	}
	for before := math.Inf(1); s.Total < before-leastGain; {
		before = s.Total
		pass(s.improveWait)
		pass(s.improveOrder)
	}
}

// keepIfBetter commits a settled change that saves something.
func (s *State) keepIfBetter() bool {
	better := s.Total < s.committed-leastGain
	if better {
		s.Commit()
	}
	return better
}

// improveWait tries leaving without any late feeder, and just after each of them.
func (s *State) improveWait(e, period int) {
	var room [8]feeder
	if len(s.feeders(e, period, 0, room[:0])) == 0 {
		return
	}
	ready := s.ready(e, period)
	late := s.feeders(e, period, ready, room[:0])
	try := func(delay Time) {
		if delay == s.Delays[s.g.Node(e, period)] {
			return
		}
		for _, f := range late {
			if f.need <= delay {
				s.choose(f.link, f.period, wait)
			} else {
				s.choose(f.link, f.period, depart)
			}
		}
		if !s.settle(trialUpdates) || !s.keepIfBetter() {
			s.Undo()
		}
	}
	try(ready)
	for _, f := range late {
		try(f.need)
	}
}

// improveOrder lets a node pass each train that holds it up, or fall back behind
// each that it has passed.
func (s *State) improveOrder(e, period int) {
	g := s.g
	if period >= g.Horizon {
		return
	}
	for _, l := range g.In[e] {
		link := &g.Links[l]
		from := period - link.Crossings
		if link.Kind != process.Headway || link.Fixed || from < 0 {
			continue
		}
		if s.choices[from*len(g.Links)+int(l)] == swapped {
			s.tryOrder(l, from, byRule)
		} else if delay := s.Delays[g.Node(e, period)]; delay > 0 && delay == s.Delays[g.Node(link.From, from)]-link.Slack {
			s.tryOrder(l, from, swapped)
		}
	}
}

// tryOrder sets the order of two trains at one headway, and then at the next
// ones that they share, until that pays. Passing at a departure alone gains
// nothing while the arrival keeps the old order.
func (s *State) tryOrder(l int32, period int, order choice) {
	g := s.g
	first, second := g.Links[l].From, g.Links[l].To
	secondPeriod := period + g.Links[l].Crossings
	for range overtakingReach {
		for _, l := range g.Out[first] {
			link := &g.Links[l]
			if link.Kind != process.Headway || link.Fixed || link.To != second || period+link.Crossings != secondPeriod {
				continue
			}
			s.choose(l, period, order)
		}
		if !s.settle(trialUpdates) {
			break
		}
		if s.keepIfBetter() {
			return
		}
		if g.onward[first] < 0 || g.onward[second] < 0 {
			break
		}
		a, b := &g.Links[g.onward[first]], &g.Links[g.onward[second]]
		first, period, second, secondPeriod = a.To, period+a.Crossings, b.To, secondPeriod+b.Crossings
		if max(period, secondPeriod) >= g.Horizon {
			break
		}
	}
	s.Undo()
}
