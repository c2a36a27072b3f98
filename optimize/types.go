package optimize

import (
	"strings"
	"time"

	"marey/model"
	"marey/power"
)

// Problem says what to optimise.
type Problem struct {
	Study *model.Study
	// Start is the timetable to improve, and nil for the draft. If it breaks
	// rules or pins, it is repaired first.
	Start model.Timetable
	// Pins are held. The study's own count only if they are given here.
	Pins model.Pins
	// Window, unless it is zero, holds every leg that departs outside it in Start.
	Window model.Span
	// Scoring says what is minimised.
	Scoring power.Settings
}

// DefaultTimeLimit applies where Settings give neither a time nor sweeps.
const DefaultTimeLimit = 10 * time.Second

// Settings say how to optimise. The zero value works.
type Settings struct {
	// Method names the method; empty means "search".
	Method string
	// Advanced is read only by the published methods.
	Advanced MethodSettings
	// TimeLimit ends the run.
	TimeLimit time.Duration
	// Sweeps ends the run after each train was re-planned that often. The same
	// Seed, Sweeps and Threads give the same timetable, unless TimeLimit comes first.
	Sweeps int
	Seed   uint64
	// Threads is 0 for all cores.
	Threads int
	// Bound also proves a lower bound, in at most a quarter of the time limit.
	Bound bool
	// Portable avoids vector instructions. It changes the speed and nothing else.
	Portable bool
	// Progress, if set, is called at most 20 times a second, on one goroutine
	// at a time. It holds up the run until it returns.
	Progress func(Progress)
}

// Progress is the state of a run.
type Progress struct {
	Elapsed    time.Duration
	Done       float64 // from 0 to 1
	Best       model.KWh
	LowerBound model.KWh // 0 until one is proven
}

// StopReason says why a run ended.
type StopReason string

// The reasons.
const (
	TimeLimit   StopReason = "time_limit"
	SweepLimit  StopReason = "sweeps"
	Interrupted StopReason = "interrupted"
	Optimal     StopReason = "optimal"
)

// Result is a timetable that keeps all rules and pins. It is no worse than a
// start that kept them too.
type Result struct {
	Timetable model.Timetable
	Score     power.Score
	// LowerBound holds for every timetable that keeps the rules and pins, if
	// Bounded is set.
	LowerBound model.KWh
	Bounded    bool
	// Repaired is set if the start broke rules or pins.
	Repaired bool
	Sweeps   int
	Elapsed  time.Duration
	Stop     StopReason
}

// InfeasibleError names rules and pins that no timetable can keep together.
type InfeasibleError struct {
	Rules []int // indices in the study
	Pins  []int // legs, pinned or outside the window
	study *model.Study
}

func (e *InfeasibleError) Error() string {
	var text strings.Builder
	text.WriteString("no timetable within the offered options keeps all of these:")
	for _, rule := range e.Rules {
		text.WriteString("\n  " + e.study.RuleName(rule))
	}
	for _, leg := range e.Pins {
		text.WriteString("\n  the pin on " + e.study.LegName(leg))
	}
	return text.String()
}
