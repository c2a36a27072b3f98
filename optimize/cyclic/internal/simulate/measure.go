package simulate

import "math"

// Moments sum a quantity over days.
type Moments struct{ Count, Sum, Squares float64 }

func (m *Moments) add(value float64) { m.merge(Moments{1, value, value * value}) }

func (m *Moments) merge(other Moments) {
	m.Count, m.Sum, m.Squares = m.Count+other.Count, m.Sum+other.Sum, m.Squares+other.Squares
}

// Mean is the mean over the days.
func (m Moments) Mean() float64 { return m.Sum / m.Count }

// StandardError is that of the mean. It needs two days.
func (m Moments) StandardError() float64 {
	return math.Sqrt(max(0, m.Squares-m.Sum*m.Mean()) / (m.Count - 1) / m.Count)
}

// Outcome is what a plan gives on a sample, by the day.
type Outcome struct {
	// Delay is summed over the arrivals, and Late counts those of Gamma or more.
	Penalty, Delay, Late Moments
	// Gain is the first plan's penalty less this one's on the same day.
	Gain Moments
}

// tally is a block's sums.
type tally struct{ delay, beyond, late [Lanes]float64 }

// toUnits converts a sum of times without their sources.
const toUnits = 1.0 / (unit >> sourceBits)

func (s *Simulator) count(w *worker, now []times, planned []int64, t *tally) {
	sums := &w.sums
	*sums = counts{}
	s.kernel.count(now, planned, s.arrivals, fixed(min(s.Gamma, reach)), sums)
	for lane := range Lanes {
		t.delay[lane] += float64(sums.delay[lane]) * toUnits
		t.beyond[lane] += float64(sums.beyond[lane]) * toUnits
		t.late[lane] += float64(sums.late[lane])
	}
}

// Measure runs each plan through the same days. A nil plan is the reference.
func (s *Simulator) Measure(sample Sample, plans ...Plan) []Outcome {
	return s.measure(sample, plans, func(int, int, []times) {})
}

// Penalty is a plan's mean penalty a day.
func (s *Simulator) Penalty(sample Sample, plan Plan) float64 {
	return s.Measure(sample, plan)[0].Penalty.Mean()
}

// Lateness is Penalty, with each event's mean realised time less its reference time.
func (s *Simulator) Lateness(sample Sample, plan Plan) (penalty float64, lateness []float64) {
	sums := make([][]float64, len(s.workers))
	for w := range sums {
		sums[w] = make([]float64, len(s.steps))
	}
	outcomes := s.measure(sample, []Plan{plan}, func(w, days int, now []times) {
		for i := range now {
			var sum int64
			for _, y := range now[i][:days] {
				if y > never/2 { // an arrival that left before the day began has no time
					sum += y >> sourceBits
				}
			}
			sums[w][i] += float64(sum)
		}
	})
	lateness = make([]float64, len(s.steps))
	for _, sum := range sums {
		for i, step := range s.steps {
			lateness[step.event] += sum[i] * toUnits / float64(sample.Days*s.Periods)
		}
	}
	return outcomes[0].Penalty.Mean(), lateness
}

func (s *Simulator) measure(sample Sample, plans []Plan, also func(worker, days int, now []times)) []Outcome {
	schedules := make([]schedule, len(plans))
	for p, plan := range plans {
		schedules[p] = s.schedule(plan)
	}
	parts := make([]Outcome, len(s.workers)*len(plans))
	s.blocks(sample, func(w, block, days int) {
		var first [Lanes]float64
		for p := range plans {
			var t tally
			s.run(s.workers[w], sample.Seed, block, schedules[p], func(now []times) {
				s.count(s.workers[w], now, schedules[p].planned, &t)
				also(w, days, now)
			})
			part := &parts[w*len(plans)+p]
			for day := range days {
				penalty := s.Alpha*t.delay[day] + s.Beta*t.beyond[day]
				if p == 0 {
					first[day] = penalty
				}
				part.Penalty.add(penalty)
				part.Delay.add(t.delay[day])
				part.Late.add(t.late[day])
				part.Gain.add(first[day] - penalty)
			}
		}
	})
	outcomes := parts[:len(plans)]
	for i, part := range parts[len(plans):] {
		o := &outcomes[i%len(plans)]
		o.Penalty.merge(part.Penalty)
		o.Delay.merge(part.Delay)
		o.Late.merge(part.Late)
		o.Gain.merge(part.Gain)
	}
	return outcomes
}
