package job

import (
	"marey/model"
	"marey/power"
)

// Objective is the figure of a [power.Bill] that is minimised.
type Objective uint8

// The objectives.
const (
	Energy Objective = iota
	QuarterPeak
	SecondPeak
	Cost
)

// Of picks the objective's figure.
func (o Objective) Of(bill power.Bill) float64 {
	return [...]float64{float64(bill.Energy), bill.PeakKW, bill.SecondPeakKW, bill.Cost}[o]
}

// LateLimit is the most late departures allowed, as a mean over the days.
type LateLimit struct {
	Late10, Late30 float64
	// Share is the limit over the draft's own count.
	Share float64
}

// Excess is by how many departures a day the limit is passed. A nil limit never is.
func (l *LateLimit) Excess(p model.Punctuality) float64 {
	if l == nil {
		return 0
	}
	const rounding = 1e-9
	return max(0, p.Late10-l.Late10-rounding) + max(0, p.Late30-l.Late30-rounding)
}

// Plain reports whether the job minimises the lossless energy as planned.
func (j Job) Plain() bool {
	return j.Objective == Energy && j.Scoring.Model == power.Lossless && len(j.Scoring.Days) == 0
}

// Trains groups the trains that must change alike. Without Sync each is alone.
func (j Job) Trains() (groups [][]int) {
	if j.Sync {
		return j.Study.JourneyProfiles()
	}
	for train := range j.Study.Trains {
		groups = append(groups, []int{train})
	}
	return groups
}
