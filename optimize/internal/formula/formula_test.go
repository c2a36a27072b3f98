package formula_test

import (
	"context"
	"errors"
	"math/rand/v2"
	"testing"

	"marey/model"
	"marey/model/studytest"
	"marey/optimize/internal/formula"
	"marey/optimize/internal/formula/formulatest"
	"marey/optimize/internal/highs"
	"marey/power"
)

func TestBaseAdmitsExactlyTheFeasibleTimetablesAtTheirEnergy(t *testing.T) {
	for seed := range uint64(60) {
		s := studytest.Random(rand.New(rand.NewPCG(seed, 1)), studytest.Size{Trains: 3, LegsPerTrain: 2, Options: 4})
		f, err := formula.Base(context.Background(), formulatest.Job(s, power.Settings{}, int(seed%8)), false)
		if err != nil {
			t.Fatal(err)
		}
		unruled := *s
		unruled.Rules = nil
		unruled.Link()
		for timetable := range formulatest.Timetables(formulatest.Job(&unruled, power.Settings{}, int(seed%8))) {
			score, _ := power.Evaluate(s, timetable, power.Settings{})
			values := f.Values(timetable)
			if admitted := f.Admits(values); admitted != (len(score.Violations) == 0) {
				t.Fatalf("seed %d: %v breaks %d rules, but admitted is %v", seed, timetable, len(score.Violations), admitted)
			}
			if off := model.KWh(f.Objective(values)) - score.Energy(); max(off, -off) > 1e-9 {
				t.Fatalf("seed %d: %v is off by %g kWh", seed, timetable, off)
			}
		}
	}
}

func TestAWholeDayIsRefusedBeforeItIsBuilt(t *testing.T) {
	s := studytest.Benchmark(t, "nuremberg-day")
	f, err := formula.Base(context.Background(), formulatest.Job(s, power.Settings{}), false)
	if !errors.Is(err, highs.ErrTooLarge) || f.Size().Columns != f.Choices {
		t.Errorf("error %v at size %+v", err, f.Size())
	}
}
