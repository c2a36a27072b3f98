// Package bound proves how little lossless energy a timetable can draw.
//
// For any price between 0 and 1 in each second and subnet, max(0, load) is at
// least price times load. So the sum of the trains' cheapest paths at those
// prices, with the rules between trains dropped, is a lower bound. Subgradient
// steps with momentum raise it.
package bound

import (
	"context"
	"math"
	"time"

	"marey/model"
	"marey/optimize/internal/chain"
	"marey/optimize/internal/job"
	"marey/optimize/internal/kernel"
)

// The step is the change in price for a load of one train at full power. It
// falls geometrically.
const (
	iterations          = 400
	firstStep, lastStep = 0.15, 0.0005
	momentum            = 0.8
)

// dual holds the prices, and the load of the cheapest paths at those prices.
type dual struct {
	layout   *chain.Layout
	unit     kernel.Unit
	planners []*chain.Planner
	slots    []chain.Slot
	load     *kernel.Load
	field    kernel.Field // the prices, rounded
	price    []float32
	velocity []float32
}

// Lossless returns a bound on the energy as planned. It ends sooner, with a
// weaker bound, if the job's deadline or the context demands.
func Lossless(ctx context.Context, j job.Job) model.KWh {
	layout := chain.New(j.Study, j.Allowed)
	d := &dual{
		layout: layout, unit: kernel.Fastest(), slots: make([]chain.Slot, len(layout.Steps)),
		load: kernel.NewLoad(layout.Seconds), field: kernel.NewField(layout.Seconds),
		price: make([]float32, layout.Seconds), velocity: make([]float32, layout.Seconds),
	}
	if j.Portable {
		d.unit = kernel.Portable
	}
	for range j.Threads {
		d.planners = append(d.planners, layout.NewPlanner(d.unit, 0))
	}
	for t := range d.price {
		d.price[t] = 0.5
	}
	d.move(0)
	scale := typicalPower(layout)
	began := time.Now()
	var best int64
	for i := 0; ctx.Err() == nil; i++ {
		best = max(best, d.cheapestPaths())
		done := float64(i) / iterations
		if !j.Deadline.IsZero() {
			done = max(done, float64(time.Since(began))/float64(max(j.Deadline.Sub(began), 1)))
		}
		if done >= 1 {
			break
		}
		d.move(float32(firstStep * math.Pow(lastStep/firstStep, done) / scale))
	}
	return layout.Energy(best)
}

// typicalPower is the mean over the legs of their highest power, at least 1.
func typicalPower(layout *chain.Layout) float64 {
	var sum float64
	for _, step := range layout.Steps {
		var peak int16
		for _, block := range step.Shape.Groups[0].Trace.Blocks {
			for _, magnitude := range block.Magnitude {
				peak = max(peak, magnitude)
			}
		}
		sum += float64(peak)
	}
	return max(1, sum/float64(len(layout.Steps)))
}

// share is thread i's part of n things.
func (d *dual) share(i, n int) (from, to int) {
	return n * i / len(d.planners), n * (i + 1) / len(d.planners)
}

// cheapestPaths returns the bound at the present prices and updates the load.
func (d *dual) cheapestPaths() (bound int64) {
	sums := make([]int64, len(d.planners))
	job.Each(len(d.planners), func(thread int) {
		planner := d.planners[thread]
		from, to := d.share(thread, len(d.layout.Chains))
		for i := from; i < to; i++ {
			c := &d.layout.Chains[i]
			for _, step := range d.layout.StepsOf(c) {
				d.unit.Dot(&d.field, step.At, step.Shape.Groups, planner.Costs[step.Costs:])
			}
			path := planner.Plan(c, nil, 0)
			sums[thread] += planner.Cost(c, path)
			copy(d.slots[c.First:c.End], path)
		}
	})
	for i, slot := range d.slots {
		at, trace := d.layout.Steps[i].Run(slot)
		d.unit.Add(d.load, at, trace)
	}
	for _, sum := range sums {
		bound += sum
	}
	return bound
}

// move raises the prices where the load is positive, lowers them where it is
// negative, and empties the load.
func (d *dual) move(step float32) {
	job.Each(len(d.planners), func(thread int) {
		from, to := d.share(thread, len(d.price))
		for t := from; t < to; t++ {
			d.velocity[t] = momentum*d.velocity[t] + step*float32(d.load.Net[t])
			if price := d.price[t] + d.velocity[t]; price < 0 {
				d.price[t], d.velocity[t] = 0, 0
			} else if price > 1 {
				d.price[t], d.velocity[t] = 1, 0
			} else {
				d.price[t] = price
			}
			rounded := int16(d.price[t]*kernel.PriceOne + 0.5)
			d.field.ForDrawing[t], d.field.ForFeeding[t], d.load.Net[t] = rounded, -rounded, 0
		}
	})
}
