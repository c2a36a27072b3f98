package cli

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"marey/app/internal/figures"
	"marey/app/internal/paper"
	"marey/app/internal/periodicwork"
	"marey/app/internal/report"
	"marey/app/internal/session"
	"marey/model"
	"marey/model/eetlib"
	"marey/model/safefile"
	"marey/power"
)

// comparisonInput is a version and the one it is set against.
type comparisonInput struct {
	studyInput
	Against string `placeholder:"VERSION|FILE" help:"Compare with this version of the project, or this solution file. The default is what the project was left comparing with, or the draft."`
}

// request opens the study, and refuses to write over it.
func (in comparisonInput) request(out string) (report.Request, error) {
	d, state, err := in.document()
	if err != nil {
		return report.Request{}, err
	}
	for _, input := range []string{in.Study, in.Solution} {
		if a, err := os.Stat(input); err == nil {
			if b, err := os.Stat(out); err == nil && os.SameFile(a, b) {
				return report.Request{}, fmt.Errorf("--out would replace the input %s: choose another path", input)
			}
		}
	}
	if other := d.VersionByName(in.Against); other != nil {
		state.Compared = other.ID
	} else if in.Against != "" {
		t, err := eetlib.ReadSolution(d.Study, in.Against)
		if err != nil {
			return report.Request{}, fmt.Errorf("--against names neither a version nor a solution file that can be read: %w", err)
		}
		d = d.With(strings.TrimSuffix(filepath.Base(in.Against), filepath.Ext(in.Against)), t)
		state.Compared = d.Current.ID
	} else if d.Resolve(state).Compared == nil {
		state.Compared = d.Draft().ID
	}
	return report.Request{Document: d, State: state}, nil
}

// figuresInput also says how the figures are computed.
type figuresInput struct {
	comparisonInput
	Model     *power.Model    `placeholder:"MODEL" help:"The energy model: lossless or dc. The default is dc where the study has a grid."`
	Scenarios string          `placeholder:"FILE" help:"Take these operating days instead of the study's."`
	Recovery  *model.Recovery `placeholder:"RULE" help:"How late trains make up time: none, dwell or full. The default is the project's, or none."`
	Tariff    string          `placeholder:"FILE" help:"Take this tariff instead of the study's."`
}

func (in figuresInput) request(out string) (r report.Request, err error) {
	if r, err = in.comparisonInput.request(out); err != nil {
		return r, err
	}
	s := *r.Document.Study
	if r.Document.Study = &s; in.Scenarios != "" {
		if s.Days, err = eetlib.ReadDays(&s, in.Scenarios); err != nil {
			return r, err
		}
	}
	if in.Tariff != "" {
		if s.Tariff, err = eetlib.ReadTariff(in.Tariff); err != nil {
			return r, err
		}
	}
	if in.Recovery != nil {
		r.State.Recovery = *in.Recovery
	}
	if in.Model != nil {
		if *in.Model == power.DC && s.Grid == nil {
			return r, power.ErrNoGrid
		}
		r.State.Model = *in.Model
		r.State = figures.Of(r.Document, r.State, nil).As(figures.Power).Edited(func(v *figures.View) { v.Lossless = *in.Model == power.Lossless })
	}
	return r, safefile.Probe(out)
}

// corridorsNamed finds the corridors whose names begin with a text, in any case.
func corridorsNamed(d session.Document, start string) (found []model.Corridor, err error) {
	var names []string
	for _, c := range d.Corridors {
		if names = append(names, c.Name); strings.HasPrefix(strings.ToLower(c.Name), strings.ToLower(start)) {
			found = append(found, c)
		}
	}
	if found == nil {
		return nil, fmt.Errorf("no corridor's name begins with %q; the study has %q", start, names)
	}
	return found, nil
}

func (env *Env) warnAll(warnings []string) {
	for _, warning := range warnings {
		env.warnf("%s", warning)
	}
}

type reportCommand struct {
	figuresInput
	Out      string `required:"" placeholder:"FILE.pdf" help:"The report to write."`
	Hours    int    `default:"1" help:"The hours on each page of the diagram, up to 24; 0 leaves the diagram out."`
	Corridor string `placeholder:"NAME" help:"Print the diagram only of corridors whose name begins like this."`
}

func (c *reportCommand) Run(env *Env) error {
	if periodicwork.Holds(c.Study) {
		return c.runPeriodic(env)
	}
	if c.Hours < 0 || c.Hours > 24 {
		return fmt.Errorf("--hours must lie from 0 to 24, not %d", c.Hours)
	}
	r, err := c.request(c.Out)
	if err != nil {
		return err
	}
	if r.Corridors, err = corridorsNamed(r.Document, c.Corridor); err != nil {
		return err
	}
	if c.Corridor == "" {
		r.Corridors = report.MainCorridors(r.Corridors)
	}
	r.PageLength = model.Seconds(c.Hours) * model.Hour
	result, err := report.WritePDF(env.Context, c.Out, r, nil)
	if err != nil {
		return err
	}
	env.warnAll(result.Warnings)
	_, err = fmt.Fprintf(env.Stdout, "Wrote %s to %s\n", figures.Count(result.Pages, "page"), c.Out)
	return err
}

type xlsxExport struct {
	figuresInput
	Out string `required:"" placeholder:"FILE.xlsx" help:"The workbook to write."`
}

func (c *xlsxExport) Run(env *Env) error {
	r, err := c.request(c.Out)
	if err != nil {
		return err
	}
	return report.WriteWorkbook(env.Context, c.Out, r)
}

type eetlibExport struct {
	comparisonInput
	Out string `required:"" placeholder:"PATH" help:"The folder to write, or a zip if the name ends in .zip."`
}

func (c *eetlibExport) Run(*Env) error {
	r, err := c.request(c.Out)
	if err != nil {
		return err
	}
	return report.WriteEETLib(c.Out, r)
}

type viewExport struct {
	figuresInput
	Out      string `required:"" placeholder:"FILE" help:"The picture to write: .png, .svg or .pdf."`
	View     string `default:"timetable" help:"timetable, grid, substations, power, balance, punctuality, legs, or the name of a project's saved view."`
	Corridor string `placeholder:"NAME" help:"Show the first corridor whose name begins like this."`
	From     clock  `placeholder:"TIME" help:"Where the view begins; for the grid, the second to show."`
	To       clock  `placeholder:"TIME" help:"Where the view ends."`
}

func (c *viewExport) Run(env *Env) error {
	r, err := c.request(c.Out)
	if err != nil {
		return err
	}
	d, note := r.Document, ""
	if at := slices.IndexFunc(d.Views, func(v session.SavedView) bool { return v.Name == c.View }); at >= 0 {
		r.State, note = d.Views[at].State, d.Views[at].Note
	} else if kind := figures.Kind(c.View); kind.Tab() != "" {
		r.State = figures.Of(d, r.State, nil).As(kind).Edited(func(*figures.View) {})
	} else {
		return fmt.Errorf("unknown view %q: choose timetable, grid, substations, power, balance, punctuality, legs, or the name of a saved view", c.View)
	}
	if c.Corridor != "" {
		found, err := corridorsNamed(d, c.Corridor)
		if err != nil {
			return err
		}
		r.State.Corridor = d.StationIDs(found[0])
	}
	if c.From.given {
		r.State.Time, r.State.Cursor = r.State.Time.Pan(float64(c.From.Seconds)-r.State.Time.From), new(float64(c.From.Seconds))
	}
	if c.To.given {
		if r.State.Time.To = float64(c.To.Seconds); !c.From.given || c.To.Seconds <= c.From.Seconds {
			return errors.New("--to needs a --from that lies before it")
		}
	}
	const width, height = 1280, 800
	f := figures.Of(d, r.State, &figures.Cache{})
	picture := f.Titled(figures.WithNote(f.Scene(), note))
	if err := f.Cache.Err(); err != nil {
		return err
	}
	warnings, err := paper.WritePicture(c.Out, picture, width, height)
	env.warnAll(warnings)
	return err
}
