package model

import "fmt"

// Day is an operating day: how each leg's dwell and run deviated from plan.
type Day struct {
	ID         int
	Deviations []Deviation // by leg
}

// Deviation is what a day adds to the dwell before a leg and to its running time.
type Deviation struct{ Dwell, Running Seconds }

// Recovery is how a late train makes up time.
type Recovery uint8

// The recovery rules.
const (
	NoRecovery    Recovery = iota // a delay is carried to the end of the line
	DwellRecovery                 // dwells shrink to their minimum
	FullRecovery                  // dwells and running times shrink to their minimum
)

var recoveryNames = [...]string{"none", "dwell", "full"}

func (r Recovery) String() string { return recoveryNames[r] }

// MarshalText gives "none", "dwell" or "full".
func (r Recovery) MarshalText() ([]byte, error) { return []byte(r.String()), nil }

// UnmarshalText reads what MarshalText writes.
func (r *Recovery) UnmarshalText(text []byte) error {
	for i, name := range recoveryNames {
		if name == string(text) {
			*r = Recovery(i)
			return nil
		}
	}
	return fmt.Errorf("unknown recovery %q: choose none, dwell or full", text)
}

// Play drives timetable t through an operating day and returns each leg's
// actual run. Delays pass along a train's legs but not from train to train.
func (s *Study) Play(t Timetable, day Day, recovery Recovery) []Run {
	runs := make([]Run, len(s.Legs))
	for _, train := range s.Trains {
		var arrived, delay Seconds
		for i, leg := range train.Legs {
			plan, track := s.Option(t, leg), s.Legs[leg].Track
			ready := plan.Departure + delay
			if i > 0 && recovery != NoRecovery {
				ready = max(plan.Departure, arrived+s.DwellBefore(leg))
			}
			running := plan.Running + day.Deviations[leg].Running
			if recovery == FullRecovery {
				running -= ready - plan.Departure
			}
			running = max(running, s.Tracks[track].MinRunning)

			run := Run{ready + day.Deviations[leg].Dwell, &s.Profiles[plan.Profile]}
			if running != plan.Running {
				run.Profile = s.ProfileFor(track, running)
			}
			runs[leg] = run
			arrived = run.Arrival()
			delay = arrived - plan.Arrival()
		}
	}
	return runs
}

// Punctuality counts late departures, on one day or as a mean over several.
type Punctuality struct {
	Late10, Late20, Late30 float64 // at least that many seconds late
	LateByMinute           float64 // in a later clock minute than planned
}

// Punctuality counts the actual runs that leave later than t plans.
func (s *Study) Punctuality(t Timetable, actual []Run) Punctuality {
	var p Punctuality
	for leg, run := range actual {
		planned := s.Option(t, leg).Departure
		delay := run.Departure - planned
		if delay >= 10 {
			p.Late10++
		}
		if delay >= 20 {
			p.Late20++
		}
		if delay >= 30 {
			p.Late30++
		}
		if run.Departure.Floor(Minute) > planned {
			p.LateByMinute++
		}
	}
	return p
}
