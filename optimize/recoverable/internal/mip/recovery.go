package mip

import (
	"slices"

	"marey/optimize/internal/dispatch"
	"marey/optimize/internal/highs"
	"marey/optimize/internal/process"
)

// latest bounds every delay of some optimal disposition, under any timetable. In
// it each event takes the first free moment after it is ready, so a delay is made
// of one event's source delay, activities' source delays and headways' hold-ups.
func (b *builder) latest(sources dispatch.Sources) float64 {
	latest := float64(slices.Max(sources.Event))
	for _, delay := range sources.Link {
		latest += float64(delay)
	}
	if latest > 0 {
		b.graph.Pairs(func(p dispatch.Pair) { latest += 2 * float64(p.Blocks()) })
	}
	return latest
}

// addRecovery adds one scenario's delay management, (32) to (40), and returns the
// column of each node's delay x − π. The known delays belong to the start.
func (b *builder) addRecovery(sources dispatch.Sources, known []dispatch.Time, worst int) (delays []int) {
	g, latest := b.graph, b.latest(sources)
	var eventDelay, missed []highs.Term
	for node, source := range sources.Event {
		delays = append(delays, b.AddColumn(0, float64(source), latest))
		if passengers := g.Network.Events[node%len(g.Times)].Passengers; node < g.Node(0, g.Horizon) && passengers > 0 {
			eventDelay = append(eventDelay, highs.Term{Col: delays[node], Coef: passengers})
		}
	}
	// apart is x[to] − x[from], with the least that it can be.
	apart := func(from, to int) (sum, float64) {
		realised := func(node int) sum { return b.time(node%len(g.Times), node/len(g.Times)).plus(1, delays[node]) }
		return realised(to).minus(realised(from)), float64(to/len(g.Times)-from/len(g.Times)-1)*b.period + 1 - latest
	}
	for l, link := range g.Links {
		if link.Kind == process.Headway {
			continue
		}
		first := ceilDiv(int(link.Least)-int(b.period)+1, int(b.period))
		for period := range g.Horizon {
			from, y := g.Node(link.From, period), -1
			least := float64(link.Least + sources.Link[period*len(g.Links)+l])
			lost := known[from]-link.Slack > known[g.Node(link.To, period+link.Crossings)]
			for k, u := range b.chosen[link.Activity][period] {
				to := g.Node(link.To, period+first+k)
				distance, shortest := apart(from, to)
				if link.Kind == process.Transfer {
					if y < 0 || !b.Reduced {
						y = b.binary(lost && (b.Reduced || first+k == link.Crossings))
						missed = append(missed, highs.Term{Col: y, Coef: link.Weight})
					}
					distance = distance.plus(latest, y)
				}
				b.atLeast(least, distance.unless(u, least-shortest))
				if period+first+k >= g.Horizon && link.Weight > 0 {
					leaving := b.AddColumn(0, 0, highs.Inf)
					b.atLeast(0, column(leaving).plus(-1, delays[to]).unless(u, latest))
					eventDelay = append(eventDelay, highs.Term{Col: leaving, Coef: link.Weight})
				}
			}
		}
	}
	g.Pairs(func(p dispatch.Pair) {
		inOrder := b.binary(g.Distance(p, known) >= p.Least)
		ahead, shortest := apart(p.From, p.To)
		b.atLeast(float64(p.Least), ahead.unless(inOrder, float64(p.Least)-shortest))
		behind, shortest := apart(p.To, p.From)
		b.atLeast(float64(p.Opposite), behind.plus(max(0, float64(p.Opposite)-shortest), inOrder))
	})
	z1, z2 := b.AddColumn(0, 0, highs.Inf), b.AddColumn(0, 0, highs.Inf)
	b.atLeast(0, column(z1).minus(sum{terms: eventDelay}))
	b.atLeast(0, column(z2).minus(sum{terms: missed}))
	b.atLeast(0, column(worst).plus(-1, z1).plus(-b.period, z2))
	return delays
}
