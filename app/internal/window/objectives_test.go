package window

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"

	"marey/app/internal/appraisal"
	"marey/app/internal/session"
	"marey/model"
	"marey/model/studytest"
	"marey/power"
)

// startBriefly replaces the time limit and starts the run.
func (d *driver) startBriefly(seconds string) {
	d.Helper()
	d.click("10")
	d.xdotool("key", "End", "BackSpace", "BackSpace")
	d.enter(seconds)
}

// openSmallStudy shows a study on which a run of a second gets far.
func openSmallStudy(t *testing.T) *driver {
	d, s := openWindow(t), studytest.Metered(rand.New(rand.NewPCG(1, 1)), studytest.Size{Trains: 40, LegsPerTrain: 5, Options: 12})
	fyne.DoAndWait(func() { d.w.adopt(s) })
	d.until("the small study is open", func() bool { return d.w.session.Study == s })
	return d
}

func TestOptimisingUnderDelaysKeepsPunctualityAndRecordsItsDays(t *testing.T) {
	d := openSmallStudy(t)
	d.choose("Optimise…")
	d.shoot("objectives-dialog")
	d.click("As planned")
	d.click("Under delays")
	d.click("No recovery")
	d.click("Dwell recovery")
	d.click("No more late departures")
	d.see("Trained on day 1; scored on held-out day 2.")
	d.click("Off")
	d.xdotool("type", "x")
	d.click("Start")
	d.see("Rolling window: give whole minutes")
	d.click("Advanced")
	d.see("Method")
	d.shoot("objectives-dialog-delays")
	d.click("x")
	d.xdotool("key", "End", "BackSpace")
	d.startBriefly("1")
	d.until("the result is a version", func() bool { return len(d.w.session.Versions) == 2 })
	d.shoot("objectives-result")

	doc := read(func() session.Document { return d.w.session.Document })
	for _, want := range []session.Setting{{Label: "Trained on", Value: "day 1"}, {Label: "Held out", Value: "day 2"}, {Label: "Recovery", Value: "dwell"}, {Label: "Late departures", Value: "≤ 100% of the draft's"}} {
		if !slices.Contains(doc.Current.Origin.Settings, want) {
			t.Errorf("the origin lacks %v: %v", want, doc.Current.Origin.Settings)
		}
	}
	scoring := power.Settings{Days: doc.Study.Days[:1], Recovery: model.DwellRecovery}
	draft, _ := power.Evaluate(doc.Study, doc.Draft().Timetable, scoring)
	if got, err := power.Evaluate(doc.Study, doc.Current.Timetable, scoring); err != nil || got.Expected >= draft.Expected || got.Punctuality.Late10 > draft.Punctuality.Late10 {
		t.Errorf("got %v kWh and %v (%v), the draft %v kWh and %v", got.Expected, got.Punctuality, err, draft.Expected, draft.Punctuality)
	}
}

func TestAClickAdoptsATimetableOfASeries(t *testing.T) {
	d := openSmallStudy(t)
	d.click("Trade-offs")
	p := read(func() *tradeOffPage { return d.w.pages[d.w.tabs.SelectedIndex()].(*tradeOffPage) })
	d.shoot("objectives-empty")
	d.click("Compute…")
	d.shoot("objectives-series-dialog")
	d.startBriefly("0.5")
	d.until("the trade-off shows", func() bool { return p.results[tradeOffSeries].seriesPicture != nil })
	if found := read(func() int { return len(p.results[tradeOffSeries].seriesPicture.(*appraisal.TradeOff).Candidates) }); found < 5 {
		t.Fatalf("the chart has %d timetables", found)
	}
	d.settle()
	for range 2 { // the second click finds the version that the first made
		d.moveTo(p.board, fyne.NewPos(60, read(p.board.Size).Height-48))
		d.xdotool("click", "1")
		d.until("the last row is adopted", func() bool {
			return len(d.w.session.Versions) == 2 && d.w.session.Current.Name == "No limit on lateness"
		})
	}
	d.shoot("objectives-trade-off")

	fyne.DoAndWait(func() { d.w.session.Show(d.w.session.Draft()) }) // a run that cannot better its start returns it
	d.choose("Compare the recovery rules…")
	d.startBriefly("0.5")
	d.until("the comparison shows", func() bool { return p.results[comparisonSeries].seriesPicture != nil })
	d.settle()
	d.moveTo(p.board, fyne.NewPos(60, 99)) // the row above may be the timetable already adopted
	d.xdotool("click", "1")
	d.until("a recovery rule's timetable is adopted", func() bool { return strings.HasSuffix(d.w.session.Current.Name, "full recovery") })
	d.shoot("objectives-recovery")
}
