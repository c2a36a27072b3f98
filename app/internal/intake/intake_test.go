package intake

import (
	"math"
	"path/filepath"
	"slices"
	"testing"

	"marey/app/internal/demo"
	"marey/model"
	"marey/model/gtfs"
	"marey/model/records"
	"marey/model/studytest"
	"marey/optimize"
	"marey/power"
)

func importFeed(tb testing.TB, path string, sel gtfs.Selection) *model.Study {
	tb.Helper()
	feed, err := gtfs.Read(path)
	if err != nil {
		tb.Fatal(err)
	}
	recipe := DefaultRecipe()
	recipe.Selection = sel
	s, err := FromFeed(tb.Context(), feed, path, recipe)
	if err != nil {
		tb.Fatal(err)
	}
	return s
}

// demoLine imports line C of the demo from a feed.
func demoLine(t *testing.T) *model.Study {
	t.Helper()
	s, path := demo.Study(), filepath.Join(t.TempDir(), "feed")
	if _, err := gtfs.Write(path, s, s.Draft()); err != nil {
		t.Fatal(err)
	}
	return importFeed(t, path, gtfs.Selection{Routes: []string{"C"}})
}

func TestRealFeedsImportImproveAndExport(t *testing.T) {
	for _, c := range []struct {
		name   string
		routes []string // keeps the large feeds quick
		trains int
	}{{"hyderabad", nil, 1062}, {"nuremberg-excerpt", nil, 15}, {"bart.zip", nil, 1025}, {"madrid.zip", []string{"6", "R"}, 0}, {"new-york.zip", []string{"4", "5"}, 0}} {
		path := studytest.Data(t, "gtfs", c.name)
		s := importFeed(t, path, gtfs.Selection{Routes: c.routes})
		draft, _ := power.Evaluate(s, s.Draft(), power.Settings{})
		if len(draft.Violations) > 0 || c.trains > 0 && len(s.Trains) != c.trains || c.name == "hyderabad" && len(s.Legs) != 22111 {
			t.Fatalf("%s: %d trains, %d legs, %d broken rules", c.name, len(s.Trains), len(s.Legs), len(draft.Violations))
		}
		result, err := optimize.Solve(t.Context(), optimize.Problem{Study: s}, optimize.Settings{Sweeps: 3, Threads: 1})
		if err != nil {
			t.Fatal(err)
		}
		if after, _ := power.Evaluate(s, result.Timetable, power.Settings{}); after.Energy() >= draft.Energy() || len(after.Violations) > 0 {
			t.Errorf("%s: %v kWh became %v", c.name, draft.Energy(), after.Energy())
		}
		if c.name == "new-york.zip" {
			continue
		}
		out := t.TempDir()
		if _, err := gtfs.Write(out, s, result.Timetable); err != nil {
			t.Fatal(err)
		}
		var want []model.Seconds
		for _, run := range s.Planned(result.Timetable) {
			want = append(want, run.Departure)
		}
		feed, err := gtfs.Read(out)
		if err != nil {
			t.Fatal(err)
		}
		plan, err := feed.Plan(gtfs.Selection{Routes: c.routes})
		if err != nil {
			t.Fatal(err)
		}
		var got []model.Seconds
		for _, trip := range plan.Trips {
			for _, call := range trip.Calls[:len(trip.Calls)-1] {
				got = append(got, call.Departure)
			}
		}
		if slices.Sort(got); !slices.Equal(got, slices.Sorted(slices.Values(want))) {
			t.Errorf("%s: the exported departures are not the optimised ones", c.name)
		}
	}
}

func TestTheZurichRecordsGiveAStudyAndItsDay(t *testing.T) {
	file, err := records.Open(studytest.Data(t, "records", "zurich-tram-9.csv"))
	if err != nil {
		t.Fatal(err)
	}
	s, result, err := FromRecords(t.Context(), file, DefaultRecipe())
	if err != nil || len(s.Legs) != 12779 || result.Matched != 12779 || result.Outliers == 0 || result.Outliers > 100 || len(s.Check(s.Draft())) > 0 {
		t.Fatalf("%d matched, %d outliers, %v", result.Matched, result.Outliers, err)
	}
	// The file's first row.
	train := slices.IndexFunc(s.Trains, func(t model.Train) bool { return t.Name == "369350" })
	if run := s.Play(s.Draft(), s.Days[0], model.NoRecovery)[s.Trains[train].Legs[0]]; run.Departure.Clock() != "19:28:19" || run.Arrival().Clock() != "19:29:04" {
		t.Errorf("it runs from %s to %s", run.Departure.Clock(), run.Arrival().Clock())
	}
}

func TestDerivingAgainKeepsWhatThePlannerAdded(t *testing.T) {
	s := demoLine(t)
	own := model.Rule{Kind: model.DepartureConnection, First: 0, Second: 9, Max: 9000}
	deleted, changed := s.Rules[0], s.Rules[1]
	changed.Min++
	s.Rules = append([]model.Rule{own, changed}, s.Rules[2:]...)
	proposal, _ := ProposeGrid(s, Supply{Voltage: 750})
	proposal.Apply(s)
	s.Pins = model.Pins{3: s.Legs[3].Draft, 4: 0}
	s.Link()
	recipe, _ := RecipeOf(s)
	recipe.Assumptions.Shift, recipe.Assumptions.MinDwell = 5, 25
	again, err := Rederive(t.Context(), s, recipe.Assumptions)
	if err != nil {
		t.Fatal(err)
	}
	has := func(r model.Rule) bool { return slices.Contains(again.Rules, r) }
	if deleted.Min = 25; len(again.Rules) != len(s.Rules) || !has(own) || !has(changed) || has(deleted) || again.Rules[0].Min != 25 {
		t.Errorf("%d rules became %d, the first being %v", len(s.Rules), len(again.Rules), again.Rules[0])
	}
	if len(again.Legs[0].Options) != 12 || again.Grid == nil || len(again.Pins) != 1 || again.Pins[3] != again.Legs[3].Draft || again.Notes[len(again.Notes)-1].Topic != "pins" {
		t.Errorf("got %d options and the pins %v", len(again.Legs[0].Options), again.Pins)
	}
}

func TestASingleTrackKeepsOpposingTrainsApart(t *testing.T) {
	s := demo.Study()
	sections, single := Sections(s)
	if len(single) != 1 || len(sections) != len(s.Tracks)/2 {
		t.Fatalf("%d of %d sections are single", len(single), len(sections))
	}
	met := 0
	for _, section := range sections[:8] {
		marked := *s
		meetings := SetSingleTrack(&marked, section, true)
		marked.Link()
		overlaps := 0
		var legs []int
		for i := range s.Legs {
			if sectionOf(&s.Legs[i]) == section {
				legs = append(legs, i)
			}
		}
		for _, a := range legs {
			for _, b := range legs {
				if x, y := s.DraftOption(a), s.DraftOption(b); a < b && s.Legs[a].From != s.Legs[b].From && x.Departure < y.Arrival() && y.Departure < x.Arrival() {
					overlaps++
				}
			}
		}
		if met += overlaps; meetings.Count != overlaps || len(marked.Check(s.Draft())) > 0 || len(marked.Rules) < len(s.Rules)+len(legs)/2 {
			t.Errorf("%s: %d meetings of %d, %d rules", section.Name(s), meetings.Count, overlaps, len(marked.Rules)-len(s.Rules))
		}
		if SetSingleTrack(&marked, section, false); !slices.Equal(marked.Rules, s.Rules) || len(marked.Notes) != len(s.Notes) {
			t.Errorf("%s: the mark left something behind", section.Name(s))
		}
	}
	if met == 0 {
		t.Error("no trains met, so nothing was tested")
	}
}

func TestAProposedGridFeedsTheTrainsAtItsSpacing(t *testing.T) {
	whole := demo.Study()
	var km float64
	for _, track := range whole.Tracks {
		km += track.LengthM / 2000
	}
	for _, supply := range []Supply{{Voltage: 750}, {Voltage: 1500}, {Voltage: 750, SpacingKM: 1.2}} {
		s := *whole
		proposal, err := ProposeGrid(&s, supply)
		if err != nil {
			t.Fatal(err)
		}
		proposal.Apply(&s)
		supply, _ = supply.WithDefaults()
		flow, err := power.DC.Consume(&s, s.Planned(s.Draft()))
		if b, spacing := flow.Balance, km/float64(len(s.Grid.Substations)-len(s.Subnets)); err != nil || b.Unserved > b.Traction/1000 || math.Abs(spacing/supply.SpacingKM-1) > 0.3 {
			t.Errorf("%+v: substations %.2f km apart, %+v, %v", supply, spacing, b, err)
		}
	}
	if _, err := ProposeGrid(whole, Supply{Voltage: 25000}); err == nil {
		t.Error("25 kV was taken for DC")
	}
}

func TestDrawnDaysFollowTheStatedModel(t *testing.T) {
	s, m := demo.Study(), DelayModel{Days: 8, Seed: 3, Dwell: 2, PeakFactor: 1, IncidentPercent: 5, Incident: 20, Running: 3}
	days, _, err := m.Draw(s)
	again, _, _ := m.Draw(s)
	if err != nil || !slices.Equal(days[7].Deviations, again[7].Deviations) {
		t.Fatalf("two draws differ, or %v", err)
	}
	var dwell, square float64
	n := float64(m.Days * len(s.Legs))
	for _, day := range days {
		for _, d := range day.Deviations {
			dwell, square = dwell+float64(d.Dwell)/n, square+float64(d.Running*d.Running)/n
		}
	}
	if math.Abs(dwell-3) > 0.1 || math.Abs(math.Sqrt(square)-3) > 0.1 {
		t.Errorf("dwells are %v s longer, and runs scatter by %v s", dwell, math.Sqrt(square))
	}
}

func TestAMeterThatReadsAConstantMoreShowsAsThatError(t *testing.T) {
	s := demo.Study()
	runs := s.Planned(s.Draft())
	simulation, _ := power.Lossless.Consume(s, runs)
	start, means := simulation.Drawn.QuarterMeans()
	meter := &model.Meter{Readings: []model.Reading{{Span: model.Span{From: 0, To: 900}, KW: 1e6}}} // before the first train
	for i, kw := range means {
		from := start + model.Seconds(i)*power.Quarter
		meter.Readings = append(meter.Readings, model.Reading{Span: model.Span{From: from, To: from + power.Quarter}, KW: kw + 200})
	}
	c, err := Compare(s, runs, power.Lossless, meter)
	if off := math.Abs(c.BiasKW+200) + math.Abs(c.MeanAbsKW-200) + math.Abs(c.RootMeanKW-200) + math.Abs(c.Correlation-1) + math.Abs(float64(c.Simulated-simulation.Balance.Drawn)); err != nil || off > 1e-6 {
		t.Errorf("%v: off by %v", err, off)
	}
	meter.Readings = meter.Readings[:1]
	if _, err := Compare(s, runs, power.Lossless, meter); err == nil {
		t.Error("readings outside the timetable were compared")
	}
}
