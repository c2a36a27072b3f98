// Package cuts is Marey's own method for robust cyclic timetabling.
//
// One simulation gives a minorant of the penalty that is a sum of convex
// functions of the difference of two shifts. Any mean of such minorants is one
// too, and minimum cuts minimise it over whole shifts, so its minimum is a proven
// bound and its minimiser a timetable. The next simulation runs at the mean of
// the minimisers, where the minorants are weakest: fictitious play between the
// two sides. Once the bound has settled, short steps from the best timetable win
// most of what that leaves.
package cuts

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"marey/optimize/cyclic/internal/shifts"
	"marey/optimize/cyclic/internal/simulate"
)

// priceTolerance is the share of the bound that the budget's price may give away.
const priceTolerance = 1e-5

// model is a mean of minorants over the classes of events that move together.
type model struct {
	shifts.Function
	class []int
	pairs map[[2]int32]int
}

// blend gives the minorant at a plan a share of the model.
func (m *model) blend(task *shifts.Task, plan simulate.Plan, share float64) {
	m.Constant *= 1 - share
	for _, p := range m.Pairs {
		for j := range p.Values {
			p.Values[j] *= 1 - share
		}
	}
	grid := simulate.Grid{Step: task.Step, Reach: task.Space.Reach}
	values := make([]float64, grid.Differences())
	constant := task.Simulator.Minorant(task.Sample, plan, grid, func(departure, arrival int, masses []float64) {
		value, slope := 0.0, 0.0
		for j, mass := range masses {
			value += slope
			values[j], slope = value, slope+share*mass
		}
		a, b := m.class[departure], m.class[arrival]
		if a == b || value == 0 {
			m.Constant += values[len(values)/2]
			return
		}
		if a > b {
			a, b = b, a
			slices.Reverse(values)
		}
		index, known := m.pairs[[2]int32{int32(a), int32(b)}]
		if !known {
			index = len(m.Pairs)
			m.pairs[[2]int32{int32(a), int32(b)}] = index
			m.Pairs = append(m.Pairs, shifts.Pair{A: a, B: b, Values: make([]float64, len(values))})
		}
		for j, value := range values {
			m.Pairs[index].Values[j] += value
		}
	})
	m.Constant += share * constant
}

// Run improves the task's shift and bound until they meet or the task ends.
func Run(ctx context.Context, task *shifts.Task) {
	space, class := task.Space.Contract()
	if slices.Equal(space.Low, space.High) { // nothing can move
		task.Bound = task.Penalty
		return
	}
	mean := &model{class: class, pairs: map[[2]int32]int{}}
	minimiser := shifts.Minimiser{Space: space, Tolerance: priceTolerance}
	near := &polisher{task: task, class: class, minimiser: shifts.Minimiser{Space: space, Tolerance: priceTolerance},
		random: rand.New(rand.NewPCG(task.Sample.Seed, 1)), pull: 0.01 * task.Penalty / float64(len(space.Use))}
	plan := make(simulate.Plan, len(class))
	var last []int
	for round := 0; task.Beats(task.Bound) && task.Continue(); round++ {
		share := 2 / float64(round+2)
		mean.blend(task, plan, share)
		minimum, _ := minimiser.Minimise(ctx, &mean.Function, space.Box) // the shift by nothing is feasible
		task.Bound = max(task.Bound, minimum.Bound)
		for e, c := range class {
			plan[e] += share * (task.Step*minimum.Mixed[c] - plan[e])
		}
		if !slices.Equal(minimum.X, last) {
			task.Try(expand(minimum.X, class))
		}
		last = minimum.X
		for range min(round/roundsPerStep, mostSteps) {
			if ctx.Err() == nil {
				near.step(ctx)
			}
		}
	}
}

// expand gives each event its class's shift.
func expand(x, class []int) []int {
	events := make([]int, len(class))
	for e, c := range class {
		events[e] = x[c]
	}
	return events
}

// A round takes one short step more for every roundsPerStep before it.
const roundsPerStep, mostSteps = 8, 8

// polisher minimises the minorant at the best shift plus a pull back to that
// shift. The minorant is exact there and too hopeful further away, so the pull
// grows after a step that fails and shrinks when nothing moves. It is drawn anew
// for each class, so that the steps differ.
type polisher struct {
	task      *shifts.Task
	class     []int
	minimiser shifts.Minimiser
	random    *rand.Rand
	pull      float64

	local   *model
	centre  []int
	penalty float64 // at the centre
}

func (p *polisher) step(ctx context.Context) {
	const growth = 1.2
	space := p.minimiser.Space
	if p.local == nil {
		p.local, p.centre = &model{class: p.class, pairs: map[[2]int32]int{}}, make([]int, len(space.Use))
	}
	if p.penalty != p.task.Penalty {
		p.penalty = p.task.Penalty
		p.local.blend(p.task, p.task.Plan(p.task.Best), 1)
		for e, c := range p.class {
			p.centre[c] = p.task.Best[e]
		}
	}
	pulls := make([]float64, len(p.centre))
	for c := range pulls {
		pulls[c] = p.pull * p.random.ExpFloat64()
	}
	p.local.Single = func(c, steps int) float64 { return pulls[c] * math.Abs(float64(steps-p.centre[c])) }
	p.minimiser.StartFrom(p.centre)
	minimum, _ := p.minimiser.Minimise(ctx, &p.local.Function, space.Box)
	if slices.Equal(minimum.X, p.centre) {
		p.pull /= growth
	} else if p.task.Try(expand(minimum.X, p.class)) >= p.penalty {
		p.pull *= growth
	}
}
