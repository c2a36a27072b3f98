// Package cooling is the schedule of temperatures of the searches on studies.
// Temperatures are shares of the spread of the options' costs.
package cooling

import (
	"math"
	"time"
)

// The temperatures between which a run cools.
const Hot, Cold = 0.45, 0.03

const (
	bend     = 1.4 // above 1, more of the run is spent cold
	scramble = 10  // the temperature that makes a fresh start
	minCycle = 20  // the fewest sweeps in a cooling that the limit does not cut short
)

// CycleFor is the number of sweeps beyond which a cooling gains little, if one
// sweep prices so many groups of options.
func CycleFor(work int) int { return max(work*work/4, minCycle) }

// Schedule cools once over a run, or starts afresh after every Cycle sweeps.
type Schedule struct {
	Heat   float64 // at which the first cooling begins; later ones begin Hot
	Quench float64 // the share of a cooling that goes from Cold to none
	Cycle  float64 // may be infinite

	cycleBegan int     // the sweeps before this cooling
	cycleDone  float64 // and their share of the run
}

// Next is the temperature of the coming sweeps, which follow those made and
// bring the run to the share done.
func (s *Schedule) Next(made, coming int, done float64) float64 {
	if float64(made-s.cycleBegan) >= s.Cycle && done < 1 {
		s.cycleBegan, s.cycleDone, s.Heat = made, done, Hot
		return scramble
	}
	done = max(float64(made+coming-s.cycleBegan)/s.Cycle, (done-s.cycleDone)/(1-s.cycleDone))
	low := min(Cold, s.Heat)
	if rest := (1 - done) / s.Quench; rest < 1 {
		return low * max(0, 2*rest-1)
	}
	return low + (s.Heat-low)*math.Pow(1-done/(1-s.Quench), bend)
}

// Spent is the share that has passed of the time up to a deadline, and 0 if there is none.
func Spent(began, deadline time.Time) float64 {
	if deadline.IsZero() {
		return 0
	}
	return float64(time.Since(began)) / float64(max(deadline.Sub(began), 1))
}
