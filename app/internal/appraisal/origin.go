package appraisal

import (
	"context"
	"fmt"

	"marey/app/internal/session"
	"marey/model"
	"marey/optimize"
)

// Origin records every setting of the request.
func (r Request) Origin() session.Origin {
	p, o := r.Problem, session.OriginOf(r.Problem, r.Settings)
	o.Set("Objective", ObjectiveNames[p.Objective])
	if len(p.Scoring.Days) > 0 {
		o.Set("Trained on", DayNames(p.Scoring.Days))
		o.Set("Fresh days drawn", yesNo(!r.Settings.GivenDaysOnly && !p.Sync && (r.Settings.Method == "" || r.Settings.Method == "search")))
		if o.Set("Late departures", "no limit"); p.KeepPunctuality {
			o.Set("Late departures", fmt.Sprintf("≤ %.0f%% of the draft's", 100*(1+p.ExtraLate)))
		}
	}
	if len(r.Test) > 0 {
		o.Set("Held out", DayNames(r.Test))
		o.Set("Recovery", p.Scoring.Recovery.String())
	}
	o.Set("Synchronised", yesNo(p.Sync))
	if p.JourneyCap != nil {
		o.Set("Journeys longer by", fmt.Sprintf("at most %d s", *p.JourneyCap))
	}
	if r.Settings.Rolling > 0 {
		o.Set("Rolling window", fmt.Sprintf("%g min", float64(r.Settings.Rolling)/float64(model.Minute)))
	}
	if note := r.DefaultTariffNote(); note != "" {
		o.Notes = append(o.Notes, note)
	}
	return o
}

func yesNo(is bool) string {
	if is {
		return "yes"
	}
	return "no"
}

func outcomeOf(result optimize.Result) session.Outcome {
	o := session.OutcomeOf(result)
	if result.TooLate {
		o.Notes = append(o.Notes, TooLateNote)
	}
	return o
}

// Origin records the candidate's settings and how its run ended.
func (c Candidate) Origin() session.Origin {
	o, outcome := c.Request.Origin(), outcomeOf(c.Result)
	o.Settings, o.Notes = append(o.Settings, outcome.Results...), append(o.Notes, outcome.Notes...)
	return o
}

// ProgressOf shows the objective in place of the energy.
func ProgressOf(p optimize.Progress) session.Progress {
	shown := session.ProgressOf(p)
	shown.Best = p.Value
	return shown
}

// Job is the request as a run that yields one version.
func (r Request) Job(name string) session.Job {
	return session.Job{Display: session.Display{Name: name, TimeLimit: r.Settings.TimeLimit, Format: r.Format}, Origin: r.Origin(),
		Work: func(ctx context.Context, report func(session.Progress)) ([]session.Outcome, error) {
			r.Settings.Progress = func(p optimize.Progress) { report(ProgressOf(p)) }
			v, err := r.Solve(ctx)
			if err != nil {
				return nil, err
			}
			o := outcomeOf(v.Result)
			against := func(label string, p Pair) {
				value := r.Problem.Objective.Of(p.Result)
				o.Results = append(o.Results, session.Setting{Label: label, Value: r.Format(value) + ", " + Change(value, r.Problem.Objective.Of(p.Draft))})
			}
			if len(r.Problem.Scoring.Days) == 0 {
				against("As planned", v.Trained)
			} else {
				against("Trained days", v.Trained)
			}
			if len(r.Test) > 0 {
				against("Held-out days", v.Test)
			}
			return []session.Outcome{o}, nil
		}}
}
