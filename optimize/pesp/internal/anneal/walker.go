package anneal

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"marey/optimize/pesp/internal/fold"
)

// walker is one timetable on its way down. It has its own random numbers, so it
// does not matter which thread moves it.
type walker struct {
	random  *rand.Rand
	times   []int32   // by node
	penalty []float32 // by arc; 0 for those that cannot break
	// cost is the recent mean of the weighted slack and the penalties.
	cost float64
	best record
}

// record is the best times so far: those that break fewest arcs, and then the cheapest.
type record struct {
	times  []int32
	broken int
	cost   float64
}

func (r record) compare(other record) int {
	return cmp.Or(cmp.Compare(r.broken, other.broken), cmp.Compare(r.cost, other.cost))
}

func newWalker(g *graph, seed uint64, number int) *walker {
	return &walker{random: rand.New(rand.NewPCG(seed, uint64(number))), times: make([]int32, len(g.incident)),
		penalty: make([]float32, len(g.arcs)), best: record{broken: math.MaxInt}}
}

// setPenalties prices every broken arc at a multiple of the graph's scale.
func (w *walker) setPenalties(g *graph, share float64) {
	for _, index := range g.bounded {
		w.penalty[index] = float32(share * g.scale)
	}
}

// scatter starts each line at a random time, with no slack along a tree of its arcs.
func (w *walker) scatter(g *graph) {
	placed := make([]bool, len(w.times))
	for _, node := range slices.Concat(g.lines...) {
		w.times[node], placed[node] = w.random.Int32N(g.period), true
		for _, index := range g.incident[node] {
			a := &g.arcs[index]
			if other := a.other(node); placed[other] && g.tight(a) {
				if w.times[node] = g.wrap(w.times[other] + a.lower); node == a.from {
					w.times[node] = g.wrap(w.times[other] - a.lower)
				}
				break
			}
		}
	}
}

// follow takes over another walker's state.
func (w *walker) follow(leader *walker) {
	copy(w.times, leader.times)
	copy(w.penalty, leader.penalty)
	w.cost = leader.cost
}

// maxPenalty, times the scale, leaves a float32 some digits for the weights.
const maxPenalty = 1e4

// review adapts the penalties, keeps the times if they are the best, and
// returns their cost with the penalties.
func (w *walker) review(g *graph, c climate) float64 {
	growth, decay, floor, ceiling := float32(c.growth), float32(c.decay), float32(c.floor*g.scale), float32(maxPenalty*g.scale)
	var now record
	var penalties float64
	times, period := w.times, g.period
	for i := range g.arcs {
		a := &g.arcs[i]
		slack := lift(lift(times[a.to]-times[a.from], period)-a.lower, period)
		now.cost += float64(a.weight) * float64(slack)
		if penalty := w.penalty[i]; slack > a.span {
			now.broken, penalties, w.penalty[i] = now.broken+1, penalties+float64(penalty), min(ceiling, penalty*growth)
		} else if penalty > floor {
			w.penalty[i] = penalty * decay
		}
	}
	if now.compare(w.best) < 0 {
		now.times = append(w.best.times[:0], times...)
		w.best = now
	}
	return now.cost + penalties
}

// engine is what one thread needs to move any walker.
type engine struct {
	retimer
	moves *moves
}

func newEngine(g *graph, noise []float32, portable bool) *engine {
	return &engine{retimer{graph: g, arena: fold.NewArena(g.period, portable), noise: noise}, newMoves(g)}
}

// stint sweeps a walker several times with one draw of plans.
func (e *engine) stint(ctx context.Context, w *walker, sweeps int, weather func(sweep int) climate) {
	e.times, e.penalty, e.dice = w.times, w.penalty, w.random.Uint64()
	e.moves.draw(w.random, w.times)
	var total float64
	for sweep := range sweeps {
		c := weather(sweep)
		for i := range e.moves.plans[:e.moves.used] {
			if i%16 == 0 && ctx.Err() != nil {
				return
			}
			e.retime(&e.moves.plans[i], float32(c.temperature*e.scale))
		}
		total += w.review(e.graph, c)
	}
	w.cost = (w.cost + total/float64(sweeps)) / 2
}
