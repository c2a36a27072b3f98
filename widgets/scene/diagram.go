package scene

import (
	"slices"

	"marey/model"
	"marey/power"
	"marey/widgets/paint"
)

// Layer is a timetable as a diagram shows it.
type Layer struct {
	Name  string
	Runs  []model.Run // by leg
	Drawn power.Series
}

// Filter chooses the legs to draw. The zero value passes all.
type Filter struct {
	Line      string    `json:"line,omitempty"`
	Direction Direction `json:"direction,omitempty"`
	Subnet    int       `json:"subnet,omitzero"` // from 1, in the study's order
}

// Direction is the way that a leg runs in a diagram.
type Direction string

// The directions.
const (
	BothWays Direction = ""
	Down     Direction = "down"
	Up       Direction = "up"
)

// Colouring says what the colour of a leg means.
type Colouring string

// The colourings.
const (
	ByPhase Colouring = ""
	ByLine  Colouring = "line"
	ByShift Colouring = "shift" // of the departure, against the ghost or else the draft
	ByDelay Colouring = "delay" // of the actual departure
)

// Diagram is the time-distance diagram of a corridor, with the power drawn
// below it and the whole day at the bottom.
type Diagram struct {
	Study    *model.Study
	Corridor model.Corridor
	View     View
	Shown    Layer
	Ghost    Layer // drawn faintly behind; may be empty
	Pins     model.Pins
	Selected []int // legs
	Broken   []model.Violation

	Filter    Filter
	Colouring Colouring
	Actual    Layer    // an operating day, laid over the plan; may be empty
	Cursor    *float64 // a time to mark
	// Period, unless it is 0, repeats every run that many seconds earlier and later.
	Period         model.Seconds
	NoPower, NoDay bool // leave out the strips below the trains

	// The rest is set by Draw, for the queries that follow it.
	trains, power, day paint.Rect
	axis               timeAxis
	hops               map[[2]int][2]float64 // the y of a leg's two stations
}

// Limits is the longest view of a study.
func Limits(s *model.Study) View {
	horizon := s.Horizon()
	return ViewOf(model.Span{From: horizon.From - model.Minute/2, To: horizon.To + model.Minute/2})
}

// Draw implements Scene.
func (d *Diagram) Draw(c paint.Canvas, area paint.Rect, style Style) {
	d.arrange(area, style)
	keys := []key{{paint.Pen{Colour: style.Accelerating, Width: 2.4}, "accelerating"}, {paint.Pen{Colour: style.Coasting, Width: 1.4}, "coasting"},
		{paint.Pen{Colour: style.Braking, Width: 2.4}, "braking"}}
	if d.Ghost.Runs != nil {
		keys = append(keys, key{ghostPen(style), d.Ghost.Name})
	}
	drawLegend(c, paint.Point{X: d.trains.Right, Y: area.Top + 1.1*style.TextSize}, style, keys...)
	for _, tick := range d.axis.ticks(style) {
		x := d.axis.x(tick.time)
		c.Fill(paint.Rect{Left: x - 0.5, Top: d.trains.Top - style.TextSize*0.8, Right: x + 0.5, Bottom: d.power.Bottom}, style.Rule)
		c.Text(paint.Point{X: x, Y: d.trains.Top - 1.7*style.TextSize}, style.label(paint.Centre), tick.label)
	}
	d.drawStations(c, area, style)
	c.Clip(paint.Rect{Left: d.trains.Left, Top: d.trains.Top - 1.3*style.TextSize, Right: d.trains.Right, Bottom: d.trains.Bottom + style.TextSize})
	d.drawTrains(c, style)
	c.Clip(area)
	d.drawPower(c, area, style)
	d.drawDay(c, style)
}

func (d *Diagram) arrange(area paint.Rect, style Style) {
	em := style.TextSize
	names := style.heading(paint.Right).Width("Power drawn")
	for _, station := range d.Corridor.Stations {
		names = max(names, style.name(paint.Right).Width(d.Study.Stations[station].Name))
	}
	left, right := area.Left+min(names, 14*em)+2*em, area.Right-2*em
	d.axis = timeAxis{d.View, left, right}
	d.day = paint.Rect{Left: left, Top: area.Bottom - 5.2*em, Right: right, Bottom: area.Bottom - 2.2*em}
	d.power = paint.Rect{Left: left, Top: d.day.Top - 1.5*em - min(max(0.16*area.Height(), 5*em), 12*em), Right: right, Bottom: d.day.Top - 1.5*em}
	d.trains = paint.Rect{Left: left, Top: area.Top + 4.6*em, Right: right, Bottom: d.power.Top - 1.8*em}
	d.hops = map[[2]int][2]float64{}
	for i := 1; i < len(d.Corridor.Stations); i++ {
		a, b := d.Corridor.Stations[i-1], d.Corridor.Stations[i]
		d.hops[[2]int{a, b}], d.hops[[2]int{b, a}] = [2]float64{d.y(i - 1), d.y(i)}, [2]float64{d.y(i), d.y(i - 1)}
	}
}

// y is the height of the corridor's station number i.
func (d *Diagram) y(i int) float64 {
	return d.trains.Top + d.trains.Height()*d.Corridor.DistanceM[i]/d.Corridor.DistanceM[len(d.Corridor.DistanceM)-1]
}

// drawStations names the two ends first, and then each station that has room.
func (d *Diagram) drawStations(c paint.Canvas, area paint.Rect, style Style) {
	font, last := style.name(paint.Right), len(d.Corridor.Stations)-1
	var named []float64
	for n := range last + 1 {
		i := (n + last) % (last + 1)
		y := d.y(i)
		hairline(c, d.trains.Left, d.trains.Right, y, style.Rule)
		if !slices.ContainsFunc(named, func(other float64) bool { return max(y-other, other-y) < font.Size }) {
			named = append(named, y)
			c.Text(paint.Point{X: d.trains.Left - font.Size, Y: y}, font, font.Fit(d.Study.Stations[d.Corridor.Stations[i]].Name, d.trains.Left-area.Left-1.5*font.Size))
		}
	}
}

func (d *Diagram) drawPower(c paint.Canvas, area paint.Rect, style Style) {
	ghost, shown := envelope(d.Ghost.Drawn, d.View, d.power.Width()), envelope(d.Shown.Drawn, d.View, d.power.Width())
	top := 100.0
	for _, s := range []power.Series{d.Ghost.Drawn, d.Shown.Drawn} {
		if len(s.KW) > 0 {
			top = max(top, slices.Max(s.KW)) // of the whole day, so that panning keeps the scale
		}
	}
	labels := d.power.Left - style.TextSize
	y := func(kw float64) float64 { return d.power.Bottom - kw/top*d.power.Height() }
	c.Text(paint.Point{X: labels, Y: d.power.Top + style.TextSize/2}, style.heading(paint.Right), "Power drawn")
	for kw := 0.0; y(kw) > d.power.Top+1.6*style.TextSize; kw += roundStep(top * 1.8 * style.TextSize / d.power.Height()) {
		hairline(c, d.power.Left, d.power.Right, y(kw), style.Rule)
		c.Text(paint.Point{X: labels, Y: y(kw)}, style.label(paint.Right), megawatts(kw))
	}
	c.Clip(paint.Rect{Left: d.power.Left, Top: d.power.Top - 1, Right: d.power.Right, Bottom: d.power.Bottom + 1})
	pens := []paint.Pen{{Colour: paint.Fade(style.Ghost, 0.8), Width: 1}, {Colour: style.Accent, Width: 1.2}}
	for i, points := range [][]paint.Point{ghost, shown} {
		for k, p := range points {
			points[k] = paint.Point{X: d.axis.x(p.X), Y: y(p.Y)}
		}
		c.Line(pens[i], points...)
	}
	c.Clip(area)
}

func (d *Diagram) dayAxis() timeAxis { return timeAxis{Limits(d.Study), d.day.Left, d.day.Right} }

// drawDay shows the mean power over the whole day, and where the view lies in it.
func (d *Diagram) drawDay(c paint.Canvas, style Style) {
	axis := d.dayAxis()
	c.Fill(d.day, style.Backdrop)
	c.Text(paint.Point{X: d.day.Left - style.TextSize, Y: d.day.Centre().Y}, style.heading(paint.Right), "Whole day")
	for _, tick := range axis.ticks(style) {
		c.Text(paint.Point{X: axis.x(tick.time), Y: d.day.Bottom + style.TextSize}, style.label(paint.Centre), tick.label)
	}
	const parts = 80
	var points []paint.Point
	top, stride := 1.0, max(1, len(d.Shown.Drawn.KW)/parts)
	for part := range slices.Chunk(d.Shown.Drawn.KW, stride) {
		p := paint.Point{X: axis.x(float64(d.Shown.Drawn.Start) + float64(len(points)*stride+len(part)/2))}
		for _, kw := range part {
			p.Y += kw / float64(len(part))
		}
		points, top = append(points, p), max(top, p.Y)
	}
	for i := range points {
		points[i] = paint.Point{X: min(max(points[i].X, d.day.Left), d.day.Right), Y: d.day.Bottom - 2 - points[i].Y/top*(d.day.Height()-6)}
	}
	c.Line(paint.Pen{Colour: style.Muted, Width: 1.1}, points...)
	left := axis.x(d.View.From)
	c.Fill(paint.Rect{Left: left, Top: d.day.Top, Right: max(axis.x(d.View.To), left+2), Bottom: d.day.Bottom}, paint.Fade(style.Accent, 0.3))
}

// TimeExtent is where the view began and ended in the last drawing.
func (d *Diagram) TimeExtent() (left, right float64) { return d.axis.left, d.axis.right }

// DayTimeAt is the time at a point of the whole-day strip, if the point lies in it.
func (d *Diagram) DayTimeAt(p paint.Point) (seconds float64, inStrip bool) {
	return d.dayAxis().time(p.X), d.day.Inset(-4).Contains(p)
}
