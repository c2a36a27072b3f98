package power_test

import (
	"fmt"

	"marey/model"
	"marey/power"
)

func ExampleEvaluate() {
	study := &model.Study{
		Stations: []model.Station{{ID: 1}, {ID: 2}},
		Tracks:   []model.Track{{ID: 1}},
		Trains:   []model.Train{{ID: 1}},
		Profiles: []model.Profile{{ID: 1, Power: []model.KW{3600, 3600, 0, -1800}}},
		Legs:     []model.Leg{{ID: 1, To: 1, Options: []model.Option{{Departure: 60, Running: 4}}}},
	}
	study.Link()
	score, err := power.Evaluate(study, study.Draft(), power.Settings{})
	if err != nil {
		panic(err)
	}
	fmt.Println(score.Planned.Drawn, "kWh drawn,", score.Planned.Burnt, "kWh burnt")
	// Output: 2 kWh drawn, 0.5 kWh burnt
}
