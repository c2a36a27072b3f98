package intake

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/stat"

	"marey/model"
	"marey/power"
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
