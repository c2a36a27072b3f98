// Package prove decides whether a network has a timetable, by a complete search
// with a limit on its work. If it has none, it says which activities conflict.
package prove

import (
	"context"
	"maps"
	"slices"

	"marey/model/periodic"
)

// Verdict holds a timetable, or a conflict, or neither if the work ran out.
type Verdict struct {
	Timetable periodic.Timetable
	// No timetable keeps all these activities and the pins on these events.
	// Unless the work ran out, none of them can be left out.
	Activities, Pins []int
}

// Infeasible reports whether the verdict holds a conflict.
func (v Verdict) Infeasible() bool { return len(v.Activities) > 0 }

// demand is an activity, or a pin as an activity from an added event at time 0.
type demand struct {
	from, to     int // events
	lower, width int32
	activity     int // −1 for a pin
}

// Decide looks first at the suspects, which are activities that another search
// could not keep. A unit of work is about one narrowing of an event's times.
func Decide(ctx context.Context, n *periodic.Network, pins periodic.Pins, suspects []int, work int) Verdict {
	origin := len(n.Events)
	var demands []demand
	suspected := map[int]bool{}
	for _, i := range suspects {
		suspected[i] = true
	}
	for _, first := range []bool{true, false} {
		for i, a := range n.Activities {
			if suspected[i] == first && a.Upper-a.Lower < n.Period-1 {
				demands = append(demands, demand{a.From, a.To, int32(n.Wrap(a.Lower)), int32(a.Upper - a.Lower), i})
			}
		}
	}
	for _, event := range slices.Sorted(maps.Keys(pins)) {
		demands = append(demands, demand{origin, event, int32(pins[event]), 0, -1})
	}
	s := newSearch(ctx, int32(n.Period), demands, work)
	s.suspect(len(suspects))
	core, decided := s.run()
	var verdict Verdict
	if decided && core == nil {
		verdict.Timetable = make(periodic.Timetable, len(n.Events))
		for event := range verdict.Timetable {
			verdict.Timetable[event] = n.Wrap(periodic.Time(s.timeOf(event) - s.timeOf(origin)))
		}
	}
	for _, d := range shrink(ctx, int32(n.Period), core, work) {
		if d.activity < 0 {
			verdict.Pins = append(verdict.Pins, d.to)
		} else {
			verdict.Activities = append(verdict.Activities, d.activity)
		}
	}
	slices.Sort(verdict.Activities)
	slices.Sort(verdict.Pins)
	return verdict
}

// shrink leaves out the demands that a conflict can do without, first many at a
// time and then one by one.
func shrink(ctx context.Context, period int32, core []demand, work int) []demand {
	total := 20 * work
	for batch := len(core) / 2; batch > 0; batch /= 2 {
		for at := 0; at < len(core) && total > 0 && ctx.Err() == nil; {
			rest := slices.Concat(core[:at], core[min(at+batch, len(core)):])
			s := newSearch(ctx, period, rest, work)
			if smaller, _ := s.run(); smaller != nil {
				core = rest
			} else {
				at += batch
			}
			total -= work - s.work
		}
	}
	return core
}
