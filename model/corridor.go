package model

import (
	"cmp"
	"fmt"
	"slices"
)

// Corridor is a sequence of stations along which a diagram is drawn. A circle
// lists its first station again at the end.
type Corridor struct {
	Name      string
	Stations  []int
	DistanceM []float64 // of each station from the first
}

// assumedSpeed, in m/s, turns running times into distances where a track has
// no length.
const assumedSpeed = 12

// Corridors finds the routes that the trains take, the longest of each line
// first. A route is left out if another covers it, in either direction.
func (s *Study) Corridors() []Corridor {
	type route struct {
		line     string
		stations []int
	}
	var routes []route
	for _, train := range s.Trains {
		var stations []int
		for _, leg := range train.Legs {
			if l := &s.Legs[leg]; len(stations) == 0 || stations[len(stations)-1] != l.From {
				stations = append(stations, l.From)
			}
			stations = append(stations, s.Legs[leg].To)
		}
		routes = append(routes, route{train.Line, stations})
	}
	slices.SortStableFunc(routes, func(a, b route) int {
		return cmp.Or(cmp.Compare(len(b.stations), len(a.stations)), slices.Compare(a.stations, b.stations))
	})
	routes = slices.CompactFunc(routes, func(a, b route) bool { return slices.Equal(a.stations, b.stations) })

	var kept []route
	for _, r := range routes {
		if len(r.stations) > 1 && !slices.ContainsFunc(kept, func(k route) bool { return covers(k.stations, r.stations) }) {
			kept = append(kept, r)
		}
	}
	slices.SortStableFunc(kept, func(a, b route) int { return cmp.Compare(a.line, b.line) })
	lengths := s.hopLengths()
	corridors := make([]Corridor, len(kept))
	for i, r := range kept {
		corridors[i] = s.corridor(r.line, r.stations, lengths)
	}
	return corridors
}

// CorridorThrough is the corridor of two or more stations in the given order.
func (s *Study) CorridorThrough(stations []int) Corridor {
	return s.corridor("", slices.Clone(stations), s.hopLengths())
}

// covers reports whether part is an unbroken stretch of whole, either way round.
func covers(whole, part []int) bool {
	reversed := slices.Clone(part)
	slices.Reverse(reversed)
	for at := 0; at+len(part) <= len(whole); at++ {
		if stretch := whole[at : at+len(part)]; slices.Equal(stretch, part) || slices.Equal(stretch, reversed) {
			return true
		}
	}
	return false
}

// hop is a pair of stations without direction.
type hop struct{ low, high int }

func hopOf(a, b int) hop { return hop{min(a, b), max(a, b)} }

func (s *Study) hopLengths() map[hop]float64 {
	lengths := map[hop]float64{}
	for _, leg := range s.Legs {
		if key := hopOf(leg.From, leg.To); lengths[key] == 0 {
			track := &s.Tracks[leg.Track]
			lengths[key] = cmp.Or(track.LengthM, float64(track.MinRunning)*assumedSpeed)
		}
	}
	return lengths
}

func (s *Study) corridor(line string, stations []int, lengths map[hop]float64) Corridor {
	c := Corridor{Stations: stations, DistanceM: make([]float64, len(stations))}
	for i := 1; i < len(stations); i++ {
		c.DistanceM[i] = c.DistanceM[i-1] + cmp.Or(lengths[hopOf(stations[i-1], stations[i])], float64(Minute)*assumedSpeed)
	}
	c.Name = fmt.Sprintf("%s – %s", s.Stations[stations[0]].Name, s.Stations[stations[len(stations)-1]].Name)
	if line != "" {
		c.Name = line + " " + c.Name
	}
	return c
}
