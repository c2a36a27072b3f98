package demo

import (
	"math"

	"marey/model"
	"marey/model/traction"
	"marey/power/dynamics"
)

// The operator allows no run faster than at this speed, with this rate of
// starting and stopping.
const (
	allowedSpeed = 20.0 // m/s
	allowedRate  = 0.9  // m/s²
	runningTimes = 24   // profiles for each track
)

// profilesFor drives the metro preset over level track, from the shortest
// running time up.
func profilesFor(lengthM float64) []model.Profile {
	metro, _ := traction.Preset("metro")
	driver, err := dynamics.NewDriver(metro, traction.Track{LengthM: lengthM})
	if err != nil {
		panic(err) // the demo's tracks are fixed
	}
	shortest := max(driver.Shortest(), model.Seconds(math.Ceil(lengthM/allowedSpeed+allowedSpeed/allowedRate)))
	profiles := make([]model.Profile, runningTimes)
	for i := range profiles {
		run, _ := driver.Drive(shortest + model.Seconds(i)) // no time from the shortest up fails
		profiles[i] = run.Profile()
	}
	return profiles
}
