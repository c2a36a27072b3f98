package chain

import (
	"math"

	"marey/model"
)

// State is a timetable in a layout's terms. Goroutines may change different
// chains at once, as long as none is tied to a chain that another changes.
type State struct {
	layout *Layout
	Slots  []Slot  // by step
	times  []int32 // by step, its departure and then its arrival
}

// loose is the time of an event that binds nobody.
const loose = math.MinInt32

// NewState takes a timetable of allowed options.
func (l *Layout) NewState(t model.Timetable) *State {
	s := &State{layout: l, Slots: make([]Slot, len(l.Steps)), times: make([]int32, 2*len(l.Steps))}
	for i, step := range l.Steps {
		s.Slots[i] = step.Shape.SlotOf(t[step.Leg])
	}
	for i := range l.Chains {
		s.Set(&l.Chains[i], s.Path(&l.Chains[i]))
	}
	return s
}

// Path is the chain's present plan. The next Set overwrites it.
func (s *State) Path(c *Chain) []Slot { return s.Slots[c.First:c.End] }

// Set gives a chain a plan.
func (s *State) Set(c *Chain, path []Slot) {
	steps, times := s.layout.StepsOf(c), s.times[2*c.First:2*c.End]
	copy(s.Path(c), path)
	for i, slot := range path {
		group := &steps[i].Shape.Groups[slot.Group()]
		departure := int32(steps[i].Earliest) + group.Shift[slot.Lane()]
		times[2*i], times[2*i+1] = departure, departure+group.Running
	}
}

// Loosen lets other chains ignore their ties to this one, until its next Set.
func (s *State) Loosen(c *Chain) {
	for i := 2 * c.First; i < 2*c.End; i++ {
		s.times[i] = loose
	}
}

// Timetable translates slots, one for each step.
func (l *Layout) Timetable(slots []Slot) model.Timetable {
	t := make(model.Timetable, len(l.Steps))
	for i, step := range l.Steps {
		t[step.Leg] = step.Shape.Choices[slots[i]]
	}
	return t
}
