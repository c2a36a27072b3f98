package anneal

import "math"

// climate is the conditions of one sweep.
type climate struct {
	temperature float64 // as a share of the graph's scale
	// A broken arc's penalty is multiplied by growth, and a kept one's by decay,
	// down to floor times the scale.
	growth, decay, floor float64
}

const (
	// quenchShare of a run cools from the cold temperature to none.
	quenchShare = 0.05
	// repairPenalty outweighs what a line can gain by breaking an arc.
	repairPenalty = 3
)

// repairing puts the bounds before the weights.
var repairing = climate{temperature: 0.05, growth: 1.3, decay: 0.98, floor: repairPenalty}

// cooling is the climate when a share of the run is done.
func cooling(local bool, done float64) climate {
	from, to := hot, cold
	if local {
		from, to = warm, warm/4
	}
	if rest := (1 - done) / quenchShare; rest < 1 {
		return quenching(to, rest)
	}
	return climate{temperature: from * math.Pow(to/from, done/(1-quenchShare)), growth: penaltyGrowth, decay: penaltyDecay, floor: penaltyFloor}
}

// quenching cools from a temperature to none, as rest falls from 1 to 0, and
// drives out the broken arcs.
func quenching(from, rest float64) climate {
	return climate{temperature: from * max(0, 1.25*rest-0.25), growth: 2, decay: 1}
}
