package cli

import (
	"marey/model"
	"marey/model/eetlib"
	"marey/power"
)

// scoringFlags choose how a timetable is scored.
type scoringFlags struct {
	Model     power.Model    `default:"lossless" help:"The energy model: lossless, dc, or the published lcf or heu."`
	Scenarios string         `placeholder:"FILE" help:"Play the timetable through these operating days."`
	Recovery  model.Recovery `default:"none" help:"How late trains make up time: none, dwell or full."`
	Tariff    string         `placeholder:"FILE" help:"Price the energy by this tariff, and not by the study's."`
}

func (f scoringFlags) load(s *model.Study) (settings power.Settings, err error) {
	settings = power.Settings{Model: f.Model, Recovery: f.Recovery, Tariff: s.Tariff}
	if f.Model != power.Lossless && s.Grid == nil {
		return settings, power.ErrNoGrid
	}
	if f.Tariff != "" {
		if settings.Tariff, err = eetlib.ReadTariff(f.Tariff); err != nil {
			return settings, err
		}
	}
	if f.Scenarios != "" {
		settings.Days, err = eetlib.ReadDays(s, f.Scenarios)
	}
	return settings, err
}
