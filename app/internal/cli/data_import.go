package cli

import (
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"marey/app/internal/derive"
	"marey/app/internal/intake"
	"marey/app/internal/session"
	"marey/model"
	"marey/model/gtfs"
	"marey/model/records"
	"marey/model/safefile"
	"marey/model/traction"
	"marey/widgets/scene"
)

// assumptionFlags change the settings that they are given for.
type assumptionFlags struct {
	Shift         *model.Seconds `group:"Assumptions" placeholder:"S" help:"How far a leg may depart earlier or later (15)."`
	Step          *model.Seconds `group:"Assumptions" placeholder:"S" help:"The step of these shifts (5)."`
	RunningTimes  *int           `group:"Assumptions" placeholder:"N" help:"The most running times of a leg (4)."`
	RunningStep   *model.Seconds `group:"Assumptions" placeholder:"S" help:"The step between them (2)."`
	HiddenDwell   *model.Seconds `group:"Assumptions" placeholder:"S" help:"The dwell where the source gives none (25); 0 keeps its times."`
	MinDwell      *model.Seconds `group:"Assumptions" placeholder:"S" help:"The minimum dwell (20)."`
	MinHeadway    *model.Seconds `group:"Assumptions" placeholder:"S" help:"The minimum headway (90)."`
	MinTurnaround *model.Seconds `group:"Assumptions" placeholder:"S" help:"The minimum turnaround (120)."`
	OneSubnet     *bool          `group:"Assumptions" help:"Let all lines exchange energy, not only those that share track."`
	Vehicle       *string        `group:"Assumptions" placeholder:"NAME|FILE" help:"tram, metro, suburban, regional, intercity or a TTOBench train file (auto: by the kind of route)."`
	Track         *[]string      `group:"Assumptions" placeholder:"FILE" help:"TTOBench track files, each for the stations whose spacing it matches."`
}

func setIfGiven[T any](setting, flag *T) {
	if flag != nil {
		*setting = *flag
	}
}

func (f assumptionFlags) apply(s *derive.Settings) error {
	for setting, flag := range map[*model.Seconds]*model.Seconds{&s.Shift: f.Shift, &s.Step: f.Step, &s.RunningStep: f.RunningStep,
		&s.HiddenDwell: f.HiddenDwell, &s.MinDwell: f.MinDwell, &s.MinHeadway: f.MinHeadway, &s.MinTurnaround: f.MinTurnaround} {
		setIfGiven(setting, flag)
	}
	setIfGiven(&s.RunningTimes, f.RunningTimes)
	setIfGiven(&s.OneSubnet, f.OneSubnet)
	if f.Vehicle != nil && *f.Vehicle == "auto" {
		s.Vehicle = nil
	} else if f.Vehicle != nil {
		v, err := intake.Vehicle(*f.Vehicle)
		if err != nil {
			return err
		}
		s.Vehicle = &v
	}
	if f.Track != nil {
		s.Lines = nil
		for _, path := range *f.Track {
			line, err := traction.ReadLine(path)
			if err != nil {
				return err
			}
			s.Lines = append(s.Lines, line)
		}
	}
	return s.Validate()
}

// imported is a new study as the commands print it.
type imported struct {
	Name     string `json:"name"`
	Out      string `json:"out"`
	Trains   int    `json:"trains"`
	Legs     int    `json:"legs"`
	Stations int    `json:"stations"`
	Rules    int    `json:"rules"`
	Subnets  int    `json:"subnets"`
	*matched
	noted
}

// matched is how a log fits a study.
type matched struct {
	Records   int      `json:"records"`
	Matched   int      `json:"matched"`
	Unmatched int      `json:"unmatched"`
	Outliers  int      `json:"outliers"`
	Days      int      `json:"days"`
	Dates     []string `json:"dates"`
}

func newImported(s *model.Study, out string) imported {
	return imported{s.Name, out, len(s.Trains), len(s.Legs), len(s.Stations), len(s.Rules), len(s.Subnets), nil, noted{Notes: s.Notes}}
}

func (r imported) String() string {
	var text lines
	text.addf("Study", "%s", r.Name)
	text.addf("Size", "%d trains, %d legs, %d stations, %d rules", r.Trains, r.Legs, r.Stations, r.Rules)
	if r.matched != nil {
		text.addf("Records", "%d: %d matched, %d did not, %d with outliers set aside", r.Records, r.Matched, r.Unmatched, r.Outliers)
		text.addf("Operating days", "%d", r.Days)
	}
	if r.Out != "" {
		text.addf("Written to", "%s", r.Out)
	}
	return text.String() + r.noted.String()
}

type importGTFSCommand struct {
	Feed        string   `arg:"" help:"A GTFS feed: a folder or a zip."`
	Out         string   `required:"" placeholder:"DIR" help:"The folder to write the study to."`
	Date        string   `xor:"day" placeholder:"YYYY-MM-DD" help:"The service day. By default the busiest."`
	Service     []string `xor:"day" placeholder:"ID" help:"Take these services instead of a date."`
	Routes      []string `placeholder:"A,B" help:"Route ids or names. By default all rail, metro and tram routes."`
	SingleTrack []string `sep:"none" placeholder:"FROM:TO" help:"Mark the line between two stations as single track."`
	assumptionFlags
	forceFlag
	jsonFlag
}

func (c *importGTFSCommand) Run(env *Env) error {
	recipe := intake.DefaultRecipe()
	recipe.Selection = gtfs.Selection{Date: c.Date, Services: c.Service, Routes: c.Routes}
	if err := c.apply(&recipe.Assumptions); err != nil {
		return err
	}
	feed, err := gtfs.Read(c.Feed)
	if err != nil {
		return err
	}
	s, err := intake.FromFeed(env.Context, feed, c.Feed, recipe)
	if err != nil {
		return dataError(env, err)
	}
	if _, err := markSingleTracks(s, c.SingleTrack, true); err != nil {
		return err
	}
	if err := c.writeNewStudy(c.Out, s); err != nil {
		return err
	}
	return printResult(env, c.jsonFlag, newImported(s, c.Out))
}

type importRecordsCommand struct {
	File    string            `arg:"" help:"A CSV or xlsx table with one row for each leg or each stop."`
	Study   string            `placeholder:"STUDY" help:"Match the records to this study. Without it they give a study of their own."`
	Column  map[string]string `placeholder:"FIELD=TITLE" mapsep:"none" help:"Name a column: train, date, line, from_station, to_station or station, planned_departure, actual_departure, planned_arrival, actual_arrival."`
	Outlier model.Seconds     `default:"300" placeholder:"S" help:"Set aside a dwell or a run that is further off its plan (300)."`
	Cases   bool              `help:"List each record that did not match or was set aside."`
	addition
	chartFlag
	assumptionFlags
	jsonFlag
}

func (c *importRecordsCommand) Run(env *Env) error {
	recipe := intake.DefaultRecipe()
	recipe.Outlier, recipe.Columns = c.Outlier, records.Mapping{}
	for field, title := range c.Column {
		recipe.Columns[records.Field(strings.ReplaceAll(strings.ToLower(field), "-", "_"))] = title
	}
	file, err := records.Open(c.File)
	if err != nil {
		return err
	}
	importer := c.match
	if c.Study == "" {
		importer = c.alone
	}
	s, result, err := importer(env, file, recipe)
	if err != nil {
		return dataError(env, err)
	}
	if err := c.draw(env, func() (scene.Scene, error) { return intake.RecordsChart(s, result) }); err != nil {
		return err
	}
	printed := newImported(s, c.Out)
	printed.matched, printed.cases = &matched{result.Records, result.Matched, result.Unmatched, result.Outliers, len(result.Days), result.Dates}, c.Cases
	if c.Study != "" {
		printed.Notes = result.Notes
	}
	return printResult(env, c.jsonFlag, printed)
}

func (c *importRecordsCommand) alone(env *Env, file *records.File, recipe intake.Recipe) (s *model.Study, result records.Result, err error) {
	if c.Out == "" || strings.EqualFold(filepath.Ext(c.Out), ".csv") {
		return nil, result, errors.New("give --study to match the records to a study, or --out with a folder to make a study of them")
	}
	if err := c.apply(&recipe.Assumptions); err != nil {
		return nil, result, err
	}
	if s, result, err = intake.FromRecords(env.Context, file, recipe); err != nil {
		return nil, result, err
	}
	return s, result, c.writeNewStudy(c.Out, s)
}

func (c *importRecordsCommand) match(_ *Env, file *records.File, recipe intake.Recipe) (s *model.Study, result records.Result, err error) {
	if c.assumptionFlags != (assumptionFlags{}) {
		return nil, result, errors.New("the assumptions only apply without --study; \"marey assumptions\" changes those of a study")
	}
	if s, err = session.ReadStudy(c.Study); err != nil {
		return nil, result, err
	}
	if result, err = intake.MatchRecords(s, file, recipe); err != nil {
		return nil, result, err
	}
	had := len(s.Days) > 0
	intake.SetDays(s, result.Days, result.Notes...)
	c.Out, err = c.store(c.Study, s, daysFileName, had)
	return s, result, err
}

type assumptionsCommand struct {
	Study string `arg:"" help:"A study: a folder, a zip or a .marey project."`
	Cases bool   `help:"List the cases of each assumption and oddity."`
	Out   string `placeholder:"DIR" help:"Derive the study again, with the assumptions given here, into this folder."`
	assumptionFlags
	forceFlag
	jsonFlag
}

func (c *assumptionsCommand) Run(env *Env) error {
	s, err := session.ReadStudy(c.Study)
	if err != nil {
		return err
	}
	if c.Out != "" {
		if s, err = c.rederive(env, s); err != nil {
			return dataError(env, err)
		}
	} else if c.assumptionFlags != (assumptionFlags{}) {
		return errors.New("other assumptions give another study; say where to write it with --out")
	}
	printed := newImported(s, c.Out)
	printed.cases = c.Cases
	return printResult(env, c.jsonFlag, printed)
}

func (c *assumptionsCommand) rederive(env *Env, old *model.Study) (*model.Study, error) {
	recipe, err := intake.RecipeOf(old)
	if err != nil {
		return nil, err
	}
	if err := c.apply(&recipe.Assumptions); err != nil {
		return nil, err
	}
	s, err := intake.Rederive(env.Context, old, recipe.Assumptions)
	if err != nil {
		return nil, err
	}
	return s, c.writeNewStudy(c.Out, s)
}

type exportGTFSCommand struct {
	studyInput
	Out string `required:"" placeholder:"PATH" help:"The .zip file or the folder to write."`
	forceFlag
	jsonFlag
}

type exportedFeed struct {
	Out string `json:"out"`
	gtfs.Written
}

func (e exportedFeed) String() string { return intake.DescribeExport(e.Out, e.Written) + "\n" }

func (c *exportGTFSCommand) Run(env *Env) error {
	s, t, err := c.load()
	if err != nil {
		return err
	}
	if !c.Force && s.Source != nil && filepath.Base(c.Out) == s.Source.Name && gtfs.Is(c.Out) {
		return fmt.Errorf("%s may be the feed that the study was imported from; choose another name, or add --force", c.Out)
	}
	written, err := gtfs.Write(c.Out, s, t)
	if err != nil {
		return err
	}
	return printResult(env, c.jsonFlag, exportedFeed{c.Out, written})
}

type exportRecordsCommand struct {
	studyInput
	Out  string `required:"" placeholder:"FILE" help:"The CSV file to write."`
	Days int    `placeholder:"N" help:"Write only the first so many days."`
}

func (c *exportRecordsCommand) Run(env *Env) error {
	s, t, err := c.load()
	if err != nil {
		return err
	}
	days := s.Days
	if len(days) == 0 {
		return fmt.Errorf("%s has no operating days; \"marey draw-days\" models some", c.Study)
	}
	if c.Days > 0 {
		days = days[:min(c.Days, len(days))]
	}
	if err := safefile.Write(c.Out, func(w io.Writer) error { return records.Write(w, s, t, days) }); err != nil {
		return err
	}
	_, err = fmt.Fprintf(env.Stdout, "Wrote %d simulated records to %s\n", len(days)*len(s.Legs), c.Out)
	return err
}
