package cli

import (
	"fmt"
	"maps"
	"time"

	"marey/app/internal/session"
	"marey/model"
	"marey/model/eetlib"
	"marey/model/safefile"
	"marey/optimize"
	"marey/power"
)

type optimizeCommand struct {
	studyInput
	Out string `required:"" placeholder:"FILE" help:"The solution file to write."`
	scoringFlags
	Pins string `placeholder:"FILE" help:"Hold these legs, besides those that the study pins."`
	From clock  `placeholder:"SECOND" help:"Hold the legs that depart before this."`
	To   clock  `placeholder:"SECOND" help:"Hold the legs that depart from this on."`
	Sync bool   `help:"Change alike all trains that the draft runs alike."`
	methodFlags
	TimeLimit time.Duration `placeholder:"10s" help:"Stop after this time. The default is 10s unless --sweeps is given."`
	Sweeps    int           `placeholder:"N" help:"Stop after re-planning each train this often."`
	Seed      uint64        `placeholder:"N" help:"The same seed, sweeps and threads give the same file."`
	Threads   int           `placeholder:"N" help:"The default is all cores."`
	Bound     bool          `help:"Also prove a lower bound."`
	jsonFlag
}

func (c *optimizeCommand) problem() (problem optimize.Problem, err error) {
	if problem.Study, problem.Start, err = c.studyInput.load(); err != nil {
		return problem, err
	}
	if problem.Scoring, err = c.scoringFlags.load(problem.Study); err != nil {
		return problem, err
	}
	problem.Sync = c.Sync
	problem.Pins = model.Pins{}
	maps.Copy(problem.Pins, problem.Study.Pins)
	if c.Pins != "" {
		more, err := eetlib.ReadPins(problem.Study, c.Pins)
		if err != nil {
			return problem, err
		}
		maps.Copy(problem.Pins, more)
	}
	problem.Window = model.Span{From: -model.MaxTime, To: model.MaxTime + 1}
	if c.From.given {
		problem.Window.From = c.From.Seconds
	}
	if c.To.given {
		problem.Window.To = c.To.Seconds
	}
	if problem.Window.Len() <= 0 {
		return problem, fmt.Errorf("--to %d must lie after --from %d", problem.Window.To, problem.Window.From)
	}
	return problem, nil
}

func (c *optimizeCommand) Run(env *Env) error {
	problem, err := c.problem()
	if err != nil {
		return err
	}
	if err := safefile.Probe(c.Out); err != nil {
		return err
	}
	s := problem.Study
	draft, err := power.Evaluate(s, s.Draft(), problem.Scoring)
	if err != nil {
		return err
	}
	bar := newProgress(env)
	result, err := optimize.Solve(env.Context, problem, optimize.Settings{
		Method: c.Method, Advanced: c.advanced(), TimeLimit: c.TimeLimit, Sweeps: c.Sweeps, Seed: c.Seed, Threads: c.Threads, Bound: c.Bound,
		Progress: func(p optimize.Progress) { bar.show(p.Done, fmt.Sprintf("best %.1f kWh", p.Best)) },
	})
	bar.clear()
	if err != nil {
		return err
	}
	if result.Repaired {
		env.warnf("the start broke rules or pins, and was repaired")
	}
	if err := session.WriteSolution(c.Out, s, result.Timetable); err != nil {
		return err
	}
	report := optimization{evaluation: newEvaluation(s, problem.Scoring, result.Score),
		Draft: draft.Planned.Drawn, Seconds: result.Elapsed.Seconds(), Stop: result.Stop, Sweeps: result.Sweeps, ModelBound: result.ModelBound}
	if result.Bounded {
		report.LowerBound = &result.LowerBound
	}
	return printResult(env, c.jsonFlag, report)
}

type optimization struct {
	evaluation
	Draft      model.KWh           `json:"draft_energy_kwh"`
	Seconds    float64             `json:"seconds"`
	Stop       optimize.StopReason `json:"stop_reason"`
	Sweeps     int                 `json:"sweeps"`
	LowerBound *model.KWh          `json:"lower_bound_kwh,omitempty"`
	ModelBound model.KWh           `json:"model_bound_kwh,omitempty"`
}

func (o optimization) String() string {
	var text lines
	text.WriteString(o.evaluation.String())
	text.addf("Draft as planned", "%.3f kWh", o.Draft)
	if o.Draft > 0 {
		text.addf("Change as planned", "%+.2f%%", 100*(o.Energy/o.Draft-1))
	}
	if o.LowerBound != nil {
		text.addf("Lower bound", "%.3f kWh", *o.LowerBound)
	}
	if o.ModelBound > 0 {
		text.addf("Bucketed model's bound", "%.3f kWh", o.ModelBound)
	}
	text.addf("Stopped", "after %.2f s and %d sweeps (%s)", o.Seconds, o.Sweeps, o.Stop)
	return text.String()
}
