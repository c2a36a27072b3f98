package mip

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"marey/model/periodic"
	"marey/optimize/internal/highs"
)

// Cycle is the model (PESP-cb), with a duration for each activity and a count
// of periods for each cycle that an activity closes in a spanning forest. A pin
// is an activity from an added event at time 0.
func Cycle(n *periodic.Network, pins periodic.Pins, start periodic.Timetable) (*Programme, error) {
	b := newBuilder(n, pins, start)
	origin := len(n.Events)
	b.start = append(slices.Clone(b.start), 0)
	for _, event := range slices.Sorted(maps.Keys(b.pins)) {
		b.activities = append(b.activities, periodic.Activity{From: origin, To: event, Lower: b.pins[event], Upper: b.pins[event]})
	}
	durations := make([]periodic.Time, len(b.activities))
	for i, a := range b.activities {
		durations[i], _ = b.duration(a)
		b.integer(a.Weight, a.Lower, a.Upper, durations[i])
	}
	f := newForest(origin, b.activities)
	for _, closing := range f.closing {
		cycle := f.cycle(closing)
		var least, most, atStart float64
		for _, t := range cycle {
			lower, upper := t.Coef*float64(b.activities[t.Col].Lower), t.Coef*float64(b.activities[t.Col].Upper)
			least, most, atStart = least+min(lower, upper), most+max(lower, upper), atStart+t.Coef*float64(durations[t.Col])
		}
		fewest := periodic.Time(math.Ceil(least / b.period))
		// Where no multiple of the period fits, the row itself is infeasible.
		q := b.integer(0, fewest, max(fewest, periodic.Time(math.Floor(most/b.period))), periodic.Time(atStart/b.period))
		b.AddRow(0, 0, append(cycle, term(q, -b.period))...)
		if err := b.Size().Check(); err != nil {
			return nil, err
		}
	}
	b.Timetable = func(values []float64) periodic.Timetable {
		t := make(periodic.Timetable, origin+1)
		for _, event := range f.order {
			if f.depth[event] > 0 {
				above, up := f.above(event)
				t[event] = n.Wrap(t[above] - periodic.Time(up.Coef*math.Round(values[up.Col])))
			}
		}
		return t[:origin]
	}
	return b.Programme, nil
}

// forest spans the events with the narrowest activities, which keeps the range
// of each cycle's count small.
type forest struct {
	activities []periodic.Activity
	closing    []int // the activities outside it
	order      []int // events, each after the one above it
	via, depth []int // by event
}

// newForest makes the origin, which is the last event, a root.
func newForest(origin int, activities []periodic.Activity) *forest {
	f := &forest{activities: activities, via: make([]int, origin+1), depth: slices.Repeat([]int{-1}, origin+1)}
	leader, byWidth := counting(origin+1), counting(len(activities))
	find := func(event int) int {
		for ; leader[event] != event; event = leader[event] {
			leader[event] = leader[leader[event]]
		}
		return event
	}
	slices.SortStableFunc(byWidth, func(i, j int) int {
		a, b := &activities[i], &activities[j]
		return cmp.Or(cmp.Compare(a.Upper-a.Lower, b.Upper-b.Lower), cmp.Compare(b.Weight, a.Weight))
	})
	branches := make([][]int, origin+1)
	for _, i := range byWidth {
		a := &activities[i]
		if from, to := find(a.From), find(a.To); from == to {
			f.closing = append(f.closing, i)
		} else {
			leader[from], branches[a.From], branches[a.To] = to, append(branches[a.From], i), append(branches[a.To], i)
		}
	}
	for root, next := origin, 0; root >= 0; root-- {
		if f.depth[root] < 0 {
			f.depth[root], f.order = 0, append(f.order, root)
		}
		for ; next < len(f.order); next++ {
			event := f.order[next]
			for _, i := range branches[event] {
				if below := activities[i].From + activities[i].To - event; f.depth[below] < 0 {
					f.depth[below], f.via[below], f.order = f.depth[event]+1, i, append(f.order, below)
				}
			}
		}
	}
	return f
}

func counting(n int) []int {
	numbers := make([]int, n)
	for i := range numbers {
		numbers[i] = i
	}
	return numbers
}

// above returns the next event towards the root, and the activity that leads
// there with the sign of its direction.
func (f *forest) above(event int) (int, highs.Term) {
	i := f.via[event]
	if a := &f.activities[i]; a.From == event {
		return a.To, term(i, 1)
	}
	return f.activities[i].From, term(i, -1)
}

// cycle is a row of the network matrix: the activity, and the way back through the forest.
func (f *forest) cycle(activity int) []highs.Term {
	cycle := []highs.Term{term(activity, 1)}
	for from, to := f.activities[activity].From, f.activities[activity].To; from != to; {
		var step highs.Term
		if f.depth[to] >= f.depth[from] {
			to, step = f.above(to)
		} else {
			from, step = f.above(from)
			step.Coef = -step.Coef
		}
		cycle = append(cycle, step)
	}
	return cycle
}
