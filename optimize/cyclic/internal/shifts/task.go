package shifts

import "marey/optimize/cyclic/internal/simulate"

// Task is the sampled problem, and the state of a method's run on it.
type Task struct {
	Space     *Space
	Step      float64
	Arrival   []bool // for each event
	Simulator *simulate.Simulator
	Sample    simulate.Sample
	// Continue is called after each round, and says whether another may follow.
	Continue func() bool

	// Best is a shift for each event and Penalty is its. No shift in the space has a
	// penalty below Bound.
	Best           []int
	Penalty, Bound float64
}

// Plan converts steps to the network's unit.
func (t *Task) Plan(x []int) simulate.Plan {
	plan := make(simulate.Plan, len(x))
	for e, steps := range x {
		plan[e] = t.Step * float64(steps)
	}
	return plan
}

// Try simulates a shift within the space, keeps it if it is the best so far, and
// returns its penalty.
func (t *Task) Try(x []int) float64 {
	penalty := t.Simulator.Penalty(t.Sample, t.Plan(x))
	if t.Best == nil || penalty < t.Penalty {
		t.Best, t.Penalty = x, penalty
	}
	return penalty
}

// optimalGap is the share of the penalty below which a gap is rounding.
const optimalGap = 1e-7

// Beats reports whether a bound leaves room for a better shift.
func (t *Task) Beats(bound float64) bool { return bound < t.Penalty*(1-optimalGap) }
