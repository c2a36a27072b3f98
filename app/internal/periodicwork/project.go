package periodicwork

import (
	"fmt"
	"io"
	"io/fs"
	"path/filepath"
	"slices"

	"marey/app/internal/project"
	"marey/model"
	"marey/model/periodic"
	"marey/model/periodic/netfile"
	"marey/model/periodic/scenario"
	"marey/optimize/delay"
	"marey/widgets/scene"
)

const (
	workFile      = "project.json"
	pinsFile      = "pins.csv"
	networkFolder = "network"
)

// View is all that decides what the window shows of a document. The zero value
// is one period of the busiest corridor.
type View struct {
	Tab       string                  `json:"tab,omitempty"`
	Corridor  int                     `json:"corridor,omitzero"`
	Line      *int                    `json:"line,omitempty"` // the id of the one that stands out
	RolledOut bool                    `json:"rolled_out,omitzero"`
	Period    scene.View              `json:"period_time,omitzero"`
	Rollout   scene.View              `json:"rollout_time,omitzero"`
	Colouring scene.PeriodicColouring `json:"colouring,omitzero"`
	Transfers bool                    `json:"transfers,omitzero"`
	Listing   Listing                 `json:"listing,omitzero"`
	// Trained compares versions on the latest recoverable run's scenarios, and not on fresh ones.
	Trained bool `json:"trained,omitzero"`
}

// stored is the content of workFile. Delays name events and activities by their ids.
type stored struct {
	Versions []Version        `json:"versions"`
	Current  int              `json:"current"`
	Compared int              `json:"compared,omitzero"`
	Delays   []storedDelay    `json:"delays,omitempty"`
	Periods  int              `json:"periods"`
	Rule     delay.Rule       `json:"rule"`
	Limit    periodic.Time    `json:"wait_limit"`
	Training *storedScenarios `json:"training,omitempty"`
	View     View             `json:"view"`
}

type storedDelay struct {
	OnActivity bool          `json:"on_activity,omitzero"`
	ID         int           `json:"id"`
	Period     int           `json:"period"`
	Delay      periodic.Time `json:"delay"`
}

type storedScenarios struct {
	Periods   int              `json:"periods"`
	Scenarios []storedScenario `json:"scenarios"`
}

type storedScenario struct {
	Name   string        `json:"name"`
	Delays []storedDelay `json:"delays"`
}

func (v Version) file() string { return fmt.Sprintf("versions/%d.csv", v.ID) }

func (l *Layout) storeDelays(sources []scenario.Source) (delays []storedDelay) {
	for _, source := range sources {
		d := storedDelay{OnActivity: source.OnActivity, Period: source.Period, Delay: source.Delay}
		if d.OnActivity {
			d.ID = l.Network.Activities[source.Index].ID
		} else {
			d.ID = l.Network.Events[source.Index].ID
		}
		delays = append(delays, d)
	}
	return delays
}

// Write stores the document as a project, by rename.
func (d Document) Write(path string, view View) error {
	work := stored{Current: d.Current.ID, Delays: d.storeDelays(d.Disruption.Sources), Periods: d.Disruption.Periods, Rule: d.Disruption.Rule, Limit: d.Disruption.Limit, View: view}
	if d.Compared != nil {
		work.Compared = d.Compared.ID
	}
	if d.Training != nil {
		work.Training = &storedScenarios{Periods: d.Training.Periods}
		for _, s := range d.Training.List {
			work.Training.Scenarios = append(work.Training.Scenarios, storedScenario{s.Name, d.storeDelays(s.Sources)})
		}
	}
	return project.Write(path, project.PeriodicKind, func(w *project.Writer) error {
		for _, v := range d.Versions {
			work.Versions = append(work.Versions, *v)
			if err := w.File(v.file(), func(out io.Writer) error { return netfile.WriteTimetable(out, d.Source, v.Timetable) }); err != nil {
				return err
			}
		}
		if err := project.WriteJSON(w, workFile, work); err != nil {
			return err
		}
		if err := w.File(pinsFile, func(out io.Writer) error { return netfile.WritePins(out, d.Source, d.Pins) }); err != nil {
			return err
		}
		return netfile.WriteFiles(d.Source, func(name string, fill func(io.Writer) error) error { return w.File(networkFolder+"/"+name, fill) })
	})
}

// Holds reports whether a path is a network or a project of one, without reading all of it.
func Holds(path string) bool {
	if !project.Is(path) {
		return netfile.Detect(path)
	}
	r, err := project.Open(path)
	if err != nil {
		return false
	}
	defer r.Close()
	return r.Kind == project.PeriodicKind
}

// Read opens a network or a project of one.
func Read(path string) (Document, View, error) {
	if !project.Is(path) {
		n, err := netfile.Read(path)
		if err != nil {
			return Document{}, View{}, err
		}
		return NewDocument(n), View{}, nil
	}
	r, err := project.Open(path)
	if err != nil {
		return Document{}, View{}, err
	}
	defer r.Close()
	if r.Kind != project.PeriodicKind {
		return Document{}, View{}, &model.InputError{File: path, Cause: fmt.Sprintf("it holds a project of the kind %q, and not a periodic network", r.Kind)}
	}
	work, err := project.ReadJSON[stored](r, workFile)
	if err != nil {
		return Document{}, View{}, err
	}
	files, err := fs.Sub(r.FS, networkFolder)
	if err != nil {
		return Document{}, View{}, err
	}
	n, err := netfile.ReadFS(filepath.Join(path, networkFolder), files)
	if err != nil {
		return Document{}, View{}, err
	}
	d := Document{Layout: NewLayout(n)}
	if err := d.restoreVersions(r, work); err != nil {
		return Document{}, View{}, err
	}
	if err := d.restoreDelays(work); err != nil {
		return Document{}, View{}, r.Errorf(workFile, "%v", err)
	}
	d.Pins, err = readPart(r, pinsFile, n, netfile.ParsePins)
	return d, d.Limited(work.View), err
}

// readPart parses a project's file of "event; time" lines.
func readPart[T any](r *project.Reader, name string, n *periodic.Network, parse func(*periodic.Network, string, []byte) (T, error)) (none T, err error) {
	file, err := r.Open(name)
	if err != nil {
		return none, r.Errorf(name, "the file is missing")
	}
	defer func() { _ = file.Close() }()
	limit := 1<<20 + 256*len(n.Events)
	data, err := io.ReadAll(io.LimitReader(file, int64(limit)+1))
	if err != nil {
		return none, r.Errorf(name, "the file is damaged: %v", err)
	} else if len(data) > limit {
		return none, r.Errorf(name, "it is too large for a network of %d events", len(n.Events))
	}
	return parse(n, filepath.Join(r.Path, name), data)
}

func (d *Document) restoreVersions(r *project.Reader, work stored) (err error) {
	if len(work.Versions) == 0 {
		return r.Errorf(workFile, "it lists no version")
	}
	for _, v := range work.Versions {
		if v.ID < 1 || v.ID > 1<<30 || d.VersionByID(v.ID) != nil {
			return r.Errorf(workFile, "version %q needs a positive id of its own", v.Name)
		}
		if v.Timetable, err = readPart(r, v.file(), d.Source, netfile.ParseTimetable); err != nil {
			return err
		}
		d.add(d.scored(v))
	}
	d.Current, d.Compared = &Version{ID: work.Current}, d.VersionByID(work.Compared)
	d.rebind()
	return nil
}

func (d *Document) restoreDelays(work stored) (err error) {
	index := map[bool]map[int]int{false: {}, true: {}}
	for i, e := range d.Network.Events {
		index[false][e.ID] = i
	}
	for i, a := range d.Network.Activities {
		index[true][a.ID] = i
	}
	restore := func(delays []storedDelay, periods int) (sources []scenario.Source, err error) {
		if periods < 1 || periods > MaxPeriods {
			return nil, fmt.Errorf("a roll-out has 1 to %d periods, and not %d", MaxPeriods, periods)
		}
		for _, s := range delays {
			i, known := index[s.OnActivity][s.ID]
			if !known {
				return nil, fmt.Errorf("a delay names the id %d, which the network does not have", s.ID)
			} else if s.Period < 0 || s.Period >= periods || s.Delay < 0 {
				return nil, fmt.Errorf("the delay at id %d is negative or lies outside the %d periods", s.ID, periods)
			}
			sources = append(sources, scenario.Source{OnActivity: s.OnActivity, Index: i, Period: s.Period, Delay: s.Delay})
		}
		return sources, nil
	}
	if !slices.Contains(QuickRules, work.Rule) || work.Limit < 0 {
		return fmt.Errorf("%q with a limit of %d is no rule for waiting", work.Rule, work.Limit)
	}
	d.Disruption = &Disruption{Periods: work.Periods, Rule: work.Rule, Limit: work.Limit}
	if d.Disruption.Sources, err = restore(work.Delays, work.Periods); err != nil || work.Training == nil {
		return err
	}
	d.Training = &Scenarios{Periods: work.Training.Periods}
	for _, s := range work.Training.Scenarios {
		sources, err := restore(s.Delays, work.Training.Periods)
		if err != nil {
			return err
		}
		d.Training.List = append(d.Training.List, scenario.Scenario{Name: s.Name, Sources: sources})
	}
	return nil
}

// QuickRules are those that keep up with the planner's edits.
var QuickRules = []delay.Rule{delay.NeverWait, delay.WaitUpTo, delay.AlwaysWait, delay.Search}
