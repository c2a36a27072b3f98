package intake

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/stat"

	"marey/app/internal/charts"
	"marey/model"
	"marey/power"
	"marey/widgets/scene"
)

// Comparison sets a meter's readings against a simulation. The simulation is
// averaged over each reading, and only readings that overlap the timetable count.
type Comparison struct {
	Meter     string      `json:"meter"`
	Model     power.Model `json:"model"`
	Modelled  bool        `json:"modelled,omitempty"`
	Readings  int         `json:"readings"`
	Measured  model.KWh   `json:"measured_kwh"`
	Simulated model.KWh   `json:"simulated_kwh"`
	// The errors are the simulation less the meter, weighted by time.
	ErrorPercent float64 `json:"energy_error_percent"`
	BiasKW       float64 `json:"bias_kw"`
	MeanAbsKW    float64 `json:"mae_kw"`
	RootMeanKW   float64 `json:"rmse_kw"`
	Correlation  float64 `json:"correlation"` // 0 where either series is constant

	spans                   []model.Span
	measuredKW, simulatedKW []float64
}

// Compare simulates the runs and sets the result against the meter.
func Compare(s *model.Study, runs []model.Run, in power.Model, meter *model.Meter) (Comparison, error) {
	simulation, err := in.Consume(s, runs)
	if err != nil {
		return Comparison{}, err
	}
	c := Comparison{Meter: meter.Name, Model: in, Modelled: s.Modelled}
	var weights []float64
	var seconds float64
	service := model.SpanOf(runs)
	for _, r := range meter.Readings {
		if r.To <= service.From || r.From >= service.To {
			continue
		}
		var energy float64
		for t := r.From; t < r.To; t++ {
			energy += simulation.Drawn.At(t)
		}
		lasts := float64(r.Len())
		miss := energy/lasts - r.KW
		c.spans, c.measuredKW, c.simulatedKW, weights = append(c.spans, r.Span), append(c.measuredKW, r.KW), append(c.simulatedKW, energy/lasts), append(weights, lasts)
		c.Measured, c.Simulated, seconds = c.Measured+model.EnergyOf(r.KW*lasts), c.Simulated+model.EnergyOf(energy), seconds+lasts
		c.BiasKW, c.MeanAbsKW, c.RootMeanKW = c.BiasKW+miss*lasts, c.MeanAbsKW+math.Abs(miss)*lasts, c.RootMeanKW+miss*miss*lasts
	}
	if c.Readings = len(c.spans); c.Readings == 0 {
		return Comparison{}, fmt.Errorf("the meter's readings, from %s to %s, lie outside the timetable, which runs from %s to %s",
			meter.Readings[0].From.Clock(), meter.Readings[len(meter.Readings)-1].To.Clock(), service.From.Clock(), service.To.Clock())
	}
	c.BiasKW, c.MeanAbsKW, c.RootMeanKW = c.BiasKW/seconds, c.MeanAbsKW/seconds, math.Sqrt(c.RootMeanKW/seconds)
	if c.Measured != 0 {
		c.ErrorPercent = 100 * float64((c.Simulated-c.Measured)/c.Measured)
	}
	if r := stat.Correlation(c.measuredKW, c.simulatedKW, weights); !math.IsNaN(r) && !math.IsInf(r, 0) {
		c.Correlation = r
	}
	return c, nil
}

// Whole is the view that shows all readings that count.
func (c Comparison) Whole() scene.View {
	return scene.ViewOf(model.Span{From: c.spans[0].From, To: c.spans[len(c.spans)-1].To})
}

// Basis names the simulation.
func (c Comparison) Basis() string { return basis(c.Model, c.Modelled) }

func basis(in power.Model, modelled bool) string {
	if modelled {
		return in.String() + ", modelled profiles"
	}
	return in.String()
}

// Chart returns a function that draws the two series, and the error below them,
// in a view. The callback may be nil.
func (c Comparison) Chart() func(scene.View, func(scene.View)) scene.Scene {
	var measured, simulated, missed []charts.Level
	for i, span := range c.spans {
		measured, simulated = append(measured, charts.Level{Span: span, Value: c.measuredKW[i]}), append(simulated, charts.Level{Span: span, Value: c.simulatedKW[i]})
		missed = append(missed, charts.Level{Span: span, Value: c.simulatedKW[i] - c.measuredKW[i]})
	}
	tiles := charts.Tiles{
		{Caption: "Measured", Value: scene.Number(float64(c.Measured), 0) + " kWh", Note: c.Meter},
		{Caption: "Simulated", Value: scene.Number(float64(c.Simulated), 0) + " kWh", Change: scene.Signed(c.ErrorPercent, 1) + "%", ChangeInk: scene.InkWarning, Note: c.Basis()},
		{Caption: "Mean absolute error", Value: scene.Number(c.MeanAbsKW, 0) + " kW", Note: "root mean square " + scene.Number(c.RootMeanKW, 0) + " kW"},
		{Caption: "Correlation", Value: scene.Number(c.Correlation, 3), Note: "over " + scene.Number(float64(c.Readings), 0) + " readings"},
	}
	return func(view scene.View, onView func(scene.View)) scene.Scene {
		return charts.Stack{
			{Scene: tiles, Ems: charts.TilesEms},
			{Share: 3, Scene: charts.LevelChart{Title: "Power drawn", Unit: "kW", View: view, OnView: onView,
				Series: []charts.LevelSeries{{Name: "Meter", Levels: measured, Ink: scene.InkText}, {Name: "Simulation", Levels: simulated, Ink: scene.InkAccent}}}},
			{Share: 2, Scene: charts.LevelChart{Title: "Error: simulation less meter", Unit: "kW", View: view, OnView: onView,
				Series: []charts.LevelSeries{{Name: "Error", Levels: missed, Ink: scene.InkWarning}}}},
		}
	}
}
