package cli

import (
	"fmt"
	"io"
	"time"

	"marey/app/internal/proof"
	"marey/app/internal/session"
	"marey/model"
	"marey/model/safefile"
	"marey/optimize"
)

// exactProblem is the part of the flags of optimize that states a problem for a solver.
type exactProblem struct {
	studyInput
	scoringFlags
	Pins string `placeholder:"FILE" help:"Hold these legs, besides those that the study pins."`
	From clock  `placeholder:"SECOND" help:"Hold the legs that depart before this."`
	To   clock  `placeholder:"SECOND" help:"Hold the legs that depart from this on."`
	Sync bool   `help:"Change alike all trains that the draft runs alike."`
}

func (p exactProblem) problem() (optimize.Problem, error) {
	var c optimizeCommand
	c.studyInput, c.scoringFlags, c.Pins, c.From, c.To, c.Sync = p.studyInput, p.scoringFlags, p.Pins, p.From, p.To, p.Sync
	return c.problem()
}

type exportMPSCommand struct {
	exactProblem
	Out string `required:"" placeholder:"FILE" help:"The MPS file to write."`
	methodFlags
}

func (c *exportMPSCommand) Run(env *Env) error {
	c.settle(&c.scoringFlags)
	problem, err := c.problem()
	if err != nil {
		return err
	}
	return safefile.Write(c.Out, func(w io.Writer) error {
		return optimize.WriteMPS(env.Context, w, problem, optimize.Settings{Method: c.Method, Advanced: c.advanced()})
	})
}

type proveCommand struct {
	exactProblem
	Out       string        `placeholder:"FILE" help:"Also write the best timetable found."`
	TimeLimit time.Duration `placeholder:"1m" help:"Stop after this time."`
	Seed      uint64        `placeholder:"N" help:"The seed of the search and of HiGHS."`
	jsonFlag
}

func (c *proveCommand) Run(env *Env) error {
	problem, err := c.problem()
	if err == nil && c.Out != "" {
		err = safefile.Probe(c.Out)
	}
	if err != nil {
		return err
	}
	bar := newProgress(env)
	r, err := proof.Run(env.Context, problem, optimize.Settings{TimeLimit: c.TimeLimit, Seed: c.Seed, Progress: func(p optimize.Progress) {
		bar.show(p.Done, fmt.Sprintf("best %.1f kWh, bound %.1f kWh", p.Best, p.LowerBound))
	}})
	if bar.clear(); err == nil && c.Out != "" {
		err = session.WriteSolution(c.Out, problem.Study, r.Timetable)
	}
	if err != nil {
		return err
	}
	return printResult(env, c.jsonFlag, proofReport{r.FreeLegs, r.Start, r.Searched, r.Best, r.Bound, r.Gap(), 100 * r.GapShare(), r.Best - r.Fixed, r.Elapsed.Seconds(), r.Stop})
}

type proofReport struct {
	FreeLegs   int                 `json:"free_legs"`
	Start      model.KWh           `json:"start_energy_kwh"`
	Searched   model.KWh           `json:"search_energy_kwh"`
	Best       model.KWh           `json:"best_energy_kwh"`
	Bound      model.KWh           `json:"lower_bound_kwh"`
	Gap        model.KWh           `json:"gap_kwh"`
	GapPercent float64             `json:"gap_percent"`
	Affected   model.KWh           `json:"window_energy_kwh"`
	Seconds    float64             `json:"seconds"`
	Stop       optimize.StopReason `json:"stop_reason"`
}

func (p proofReport) String() string {
	var text lines
	text.addf("Legs free to move", "%d", p.FreeLegs)
	text.addf("Start", "%.3f kWh", p.Start)
	text.addf("After the search", "%.3f kWh", p.Searched)
	text.addf("After HiGHS", "%.3f kWh", p.Best)
	text.addf("Lower bound", "%.3f kWh", p.Bound)
	text.addf("Gap", "%.3f kWh, %.2f%% of the window's %.3f kWh", p.Gap, p.GapPercent, p.Affected)
	text.addf("Stopped", "after %.2f s (%s)", p.Seconds, p.Stop)
	return text.String()
}
