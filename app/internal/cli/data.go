package cli

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"marey/app/internal/intake"
	"marey/app/internal/paper"
	"marey/model"
	"marey/model/eetlib"
	"marey/model/safefile"
	"marey/widgets/scene"
)

// The files of a study that the commands add or change.
const (
	aboutFileName = "study.json"
	daysFileName  = "scenarios.csv"
	gridFileName  = "grid.json"
	meterFileName = "meter.csv"
	rulesFileName = "constraints.json"
)

// forceFlag is embedded by the commands that would otherwise refuse to replace something.
type forceFlag struct {
	Force bool `help:"Replace what is there."`
}

// writeNewStudy refuses a folder that holds another study, or the same with
// files that would be lost.
func (f forceFlag) writeNewStudy(dir string, s *model.Study) error {
	if _, err := os.Stat(filepath.Join(dir, "timetable.csv")); err == nil && !f.Force {
		if name, err := eetlib.ReadName(dir); err != nil || name != s.Name {
			return fmt.Errorf("%s holds another study; choose a new folder, or add --force", dir)
		}
		for name, kept := range map[string]bool{gridFileName: s.Grid != nil, daysFileName: len(s.Days) > 0, meterFileName: s.Meter != nil,
			"pins.csv": len(s.Pins) > 0, "tariff.json": s.Tariff != nil} {
			if _, err := os.Stat(filepath.Join(dir, name)); err == nil && !kept {
				return fmt.Errorf("%s holds this study with a %s that would be lost; choose a new folder, or add --force", dir, name)
			}
		}
	}
	return eetlib.Write(dir, s)
}

// addition is where a command puts the file that it adds to a study.
type addition struct {
	Out string `placeholder:"PATH" help:"Write a .csv or .json file, or a copy of the study to a folder, instead of changing the study's own folder."`
	forceFlag
}

// store writes the named file of the changed study s, which was read from
// studyPath, and returns where. had says that this replaces something.
func (a addition) store(studyPath string, s *model.Study, name string, had bool) (string, error) {
	targets := map[string]string{name: filepath.Join(studyPath, name), aboutFileName: filepath.Join(studyPath, aboutFileName)}
	switch extension := strings.ToLower(filepath.Ext(a.Out)); {
	case extension == filepath.Ext(name):
		targets = map[string]string{name: a.Out}
	case slices.Contains([]string{".csv", ".json", ".zip", ".marey", ".xlsx"}, extension):
		return "", fmt.Errorf("--out must be a %s file or a folder", filepath.Ext(name))
	case a.Out != "" && filepath.Clean(a.Out) != filepath.Clean(studyPath):
		return a.Out, a.writeNewStudy(a.Out, s)
	default:
		if _, err := os.Stat(filepath.Join(studyPath, "timetable.csv")); err != nil {
			return "", fmt.Errorf("%s is not a study's own folder, so it is not changed; say where to write with --out", studyPath)
		}
		if had && !a.Force {
			return "", fmt.Errorf("%s has a %s already; add --force to replace it, or write elsewhere with --out", studyPath, name)
		}
	}
	return targets[name], eetlib.WriteFiles(s, func(file string, fill func(io.Writer) error) error {
		if targets[file] == "" {
			return nil
		}
		return safefile.Write(targets[file], fill)
	})
}

// noted is a result's notes. Its text gives one line to each.
type noted struct {
	Notes []model.Note `json:"notes"`
	cases bool         // list every case
}

func (n noted) String() string {
	var text strings.Builder
	for _, note := range intake.SortedNotes(n.Notes) {
		label := map[model.NoteKind]string{model.Assumption: "Assumed", model.Oddity: "Odd"}[note.Kind]
		if !n.cases || note.Count < 2 {
			fmt.Fprintf(&text, "%-8s %s.\n", label+":", note)
			continue
		}
		fmt.Fprintf(&text, "%-8s %s (%d cases):\n", label+":", note.Text, note.Count)
		for _, c := range note.Cases {
			fmt.Fprintf(&text, "         - %s\n", c)
		}
		if more := note.Count - len(note.Cases); more > 0 {
			fmt.Fprintf(&text, "         - and %d more\n", more)
		}
	}
	return text.String()
}

// chartFlag is embedded by the commands that can draw their result.
type chartFlag struct {
	Chart string `placeholder:"FILE" help:"Also draw the result, as .png, .svg or .pdf."`
}

func (f chartFlag) draw(env *Env, chart func() (scene.Scene, error)) error {
	if f.Chart == "" {
		return nil
	}
	picture, err := chart()
	if err != nil {
		return err
	}
	warnings, err := paper.WritePicture(f.Chart, picture, 1130, 700)
	for _, warning := range warnings {
		env.warnf("%s", warning)
	}
	return err
}

// dataError words the error of work that the user stopped.
func dataError(env *Env, err error) error {
	if err != nil && env.Context.Err() != nil {
		return errors.New("interrupted; nothing was written")
	}
	return err
}
