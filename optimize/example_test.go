package optimize_test

import (
	"context"
	"fmt"

	"marey/model"
	"marey/optimize"
)

// twoTrains is a study in which the second train may leave while the first brakes.
func twoTrains() *model.Study {
	s := &model.Study{
		Stations: []model.Station{{ID: 1}, {ID: 2}},
		Tracks:   []model.Track{{ID: 1}},
		Trains:   []model.Train{{ID: 1}, {ID: 2}},
		Profiles: []model.Profile{{ID: 1, Power: []model.KW{3600, 0, -1800}}},
		Legs: []model.Leg{
			{ID: 1, Train: 0, To: 1, Options: []model.Option{{Departure: 0, Running: 3}}},
			{ID: 2, Train: 1, To: 1, Options: []model.Option{{Departure: 5, Running: 3}, {Departure: 2, Running: 3}}},
		},
	}
	s.Link()
	return s
}

func ExampleSolve() {
	study := twoTrains()
	result, err := optimize.Solve(context.Background(), optimize.Problem{Study: study}, optimize.Settings{Sweeps: 100})
	if err != nil {
		panic(err)
	}
	fmt.Println("departs at second", study.Option(result.Timetable, 1).Departure, "for", result.Score.Energy(), "kWh")
	// Output: departs at second 2 for 1.5 kWh
}
