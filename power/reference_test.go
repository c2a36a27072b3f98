package power_test

import (
	"encoding/json"
	"math"
	"os"
	"testing"

	"marey/model"
	"marey/model/eetlib"
	"marey/model/studytest"
	"marey/power"
)

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if math.Abs(got-want) > tolerance {
		t.Errorf("%s: got %.4f, want %.4f", what, got, want)
	}
}

func score(tb testing.TB, s *model.Study, t model.Timetable, settings power.Settings) power.Score {
	tb.Helper()
	result, err := power.Evaluate(s, t, settings)
	if err != nil {
		tb.Fatal(err)
	}
	return result
}

func TestDraftsMatchTheReferenceEnergies(t *testing.T) {
	for name, want := range map[string]float64{
		"hyderabad-weekday": 97578.174, "nuremberg-day": 38854.364, "nuremberg-15min": 562.277, "nuremberg-100s": 83.852,
	} {
		s := studytest.Benchmark(t, name)
		got := score(t, s, s.Draft(), power.Settings{})
		near(t, name, float64(got.Planned.Drawn), want, 0.0005)
		if len(got.Violations) > 0 {
			t.Errorf("%s breaks %d rules", name, len(got.Violations))
		}
	}
}

func TestOperatingDaysMatchTheReference(t *testing.T) {
	s := studytest.Benchmark(t, "nuremberg-day")
	days, err := eetlib.ReadDays(s, studytest.Data(t, "studies", "nuremberg-day", "scenarios-test.csv"))
	if err != nil {
		t.Fatal(err)
	}
	for recovery, want := range map[model.Recovery][4]float64{
		model.NoRecovery:    {40172.895, 4264.4, 2740.4, 1637.8},
		model.DwellRecovery: {39362.923, 634.4, 296.8, 149.4},
		model.FullRecovery:  {40380.346, 414.4, 184.4, 86.6},
	} {
		got := score(t, s, s.Draft(), power.Settings{Days: days, Recovery: recovery})
		for i, value := range []float64{float64(got.Expected), got.Punctuality.Late10, got.Punctuality.Late20, got.Punctuality.Late30} {
			near(t, recovery.String(), value, want[i], 0.0005)
		}
	}
}

// againstNgspice returns the relative error in energy, the share of voltages
// within 0.5 V, and the largest difference in volts.
func againstNgspice(tb testing.TB) (energyError, within, worst float64) {
	tb.Helper()
	s := studytest.Benchmark(tb, "nuremberg-15min")
	file, err := os.Open(studytest.Data(tb, "studies", "nuremberg-15min", "ngspice-draft.jsonl"))
	if err != nil {
		tb.Fatal(err)
	}
	defer func() { _ = file.Close() }()
	flow, err := power.NewFlow(s, s.Planned(s.Draft()))
	if err != nil {
		tb.Fatal(err)
	}
	var ours, theirs, voltages float64
	for decoder := json.NewDecoder(file); decoder.More(); {
		var want struct {
			Second   model.Seconds   `json:"second"`
			SourceKW float64         `json:"source_kw"`
			Volts    map[int]float64 `json:"leg_voltages"`
		}
		if err := decoder.Decode(&want); err != nil {
			tb.Fatal(err)
		}
		for state := range flow.States(model.Span{From: want.Second, To: want.Second + 1}) {
			ours, theirs = ours+state.SourceKW, theirs+want.SourceKW
			volts := map[int]float64{}
			for _, train := range state.Trains {
				volts[s.Legs[train.Leg].ID] = train.Volts
			}
			for leg, reference := range want.Volts { // which leaves out coasting trains
				difference := math.Abs(volts[leg] - reference)
				voltages, worst = voltages+1, max(worst, difference)
				if difference <= 0.5 {
					within++
				}
			}
		}
	}
	return math.Abs(ours/theirs - 1), within / voltages, worst
}

func TestLoadFlowAgreesWithNgspice(t *testing.T) {
	energyError, within, _ := againstNgspice(t)
	if energyError > 0.001 || within < 0.99 {
		t.Errorf("the energy is off by %.4f%%, and %.2f%% of the voltages are within 0.5 V", 100*energyError, 100*within)
	}
	s := studytest.Benchmark(t, "nuremberg-100s")
	near(t, "nuremberg-100s", float64(score(t, s, s.Draft(), power.Settings{Model: power.DC}).Planned.Drawn), 88.69, 0.005)
}

func BenchmarkLoadFlowAgainstNgspice(b *testing.B) {
	var energyError, within, worst float64
	for b.Loop() {
		energyError, within, worst = againstNgspice(b)
	}
	b.ReportMetric(100*energyError, "%-energy-error")
	b.ReportMetric(100*within, "%-within-0.5V")
	b.ReportMetric(worst, "worst-V")
}

func BenchmarkEvaluateDay(b *testing.B) {
	s := studytest.Benchmark(b, "nuremberg-day")
	for _, m := range []power.Model{power.Lossless, power.DC} {
		b.Run(m.String(), func(b *testing.B) {
			var result power.Score
			for b.Loop() {
				result = score(b, s, s.Draft(), power.Settings{Model: m})
			}
			b.ReportMetric(float64(result.Planned.Drawn), "kWh")
		})
	}
}
