package scene

import (
	"math"

	"marey/model"
	"marey/widgets/paint"
)

// legPath is a leg's line in the diagram.
type legPath struct {
	axis     timeAxis
	run      model.Run
	from, to float64 // y
}

// path returns a leg's line if the leg runs in the corridor.
func (d *Diagram) path(runs []model.Run, leg int) (legPath, bool) {
	ys, inCorridor := d.hops[[2]int{d.Study.Legs[leg].From, d.Study.Legs[leg].To}]
	return legPath{d.axis, runs[leg], ys[0], ys[1]}, inCorridor
}

// at is where the train is k seconds after it departs.
func (p legPath) at(k int) paint.Point {
	profile := p.run.Profile
	share := float64(k) / float64(len(profile.Power))
	if 0 < k && k < len(profile.Power) {
		share = (profile.Share(k-1) + profile.Share(k)) / 2
	}
	return paint.Point{X: p.axis.x(float64(p.run.Departure) + float64(k)), Y: p.from + share*(p.to-p.from)}
}

// trace appends the line's points from second first to second last.
func (p legPath) trace(points []paint.Point, first, last int) []paint.Point {
	if p.run.Profile.Position != nil {
		const spacing = 3 // points across, between the corners of a curve
		stride := max(1, int(spacing*p.axis.Len()/(p.axis.right-p.axis.left)))
		for k := first; k < last; k += stride {
			points = append(points, p.at(k))
		}
		return append(points, p.at(last))
	}
	return append(points, p.at(first), p.at(last))
}

func (p legPath) whole(points []paint.Point) []paint.Point {
	return p.trace(points[:0], 0, len(p.run.Profile.Power))
}

// visible calls visit for each leg that shows, with the time of the train's
// arrival before it, or its own departure where the train enters the corridor.
func (d *Diagram) visible(runs []model.Run, visit func(leg int, path legPath, arrived model.Seconds)) {
	for _, train := range d.Study.Trains {
		shown := false
		for i, leg := range train.Legs {
			arrived := runs[leg].Departure
			if i > 0 {
				arrived = runs[train.Legs[i-1]].Arrival()
			}
			if float64(runs[leg].Arrival()) < d.View.From || float64(min(arrived, runs[leg].Departure)) > d.View.To {
				shown = true // at worst, a dwell at the corridor's edge is drawn
				continue
			}
			if !shown {
				arrived = runs[leg].Departure
			}
			var path legPath
			if path, shown = d.path(runs, leg); shown {
				visit(leg, path, arrived)
			}
		}
	}
}

func ghostPen(style Style) paint.Pen { return paint.Pen{Colour: style.Ghost, Width: 1, Dash: 3} }

// Seconds to a point above which a kind of detail would only blur.
const ghostDetail, phaseDetail = 6, 25

func (d *Diagram) drawTrains(c paint.Canvas, style Style) {
	coarseness := d.View.Len() / d.trains.Width()
	weight := min(1, max(0.3, 3/coarseness))
	var points []paint.Point
	line := func(pen paint.Pen) func(int, legPath, model.Seconds) {
		return func(_ int, path legPath, arrived model.Seconds) {
			points = path.trace(append(points[:0], paint.Point{X: d.axis.x(float64(arrived)), Y: path.from}), 0, len(path.run.Profile.Power))
			c.Line(pen, points...)
		}
	}
	halo := func(leg int, pen paint.Pen) {
		if path, shown := d.path(d.Shown.Runs, leg); shown {
			c.Line(pen, path.whole(points)...)
		}
	}
	for _, v := range d.Broken {
		for _, leg := range []int{d.Study.Rules[v.Rule].First, d.Study.Rules[v.Rule].Second} {
			halo(leg, paint.Pen{Colour: paint.Fade(style.Alarm, 0.35), Width: 8})
		}
	}
	for _, leg := range d.Selected {
		halo(leg, paint.Pen{Colour: paint.Fade(style.Accent, 0.28), Width: 10})
	}
	if d.Ghost.Runs != nil && coarseness < ghostDetail {
		d.visible(d.Ghost.Runs, line(ghostPen(style)))
	}
	d.visible(d.Shown.Runs, line(paint.Pen{Colour: style.Coasting, Width: 1.3 * weight}))
	if coarseness < phaseDetail {
		d.visible(d.Shown.Runs, func(_ int, path legPath, _ model.Seconds) {
			for _, phase := range phasesOf(path.run.Profile) {
				pen := paint.Pen{Colour: style.Accelerating, Width: 2.5 * weight}
				if phase.braking {
					pen.Colour = style.Braking
				}
				points = path.trace(points[:0], phase.first, phase.last)
				c.Line(pen, points...)
			}
		})
	}
	for _, leg := range d.Pins.Legs() {
		if path, shown := d.path(d.Shown.Runs, leg); shown {
			foot := path.at(0)
			head := paint.Point{X: foot.X, Y: foot.Y - 11*max(weight, 0.6)}
			c.Line(paint.Pen{Colour: style.Text, Width: 1.4}, foot, head)
			c.Dot(head, 3.6*max(weight, 0.6), style.Text)
		}
	}
}

// phase is a stretch of seconds in which a train accelerates or brakes.
type phase struct {
	first, last int
	braking     bool
}

// phasesOf counts as accelerating what draws more than an eighth of the
// profile's peak, or rises towards it. Holding speed counts as coasting.
func phasesOf(p *model.Profile) (phases []phase) {
	var peak model.KW
	for _, kw := range p.Power {
		peak = max(peak, kw)
	}
	starting := true
	for k, kw := range p.Power {
		starting = starting && kw < peak/8
		if kw >= 0 && kw <= peak/8 && !starting {
			continue
		}
		if n := len(phases) - 1; n >= 0 && phases[n].last == k && phases[n].braking == (kw < 0) {
			phases[n].last++
		} else {
			phases = append(phases, phase{k, k + 1, kw < 0})
		}
	}
	return phases
}

// LegAt finds the leg whose line in the last drawing passes nearest to a point.
func (d *Diagram) LegAt(p paint.Point) (leg int, found bool) {
	nearest := 9.0 // points; any farther is a miss
	var points []paint.Point
	d.visible(d.Shown.Runs, func(candidate int, path legPath, _ model.Seconds) {
		points = path.whole(points)
		for i := 1; i < len(points); i++ {
			if distance := distanceToSegment(p, points[i-1], points[i]); distance < nearest {
				leg, found, nearest = candidate, true, distance
			}
		}
	})
	return leg, found && p.X >= d.trains.Left
}

// Midpoint is the middle of a leg's line in the last drawing, if that shows.
func (d *Diagram) Midpoint(leg int) (paint.Point, bool) {
	path, shown := d.path(d.Shown.Runs, leg)
	p := path.at(len(path.run.Profile.Power) / 2)
	return p, shown && d.trains.Contains(p)
}

func distanceToSegment(p, a, b paint.Point) float64 {
	dx, dy := b.X-a.X, b.Y-a.Y
	share := min(max(((p.X-a.X)*dx+(p.Y-a.Y)*dy)/max(dx*dx+dy*dy, 1e-12), 0), 1)
	return math.Hypot(p.X-a.X-share*dx, p.Y-a.Y-share*dy)
}
