// Package job is what every method of optimisation takes and gives back.
package job

import (
	"time"

	"marey/model"
	"marey/power"
)

// Job is a checked problem with a feasible start.
type Job struct {
	// Study has the problem's rules and, after them, any caps on journey times.
	// A cap on a train of one leg names that leg twice; Allowed already keeps it.
	Study *model.Study
	Start model.Timetable // keeps the rules and the pins
	// Allowed lists each leg's options that may be chosen, ascending. A pinned
	// leg has one.
	Allowed [][]model.Choice

	Scoring   power.Settings // how a timetable is scored
	Objective Objective      // what of the score is minimised
	Late      *LateLimit     // nil for none
	// Resample lets the search train on days drawn from Scoring.Days.
	Resample bool
	// Sync demands a synchronised timetable, as model.Study.JourneyProfiles
	// defines it. Start is one.
	Sync bool

	Deadline time.Time // zero for none
	Sweeps   int       // 0 for no limit
	Seed     uint64
	Threads  int // at least 1
	Portable bool

	// Report may be called often, but from one goroutine at a time.
	Report func(Progress)
}

// Progress is the state of a run.
type Progress struct {
	Done  float64   // from 0 to 1
	Best  model.KWh // by the method's own reckoning
	Value float64   // of an objective other than energy, likewise
	Bound model.KWh // proven for the job's scoring; 0 for none
}

// Outcome is the best that a method found.
type Outcome struct {
	Timetable model.Timetable
	Sweeps    int
	Bound     model.KWh // proven for the job's scoring; 0 for none
	Optimal   bool
	// Converged is set if the method reached its own end.
	Converged bool
	// ModelBound holds only for the method's bucketed model of the grid; 0 for none.
	ModelBound model.KWh
}
