package metered

import (
	"cmp"
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"marey/model"
	"marey/optimize/internal/chain"
	"marey/optimize/internal/job"
	"marey/optimize/internal/kernel"
)

// option is one way to run a leg, apart from the time of day.
type option struct {
	shift, running int32
	choice         model.Choice
	slot           chain.Slot
	departure      uint16 // an index into menu.departures
}

// at is the shifted time of the departure for side 0, and of the arrival for 1.
func (o *option) at(side int32) int32 { return o.shift + side*o.running }

// menu is a shape on a track, with the ways in which a day may bend it.
type menu struct {
	shape      *chain.Shape
	track      int
	options    []option // by running time, then shift
	departures []int32  // the distinct shifts, ascending
	byArrival  []uint16
	// soonest and latest are the extreme shifts of departure and arrival.
	soonest, latest [2]int32
	// shortest is the running time that no day undercuts, and longest the most
	// that is planned or enforced.
	shortest, longest int32

	fleet    *fleet
	leastOff int32
	variants []atomic.Pointer[variant] // by running offset, from leastOff
}

// variant is a menu with every running time changed by the same offset.
type variant struct {
	groups []kernel.Group
	rides  []*ride // by group
	end    int32   // the latest arrival, as a shift
}

type menuKey struct {
	shape *chain.Shape
	track int
}

type menus struct {
	fleet   *fleet
	sync    bool
	slowest []int32 // by track, the largest running deviation
	known   map[menuKey]*menu
}

func newMenus(f *fleet, j job.Job) *menus {
	m := &menus{fleet: f, sync: j.Sync, slowest: make([]int32, len(f.study.Tracks)), known: map[menuKey]*menu{}}
	for _, day := range j.Scoring.Days {
		for l, d := range day.Deviations {
			slowest := &m.slowest[f.study.Legs[l].Track]
			*slowest = max(*slowest, int32(d.Running))
		}
	}
	return m
}

func (ms *menus) of(shape *chain.Shape, track int) *menu {
	if m := ms.known[menuKey{shape, track}]; m != nil {
		return m
	}
	m := &menu{shape: shape, track: track, fleet: ms.fleet, soonest: [2]int32{0, math.MaxInt32}}
	for at, choice := range shape.Choices {
		slot := chain.Slot(at)
		if group := &shape.Groups[slot.Group()]; group.Tag[slot.Lane()] != kernel.Never {
			m.options = append(m.options, option{shift: group.Shift[slot.Lane()], running: group.Running, choice: choice, slot: slot})
			m.departures = append(m.departures, group.Shift[slot.Lane()])
		}
	}
	drawn := func(o option) int32 { return shape.Groups[o.slot.Group()].Trace.Drawn }
	slices.SortStableFunc(m.options, func(a, b option) int {
		return cmp.Or(cmp.Compare(a.running, b.running), cmp.Compare(a.shift, b.shift), cmp.Compare(drawn(a), drawn(b)))
	})
	if ms.sync { // partners are matched by their times, so of several profiles the thriftiest stays
		m.options = slices.CompactFunc(m.options, func(a, b option) bool { return a.shift == b.shift && a.running == b.running })
	}
	slices.Sort(m.departures)
	m.departures = slices.Compact(m.departures)
	for i := range m.options {
		o := &m.options[i]
		at, _ := slices.BinarySearch(m.departures, o.shift)
		o.departure, m.byArrival = uint16(at), append(m.byArrival, uint16(i))
		m.soonest[1], m.latest = min(m.soonest[1], o.at(1)), [2]int32{max(m.latest[0], o.shift), max(m.latest[1], o.at(1))}
	}
	slices.SortStableFunc(m.byArrival, func(a, b uint16) int { return cmp.Compare(m.options[a].at(1), m.options[b].at(1)) })
	if ms.fleet.delayed {
		m.shortest = int32(ms.fleet.study.Tracks[track].MinRunning)
	}
	m.longest = max(m.options[len(m.options)-1].running, m.shortest)
	m.leastOff = m.shortest - m.longest
	m.variants = make([]atomic.Pointer[variant], ms.slowest[track]-m.leastOff+1)
	ms.known[menuKey{shape, track}] = m
	return m
}

// variant is made when a day first asks for it.
func (m *menu) variant(offset int32) *variant {
	at := max(offset-m.leastOff, 0)
	if v := m.variants[at].Load(); v != nil {
		return v
	}
	return m.newVariant(at)
}

func (m *menu) newVariant(at int32) *variant {
	s, v := m.fleet.study, &variant{groups: slices.Clone(m.shape.Groups)}
	for g := range v.groups {
		group, profile := &v.groups[g], &s.Profiles[v.groups[g].Profile]
		if running := max(group.Running+at+m.leastOff, m.shortest); running != group.Running {
			group.Running, profile = running, s.ProfileFor(m.track, model.Seconds(running))
		}
		r := m.fleet.rides.of(profile)
		group.Trace, v.rides, v.end = r.whole, append(v.rides, r), max(v.end, slices.Max(group.Shift[:])+group.Running)
	}
	m.variants[at].Store(v)
	return v
}

// ride is a profile in the kernel's terms.
type ride struct {
	running int32
	whole   kernel.Trace
	units   []int32
	profile *model.Profile
	// While drawing and while feeding: the largest magnitude, the mean share of
	// the track, and the sum of the units' squares.
	peakKW, centre, squares [2]float64
}

// rides makes each ride once, for any goroutine.
type rides struct {
	unitKW    int32
	feedShare float64 // set before the first ride is made
	mutex     sync.Mutex
	known     map[*model.Profile]*ride
}

func newRides(unitKW int32) *rides {
	return &rides{unitKW: unitKW, feedShare: 1, known: map[*model.Profile]*ride{}}
}

func (rs *rides) of(profile *model.Profile) *ride {
	rs.mutex.Lock()
	defer rs.mutex.Unlock()
	if r := rs.known[profile]; r != nil {
		return r
	}
	r := &ride{running: int32(profile.Running()), profile: profile}
	var energy [2]float64
	for k, kw := range profile.Power {
		r.units = append(r.units, rs.units(kw))
		side, magnitude := feeding(kw), math.Abs(float64(kw))
		r.peakKW[side], energy[side] = max(r.peakKW[side], magnitude), energy[side]+magnitude
		r.centre[side] += magnitude * profile.Share(k)
	}
	for side := range energy {
		r.centre[side] /= max(energy[side], 1)
	}
	r.whole = kernel.NewTrace(r.units)
	r.squares = squaresOf(&r.whole)
	rs.known[profile] = r
	return r
}

// feeding is 1 for a negative power, else 0.
func feeding(kw model.KW) int { return int(uint32(kw) >> 31) }
