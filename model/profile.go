package model

import (
	"math"
	"slices"
	"sync"
)

// Profile is the power that a train draws in each second of a leg.
type Profile struct {
	ID    int
	Power []KW
	// Position is the share of the track behind the train in the middle of
	// each second. It is nil where unknown.
	Position []float32
}

// Running is the running time that the profile serves.
func (p *Profile) Running() Seconds { return Seconds(len(p.Power)) }

// Share is the share of the track behind the train in the middle of second k.
// Without positions the train is taken to move evenly.
func (p *Profile) Share(k int) float64 {
	if p.Position != nil {
		return float64(p.Position[k])
	}
	return (float64(k) + 0.5) / float64(len(p.Power))
}

// profileIndex finds a track's profile by running time.
type profileIndex struct {
	known   []map[Seconds]*Profile // by track
	mutex   sync.Mutex
	derived map[trackTime]*Profile
}

type trackTime struct {
	track   int
	running Seconds
}

func (s *Study) linkProfiles() {
	known := make([]map[Seconds]*Profile, len(s.Tracks))
	note := func(track int, profile int32) {
		p := &s.Profiles[profile]
		if known[track][p.Running()] == nil {
			known[track][p.Running()] = p
		}
	}
	for i, track := range s.Tracks {
		known[i] = map[Seconds]*Profile{}
		for _, p := range track.Profiles {
			note(i, p)
		}
	}
	lastTrack := slices.Repeat([]int{-1}, len(s.Profiles))
	for _, leg := range s.Legs {
		for _, o := range leg.Options {
			if lastTrack[o.Profile] != leg.Track {
				lastTrack[o.Profile] = leg.Track
				note(leg.Track, o.Profile)
			}
		}
	}
	for i := range s.Tracks {
		if track := &s.Tracks[i]; track.MinRunning == 0 && len(known[i]) > 0 {
			track.MinRunning = nearest(known[i], 0).Running()
		}
	}
	s.index.profiles.known = known
	s.index.profiles.derived = map[trackTime]*Profile{}
}

// ProfileFor returns the profile for running a track that some leg uses in the
// given time: the listed one, else one that an option offers on that track,
// else one derived from the nearest.
func (s *Study) ProfileFor(track int, running Seconds) *Profile {
	index := &s.index.profiles
	if p := index.known[track][running]; p != nil {
		return p
	}
	index.mutex.Lock()
	defer index.mutex.Unlock()
	key := trackTime{track, running}
	if index.derived[key] == nil {
		index.derived[key] = stretch(nearest(index.known[track], running), running)
	}
	return index.derived[key]
}

// nearest prefers the shorter of two profiles that are equally near.
func nearest(profiles map[Seconds]*Profile, running Seconds) *Profile {
	var best *Profile
	bestRank := Seconds(math.MaxInt32)
	for length, p := range profiles {
		if rank := max(2*(running-length), 2*(length-running)+1); rank < bestRank {
			best, bestRank = p, rank
		}
	}
	return best
}

// stretch drives the same speed curve in another time. Speeds scale by the
// ratio of the two times, so kinetic energy, drawn and fed, scales by its square.
func stretch(from *Profile, running Seconds) *Profile {
	ratio := float64(from.Running()) / float64(running)
	to := &Profile{Power: make([]KW, running)}
	for k := range to.Power {
		begin, end := float64(k)*ratio, float64(k+1)*ratio
		var energy float64
		for j := int(begin); j < len(from.Power) && float64(j) < end; j++ {
			energy += float64(from.Power[j]) * (min(end, float64(j+1)) - max(begin, float64(j)))
		}
		to.Power[k] = KW(math.Round(max(-float64(MaxPower), min(float64(MaxPower), energy*ratio*ratio))))
		if from.Position != nil {
			to.Position = append(to.Position, from.Position[int((begin+end)/2)])
		}
	}
	return to
}
