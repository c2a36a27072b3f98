package metered

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"marey/model"
)

// run is a leg on one board's day.
type run struct {
	ride      *ride // nil while the run is not on the board
	deviation model.Deviation
	departure int32
	carry     int32 // how late the train was ready to leave
	offset    int32 // of the running time, before the track's shortest is enforced
	delay     int32 // of the departure
}

// journey follows a train through a day, by the rules of model.Study.Play.
type journey struct {
	recovery model.Recovery
	started  bool
	arrived  int32
	late     int32 // its arrival, against the plan
}

// next drives a leg that is planned to leave at the given second.
func (j *journey) next(l *leg, planned, running int32, d model.Deviation) (carry, offset int32) {
	if carry = j.late; j.started && j.recovery != model.NoRecovery {
		carry = max(0, j.arrived+l.dwell-planned)
	}
	if offset = int32(d.Running); j.recovery == model.FullRecovery {
		offset -= carry
	}
	j.started, j.arrived = true, planned+carry+int32(d.Dwell)+max(running+offset, l.shortest)
	j.late = j.arrived - planned - running
	return carry, offset
}

// lateAfter holds the delays from which a departure counts as late.
var lateAfter = [2]int32{10, 30}

// lateCount counts departures for each entry of lateAfter.
type lateCount [2]float64

func (c *lateCount) add(delay int32, n float64) {
	if delay >= lateAfter[0] {
		if c[0] += n; delay >= lateAfter[1] {
			c[1] += n
		}
	}
}

// lateness is the mean count of a timetable over the days.
func (f *fleet) lateness(t model.Timetable, days []model.Day) (count lateCount) {
	var planned []model.Option
	for _, train := range f.study.Trains {
		planned = planned[:0]
		for _, l := range train.Legs {
			planned = append(planned, f.study.Option(t, l))
		}
		for _, day := range days {
			j := journey{recovery: f.recovery}
			for k, l := range train.Legs {
				carry, _ := j.next(&f.legs[l], int32(planned[k].Departure), int32(planned[k].Running), day.Deviations[l])
				count.add(carry+int32(day.Deviations[l].Dwell), 1)
			}
		}
	}
	return lateCount{count[0] / float64(len(days)), count[1] / float64(len(days))}
}

// A leg borrows its deviations from one of the donors legs nearest in time on
// the same track. The next leg stays with that donor's train three times in
// four, which keeps what the legs of one journey have in common.
const donors, keepDonor = 96, 3

// urn draws fresh operating days from the given ones.
type urn struct {
	days   []model.Day
	pool   [][]int32 // by leg
	next   []int32   // by leg, the one that follows it in its train, or −1
	tracks []int32   // by leg
}

func newUrn(s *model.Study, days []model.Day) *urn {
	u := &urn{days: days, pool: make([][]int32, len(s.Legs)), next: slices.Repeat([]int32{-1}, len(s.Legs)), tracks: make([]int32, len(s.Legs))}
	alike := make([][]int32, 2*len(s.Tracks)) // a train's first departure deviates in its own way
	for _, train := range s.Trains {
		for k, l := range train.Legs {
			kind := 2*s.Legs[l].Track + min(k, 1)
			alike[kind], u.tracks[l] = append(alike[kind], int32(l)), int32(s.Legs[l].Track)
			if k > 0 {
				u.next[train.Legs[k-1]] = int32(l)
			}
		}
	}
	for _, legs := range alike {
		slices.SortStableFunc(legs, func(a, b int32) int {
			return cmp.Compare(s.DraftOption(int(a)).Departure, s.DraftOption(int(b)).Departure)
		})
		for i, l := range legs {
			from := max(0, min(i-donors/2, len(legs)-donors))
			u.pool[l] = legs[from:min(from+donors, len(legs))]
		}
	}
	return u
}

// donor picks the leg that lends to l. Before is the previous leg's donor, or −1.
func (u *urn) donor(l int, before int32, random uint64) int32 {
	if before >= 0 && random&3 < keepDonor {
		if next := u.next[before]; next >= 0 && u.tracks[next] == u.tracks[l] {
			return next
		}
	}
	return u.pool[l][(random>>32)*uint64(len(u.pool[l]))>>32]
}

// sample draws whole days. Each borrows from a single given day, and so keeps
// what the trains of one day have in common.
func (u *urn) sample(s *model.Study, count int, random *rand.PCG) []model.Day {
	days := make([]model.Day, count)
	for i := range days {
		given := u.days[i%len(u.days)].Deviations
		days[i].Deviations = make([]model.Deviation, len(s.Legs))
		for _, train := range s.Trains {
			donor := int32(-1)
			for _, l := range train.Legs {
				donor = u.donor(l, donor, random.Uint64())
				days[i].Deviations[l] = given[donor]
			}
		}
	}
	return days
}
