package demo

import (
	"math"

	"marey/model"
)

// The demo's train, on level track without resistance.
const (
	massTonnes   = 125
	acceleration = 0.9 // m/s², also when braking
	efficiency   = 0.85
	topSpeed     = 20.0 // m/s
	runningTimes = 24   // profiles for each track
)

// profilesFor returns a track's profiles, from the shortest running time up.
func profilesFor(lengthM float64) []model.Profile {
	shortest := int(math.Ceil(lengthM/topSpeed + topSpeed/acceleration))
	var profiles []model.Profile
	for running := shortest; running < shortest+runningTimes; running++ {
		total := float64(running)
		ramp := (total - math.Sqrt(total*total-4*lengthM/acceleration)) / 2
		kinetic := func(t float64) float64 { return massTonnes / 2.0 * math.Pow(acceleration*min(t, ramp, total-t), 2) }
		var p model.Profile
		for k := range running {
			kw := kinetic(float64(k+1)) - kinetic(float64(k))
			p.Power = append(p.Power, model.KW(math.Round(max(kw/efficiency, kw*efficiency))))
		}
		profiles = append(profiles, p)
	}
	return profiles
}
