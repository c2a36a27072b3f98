// Package feasible finds a timetable that keeps the rules and the pins, or the
// rules and pins that cannot be kept together.
package feasible

import (
	"context"
	"maps"
	"slices"

	"marey/model"
)

// Outcome is either a timetable with the options worth searching, or a conflict.
type Outcome struct {
	Timetable model.Timetable // nil if there is none
	// Allowed lists, for each leg, the options that no single rule excludes
	// once the pins and all other exclusions are known, ascending.
	Allowed [][]model.Choice

	Rules, Pins []int // the conflict; Pins are legs
}

// Repair returns the wish itself if it keeps the rules and pins, and else a
// timetable near it. The error is the context's.
func Repair(ctx context.Context, s *model.Study, pins model.Pins, wish model.Timetable) (Outcome, error) {
	sv := newSolver(s, upTo(len(s.Legs)), upTo(len(s.Rules)))
	if !sv.start(pins) {
		return conflict(ctx, sv, pins, wish), nil
	}
	out := Outcome{Timetable: slices.Clone(wish), Allowed: make([][]model.Choice, len(s.Legs))}
	for _, v := range sv.legs {
		out.Allowed[v.leg] = slices.Clone(v.choices[:v.alive])
		slices.Sort(out.Allowed[v.leg])
	}
	for leg, choice := range pins {
		out.Timetable[leg] = choice
	}
	if len(s.Check(out.Timetable)) == 0 {
		return out, nil
	}
	found, err := sv.search(ctx, wish)
	if err != nil {
		return Outcome{}, err
	}
	if !found {
		return conflict(ctx, sv, pins, wish), nil
	}
	for _, v := range sv.legs {
		out.Timetable[v.leg] = v.choices[0]
	}
	return out, nil
}

func upTo(n int) []int {
	all := make([]int, n)
	for i := range all {
		all[i] = i
	}
	return all
}

// conflict shrinks what a failed search blamed until every part is needed, or
// until the context ends.
func conflict(ctx context.Context, failed *solver, pins model.Pins, wish model.Timetable) Outcome {
	s := failed.study
	rules, pinned := failed.blamedRules, failed.blamedPins
	// without tries the conflict less one part, and adopts what then fails.
	without := func(part map[int]bool, key int) {
		delete(part, key)
		legs, held := map[int]bool{}, model.Pins{}
		for rule := range rules {
			legs[s.Rules[rule].First], legs[s.Rules[rule].Second] = true, true
		}
		for leg := range pinned {
			held[leg] = pins[leg]
		}
		sv := newSolver(s, slices.Sorted(maps.Keys(legs)), slices.Sorted(maps.Keys(rules)))
		if sv.start(held) {
			if found, err := sv.search(ctx, wish); found || err != nil {
				part[key] = true
				return
			}
		}
		rules, pinned = sv.blamedRules, sv.blamedPins
	}
	for _, leg := range slices.Sorted(maps.Keys(pinned)) {
		if pinned[leg] && ctx.Err() == nil {
			without(pinned, leg)
		}
	}
	for _, rule := range slices.Sorted(maps.Keys(rules)) {
		if rules[rule] && ctx.Err() == nil {
			without(rules, rule)
		}
	}
	return Outcome{Rules: slices.Sorted(maps.Keys(rules)), Pins: slices.Sorted(maps.Keys(pinned))}
}
