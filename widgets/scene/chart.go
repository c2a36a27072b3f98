package scene

import (
	"image/color"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"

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

// PowerChart plots power against the clock, by the second or as quarter-hour means.
type PowerChart struct {
	Title    string
	Curves   []Curve
	View     View
	Quarters bool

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
	top := 100.0
	for _, curve := range p.Curves {
		pen := paint.Pen{Colour: curve.Colour, Width: 1.1}
		points := envelope(curve.Series, p.View, area.Width())
		if p.Quarters {
			pen.Width, points = 1.8, quarterSteps(curve.Series)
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
	header := area.Top + 1.3*em
	c.Text(paint.Point{X: area.Left + em, Y: header}, style.heading(paint.Left), p.Title)
	drawLegend(c, paint.Point{X: area.Right - 2*em, Y: header}, style, keys...)
	area = paint.Rect{Left: area.Left + em, Top: header + 1.3*em, Right: area.Right - 2*em, Bottom: area.Bottom - em/2}

	var times, powers plot.ConstantTicks
	for _, tick := range (timeAxis{p.View, area.Left, area.Right}).ticks(style) {
		times = append(times, plot.Tick{Value: tick.time, Label: tick.label})
	}
	for kw := 0.0; kw <= 1.05*top; kw += roundStep(top * 3 * em / max(area.Height(), 1)) {
		powers = append(powers, plot.Tick{Value: kw, Label: megawatts(kw)})
	}
	chart.X.Min, chart.X.Max, chart.X.Tick.Marker = p.View.From, p.View.To, times
	chart.Y.Min, chart.Y.Max, chart.Y.Tick.Marker = 0, 1.05*top, powers
	data := paint.DrawPlot(c, area, chart)
	p.axis = timeAxis{p.View, data.Left, data.Right}
}

// TimeExtent is where the view began and ended in the last drawing.
func (p *PowerChart) TimeExtent() (left, right float64) { return p.axis.left, p.axis.right }

func quarterSteps(s power.Series) (points []paint.Point) {
	start, means := s.QuarterMeans()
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
