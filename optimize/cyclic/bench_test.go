package cyclic_test

import (
	"runtime"
	"testing"
	"time"

	"marey/model/periodic"
	"marey/optimize/cyclic"
	"marey/optimize/cyclic/internal/simulate"
	"marey/optimize/internal/railtest"
)

// BenchmarkSimulation runs the paper's sample: 120 days of 180,000 events and
// 420,000 processes.
func BenchmarkSimulation(b *testing.B) {
	shape := railtest.Dutch
	shape.Services, shape.Headways = 450, 6225
	n := railtest.Generate(1, shape)
	for name, threads := range map[string]int{"one-thread": 1, "all-cores": runtime.GOMAXPROCS(0)} {
		b.Run(name, func(b *testing.B) {
			s := railtest.Must(simulate.New(n, n.Reference, simulate.Model{Reserve: 0.05, Disturbance: 0.05, Alpha: 1, Beta: 1, Gamma: 3, Periods: 20}, threads))(b)
			for b.Loop() {
				s.Penalty(simulate.Sample{Days: 120}, nil)
			}
			events, processes := s.Size()
			b.ReportMetric(float64(events), "events")
			b.ReportMetric(float64(processes), "processes")
		})
	}
}

func benchmarkMethods(b *testing.B, n *periodic.Network, limit time.Duration) {
	for _, method := range []string{cyclic.Cuts, cyclic.Branch} {
		b.Run(method, func(b *testing.B) {
			var r *cyclic.Result
			for b.Loop() {
				r = railtest.Must(cyclic.Solve(b.Context(), cyclic.Problem{Network: n}, cyclic.Settings{Method: method, TimeLimit: limit}))(b)
			}
			var memory runtime.MemStats
			runtime.ReadMemStats(&memory)
			b.ReportMetric(r.ReferencePenalty, "reference")
			b.ReportMetric(r.Penalty, "penalty")
			b.ReportMetric(100*(1-r.LowerBound/r.Penalty), "gap-%")
			b.ReportMetric(r.TestReference.Penalty.Mean, "test-reference")
			b.ReportMetric(r.Test.Penalty.Mean, "test-penalty")
			b.ReportMetric(float64(r.Sweeps), "sweeps")
			b.ReportMetric(float64(memory.Sys)/1e6, "process-MB")
		})
	}
}

func BenchmarkSchweiz(b *testing.B) {
	benchmarkMethods(b, railtest.Benchmark(b, "timpasslib", "Schweiz_Fernverkehr"), 45*time.Second)
}

func BenchmarkDutchSize(b *testing.B) {
	benchmarkMethods(b, railtest.Generate(1, railtest.Dutch), 60*time.Second)
}
