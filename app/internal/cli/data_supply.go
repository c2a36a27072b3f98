package cli

import (
	"errors"
	"fmt"

	"marey/app/internal/intake"
	"marey/app/internal/session"
	"marey/model"
	"marey/model/meter"
	"marey/power"
	"marey/widgets/scene"
)

// added is a part that a command has added to a study.
type added struct {
	Out         string `json:"out"`
	Substations int    `json:"substations,omitempty"`
	Conductors  int    `json:"conductors,omitempty"`
	Days        int    `json:"days,omitempty"`
	Rules       int    `json:"rules,omitempty"`
	Readings    int    `json:"readings,omitempty"`
	noted
}

func (a added) String() string { return "Wrote " + a.Out + "\n" + a.noted.String() }

type buildGridCommand struct {
	Study      string  `arg:"" help:"A study: a folder, a zip or a .marey project."`
	Voltage    float64 `default:"750" help:"600, 750, 1500 or 3000."`
	Spacing    float64 `placeholder:"KM" help:"Between substations. By default what is usual for the voltage."`
	Resistance float64 `placeholder:"OHM" help:"Of a kilometre of one track, out and back. By default what is usual."`
	Substation float64 `placeholder:"OHM" help:"A substation's inner resistance. By default what is usual."`
	addition
	jsonFlag
}

func (c *buildGridCommand) Run(env *Env) error {
	s, err := session.ReadStudy(c.Study)
	if err != nil {
		return err
	}
	proposal, err := intake.ProposeGrid(s, intake.Supply{Voltage: c.Voltage, SpacingKM: c.Spacing, OhmPerKM: c.Resistance, SubstationOhm: c.Substation})
	if err != nil {
		return err
	}
	had := s.Grid != nil
	proposal.Apply(s)
	out, err := c.store(c.Study, s, gridFileName, had)
	if err != nil {
		return err
	}
	return printResult(env, c.jsonFlag, added{Out: out, Substations: len(s.Grid.Substations), Conductors: len(s.Grid.Conductors), noted: noted{Notes: proposal.Notes}})
}

type drawDaysCommand struct {
	Study           string   `arg:"" help:"A study: a folder, a zip or a .marey project."`
	Days            *int     `placeholder:"N" help:"How many days (10)."`
	Seed            *uint64  `placeholder:"N" help:"The same seed gives the same days (1)."`
	Dwell           *float64 `placeholder:"S" help:"The mean of the exponential time that each dwell is longer (1.5)."`
	PeakFactor      *float64 `placeholder:"X" help:"What that is multiplied by from 7 to 9 and from 16 to 19 h (1.5)."`
	IncidentPercent *float64 `placeholder:"P" help:"The percentage of dwells with an incident (1)."`
	Incident        *float64 `placeholder:"S" help:"The mean of an incident's exponential time (30)."`
	Running         *float64 `placeholder:"S" help:"The standard deviation of a run (1.5)."`
	addition
	jsonFlag
}

func (c *drawDaysCommand) Run(env *Env) error {
	s, err := session.ReadStudy(c.Study)
	if err != nil {
		return err
	}
	m := intake.DefaultDelayModel()
	setIfGiven(&m.Days, c.Days)
	setIfGiven(&m.Seed, c.Seed)
	for setting, flag := range map[*float64]*float64{&m.Dwell: c.Dwell, &m.PeakFactor: c.PeakFactor, &m.IncidentPercent: c.IncidentPercent, &m.Incident: c.Incident, &m.Running: c.Running} {
		setIfGiven(setting, flag)
	}
	days, note, err := m.Draw(s)
	if err != nil {
		return err
	}
	had := len(s.Days) > 0
	intake.SetDays(s, days, note)
	out, err := c.store(c.Study, s, daysFileName, had)
	if err != nil {
		return err
	}
	return printResult(env, c.jsonFlag, added{Out: out, Days: len(days), noted: noted{Notes: []model.Note{note}}})
}

type singleTrackCommand struct {
	Study    string   `arg:"" help:"A study: a folder, a zip or a .marey project."`
	Sections []string `arg:"" sep:"none" name:"from:to" help:"Two neighbouring stations, by name or code."`
	Remove   bool     `help:"Take the mark away."`
	addition
	jsonFlag
}

// markSingleTracks changes a study that nothing else holds yet.
func markSingleTracks(s *model.Study, sections []string, single bool) (notes []model.Note, err error) {
	for _, text := range sections {
		section, err := intake.FindSection(s, text)
		if err != nil {
			return nil, err
		}
		notes = append(notes, model.Found(intake.SetSingleTrack(s, section, single))...)
		s.Link()
	}
	return notes, nil
}

func (c *singleTrackCommand) Run(env *Env) error {
	s, err := session.ReadStudy(c.Study)
	if err != nil {
		return err
	}
	notes, err := markSingleTracks(s, c.Sections, !c.Remove)
	if err != nil {
		return err
	}
	out, err := c.store(c.Study, s, rulesFileName, false)
	if err != nil {
		return err
	}
	return printResult(env, c.jsonFlag, added{Out: out, Rules: len(s.Rules), noted: noted{Notes: notes}})
}

// meterFlags say how to read a meter's file.
type meterFlags struct {
	TimeColumn  string `placeholder:"TITLE" help:"The column of the times."`
	PowerColumn string `placeholder:"TITLE" help:"The column of the readings."`
	Unit        string `placeholder:"UNIT" help:"kW, MW or W, or kWh, MWh or Wh in each interval. By default from the column's title."`
	Date        string `placeholder:"YYYY-MM-DD" help:"The service day. By default the file's first."`
	Ending      bool   `help:"A reading's time is the end of its interval, not the start."`
}

func (f meterFlags) read(path string) (*model.Meter, error) {
	return meter.Read(path, meter.Layout{Time: f.TimeColumn, Value: f.PowerColumn, Unit: f.Unit, Date: f.Date, Ending: f.Ending})
}

type importMeterCommand struct {
	File  string `arg:"" help:"A CSV or xlsx table of times and readings."`
	Study string `required:"" placeholder:"STUDY" help:"The study to keep it in."`
	meterFlags
	addition
	jsonFlag
}

func (c *importMeterCommand) Run(env *Env) error {
	s, err := session.ReadStudy(c.Study)
	if err != nil {
		return err
	}
	had := s.Meter != nil
	if s.Meter, err = c.read(c.File); err != nil {
		return err
	}
	out, err := c.store(c.Study, s, meterFileName, had)
	if err != nil {
		return err
	}
	return printResult(env, c.jsonFlag, added{Out: out, Readings: len(s.Meter.Readings)})
}

type meterCommand struct {
	studyInput
	File     string         `arg:"" optional:"" help:"A CSV or xlsx table of times and readings. By default the series that the study keeps."`
	Model    power.Model    `default:"lossless" help:"lossless or dc."`
	Day      int            `placeholder:"ID" help:"Simulate this operating day of the study instead of the plan."`
	Recovery model.Recovery `default:"none" help:"On that day: none, dwell or full."`
	meterFlags
	chartFlag
	jsonFlag
}

type meterResult struct{ intake.Comparison }

func (r meterResult) String() string {
	var text lines
	text.addf("Measured", "%.1f kWh (%d readings of %s)", r.Measured, r.Readings, r.Meter)
	text.addf("Simulated", "%.1f kWh (%s)", r.Simulated, r.Basis())
	text.addf("Error in energy", "%+.2f%%", r.ErrorPercent)
	text.addf("Error in power", "mean %+.1f kW, mean absolute %.1f kW, root mean square %.1f kW", r.BiasKW, r.MeanAbsKW, r.RootMeanKW)
	text.addf("Correlation", "%.3f", r.Correlation)
	return text.String()
}

func (c *meterCommand) runs(s *model.Study, t model.Timetable) ([]model.Run, error) {
	if c.Day == 0 {
		return s.Planned(t), nil
	}
	for _, day := range s.Days {
		if day.ID == c.Day {
			return s.Play(t, day, c.Recovery), nil
		}
	}
	return nil, fmt.Errorf("the study has no operating day %d", c.Day)
}

func (c *meterCommand) Run(env *Env) error {
	s, t, err := c.load()
	if err != nil {
		return err
	}
	series := s.Meter
	if c.File != "" {
		if series, err = c.read(c.File); err != nil {
			return err
		}
	} else if series == nil {
		return errors.New("the study keeps no meter series; name a file after it")
	}
	runs, err := c.runs(s, t)
	if err != nil {
		return err
	}
	comparison, err := intake.Compare(s, runs, c.Model, series)
	if err != nil {
		return err
	}
	if err := c.draw(env, func() (scene.Scene, error) { return comparison.Chart()(comparison.Whole(), nil), nil }); err != nil {
		return err
	}
	return printResult(env, c.jsonFlag, meterResult{comparison})
}
