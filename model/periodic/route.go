package periodic

import (
	"container/heap"
	"math"
	"slices"
)

// Route sends each passenger of Demand along a quickest path under t, or under
// the lower bounds if t is nil. A change costs ChangePenalty on top of its
// duration, and of equally quick paths one with the fewest changes is taken.
// Route returns a copy of the network with the resulting Activity.Weight and
// Event.Passengers, and the number of passengers who have no path.
func (n *Network) Route(t Timetable) (routed *Network, unserved float64) {
	copied := *n
	routed = &copied
	routed.Routed, routed.Events, routed.Activities = true, slices.Clone(n.Events), slices.Clone(n.Activities)
	for i := range routed.Events {
		routed.Events[i].Passengers = 0
	}
	for i := range routed.Activities {
		routed.Activities[i].Weight = 0
	}
	byOrigin := make([][]Demand, len(n.Stops))
	for _, d := range n.Demand {
		if d.From != d.To && d.Passengers > 0 {
			byOrigin[d.From] = append(byOrigin[d.From], d)
		}
	}
	r := newRouter(n, t)
	for origin, demands := range byOrigin {
		if len(demands) > 0 {
			r.search(origin)
		}
		for _, d := range demands {
			event := r.arrival[d.To]
			if event < 0 {
				unserved += d.Passengers
				continue
			}
			routed.Events[event].Passengers += d.Passengers
			for via := r.via[event]; via >= 0; via = r.via[n.Activities[via].From] {
				routed.Activities[via].Weight += d.Passengers
			}
		}
	}
	return routed, unserved
}

// pathCost holds the time in its high bits and the count of changes in the low.
type pathCost int64

const changeBits = 16

type hop struct {
	activity, to int
	cost         pathCost
}

// router runs Dijkstra's algorithm from all departures of one stop.
type router struct {
	network *Network
	hops    [][]hop // by event
	cost    []pathCost
	via     []int // by event: the last activity of its path, or −1
	arrival []int // by stop: the arrival reached first, or −1
	queue   frontier
}

func newRouter(n *Network, t Timetable) *router {
	r := &router{network: n, hops: make([][]hop, len(n.Events)), cost: make([]pathCost, len(n.Events)),
		via: make([]int, len(n.Events)), arrival: make([]int, len(n.Stops))}
	for i, a := range n.Activities {
		if a.Kind != Drive && a.Kind != Wait && a.Kind != Change {
			continue
		}
		duration := a.Lower
		if t != nil {
			duration = n.Duration(t, i)
		}
		cost := pathCost(max(0, duration)) << changeBits
		if a.Kind == Change {
			cost += pathCost(n.ChangePenalty)<<changeBits + 1
		}
		r.hops[a.From] = append(r.hops[a.From], hop{i, a.To, cost})
	}
	return r
}

func (r *router) search(origin int) {
	for stop := range r.arrival {
		r.arrival[stop] = -1
	}
	for i, e := range r.network.Events {
		r.cost[i], r.via[i] = math.MaxInt64, -1
		if e.Stop == origin && e.Kind == Departure {
			r.cost[i] = 0
			heap.Push(&r.queue, reached{i, 0})
		}
	}
	for len(r.queue) > 0 {
		at := heap.Pop(&r.queue).(reached)
		if at.cost > r.cost[at.event] {
			continue
		}
		if e := r.network.Events[at.event]; e.Kind == Arrival && e.Stop >= 0 && r.arrival[e.Stop] < 0 {
			r.arrival[e.Stop] = at.event
		}
		for _, h := range r.hops[at.event] {
			if cost := at.cost + h.cost; cost < r.cost[h.to] {
				r.cost[h.to], r.via[h.to] = cost, h.activity
				heap.Push(&r.queue, reached{h.to, cost})
			}
		}
	}
}

type reached struct {
	event int
	cost  pathCost
}

// frontier is a heap of events, the cheapest first.
type frontier []reached

func (f frontier) Len() int           { return len(f) }
func (f frontier) Less(i, j int) bool { return f[i].cost < f[j].cost }
func (f frontier) Swap(i, j int)      { f[i], f[j] = f[j], f[i] }
func (f *frontier) Push(x any)        { *f = append(*f, x.(reached)) }

func (f *frontier) Pop() any {
	last := (*f)[len(*f)-1]
	*f = (*f)[:len(*f)-1]
	return last
}
