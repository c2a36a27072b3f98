package model

import (
	"fmt"
	"math"
)

// RuleKind says which times a rule relates.
type RuleKind uint8

// The kinds of rule. With d for a departure and a for an arrival, of the first
// leg (1) and the second (2), they demand:
const (
	Headway             RuleKind = iota // d1 + Min ≤ d2 and a1 + Min ≤ a2
	SingleTrack                         // a1 ≤ d2
	Dwell                               // a1 + Min ≤ d2
	Turnaround                          // a1 + Min ≤ d2
	ArrivalConnection                   // Min ≤ d2 − a1 ≤ Max
	DepartureConnection                 // Min ≤ d2 − d1 ≤ Max
)

func (k RuleKind) String() string {
	return [...]string{"headway", "single track", "dwell", "turnaround", "connection", "connection"}[k]
}

// Rule is an operating constraint between two legs.
type Rule struct {
	Kind          RuleKind
	First, Second int // legs
	Min, Max      Seconds
}

// Event is a leg's departure or its arrival.
type Event struct {
	Leg     int
	Arrival bool
}

// At is when the event takes place if its leg runs as o.
func (e Event) At(o Option) Seconds {
	if e.Arrival {
		return o.Arrival()
	}
	return o.Departure
}

// Gap demands that Later comes at least Min after Earlier. Min may be negative.
type Gap struct {
	Earlier, Later Event
	Min            Seconds
}

// Gaps states the rule as one or two differences of times. Everything that
// checks or optimises takes the rules' meaning from here.
func (r Rule) Gaps() (gaps [2]Gap, n int) {
	d1, a1 := Event{r.First, false}, Event{r.First, true}
	d2, a2 := Event{r.Second, false}, Event{r.Second, true}
	switch r.Kind {
	case Headway:
		return [2]Gap{{d1, d2, r.Min}, {a1, a2, r.Min}}, 2
	case SingleTrack:
		return [2]Gap{{a1, d2, 0}}, 1
	case ArrivalConnection:
		return [2]Gap{{a1, d2, r.Min}, {d2, a1, -r.Max}}, 2
	case DepartureConnection:
		return [2]Gap{{d1, d2, r.Min}, {d2, d1, -r.Max}}, 2
	default:
		return [2]Gap{{a1, d2, r.Min}}, 1
	}
}

// Slack is the time that t has to spare on the rule, negative if it breaks it.
func (s *Study) Slack(t Timetable, rule int) Seconds {
	gaps, n := s.Rules[rule].Gaps()
	slack := Seconds(math.MaxInt32)
	for _, g := range gaps[:n] {
		slack = min(slack, g.Later.At(s.Option(t, g.Later.Leg))-g.Earlier.At(s.Option(t, g.Earlier.Leg))-g.Min)
	}
	return slack
}

// Violation is a broken rule.
type Violation struct {
	Rule int
	By   Seconds
}

// Check lists the rules that t breaks.
func (s *Study) Check(t Timetable) []Violation {
	var broken []Violation
	for rule := range s.Rules {
		if slack := s.Slack(t, rule); slack < 0 {
			broken = append(broken, Violation{rule, -slack})
		}
	}
	return broken
}

// RuleName states a rule for a planner.
func (s *Study) RuleName(rule int) string {
	r := s.Rules[rule]
	demand := fmt.Sprintf("%s of at least %d s", r.Kind, r.Min)
	switch r.Kind {
	case SingleTrack:
		demand = r.Kind.String()
	case ArrivalConnection:
		demand = fmt.Sprintf("connection of %d to %d s after arrival", r.Min, r.Max)
	case DepartureConnection:
		demand = fmt.Sprintf("connection of %d to %d s after departure", r.Min, r.Max)
	}
	return fmt.Sprintf("%s between %s and %s", demand, s.LegName(r.First), s.LegName(r.Second))
}
