package cli

import (
	"fmt"
	"maps"
	"slices"
	"time"

	"marey/app/internal/appraisal"
	"marey/app/internal/session"
	"marey/model"
	"marey/model/eetlib"
	"marey/model/safefile"
	"marey/optimize"
)

// requestFlags say what to optimise, and for how long.
type requestFlags struct {
	studyInput
	scoringFlags
	TestScenarios string             `placeholder:"FILE" help:"Also score on these operating days, which are never trained on."`
	HoldOut       int                `placeholder:"N" help:"Keep the last N operating days out of the training, and score on them."`
	NoResample    bool               `help:"Train on the operating days as they are, and not on fresh ones drawn from them."`
	Objective     optimize.Objective `default:"energy" help:"What to minimise: energy, peak (the highest 15-minute mean), peak-second or cost."`
	Sync          bool               `help:"Change alike all trains that the draft runs alike."`
	JourneyCap    *model.Seconds     `placeholder:"SECONDS" help:"Let no train's journey take more than this longer than in the draft."`
	Pins          string             `placeholder:"FILE" help:"Hold these legs, besides those that the study pins."`
	From          clock              `placeholder:"SECOND" help:"Hold the legs that depart before this."`
	To            clock              `placeholder:"SECOND" help:"Hold the legs that depart from this on."`
	Rolling       time.Duration      `placeholder:"1h" help:"Optimise a window of this length with all else held, and roll it through the day."`
	TimeLimit     time.Duration      `placeholder:"10s" help:"Stop a run after this time. The default is 10s unless --sweeps is given."`
	Sweeps        int                `placeholder:"N" help:"Stop a run after re-planning each train this often."`
	Seed          uint64             `placeholder:"N" help:"The same seed, sweeps and threads give the same file."`
	Threads       int                `placeholder:"N" help:"The default is all cores."`
}

// punctualityFlags limit late departures.
type punctualityFlags struct {
	KeepPunctuality bool     `help:"Allow no more departures 10 s late, nor more 30 s late, than the draft has."`
	ExtraLate       *float64 `placeholder:"SHARE" help:"Keep punctuality, but allow this share more: 0.5 is half as many again."`
}

func (f punctualityFlags) apply(problem *optimize.Problem) {
	if problem.KeepPunctuality = f.KeepPunctuality || f.ExtraLate != nil; f.ExtraLate != nil {
		problem.ExtraLate = *f.ExtraLate
	}
}

type optimizeCommand struct {
	requestFlags
	Out string `required:"" placeholder:"FILE" help:"The solution file to write."`
	punctualityFlags
	methodFlags
	Bound bool `help:"Also prove a lower bound."`
	jsonFlag
}

func (c *requestFlags) problem() (problem optimize.Problem, err error) {
	if problem.Study, problem.Start, err = c.studyInput.load(); err != nil {
		return problem, err
	}
	if problem.Scoring, err = c.scoringFlags.load(problem.Study); err != nil {
		return problem, err
	}
	problem.Objective, problem.Sync, problem.JourneyCap = c.Objective, c.Sync, c.JourneyCap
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

// request reads the files. If days are needed and no file names any, the study's are taken.
func (c *requestFlags) request(env *Env, needsDays bool) (r appraisal.Request, err error) {
	if r.Problem, err = c.problem(); err != nil {
		return r, err
	}
	if (needsDays || c.HoldOut != 0) && c.Scenarios == "" {
		r.Problem.Scoring.Days = r.Problem.Study.Days
	}
	if c.TestScenarios != "" {
		if r.Test, err = eetlib.ReadDays(r.Problem.Study, c.TestScenarios); err != nil {
			return r, err
		}
	}
	if err := r.HoldOut(c.HoldOut); err != nil {
		return r, err
	}
	if longest := time.Duration(model.MaxTime) * time.Second; c.Rolling != 0 && (c.Rolling < time.Minute || c.Rolling > longest) {
		return r, fmt.Errorf("--rolling must lie between 1m and %.0fh", longest.Hours())
	}
	r.Settings = optimize.Settings{TimeLimit: c.TimeLimit, Sweeps: c.Sweeps, Seed: c.Seed, Threads: c.Threads,
		Rolling: model.Seconds(c.Rolling / time.Second), GivenDaysOnly: c.NoResample}
	if r.Leaks() {
		env.warnf("a test day equals a day that is trained on, so its score says nothing about days to come")
	}
	if note := r.DefaultTariffNote(); note != "" {
		env.warnf("%s", note)
	}
	if c.Objective == optimize.Cost {
		r.Problem.Scoring.Tariff = r.Tariff()
	}
	return r, nil
}

func (c *optimizeCommand) Run(env *Env) error {
	r, err := c.request(env, c.KeepPunctuality || c.ExtraLate != nil)
	if err != nil {
		return err
	}
	if err := safefile.Probe(c.Out); err != nil {
		return err
	}
	bar := newProgress(env)
	c.apply(&r.Problem)
	r.Settings.Method, r.Settings.Advanced, r.Settings.Bound = c.Method, c.advanced(), c.Bound
	r.Settings.Progress = func(p optimize.Progress) { bar.show(p.Done, "best "+r.Format(p.Value)) }
	verdict, err := r.Solve(env.Context)
	bar.clear()
	if err != nil {
		return err
	}
	if verdict.Repaired {
		env.warnf("the start broke rules or pins, and was repaired")
	}
	if r.Problem.KeepPunctuality && !verdict.Repaired && slices.Equal(verdict.Timetable, r.Problem.Start) {
		env.warnf("nothing better than the start was found within the limit on lateness; a longer run or --extra-late may help")
	}
	if c.Bound && !verdict.Bounded {
		env.warnf("no lower bound was proven: the search has one only for the lossless energy as planned")
	}
	if err := session.WriteSolution(c.Out, r.Problem.Study, verdict.Timetable); err != nil {
		return err
	}
	if err := printResult(env, c.jsonFlag, newOptimization(r, verdict)); err != nil || !verdict.TooLate {
		return err
	}
	env.warnf("%s", appraisal.TooLateNote)
	return errBroken
}
