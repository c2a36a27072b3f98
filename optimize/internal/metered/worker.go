package metered

import (
	"math"
	"math/rand/v2"
	"slices"

	"marey/optimize/internal/kernel"
	"marey/power"
)

// worker re-plans the units of one zone.
type worker struct {
	*state
	account
	zone    []int32 // ascending
	random  *rand.PCG
	newLate lateCount // summed over the boards, since it was last posted

	steps   []step
	links   []link
	sums    []kernel.Sums // by stage and group
	costs   []kernel.Vector
	scratch kernel.Field
	saved   plan
	party   []stretch
	loose   []stretch // of the party, those that are yet to be planned

	probe   *power.Probe
	draws   []power.Draw
	curves  [][2]curve
	charges memo[float64]
	traces  memo[curve]
	_       [64]byte // keeps workers out of each other's cache lines
}

func (s *state) newWorker(zone []int32, seed uint64) *worker {
	w := &worker{state: s, account: s.books.newAccount(), zone: zone, random: rand.NewPCG(seed, 1), links: make([]link, s.maxStages),
		sums: make([]kernel.Sums, s.maxStages*s.maxGroups), costs: make([]kernel.Vector, s.maxGroups)}
	for range s.maxStages {
		w.steps = append(w.steps, newStep(s.maxOptions))
	}
	return w
}

func (w *worker) chance() float64 { return (float64(w.random.Uint64()>>11) + 0.5) / (1 << 53) }

func (w *worker) below(n int) int { return int(w.random.Uint64() % uint64(n)) }

func (w *worker) isLoose(unit int32) bool {
	return len(w.loose) > 0 && slices.ContainsFunc(w.loose, func(s stretch) bool { return s.stages[0].unit == unit })
}

// takeOff removes a run from its board.
func (w *worker) takeOff(l *leg, b board, r *run) {
	b.put(w, l.track, r.departure-int32(w.span.From), r.ride, -1)
	w.newLate.add(r.delay, -1)
	r.ride = nil
}

// drive plays the unit's plan through every board's day from the stretch on, and
// moves the runs that then differ.
func (w *worker) drive(s stretch) {
	path := w.plan.of(s.unit)
	for index, b := range w.boards {
		for _, legs := range s.trains {
			j := journey{recovery: w.recovery}
			for k, number := range legs {
				l, r := &w.legs[number], w.run(number, index)
				o := &l.options[path[k]]
				r.carry, r.offset = j.next(l, l.earliest+o.shift, o.running, r.deviation)
				if k < s.from {
					continue
				}
				// Only a drawn day can pass the margin.
				delay := min(max(r.carry+int32(r.deviation.Dwell), -w.margin), w.margin)
				departure, ride := l.earliest+o.shift+delay, l.variant(r.offset).rides[o.slot.Group()]
				if ride == r.ride && departure == r.departure && delay == r.delay {
					continue
				}
				if r.ride != nil {
					w.takeOff(l, b, r)
				}
				r.ride, r.departure, r.delay = ride, departure, delay
				b.put(w, l.track, departure-int32(w.span.From), ride, 1)
				w.newLate.add(delay, 1)
			}
		}
	}
}

// price takes the stretch off the boards and finds its options' mean costs. Each
// option meets a day with the delay that the present plan has there.
func (w *worker) price(s stretch) {
	sums := func(k int) []kernel.Sums { return w.sums[k*w.maxGroups:][:w.maxGroups] }
	for k := s.from; k < s.to; k++ {
		clear(w.steps[k].cost)
		clear(w.steps[k].bias)
		w.steps[k].weight = 0
	}
	w.lift(s)
	perBoard := 1 / float32(len(w.boards))
	for _, legs := range s.trains {
		clear(w.sums[s.from*w.maxGroups : s.to*w.maxGroups])
		for index, b := range w.boards {
			for k := s.from; k < s.to; k++ {
				l, r := &w.legs[legs[k]], w.run(legs[k], index)
				w.steps[k].weight += float32(w.weight(index, r.departure-int32(w.span.From))) * perBoard / float32(len(s.trains))
				if len(l.options) > 1 {
					b.price(w, l.menu, l.earliest+r.delay-int32(w.span.From), l.variant(r.offset), sums(k))
				}
			}
		}
		for k := s.from; k < s.to; k++ {
			for i, o := range w.legs[legs[k]].options {
				w.steps[k].cost[i] += sums(k)[o.slot.Group()][o.slot.Lane()] * perBoard
			}
		}
	}
	// The losses are a small part, so one board a sweep will do for them.
	for k := s.from; k < s.to && w.losses != nil; k++ {
		for _, legs := range s.trains {
			if len(w.legs[legs[k]].options) > 1 {
				w.addLosses(legs[k], w.sweeps%len(w.boards), &w.steps[k])
			}
		}
	}
}

func (w *worker) lift(s stretch) {
	for index, b := range w.boards {
		for _, legs := range s.trains {
			for _, number := range legs[s.from:s.to] {
				w.takeOff(&w.legs[number], b, w.run(number, index))
			}
		}
	}
}

// propose plans a stretch anew and leaves it off the boards. Memory is the
// weight of the costs that earlier sweeps have seen.
func (w *worker) propose(s stretch, temperature, memory float32) (noise float64, found bool) {
	w.price(s)
	if from, to := max(s.from, 1), min(s.to+1, len(s.stages)); w.tables != nil && from < to {
		w.measureSlack(s.unit, from, to, memory)
	}
	for k := s.from; k < s.to && w.seen != nil; k++ {
		cost, bias := w.steps[k].cost, w.steps[k].bias
		for i, seen := range w.seen[s.first+k] {
			cost[i], bias[i] = memory*seen+(1-memory)*(cost[i]+bias[i]), 0
		}
		copy(w.seen[s.first+k], cost)
	}
	return w.shortestPath(s, temperature)
}

// follow re-plans a whole unit by its mean costs, and gives it fresh days.
func (w *worker) follow(u *unit, temperature, memory float32) {
	s := stretch{u, 0, len(u.stages)}
	w.saved = append(w.saved[:0], w.plan.of(u)...)
	if _, found := w.propose(s, temperature, memory); found && !w.keepsTies(s) {
		copy(w.plan.of(u), w.saved)
	}
	for index := range w.boards {
		given := w.urn.days[(index+w.sweeps*len(w.boards))%len(w.urn.days)].Deviations
		for _, legs := range u.trains {
			donor := int32(-1)
			for _, l := range legs {
				donor = w.urn.donor(l, donor, w.random.Uint64())
				w.run(l, index).deviation = given[donor]
			}
		}
	}
	w.drive(s)
	w.settle()
}

// try re-plans the party one after another, each free of its ties to those that
// follow. The boards then judge the result exactly, by the Metropolis rule.
func (w *worker) try(temperature, memory float32) {
	late, noise, feasible := w.newLate, 0.0, true
	var weight float32
	w.saved = w.saved[:0]
	for i, s := range w.party {
		w.saved = append(w.saved, w.plan.of(s.unit)...)
		heat := temperature
		if w.loose = w.party[i+1:]; len(w.party) > 1 {
			heat *= float32(int(1) << (3 * w.below(3))) // the best plan for one may leave the next none
		}
		if feasible {
			more, found := w.propose(s, heat, memory)
			w.drive(s)
			if feasible, weight = found, w.steps[s.from].weight; len(w.party) == 1 {
				noise = more
			}
		}
	}
	change := w.settle()
	if w.limit != nil {
		later := w.limit.prices[0]*(w.newLate[0]-late[0]) + w.limit.prices[1]*(w.newLate[1]-late[1])
		change, feasible = change+later, feasible && (later < 0 || !w.mending)
	}
	for _, s := range w.party {
		feasible = feasible && w.keepsTies(s)
	}
	if feasible && change/float64(len(w.boards))-noise <= -float64(temperature*weight)*math.Log(w.chance()) {
		return
	}
	saved := w.saved
	for _, s := range w.party {
		path := w.plan.of(s.unit)
		if !slices.Equal(path, saved[:len(path)]) {
			copy(path, saved)
			w.drive(s)
		}
		saved = saved[len(path):]
	}
	w.settle()
}

// maxParty is the most units that move together.
const maxParty = 4

// gather starts a party from a unit and follows ties at random within the zone.
func (w *worker) gather(u *unit) {
	w.party = append(w.party[:0], stretch{u, 0, len(u.stages)})
	for range 2 * maxParty {
		tied := w.party[w.below(len(w.party))].tied
		index := tied[w.below(len(tied))]
		s := stretch{&w.units[index], 0, len(w.units[index].stages)}
		if _, mine := slices.BinarySearch(w.zone, index); !mine || slices.Contains(w.party, s) {
			continue
		}
		if w.party = append(w.party, s); len(w.party) == maxParty || w.below(2) == 0 {
			return
		}
	}
}

// offPeak reports whether the peak adds next to nothing to the price of a unit's energy.
func (w *worker) offPeak(u *unit) bool {
	const slight = 0.1
	for _, st := range u.stages {
		at := st.earliest - int32(w.span.From)
		if w.weight(0, at) > (1+slight)*w.periods[w.periodOf[at]].price {
			return false
		}
	}
	return true
}

// offPeakOdds are those against visiting a unit away from the peak.
const offPeakOdds = 16

// sweep re-plans each unit of the zone once, unless it is stopped.
func (w *worker) sweep(temperature, memory float32) {
	for _, index := range w.zone {
		u := &w.units[index]
		if w.stopped != nil && w.stopped() {
			return
		}
		// Away from the peak the plain search has done better than melting again would.
		if w.annealed && w.offPeak(u) {
			if w.below(offPeakOdds) == 0 {
				w.tryInPieces(u, 0)
			}
			continue
		}
		if w.urn != nil {
			w.follow(u, temperature, memory)
		} else {
			w.tryInPieces(u, temperature)
		}
		if len(u.tied) > 0 && temperature > 0 && w.below(w.jointOdds) == 0 {
			if w.gather(u); len(w.party) > 1 {
				w.try(temperature, memory)
			}
		}
	}
}

// tryInPieces moves a few stages at a time, or the whole unit. The longer a
// stretch, the likelier it is that the boards refute its prices.
func (w *worker) tryInPieces(u *unit, temperature float32) {
	const longestPiece = 4
	whole := w.chance() < w.wholeShare
	for from := 0; from < len(u.stages); {
		to := len(u.stages)
		if !whole {
			to = min(to, from+1+w.below(longestPiece))
		}
		if slices.ContainsFunc(u.stages[from:to], func(st stage) bool { return len(st.options) > 1 }) {
			w.party = append(w.party[:0], stretch{u, from, to})
			w.try(temperature, 0)
		}
		from = to
	}
}
