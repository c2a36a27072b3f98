package metered

import (
	"math/rand/v2"
	"testing"
	"time"

	"marey/model/studytest"
	"marey/optimize/internal/feasible"
	"marey/optimize/internal/job"
	"marey/power"
)

func TestSeveralAttemptsKeepTheBestOfTheirSeeds(t *testing.T) {
	s := studytest.Metered(rand.New(rand.NewPCG(1, 1)), studytest.Size{Trains: 8, LegsPerTrain: 3, Options: 9})
	found, err := feasible.Repair(t.Context(), s, nil, s.Draft())
	if err != nil {
		t.Fatal(err)
	}
	j := job.Job{Study: s, Start: found.Timetable, Allowed: found.Allowed, Scoring: power.Settings{Model: power.DC},
		Sweeps: 2, Deadline: time.Now().Add(time.Hour), Threads: 1, Report: func(job.Progress) {}}
	var energies []float64
	for _, attempts := range []int{1, 3, 8} {
		outcome, err := bestOf(t.Context(), j, attempts)
		if err != nil {
			t.Fatal(err)
		}
		score, err := power.Evaluate(s, outcome.Timetable, j.Scoring)
		if err != nil || len(score.Violations) > 0 {
			t.Fatalf("%v, %v", err, score.Violations)
		}
		energies = append(energies, float64(score.Bill.Energy))
	}
	if energies[1] > energies[0] || energies[2] > energies[1] || energies[2] == energies[0] {
		t.Errorf("1, 3 and 8 attempts give %v kWh", energies)
	}
}
