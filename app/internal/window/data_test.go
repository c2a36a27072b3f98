package window

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"

	"marey/app/internal/demo"
	"marey/model"
	"marey/model/gtfs"
	"marey/model/records"
	"marey/model/safefile"
	"marey/model/studytest"
)

func (d *driver) studyNow() *model.Study {
	return read(func() *model.Study { return d.w.session.Study })
}

// typeOver replaces the text of the field that shows the given one.
func (d *driver) typeOver(shown, typed string) {
	d.Helper()
	d.click(shown)
	d.xdotool("key", "ctrl+a")
	d.xdotool("type", "--delay", "2", typed)
}

func TestAFeedGoesThroughTheWizardAndBack(t *testing.T) {
	source, folder := demo.Study(), t.TempDir()
	feed, exported := filepath.Join(folder, "feed.zip"), filepath.Join(folder, "out.zip")
	if _, err := gtfs.Write(feed, source, source.Draft()); err != nil {
		t.Fatal(err)
	}
	d := openWindow(t)
	d.choose("Import a GTFS feed")
	d.enter(feed)
	d.see("788 trains and 10,920 legs")
	d.shoot("feed-1-day")
	d.click("Tick none")
	d.see("Tick at least one route")
	d.click("A")
	d.click("Next")
	d.typeOver("90", "x")
	d.click("Import")
	d.see("Minimum headway: “")
	d.shoot("feed-2-assumptions")
	d.typeOver("x", "75")
	d.click("Import")
	d.see("Step 3 of 3")
	d.shoot("feed-3-notes")
	d.click("Open the study")
	d.until("the import is open", func() bool { return d.w.hasStudy() && d.w.session.Study.Source != nil })
	s := d.studyNow()
	if s.Trains[0].Line != "A" || len(s.Check(s.Draft())) > 0 || !slices.ContainsFunc(s.Rules, func(r model.Rule) bool { return r.Min == 75 }) {
		t.Fatalf("got %d trains of line %s", len(s.Trains), s.Trains[0].Line)
	}

	d.choose("Build a grid")
	d.see("This gives")
	d.shoot("grid-builder")
	d.click("Use this grid")
	d.until("the study has a grid", func() bool { return d.w.session.Study.Grid != nil })
	d.choose("Draw operating days")
	d.shoot("delay-model")
	d.click("Draw the days")
	d.until("the study has days", func() bool { return len(d.w.session.Study.Days) == 10 })

	d.choose("GTFS feed")
	d.enter(exported)
	d.see("Wrote a copy of the source feed")
	d.shoot("feed-exported")
	d.click("Close")
	if !gtfs.Is(exported) {
		t.Error("no feed was written")
	}

	d.choose("Assumptions and oddities")
	d.shoot("assumptions")
	d.click("Change the assumptions")
	d.click("Edit…")
	d.typeOver("150", "170")
	d.shoot("vehicle")
	d.click("Use it")
	d.click("Derive again")
	d.see("Derived again")
	d.see(`Power is modelled, not measured: metro trips are driven by the vehicle "metro, edited" (170 t`)
}

func TestRulesAreEditedAndSingleTracksMarked(t *testing.T) {
	d := openWindow(t)
	before := len(d.studyNow().Rules)
	fyne.DoAndWait(func() { d.w.selectLegs(0, 40) })
	d.choose("Rules and single tracks")
	d.click("Add")
	d.see("“At least”: “")
	d.moveTo(d.see("At least"), fyne.NewPos(90, 7))
	d.xdotool("click", "1")
	d.xdotool("type", "2000")
	d.click("Add")
	d.until("the rule is added and broken", func() bool {
		return len(d.w.session.Study.Rules) == before+1 && len(d.w.session.Current.Violations) == 1
	})
	d.shoot("rules")
	d.click("Delete")
	d.until("the rule is gone", func() bool { return len(d.w.session.Study.Rules) == before })
	d.click("Single tracks")
	d.click("Heath End – Observatory")
	d.see("Heath End – Observatory: ")
	d.shoot("single-tracks")
	if s := d.studyNow(); len(s.Rules) <= before || len(s.Check(s.Draft())) > 0 {
		t.Errorf("%d rules became %d", before, len(s.Rules))
	}
	d.click("Undo")
	d.until("the mark is undone", func() bool { return len(d.w.session.Study.Rules) == before })
}

func TestRecordsAndAMeterAreChartedAgainstThePlan(t *testing.T) {
	s, folder := demo.Study(), t.TempDir()
	log, readings := filepath.Join(folder, "log.csv"), filepath.Join(folder, "meter.csv")
	if err := safefile.Write(log, func(w io.Writer) error { return records.Write(w, s, s.Draft(), s.Days[1:2]) }); err != nil {
		t.Fatal(err)
	}
	var table strings.Builder
	table.WriteString("Time;Power (MW)\n")
	for quarter := 24; quarter < 88; quarter++ {
		fmt.Fprintf(&table, "%d:%02d;3,%d\n", quarter/4, quarter%4*15, quarter%9)
	}
	if err := os.WriteFile(readings, []byte(table.String()), 0o600); err != nil {
		t.Fatal(err)
	}
	d := openWindow(t)
	fyne.DoAndWait(func() { d.w.open(log) })
	d.see("Operating days of the open study")
	d.shoot("records-columns")
	d.click("Next")
	d.see("Planned against actual")
	d.shoot("records-chart")
	d.click("Use these days")
	d.until("the log is the one day", func() bool { return len(d.w.session.Study.Days) == 1 })
	if got := d.studyNow(); !slices.EqualFunc(got.Play(got.Draft(), got.Days[0], model.NoRecovery), s.Play(s.Draft(), s.Days[1], model.NoRecovery),
		func(a, b model.Run) bool { return a.Departure == b.Departure && a.Arrival() == b.Arrival() }) {
		t.Error("the imported day does not give the recorded times")
	}
	d.choose("Meter against simulation")
	d.enter(readings)
	d.see("Power (MW)")
	d.shoot("meter-columns")
	d.click("Import")
	d.see("Scroll to zoom")
	d.shoot("meter-chart")
	if m := d.studyNow().Meter; len(m.Readings) != 64 || m.Readings[0].KW != 3600 {
		t.Errorf("got %+v", m)
	}
}

// BenchmarkNewYorkInTheWindow times the way from choosing the feed to the drawn diagram.
func BenchmarkNewYorkInTheWindow(b *testing.B) {
	feed := studytest.Data(b, "gtfs", "new-york.zip")
	d := openWindow(b)
	for b.Loop() {
		fyne.DoAndWait(func() { d.w.saved = d.w.workspace.edits().Revision(); d.w.open(feed) })
		d.see("6,831 trains")
		d.shoot("new-york-1")
		d.click("Next")
		d.click("Import")
		d.see("Step 3 of 3")
		d.shoot("new-york-3")
		d.click("Open the study")
		d.until("New York is drawn", func() bool {
			return d.w.hasStudy() && len(d.w.session.Study.Legs) > 100_000 && d.w.timetable.diagram.Drawn() != nil
		})
		d.shoot("new-york-open")
	}
}
