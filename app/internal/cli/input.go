package cli

import (
	"marey/app/internal/session"
	"marey/model"
	"marey/model/eetlib"
	"marey/power"
)

// studyInput is the study of a command, and the timetable to take from it.
type studyInput struct {
	Study    string `arg:"" help:"A study: a folder or a zip."`
	Solution string `placeholder:"FILE" help:"Take this solution file instead of the draft."`
}

func (in studyInput) load() (*model.Study, model.Timetable, error) {
	s, err := session.ReadStudy(in.Study)
	if err != nil {
		return nil, nil, err
	}
	if in.Solution == "" {
		return s, s.Draft(), nil
	}
	t, err := eetlib.ReadSolution(s, in.Solution)
	return s, t, err
}

// scoringFlags choose how a timetable is scored.
type scoringFlags struct {
	Model     power.Model    `default:"lossless" help:"The energy model: lossless or dc."`
	Scenarios string         `placeholder:"FILE" help:"Play the timetable through these operating days."`
	Recovery  model.Recovery `default:"none" help:"How late trains make up time: none, dwell or full."`
}

func (f scoringFlags) load(s *model.Study) (settings power.Settings, err error) {
	settings = power.Settings{Model: f.Model, Recovery: f.Recovery}
	if f.Model == power.DC && s.Grid == nil {
		return settings, power.ErrNoGrid
	}
	if f.Scenarios != "" {
		settings.Days, err = eetlib.ReadDays(s, f.Scenarios)
	}
	return settings, err
}

// clock is a time given in seconds, as h:mm or as h:mm:ss.
type clock struct {
	model.Seconds
	given bool
}

func (c *clock) UnmarshalText(text []byte) (err error) {
	c.Seconds, err = model.ParseTime(string(text))
	c.given = true
	return err
}
