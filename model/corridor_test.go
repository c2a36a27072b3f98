package model_test

import (
	"slices"
	"testing"

	"marey/model"
)

type trip struct {
	line     string
	stations string // a letter each
}

func networkOf(trips ...trip) *model.Study {
	s := &model.Study{Profiles: []model.Profile{{Power: make([]model.KW, 60)}}}
	for letter := 'A'; letter <= 'Z'; letter++ {
		s.Stations = append(s.Stations, model.Station{ID: int(letter), Name: string(letter)})
	}
	for train, trip := range trips {
		s.Trains = append(s.Trains, model.Train{ID: train, Line: trip.line})
		for i := range len(trip.stations) - 1 {
			from, to := int(trip.stations[i]-'A'), int(trip.stations[i+1]-'A')
			s.Legs = append(s.Legs, model.Leg{ID: len(s.Legs), Train: train, Track: len(s.Tracks), From: from, To: to,
				Options: []model.Option{{Departure: model.Seconds(100 * i), Running: 60}}})
			s.Tracks = append(s.Tracks, model.Track{ID: len(s.Tracks), LengthM: 500 * float64(max(from-to, to-from))})
		}
	}
	s.Link()
	return s
}

func letters(stations []int) (text string) {
	for _, station := range stations {
		text += string(rune('A' + station))
	}
	return text
}

func TestCorridorsFollowBranchesTrunksAndCircles(t *testing.T) {
	for name, c := range map[string]struct {
		trips []trip
		want  []string
	}{
		"short turns and expresses": {[]trip{{"1", "ABCDE"}, {"1", "EDCBA"}, {"1", "BCD"}, {"1", "ECA"}}, []string{"ABCDE"}},
		"branches":                  {[]trip{{"1", "ABCDE"}, {"1", "GFCBA"}}, []string{"ABCDE", "GFCBA", "ABC"}},
		"a shared trunk":            {[]trip{{"1", "ABCDE"}, {"2", "XBCDY"}}, []string{"ABCDE", "XBCDY", "BCD"}},
		"a line within another":     {[]trip{{"1", "ABCDE"}, {"2", "BCD"}, {"2", "DCB"}}, []string{"ABCDE"}},
		"a circle, begun anywhere":  {[]trip{{"1", "ABCDABCDA"}, {"1", "CBADC"}, {"1", "DAB"}}, []string{"ABCDA"}},
		"trains cut short":          {[]trip{{"", "BCDE"}, {"", "FED"}, {"", "ABC"}, {"", "FGE"}}, []string{"ABCDEF", "FGE"}},
		"lines that overlap":        {[]trip{{"1", "ABCD"}, {"2", "CDE"}}, []string{"ABCD", "CDE"}},
		"out and back":              {[]trip{{"1", "ABCBA"}}, []string{"ABC"}},
	} {
		s := networkOf(c.trips...)
		var got []string
		for _, corridor := range append(s.Corridors(), s.Trunks(s.Corridors())...) {
			got = append(got, letters(corridor.Stations))
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}

func TestTheWayBetweenStationsCallsAtThoseItPasses(t *testing.T) {
	s := networkOf(trip{"1", "ABCD"}, trip{"1", "AD"}, trip{"2", "FED"}, trip{"3", "XY"})
	if got := letters(s.Way(0, 5)); got != "BCDEF" || s.Way(0, 'X'-'A') != nil {
		t.Errorf("got %q", got)
	}
}
