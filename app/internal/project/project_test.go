package project

import (
	"archive/zip"
	"bufio"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"marey/model/studytest"
	"marey/power"
)

const fixture = "testdata/format-1.marey"

// Every format that was ever released keeps its file here, and must go on opening.
func TestTheProjectOfFormat1Opens(t *testing.T) {
	p, err := ReadStudy(fixture)
	if err != nil {
		t.Fatal(err)
	}
	s, run := p.Study, p.Versions[1]
	score, err := power.Evaluate(s, run.Timetable, power.Settings{Days: s.Days})
	if err != nil {
		t.Fatal(err)
	}
	view := p.Views[0].State
	got := fmt.Sprintf("%s, %d legs, pins %v, %d versions, %q from %q with %v, %.3f kWh, corridors %v, %q: %q at %v in %q on day %d",
		s.Name, len(s.Legs), s.Pins, len(p.Versions), run.Name, run.Origin.Base, run.Origin.Settings[4], score.Expected,
		p.Corridors, p.Views[0].Name, p.Views[0].Note, view.Time, view.Colouring, *view.Day)
	if want := `Small modelled study, 19 legs, pins map[2:0], 3 versions, "Optimised" from "Draft" with {Seed 7}, 7.617 kWh, ` +
		`corridors [[4 3 2]], "Shifts": "Leg 3 is pinned." at {-12 108} in "shift" on day 2`; got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

// altered copies the fixture with one file changed, or left out if change returns nothing.
func altered(t *testing.T, name string, change func(content string) string) string {
	t.Helper()
	from, err := zip.OpenReader(fixture)
	if err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(t.TempDir(), "altered.marey")
	out, err := os.Create(path)
	if err != nil {
		t.Fatal(err)
	}
	to := &Writer{archive: zip.NewWriter(out)}
	for _, file := range from.File {
		in, openErr := file.Open()
		content, readErr := io.ReadAll(in)
		if err = errors.Join(err, openErr, readErr); file.Name == name {
			content = []byte(change(string(content)))
		}
		if len(content) > 0 {
			err = errors.Join(err, to.File(file.Name, func(w io.Writer) error { _, err := w.Write(content); return err }))
		}
	}
	if err := errors.Join(err, to.archive.Close(), out.Close(), from.Close()); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestFaultsAreNamedAndUnknownFieldsIgnored(t *testing.T) {
	for _, c := range []struct{ file, old, new, want string }{
		{manifestFile, `"format": 1`, `"format": 2`, "a newer Marey saved this project in format 2"},
		{manifestFile, `"study"`, `"periodic"`, "not a study"},
		{manifestFile, "", "", "manifest.json: the file is missing"},
		{manifestFile, `"kind"`, `"later": [1], "kind"`, ""},
		{workFile, `"name"`, `"colour": {"a": 1}, "name"`, ""},
		{workFile, `"id": 1`, `"id": "one"`, "project.json:4: "},
		{workFile, `"id": 1`, `"id": 2`, "needs a positive id of its own"},
		{workFile, `"versions"`, `"others"`, "it lists no version"},
		{"versions/2.csv", "\n1,", "\n999,", "2.csv:2: the study has no leg 999"},
		{"study/profiles.csv", "", "", "profiles.csv: the file is missing"},
	} {
		_, err := ReadStudy(altered(t, c.file, func(content string) string {
			if c.old == "" {
				return ""
			}
			return strings.Replace(content, c.old, c.new, 1)
		}))
		if (err == nil) != (c.want == "") || err != nil && !strings.Contains(err.Error(), c.want) {
			t.Errorf("%+v: got %v", c, err)
		}
	}
}

func TestADamagedProjectIsRefusedOrReadsAsItWas(t *testing.T) {
	whole, err := os.ReadFile(fixture)
	want, readErr := ReadStudy(fixture)
	if err := errors.Join(err, readErr); err != nil {
		t.Fatal(err)
	}
	rng, path := rand.New(rand.NewPCG(1, 1)), filepath.Join(t.TempDir(), "damaged.marey")
	for i := range 300 {
		damaged := slices.Clone(whole)
		if at := rng.IntN(len(whole)); i%10 == 0 {
			damaged = damaged[:at]
		} else {
			damaged[at] ^= 1 << rng.IntN(8)
		}
		if err := os.WriteFile(path, damaged, 0o600); err != nil {
			t.Fatal(err)
		}
		if got, err := ReadStudy(path); err == nil && (!slices.Equal(got.Versions[1].Timetable, want.Versions[1].Timetable) ||
			len(got.Study.Pins) != len(want.Study.Pins) || len(got.Study.Days) != len(want.Study.Days) || got.Study.Name != want.Study.Name) {
			t.Fatalf("damage %d changed the project unnoticed", i)
		}
	}
}

// numbered is a project that differs throughout for each n.
func numbered(n int) Study {
	s := studytest.Random(rand.New(rand.NewPCG(uint64(n), 1)), studytest.Size{Trains: 400, LegsPerTrain: 8, Options: 20})
	return Study{Study: s, Versions: []Version{{ID: n, Name: "Draft", Timetable: s.Draft()}}}
}

func TestAKilledSaveLeavesTheOldOrTheNewProjectWhole(t *testing.T) {
	const saverPath = "MAREY_TEST_SAVE_FOR_EVER"
	projects := []Study{numbered(1), numbered(2)}
	if path := os.Getenv(saverPath); path != "" {
		for i := range 1000 {
			if err := WriteStudy(path, projects[i%2]); err != nil {
				t.Fatal(err)
			}
			fmt.Println("saved")
		}
		return
	}
	folder, rng := t.TempDir(), rand.New(rand.NewPCG(1, 1))
	path := filepath.Join(folder, "plan.marey")
	for range 12 {
		saver := exec.Command(os.Args[0], "-test.run=^"+t.Name()+"$")
		saver.Env = append(os.Environ(), saverPath+"="+path)
		out, err := saver.StdoutPipe()
		if err = errors.Join(err, saver.Start()); err != nil {
			t.Fatal(err)
		}
		bufio.NewScanner(out).Scan()
		time.Sleep(time.Duration(rng.IntN(50_000)) * time.Microsecond)
		if err := saver.Process.Kill(); err != nil || saver.Wait() == nil {
			t.Fatalf("the saver was not killed: %v", err)
		}
		got, err := ReadStudy(path)
		if err != nil {
			t.Fatal(err)
		}
		if want := projects[got.Versions[0].ID-1]; len(got.Study.Legs) != len(want.Study.Legs) || len(got.Study.Rules) != len(want.Study.Rules) {
			t.Fatal("the file is a mixture of the two projects")
		}
	}
	if halfWritten, _ := filepath.Glob(filepath.Join(folder, ".*.tmp")); len(halfWritten) == 0 {
		t.Error("no kill came in the middle of a save")
	}
}
