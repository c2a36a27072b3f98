package periodicwork

import (
	"archive/zip"
	"errors"
	"io"
	"io/fs"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"marey/app/internal/periodicdemo"
	"marey/model"
	"marey/model/periodic"
	"marey/model/periodic/scenario"
	"marey/model/safefile"
	"marey/optimize/delay"
	"marey/widgets/scene"
)

// format1 was saved by the first release. It must open in every later one, and is never written again.
const format1 = "testdata/format-1.marey"

// worked is a network after a little of every kind of work.
func worked(t *testing.T, n *periodic.Network) (*desk, View) {
	d := openDesk(t, n)
	d.Retime(d.Moved(d.Current.Timetable, nil, 0, 5, WholeTrain))
	d.Rename(d.Current, "Später; \"IC\" =1")
	d.TogglePins(0, 13)
	d.SetDelay(scenario.Source{OnActivity: true, Index: 0, Period: 1, Delay: 12})
	d.SetDisruption("rule", func(x *Disruption) { x.Rule, x.Periods, x.Limit = delay.AlwaysWait, 3, 5 })
	d.Training = &Scenarios{2, []scenario.Scenario{{Name: "storm", Sources: []scenario.Source{{Index: 4, Period: 1, Delay: 7}}}}}
	return d, View{Tab: "Delays", Corridor: 1, RolledOut: true, Period: scene.View{From: 3000, To: 4200}, Rollout: scene.View{From: 600, To: 7200},
		Colouring: scene.PeriodicBySlack, Transfers: true, Listing: Headways, Trained: true}
}

func TestAProjectOpensAsItWasSaved(t *testing.T) {
	for _, n := range []*periodic.Network{periodicdemo.Network(), bare()} {
		d, view := worked(t, n)
		path := filepath.Join(t.TempDir(), "work.marey")
		if err := d.Write(path, view); err != nil {
			t.Fatal(err)
		}
		got, gotView, err := Read(path)
		if err != nil {
			t.Fatal(err)
		}
		if diff := cmp.Diff(d.Document, got, cmpopts.IgnoreUnexported(Layout{}), cmpopts.EquateEmpty()) + cmp.Diff(view, gotView); diff != "" || !Holds(path) {
			t.Errorf("%s: %s", n.Name, diff)
		}
	}
}

func TestAProjectOfFormat1OpensWhole(t *testing.T) {
	d, view, err := Read(format1)
	if err != nil {
		t.Fatal(err)
	}
	want := &Disruption{[]scenario.Source{{OnActivity: true, Index: 0, Period: 1, Delay: 12}}, 3, delay.AlwaysWait, 5}
	if len(d.Network.Events) != 128 || d.TrainName(0) != "IC 1 to Eastcliff" || len(d.Versions) != 2 || d.Compared.Name != "Reference" ||
		d.Current.Name != "Später; \"IC\" =1" || !d.Current.Origin.ByHand || d.Current.Timetable[0] != 7 || len(d.Pins) != 2 || d.Pins[0] != 7 ||
		!cmp.Equal(d.Disruption, want) || d.Training.List[0].Sources[0].Index != 4 {
		t.Errorf("got %+v", d)
	}
	if wantView := (View{"Delays", 1, nil, true, scene.View{From: 3000, To: 4200}, scene.View{From: 600, To: 7200}, scene.PeriodicBySlack, true, Headways, true}); view != wantView {
		t.Errorf("got the view %+v", view)
	}
}

// damaged copies format1 with a text replaced in one of its files, or without the file if the text is empty.
func damaged(t *testing.T, name, old, replacement string) string {
	source, err := zip.OpenReader(format1)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = source.Close() }()
	path := filepath.Join(t.TempDir(), "damaged.marey")
	if err := safefile.Write(path, func(out io.Writer) (err error) {
		archive := zip.NewWriter(out)
		for _, file := range source.File {
			if file.Name != name {
				err = errors.Join(err, archive.Copy(file))
			} else if old != "" {
				data, readErr := fs.ReadFile(source, name)
				w, _ := archive.Create(name)
				_, writeErr := io.WriteString(w, strings.Replace(string(data), old, replacement, 1))
				err = errors.Join(err, readErr, writeErr)
			}
		}
		return errors.Join(err, archive.Close())
	}); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestADamagedProjectNamesTheFileAndTheCause(t *testing.T) {
	for _, c := range [][4]string{
		{"manifest.json", `"format": 1`, `"format": 99`, "update Marey"},
		{"manifest.json", "periodic", "study", "not a periodic network"},
		{"versions/2.csv", "", "", "versions/2.csv: the file is missing"},
		{"pins.csv", "14;", "9999;", "9999"},
		{workFile, `"id": 2`, `"id": 1`, "id of its own"},
		{workFile, `"periods": 3`, `"periods": 1`, "outside the 1 periods"},
		{workFile, `"periods": 3`, `"periods": 3000000`, "1 to 48 periods"},
		{workFile, `"id": 5`, `"id": 500`, "the id 500"},
		{workFile, `"always"`, `"never mind"`, "no rule for waiting"},
	} {
		_, _, err := Read(damaged(t, c[0], c[1], c[2]))
		if _, is := errors.AsType[*model.InputError](err); !is || !strings.Contains(filepath.ToSlash(err.Error()), c[3]) {
			t.Errorf("%s with %s: got %v", c[0], c[2], err)
		}
	}
	if _, view, err := Read(damaged(t, workFile, `"corridor": 1`, `"corridor": 77`)); err != nil || view.Corridor != 3 {
		t.Errorf("a corridor that is gone gives %v, %v", view, err)
	}
}

func TestTheReportHoldsEveryPart(t *testing.T) {
	d, view := worked(t, periodicdemo.Network())
	path := filepath.Join(t.TempDir(), "report.pdf")
	if warnings, err := d.WriteReport(t.Context(), path, view, func(float64) {}); err != nil || len(warnings) > 0 {
		t.Fatal(warnings, err)
	}
	text, err := exec.Command("pdftotext", path, "-").Output()
	if err != nil {
		t.Skip("reading the PDF needs pdftotext: ", err)
	}
	for _, part := range []string{d.Current.Name, d.Hours(d.Current.Score.TravelTime), "Travel time against delay", "Tarn Head", "Supplement on runs",
		"Connections missed", "Connections with a late feeder", "too close", "Transfers that cost most time", "Pinned at"} {
		if !strings.Contains(string(text), part) {
			t.Errorf("%q is not in the report", part)
		}
	}
}

func TestANetworkWithoutTrainsIsReported(t *testing.T) {
	n := &periodic.Network{Period: 10, SecondsPerUnit: 60, Events: []periodic.Event{{ID: 1, Stop: -1}, {ID: 2, Stop: -1}}, Reference: periodic.Timetable{0, 3},
		Activities: []periodic.Activity{{ID: 1, To: 1, Upper: 9, Weight: 1}, {ID: 2, From: 1, To: 1, Upper: 9}}}
	if _, err := NewDocument(n).WriteReport(t.Context(), filepath.Join(t.TempDir(), "report.pdf"), View{}, func(float64) {}); err != nil {
		t.Error(err)
	}
}
