package model

import "encoding/binary"

// JourneyProfiles groups the trains that the draft runs alike: over the same
// tracks, with the same running and dwell times. A synchronised timetable
// changes the nth leg of every train of a group by the same departure and
// running time. Every train is in exactly one group.
func (s *Study) JourneyProfiles() (groups [][]int) {
	known := map[string]int{}
	for i, train := range s.Trains {
		var key []byte
		for _, leg := range train.Legs {
			o := s.DraftOption(leg)
			for _, part := range []int{s.Legs[leg].Track, int(o.Departure - s.DraftOption(train.Legs[0]).Departure), int(o.Running)} {
				key = binary.AppendVarint(key, int64(part))
			}
		}
		if _, seen := known[string(key)]; !seen {
			known[string(key)], groups = len(groups), append(groups, nil)
		}
		groups[known[string(key)]] = append(groups[known[string(key)]], i)
	}
	return groups
}
