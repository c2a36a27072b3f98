package scene

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"

	"marey/model"
	"marey/power"
	"marey/widgets/paint"
)

// Curve is a named power series.
type Curve struct {
	Name   string
	Series power.Series
	Colour color.NRGBA
	Dashed bool
}

// QuarterBand is a range of power for each quarter hour from Start on.
type QuarterBand struct {
	Name      string
	Start     model.Seconds
	Low, High []float64
	Colour    color.NRGBA
}

// PowerChart plots power against the clock, by the second or as quarter-hour means.
type PowerChart struct {
	Title    string
	Curves   []Curve
	View     View
	Quarters bool
	Bands    []QuarterBand // in colours that let the curves through
	// TopKW is the least height of the axis, so that charts can share a scale.
	TopKW float64
	// OnView lets a live chart be dragged and zoomed. It may be nil.
	OnView func(View)

	axis timeAxis // set by Draw
}

// Draw implements Scene.
func (p *PowerChart) Draw(c paint.Canvas, area paint.Rect, style Style) {
	em := style.TextSize
	chart := paint.NewPlot(style.Palette, em)
	grid := plotter.NewGrid()
	grid.Horizontal.Color, grid.Vertical.Color, grid.Horizontal.Width, grid.Vertical.Width = style.Rule, style.Rule, 1, 1
	chart.Add(grid)
	var keys []key
	top := max(100, p.TopKW)
	for _, band := range p.Bands {
		if top = max(top, slices.Max(append([]float64{0}, band.High...))); band.Name != "" {
			keys = append(keys, key{paint.Pen{Colour: band.Colour, Width: 0.8 * em}, band.Name})
		}
	}
	for _, curve := range p.Curves {
		pen := paint.Pen{Colour: curve.Colour, Width: 1.1}
		points := envelope(curve.Series, p.View, area.Width())
		if p.Quarters {
			pen.Width, points = 1.8, steps(curve.Series.QuarterMeans())
		}
		line := &plotter.Line{LineStyle: plotter.DefaultLineStyle}
		if line.Color, line.Width = pen.Colour, vg.Length(pen.Width); curve.Dashed {
			pen.Dash, line.Dashes = 3, []vg.Length{3}
		}
		for _, point := range points {
			line.XYs, top = append(line.XYs, plotter.XY(point)), max(top, point.Y)
		}
		chart.Add(line)
		keys = append(keys, key{paint.Pen{Colour: pen.Colour, Width: 2, Dash: pen.Dash}, curve.Name})
	}
	area = drawHeader(c, area, style, p.Title, keys...)
	if area.Right -= em; area.Height() < 3*em || area.Width() < 8*em {
		return
	}

	var times, powers plot.ConstantTicks
	for _, tick := range (timeAxis{p.View, area.Left, area.Right}).ticks(style) {
		times = append(times, plot.Tick{Value: tick.time, Label: tick.label})
	}
	for kw := 0.0; kw <= 1.05*top; kw += roundStep(top * 2.4 * em / area.Height()) {
		powers = append(powers, plot.Tick{Value: kw, Label: megawatts(kw)})
	}
	chart.X.Min, chart.X.Max, chart.X.Tick.Marker = p.View.From, p.View.To, times
	chart.Y.Min, chart.Y.Max, chart.Y.Tick.Marker = 0, 1.05*top, powers
	data := paint.DrawPlot(c, area, chart)
	p.axis = timeAxis{p.View, data.Left, data.Right}
	y := func(kw float64) float64 { return data.Bottom - kw/chart.Y.Max*data.Height() }
	for _, band := range p.Bands {
		for i, high := range band.High {
			from := float64(band.Start) + float64(i)*float64(power.Quarter)
			c.Fill(paint.Rect{Left: max(p.axis.x(from), data.Left), Top: y(high), Right: min(p.axis.x(from+float64(power.Quarter)), data.Right), Bottom: y(band.Low[i])}, band.Colour)
		}
	}
	Mark(c, Spot{Area: data, Tip: p.tip})
	if p.OnView != nil {
		Mark(c, TimeSpot(data, p.View, p.OnView))
	}
}

func (p *PowerChart) tip(at paint.Point) string {
	span := model.Span{From: model.Seconds(math.Floor(p.axis.time(at.X)))}
	span.To = span.From + 1
	text := span.From.Clock()
	if p.Quarters {
		span.From = span.From.Floor(power.Quarter)
		span.To = span.From + power.Quarter
		text = span.From.Clock() + " to " + span.To.Clock()
	}
	for _, curve := range p.Curves {
		var sum float64
		for t := span.From; t < span.To; t++ {
			sum += curve.Series.At(t)
		}
		text += "\n" + curve.Name + ": " + Number(sum/float64(span.Len()), 0) + " kW"
	}
	return text
}

// TimeSpot pans and zooms a view that spans the width of an area.
func TimeSpot(area paint.Rect, view View, onView func(View)) Spot {
	const zoomPerPoint = 0.009
	scale := func() float64 { return view.Len() / max(area.Width(), 1) }
	return Spot{Area: area,
		Drag: func(_, by paint.Point) {
			view = view.Pan(-by.X * scale())
			onView(view)
		},
		Scroll: func(at, by paint.Point) {
			view = view.Zoom(view.From+(at.X-area.Left)*scale(), math.Exp(-zoomPerPoint*by.Y)).Pan(-by.X * scale())
			onView(view)
		}}
}

// TimeExtent is where the view began and ended in the last drawing.
func (p *PowerChart) TimeExtent() (left, right float64) { return p.axis.left, p.axis.right }

// steps draws one value for each quarter hour.
func steps(start model.Seconds, means []float64) (points []paint.Point) {
	for i, kw := range means {
		from := float64(start) + float64(i)*float64(power.Quarter)
		points = append(points, paint.Point{X: from, Y: kw}, paint.Point{X: from + float64(power.Quarter), Y: kw})
	}
	return points
}

// Sparkline is a bare curve that fills its area.
type Sparkline struct {
	Points []paint.Point // X from 0 to 1
	Zero   bool          // include 0 in the range, and mark it
}

// Draw implements Scene.
func (s Sparkline) Draw(c paint.Canvas, area paint.Rect, style Style) {
	if len(s.Points) == 0 {
		return
	}
	area = area.Inset(2)
	low, high := s.Points[0].Y, s.Points[0].Y
	if s.Zero {
		low, high = 0, 0
	}
	for _, p := range s.Points {
		low, high = min(low, p.Y), max(high, p.Y)
	}
	y := func(value float64) float64 { return area.Top + (high-value)/max(high-low, 1e-9)*area.Height() }
	if s.Zero {
		hairline(c, area.Left, area.Right, y(0), style.Border)
	}
	points := make([]paint.Point, len(s.Points))
	for i, p := range s.Points {
		points[i] = paint.Point{X: area.Left + p.X*area.Width(), Y: y(p.Y)}
	}
	c.Line(paint.Pen{Colour: style.Accent, Width: 1.6}, points...)
}
