package power_test

import (
	"errors"
	"math/rand/v2"
	"testing"

	"marey/model"
	"marey/model/studytest"
	"marey/power"
)

func TestLosslessEnergyIsThePositivePartOfEachSubnetsSum(t *testing.T) {
	for seed := range uint64(100) {
		rng := rand.New(rand.NewPCG(seed, 1))
		s := studytest.Random(rng, studytest.Size{Trains: 6, LegsPerTrain: 3, Options: 3})
		sums := map[[2]int]model.KW{}
		for leg, l := range s.Legs {
			o := s.DraftOption(leg)
			for k, kw := range s.Profiles[o.Profile].Power {
				sums[[2]int{s.Tracks[l.Track].Subnet, int(o.Departure) + k}] += kw
			}
		}
		var drawn, burnt float64
		for _, kw := range sums {
			drawn, burnt = drawn+float64(max(kw, 0))/3600, burnt-float64(min(kw, 0))/3600
		}
		got := score(t, s, s.Draft(), power.Settings{}).Planned
		near(t, "drawn", float64(got.Drawn), drawn, 1e-9)
		near(t, "burnt", float64(got.Burnt), burnt, 1e-9)

		changed, leg := s.Draft(), rng.IntN(len(s.Legs))
		changed[leg] = model.Choice(len(s.Legs[leg].Options) - 1)
		change := power.NewLoad(s, s.Planned(s.Draft())).Change(leg, s.DraftOption(leg), s.Option(changed, leg))
		near(t, "change", float64(change), float64(score(t, s, changed, power.Settings{}).Energy()-got.Drawn), 1e-9)

		if _, err := power.Evaluate(s, s.Draft(), power.Settings{Model: power.DC}); !errors.Is(err, power.ErrNoGrid) {
			t.Fatalf("without a grid, got %v", err)
		}
	}
}

func TestQuartersFollowTheClock(t *testing.T) {
	series := power.Series{Start: power.Quarter - 1, KW: []float64{900, 1800, 900}}
	if start, means := series.QuarterMeans(); start != 0 || len(means) != 2 || means[0] != 1 || series.QuarterPeak() != 3 {
		t.Errorf("got %v from second %d", means, start)
	}
}
