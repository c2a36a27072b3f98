package project

import (
	"fmt"
	"io"
	"io/fs"
	"path/filepath"
	"time"

	"marey/model"
	"marey/model/eetlib"
	"marey/power"
	"marey/widgets/scene"
)

const (
	studyFolder = "study"
	workFile    = "project.json"
)

// Study is what a project of [StudyKind] holds. The planner's pins are its study's.
type Study struct {
	Study     *model.Study `json:"-"`
	Versions  []Version    `json:"versions"`            // the draft first
	Corridors [][]int      `json:"corridors,omitempty"` // picked by hand, as station ids
	Views     []SavedView  `json:"saved_views,omitempty"`
	View      ViewState    `json:"view"`
}

// Version is a named timetable.
type Version struct {
	// ID is positive. It stays when the version is renamed or edited.
	ID        int             `json:"id"`
	Name      string          `json:"name"`
	Origin    Origin          `json:"origin"`
	Timetable model.Timetable `json:"-"`
}

// Origin says how a version was made.
type Origin struct {
	Base     string    `json:"base,omitempty"`   // the name of the version it started from
	ByHand   bool      `json:"by_hand,omitzero"` // made by moving legs
	Made     time.Time `json:"made,omitzero"`
	Settings []Setting `json:"settings,omitempty"` // of the run, with its seed, and then its results
	Notes    []string  `json:"notes,omitempty"`
}

// Setting is a labelled value, as a planner reads it.
type Setting struct {
	Label string `json:"label"`
	Value string `json:"value"`
}

// Set gives a label its value, in place of any it had.
func (o *Origin) Set(label, value string) {
	settings := append(make([]Setting, 0, len(o.Settings)+1), o.Settings...) // copies of an origin share the old list
	o.Settings = settings
	for i := range settings {
		if settings[i].Label == label {
			settings[i].Value = value
			return
		}
	}
	o.Settings = append(settings, Setting{label, value})
}

// ViewState is all that decides what the window shows of a study. The zero value
// is the first corridor of the current version. Whatever it names that is gone is ignored.
type ViewState struct {
	Tab       string          `json:"tab,omitempty"`
	Version   int             `json:"version,omitzero"`   // the id of the one shown
	Compared  int             `json:"compared,omitzero"`  // 0 for none
	Corridor  []int           `json:"corridor,omitempty"` // station ids
	Time      scene.View      `json:"time,omitzero"`
	Filter    scene.Filter    `json:"filter,omitzero"`
	Colouring scene.Colouring `json:"colouring,omitempty"`
	Model     power.Model     `json:"model"`
	Day       *int            `json:"day,omitempty"` // the operating day's id
	Recovery  model.Recovery  `json:"recovery"`
	Actual    bool            `json:"actual,omitzero"`    // lay the day's runs over the plan
	Cursor    *float64        `json:"cursor,omitempty"`   // in seconds
	Selected  []int           `json:"selected,omitempty"` // leg ids
	// Options are the tabs' own settings.
	Options map[string]string `json:"options,omitempty"`
}

// SavedView is a view kept for a review meeting.
type SavedView struct {
	Name  string    `json:"name"`
	Note  string    `json:"note,omitempty"`
	State ViewState `json:"view"`
}

func (v Version) file() string { return fmt.Sprintf("versions/%d.csv", v.ID) }

// WriteStudy stores a project, by rename.
func WriteStudy(path string, p Study) error {
	return Write(path, StudyKind, func(w *Writer) error {
		if err := WriteJSON(w, workFile, p); err != nil {
			return err
		}
		for _, v := range p.Versions {
			if err := w.File(v.file(), func(out io.Writer) error { return eetlib.WriteSolution(out, p.Study, v.Timetable) }); err != nil {
				return err
			}
		}
		return eetlib.WriteFiles(p.Study, func(name string, fill func(io.Writer) error) error { return w.File(studyFolder+"/"+name, fill) })
	})
}

// ReadStudy opens a project that holds a study.
func ReadStudy(path string) (Study, error) {
	r, err := Open(path)
	if err != nil {
		return Study{}, err
	}
	defer r.Close()
	if r.Kind != StudyKind {
		return Study{}, &model.InputError{File: path, Cause: fmt.Sprintf("it holds a project of the kind %q, and not a study", r.Kind)}
	}
	p, err := ReadJSON[Study](r, workFile)
	if err != nil {
		return Study{}, err
	}
	if len(p.Versions) == 0 {
		return Study{}, r.Errorf(workFile, "it lists no version")
	}
	files, err := fs.Sub(r.FS, studyFolder)
	if err != nil {
		return Study{}, err
	}
	if p.Study, err = eetlib.ReadFS(filepath.Join(path, studyFolder), files); err != nil {
		return Study{}, err
	}
	taken := map[int]bool{}
	for i, v := range p.Versions {
		if v.ID < 1 || v.ID > maxVersionID || taken[v.ID] {
			return Study{}, r.Errorf(workFile, "version %q needs a positive id of its own", v.Name)
		}
		taken[v.ID] = true
		if p.Versions[i].Timetable, err = eetlib.ReadSolutionFS(p.Study, path, r.FS, v.file()); err != nil {
			return Study{}, err
		}
	}
	return p, nil
}

const maxVersionID = 1 << 30
