package eetlib

import (
	"cmp"
	"strings"

	"marey/model"
	"marey/model/internal/bundle"
	"marey/model/internal/table"
)

// ruleRecord is an item of any list of rules. Pointers tell missing from zero.
type ruleRecord struct {
	First         *int           `json:"first_leg_id"`
	Second        *int           `json:"second_leg_id"`
	Headway       *model.Seconds `json:"min_headway_time,omitempty"`
	Dwell         *model.Seconds `json:"min_dwell_time,omitempty"`
	Turnaround    *model.Seconds `json:"min_turnaround_time,omitempty"`
	MinConnection *model.Seconds `json:"min_connection_time,omitempty"`
	MaxConnection *model.Seconds `json:"max_connection_time,omitempty"`
	Type          string         `json:"connection_type,omitempty"`
}

type subnetRecord struct {
	ID     int   `json:"subnet_id"`
	Tracks []int `json:"track_ids"`
}

const (
	fromArrival   = "arrival_to_departure"
	fromDeparture = "departure_to_departure"
)

var ruleLists = map[string]model.RuleKind{
	"headway_time_constraints":         model.Headway,
	"single_track_headway_constraints": model.SingleTrack,
	"dwell_time_constraints":           model.Dwell,
	"terminal_turnaround_constraints":  model.Turnaround,
	"connection_constraints":           model.ArrivalConnection,
}

func (r *reader) readRules(file bundle.File) error {
	doc := table.OpenJSON(file)
	for doc.Next() {
		kind, isRule := ruleLists[doc.Key()]
		switch {
		case isRule:
			table.Each(doc, func(record ruleRecord) { r.study.Rules = append(r.study.Rules, r.rule(doc, kind, record)) })
		case doc.Key() == "recuperation_subnets":
			r.readSubnets(doc)
		case strings.Contains(doc.Key(), "constraint"):
			doc.Failf("%s is no kind of rule that Marey knows, and its rules would not be kept", doc.Key())
		default:
			doc.Skip()
		}
	}
	return doc.Err()
}

func (r *reader) rule(doc *table.Document, kind model.RuleKind, record ruleRecord) model.Rule {
	leg := func(key string, id *int) int {
		if id == nil {
			doc.Failf("the %s rule has no %s", kind, key)
			return 0
		}
		at, known := r.legs[*id]
		if !known {
			doc.Failf("the %s rule names leg %d, which is not in %s", kind, *id, timetableFile)
		}
		return at
	}
	seconds := func(key string, value *model.Seconds) model.Seconds {
		if value == nil {
			doc.Failf("the %s rule has no %s", kind, key)
			return 0
		}
		if *value < -model.MaxTime || *value > model.MaxTime {
			doc.Failf("%s is %d s, beyond the longest horizon", key, *value)
		}
		return *value
	}
	rule := model.Rule{Kind: kind, First: leg("first_leg_id", record.First), Second: leg("second_leg_id", record.Second)}
	if doc.Err() == nil && rule.First == rule.Second {
		doc.Failf("the %s rule names leg %d twice", kind, *record.First)
	}
	switch kind {
	case model.Headway:
		rule.Min = seconds("min_headway_time", record.Headway)
	case model.Dwell:
		rule.Min = seconds("min_dwell_time", record.Dwell)
	case model.Turnaround:
		rule.Min = seconds("min_turnaround_time", cmp.Or(record.Turnaround, record.Dwell))
	case model.ArrivalConnection:
		rule.Min, rule.Max = seconds("min_connection_time", record.MinConnection), seconds("max_connection_time", record.MaxConnection)
		if rule.Min > rule.Max {
			doc.Failf("min_connection_time %d is above max_connection_time %d", rule.Min, rule.Max)
		}
		if table.Key(record.Type) == table.Key(fromDeparture) {
			rule.Kind = model.DepartureConnection
		} else if table.Key(record.Type) != table.Key(fromArrival) {
			doc.Failf("connection_type must be %q or %q, not %q", fromArrival, fromDeparture, record.Type)
		}
	}
	return rule
}

func (r *reader) readSubnets(doc *table.Document) {
	s, subnetOf, ids := r.study, map[int]int{}, map[int]bool{}
	table.Each(doc, func(record subnetRecord) {
		if ids[record.ID] {
			doc.Failf("subnet %d is listed twice", record.ID)
		}
		ids[record.ID] = true
		for _, id := range record.Tracks {
			if other, taken := subnetOf[id]; taken && other != record.ID {
				doc.Failf("track %d is in subnets %d and %d", id, other, record.ID)
			}
			subnetOf[id] = record.ID
			if track, known := r.tracks[id]; known {
				s.Tracks[track].Subnet = len(s.Subnets)
			}
		}
		s.Subnets = append(s.Subnets, model.Subnet{ID: record.ID})
	})
	for _, leg := range s.Legs {
		if _, listed := subnetOf[s.Tracks[leg.Track].ID]; len(s.Subnets) > 0 && !listed {
			doc.Failf("track %d, which leg %d uses, is in no subnet", s.Tracks[leg.Track].ID, leg.ID)
		}
	}
}

// rulesDocument is the content of constraints.json.
type rulesDocument struct {
	Headways     []ruleRecord   `json:"headway_time_constraints"`
	SingleTracks []ruleRecord   `json:"single_track_headway_constraints"`
	Dwells       []ruleRecord   `json:"dwell_time_constraints"`
	Turnarounds  []ruleRecord   `json:"terminal_turnaround_constraints"`
	Connections  []ruleRecord   `json:"connection_constraints"`
	Subnets      []subnetRecord `json:"recuperation_subnets"`
}

func rulesOf(s *model.Study) rulesDocument {
	none := []ruleRecord{}
	doc := rulesDocument{Headways: none, SingleTracks: none, Dwells: none, Turnarounds: none, Connections: none}
	for _, rule := range s.Rules {
		record := ruleRecord{First: &s.Legs[rule.First].ID, Second: &s.Legs[rule.Second].ID}
		list := &doc.Connections
		switch rule.Kind {
		case model.Headway:
			record.Headway, list = &rule.Min, &doc.Headways
		case model.SingleTrack:
			list = &doc.SingleTracks
		case model.Dwell:
			record.Dwell, list = &rule.Min, &doc.Dwells
		case model.Turnaround:
			record.Turnaround, list = &rule.Min, &doc.Turnarounds
		case model.ArrivalConnection:
			record.MinConnection, record.MaxConnection, record.Type = &rule.Min, &rule.Max, fromArrival
		case model.DepartureConnection:
			record.MinConnection, record.MaxConnection, record.Type = &rule.Min, &rule.Max, fromDeparture
		}
		*list = append(*list, record)
	}
	for _, subnet := range s.Subnets {
		doc.Subnets = append(doc.Subnets, subnetRecord{subnet.ID, []int{}})
	}
	for _, track := range s.Tracks {
		doc.Subnets[track.Subnet].Tracks = append(doc.Subnets[track.Subnet].Tracks, track.ID)
	}
	return doc
}
