package scene

import (
	"math"
	"strings"

	"marey/model"
	"marey/power"
	"marey/widgets/paint"
)

// View is the stretch of time that a scene shows, in seconds.
type View struct {
	From float64 `json:"from"`
	To   float64 `json:"to"`
}

// ViewOf shows a whole span.
func ViewOf(span model.Span) View { return View{float64(span.From), float64(span.To)} }

// Len is the view's duration.
func (v View) Len() float64 { return v.To - v.From }

// Pan moves the view later by some seconds.
func (v View) Pan(seconds float64) View { return View{v.From + seconds, v.To + seconds} }

// Zoom multiplies the view's length, down to a minute, and keeps one time in place.
func (v View) Zoom(about, factor float64) View {
	factor = max(factor, float64(model.Minute)/v.Len())
	return View{about + (v.From-about)*factor, about + (v.To-about)*factor}
}

// Within moves and shortens the view as little as needed to lie in limits.
func (v View) Within(limits View) View {
	if v.Len() >= limits.Len() {
		return limits
	}
	return v.Pan(max(limits.From-v.From, 0) + min(limits.To-v.To, 0))
}

// Showing returns the view if a part is in sight in it at a legible size, and else
// one of a fitting length around the part.
func (v View) Showing(part View) View {
	const legible, roomy = 30, 12 // lengths of the part
	length := max(v.Len(), 1.2*part.Len())
	if length > max(legible*part.Len(), float64(model.Hour)) {
		length = roomy * part.Len()
	}
	if length == v.Len() && v.From <= part.From && part.To <= v.To {
		return v
	}
	middle := (part.From + part.To) / 2
	return View{middle - length/2, middle + length/2}
}

// Across spreads the view from left to right.
func (v View) Across(left, right float64) TimeAxis { return TimeAxis{v, left, right} }

// TimeAxis maps a view to a range of x.
type TimeAxis struct {
	View
	left, right float64
}

// X is where a time lies.
func (a TimeAxis) X(t float64) float64 { return a.left + (t-a.From)/a.Len()*(a.right-a.left) }

// Time is what lies at x.
func (a TimeAxis) Time(x float64) float64 { return a.From + (x-a.left)/(a.right-a.left)*a.Len() }

// Tick is a mark on a time axis.
type Tick struct {
	Time  float64
	Label string
}

// Ticks lists round clock times whose labels have room.
func (a TimeAxis) Ticks(style Style) (ticks []Tick) {
	var step model.Seconds
	for _, step = range []model.Seconds{5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10800, 21600, 43200, 86400} {
		if a.X(a.From+float64(step))-a.left >= 6*style.TextSize {
			break
		}
	}
	for t := model.Seconds(math.Ceil(a.From/float64(step))) * step; float64(t) <= a.To; t += step {
		label := t.Clock()
		if step >= model.Minute {
			label = strings.TrimSuffix(label, ":00")
		}
		ticks = append(ticks, Tick{float64(t), label})
	}
	return ticks
}

// Envelope returns a series as (second, kW) points, with no more than its
// lowest and highest value in each of the given number of columns.
func Envelope(s power.Series, view View, columns float64) (points []paint.Point) {
	span := s.Span()
	stride := max(1, model.Seconds(view.Len()/max(columns, 1)))
	// Columns begin at multiples of the stride, so that panning does not make them shimmer.
	from, to := max(span.From, (model.Seconds(view.From)-1).Floor(stride)), min(span.To, model.Seconds(view.To)+2)
	for t := from; t < to; t += stride {
		low, high := t, t
		for u := t + 1; u < min(t+stride, to); u++ {
			if kw := s.KW[u-s.Start]; kw < s.KW[low-s.Start] {
				low = u
			} else if kw > s.KW[high-s.Start] {
				high = u
			}
		}
		first, second := min(low, high), max(low, high)
		points = append(points, paint.Point{X: float64(first) + 0.5, Y: s.KW[first-s.Start]})
		if second != first {
			points = append(points, paint.Point{X: float64(second) + 0.5, Y: s.KW[second-s.Start]})
		}
	}
	return points
}
