package intake

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"marey/model"
)

// Section is the line between two neighbouring stations, the lower index first.
type Section struct{ A, B int }

func sectionOf(leg *model.Leg) Section { return Section{min(leg.From, leg.To), max(leg.From, leg.To)} }

// Name names the section for a planner.
func (sec Section) Name(s *model.Study) string {
	return s.Stations[sec.A].Name + " – " + s.Stations[sec.B].Name
}

// Sections lists the sections that trains use in both directions, in the order
// in which the legs reach them, and says which have single-track rules.
func Sections(s *model.Study) (sections []Section, single map[Section]bool) {
	used, listed := map[[2]int]bool{}, map[Section]bool{}
	for _, leg := range s.Legs {
		used[[2]int{leg.From, leg.To}] = true
	}
	for i := range s.Legs {
		if leg := &s.Legs[i]; leg.From != leg.To && used[[2]int{leg.To, leg.From}] && !listed[sectionOf(leg)] {
			sections, listed[sectionOf(leg)] = append(sections, sectionOf(leg)), true
		}
	}
	single = map[Section]bool{}
	for _, rule := range s.Rules {
		if rule.Kind == model.SingleTrack {
			single[sectionOf(&s.Legs[rule.First])] = true
		}
	}
	return sections, single
}

// FindSection finds a section by "A:B", where each is a station's name or code,
// or its id in a study that has no codes.
func FindSection(s *model.Study, text string) (Section, error) {
	is := func(station int, name string) bool {
		st := s.Stations[station]
		return slices.ContainsFunc(append(strings.Split(cmp.Or(st.Codes, strconv.Itoa(st.ID)), "|"), st.Name), func(alias string) bool {
			return strings.EqualFold(alias, strings.TrimSpace(name))
		})
	}
	sections, _ := Sections(s)
	var found []Section
	for _, sec := range sections {
		for at, c := range text { // a name may itself hold a colon
			if a, b := text[:at], text[min(at+1, len(text)):]; c == ':' && (is(sec.A, a) && is(sec.B, b) || is(sec.A, b) && is(sec.B, a)) {
				found = append(found, sec)
			}
		}
	}
	switch len(found) {
	case 0:
		return Section{}, fmt.Errorf("%q does not name two neighbouring stations, as FROM:TO, between which trains run both ways", text)
	case 1:
		return found[0], nil
	}
	return Section{}, fmt.Errorf("%q fits %d sections; use the stations' codes from stations.csv", text, len(found))
}

// SetSingleTrack marks a section of a copy of a study as single track, or takes
// the mark away. Opposing trains then keep the order of the draft. Where they
// meet in the draft they get no rule, so that it stays valid, and the returned
// note, which the study also keeps, lists them.
func SetSingleTrack(draft *model.Study, sec Section, single bool) (meetings model.Note) {
	meetings = model.Note{Kind: model.Oddity, Topic: singleTrackTopic,
		Text: "Trains meet in the draft on the single track " + sec.Name(draft) + "; no rule holds between those"}
	draft.Notes = slices.DeleteFunc(slices.Clone(draft.Notes), func(n model.Note) bool { return n.Text == meetings.Text })
	draft.Rules = slices.DeleteFunc(slices.Clone(draft.Rules), func(r model.Rule) bool {
		return r.Kind == model.SingleTrack && sectionOf(&draft.Legs[r.First]) == sec
	})
	var legs []int
	for i := range draft.Legs {
		if single && sectionOf(&draft.Legs[i]) == sec {
			legs = append(legs, i)
		}
	}
	slices.SortStableFunc(legs, func(a, b int) int { return cmp.Compare(draft.DraftOption(a).Departure, draft.DraftOption(b).Departure) })
	for i, leg := range legs {
		// Each leg waits for the last opposing one that has cleared the section.
		for _, before := range slices.Backward(legs[:i]) {
			if draft.Legs[before].From == draft.Legs[leg].From {
				continue
			}
			if draft.DraftOption(before).Arrival() <= draft.DraftOption(leg).Departure {
				draft.Rules = append(draft.Rules, model.Rule{Kind: model.SingleTrack, First: before, Second: leg})
				break
			}
			meetings.Add("%s and %s at %s", draft.Trains[draft.Legs[before].Train].Name, draft.Trains[draft.Legs[leg].Train].Name, draft.DraftOption(leg).Departure.Clock())
		}
	}
	draft.Notes = append(draft.Notes, model.Found(meetings)...)
	return meetings
}

// RuleKindNames name the kinds of rule, each differently, by [model.RuleKind].
var RuleKindNames = []string{"headway", "single track", "dwell", "turnaround", "connection", "departure connection"}

// HasMax reports whether rules of a kind have an upper limit.
func HasMax(kind model.RuleKind) bool {
	return kind == model.ArrivalConnection || kind == model.DepartureConnection
}

// NewRule checks a rule between two legs, which are given by their ids.
func NewRule(s *model.Study, kind model.RuleKind, firstID, secondID int, least, most model.Seconds) (model.Rule, error) {
	rule := model.Rule{Kind: kind}
	for id, leg := range map[*int]*int{&firstID: &rule.First, &secondID: &rule.Second} {
		var known bool
		if *leg, known = s.LegByID(*id); !known {
			return rule, fmt.Errorf("the study has no leg %d", *id)
		}
	}
	if rule.First == rule.Second {
		return rule, errors.New("a rule needs two different legs")
	}
	return WithTimes(rule, least, most)
}

// WithTimes gives a rule those of the two times that its kind has.
func WithTimes(rule model.Rule, least, most model.Seconds) (model.Rule, error) {
	if rule.Kind != model.SingleTrack {
		rule.Min = least
	}
	if HasMax(rule.Kind) {
		rule.Max = most
	}
	switch {
	case max(rule.Min, -rule.Min, rule.Max, -rule.Max) > model.MaxTime:
		return rule, fmt.Errorf("a rule's times must lie within %d s", model.MaxTime)
	case HasMax(rule.Kind) && rule.Min > rule.Max:
		return rule, fmt.Errorf("the connection's minimum of %d s is above its maximum of %d s", rule.Min, rule.Max)
	case !HasMax(rule.Kind) && rule.Min < 0:
		return rule, fmt.Errorf("a %s cannot be negative", rule.Kind)
	}
	return rule, nil
}

// RuleFilter chooses rules. The zero value takes all.
type RuleFilter struct {
	Kinds []model.RuleKind
	// Text's words must all occur in the name of the first leg's train, line or
	// stations, or all in the second's.
	Text string
	Legs []int // if any, the rule must name one of these
}

// Rules lists the indices of the rules that pass the filter.
func (f RuleFilter) Rules(s *model.Study) (found []int) {
	words := strings.Fields(strings.ToLower(f.Text))
	fits, wanted := make([]bool, len(s.Legs)), map[int]bool{}
	for _, leg := range f.Legs {
		wanted[leg] = true
	}
	for i, leg := range s.Legs {
		if fits[i] = len(f.Legs) == 0 || wanted[i]; fits[i] && len(words) > 0 {
			train := &s.Trains[leg.Train]
			names := strings.ToLower(train.Name + " " + train.Line + " " + s.Stations[leg.From].Name + " " + s.Stations[leg.To].Name)
			fits[i] = !slices.ContainsFunc(words, func(word string) bool { return !strings.Contains(names, word) })
		}
	}
	for i, rule := range s.Rules {
		if (len(f.Kinds) == 0 || slices.Contains(f.Kinds, rule.Kind)) && (fits[rule.First] || fits[rule.Second]) {
			found = append(found, i)
		}
	}
	return found
}

// WithMinimum returns the study's rules with another minimum for the chosen
// ones. A connection's maximum rises with it where it must.
func WithMinimum(s *model.Study, chosen []int, least model.Seconds) ([]model.Rule, error) {
	rules := slices.Clone(s.Rules)
	for _, at := range chosen {
		var err error
		if rules[at], err = WithTimes(rules[at], least, max(least, rules[at].Max)); err != nil {
			return nil, err
		}
	}
	return rules, nil
}

// Without returns the study's rules but for the chosen ones, which are in ascending order.
func Without(s *model.Study, chosen []int) (rules []model.Rule) {
	for at, rule := range s.Rules {
		if _, found := slices.BinarySearch(chosen, at); !found {
			rules = append(rules, rule)
		}
	}
	return rules
}
