package window

import (
	"context"
	"errors"
	"fmt"
	"io"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"marey/app/internal/figures"
	"marey/app/internal/proof"
	"marey/app/internal/report"
	"marey/app/internal/session"
	"marey/model"
	"marey/model/safefile"
	"marey/optimize"
	"marey/widgets/scene"
)

func newExactFeature(w *window) feature {
	return feature{actions: []action{
		{menu: runMenu, label: "Prove a time window…", run: w.showProveDialog, separated: true},
		{menu: exportMenu, label: "Model as MPS…", run: w.showMPSDialog},
	}}
}

// exactWindow is the length first offered. HiGHS can close a gap of about that much.
const exactWindow = model.Minute

// exactScope is the rows that state a problem for a solver.
type exactScope struct {
	w     *window
	times spanEntry
	legs  *widget.RichText
	days  *widget.Check
}

// newExactScope begins at the first selected leg, or else the first in sight.
func newExactScope(w *window) *exactScope {
	e := &exactScope{w: w, legs: muted("")}
	s, first := w.session.Study, model.MaxTime
	for leg := range s.Legs {
		if at := s.Option(w.session.Current.Timetable, leg).Departure; float64(at) >= w.view.From {
			first = min(first, at)
		}
	}
	if len(w.selected) > 0 {
		first = s.Option(w.session.Current.Timetable, w.selected[0]).Departure
	}
	first = max(0, min(first, s.Horizon().To))
	e.times = newSpanEntry(model.Span{From: first, To: first + exactWindow})
	e.times.from.OnChanged, e.times.to.OnChanged = e.countLegs, e.countLegs
	e.days = widget.NewCheck(fmt.Sprintf("The mean over %s (recovery: %s)", figures.Count(len(s.Days), "operating day"), w.recovery), nil)
	e.countLegs("")
	return e
}

func (e *exactScope) items() []*widget.FormItem {
	items := []*widget.FormItem{
		widget.NewFormItem("Version", clipped(plain(e.w.session.Current.Name))),
		widget.NewFormItem("Departures from", container.NewHBox(e.times.row(), e.legs)),
	}
	if len(e.w.session.Study.Days) > 0 {
		items = append(items, widget.NewFormItem("Under delays", e.days))
	}
	return items
}

func (e *exactScope) countLegs(string) {
	problem, free, _ := e.problem()
	if setText(e.legs, ""); problem.Study != nil {
		setText(e.legs, figures.Count(free, "leg")+" may move")
	}
}

func (e *exactScope) problem() (problem optimize.Problem, free int, err error) {
	span, err := e.times.span()
	if err != nil {
		return problem, 0, err
	}
	problem = e.w.session.Problem()
	if problem.Window = span; e.days.Checked {
		problem.Scoring.Days, problem.Scoring.Recovery = problem.Study.Days, e.w.recovery
	}
	for leg := range problem.Start {
		if _, pinned := problem.Pins[leg]; !pinned && problem.Window.Contains(problem.Study.Option(problem.Start, leg).Departure) {
			free++
		}
	}
	if free == 0 {
		err = errors.New("no leg without a pin departs in this time window")
	}
	return problem, free, err
}

func (w *window) showProveDialog() {
	if err := optimize.SolverMissing(); err != nil {
		w.showError(err)
		return
	}
	scope, limit := newExactScope(w), newNumberEntry("Time limit", 1, proof.DefaultTimeLimit.Seconds())
	form := widget.NewForm(append(scope.items(), widget.NewFormItem("Time limit", container.NewHBox(fixedWidth(90, limit.entry), muted("seconds"))))...)
	about := wrapped(muted("Searches these legs with all others held. The solver HiGHS then proves how much lossless energy could at most still be saved. " +
		"It can finish the proof for about a dozen legs, and leaves a gap for more."))
	w.ask("Prove a time window", "Prove", 560, container.NewVBox(about, form), func() error {
		problem, _, err := scope.problem()
		if err != nil {
			return err
		}
		settings := optimize.Settings{Threads: session.Cores()}
		if settings.TimeLimit, err = parseTimeLimit(limit.Text); err != nil {
			return err
		}
		w.session.Start(w.proofJob(problem, settings))
		return nil
	})
}

func (w *window) proofJob(problem optimize.Problem, settings optimize.Settings) session.Job {
	name, owner := fmt.Sprintf("Proof %s – %s", problem.Window.From.Clock(), problem.Window.To.Clock()), w.session
	origin := session.OriginOf(problem, settings)
	origin.Set("Method", "search, then mip")
	return session.Job{Display: session.Display{Name: name, TimeLimit: settings.TimeLimit}, Origin: origin,
		Work: func(ctx context.Context, tell func(session.Progress)) ([]session.Outcome, error) {
			settings.Progress = func(p optimize.Progress) { tell(session.ProgressOf(p)) }
			result, err := proof.Run(ctx, problem, settings)
			if err != nil {
				return nil, err
			}
			figures := proofFigures(result)
			fyne.Do(func() {
				if w.session == owner {
					w.showProof(name, result, figures)
				}
			})
			return []session.Outcome{{Timetable: result.Timetable, Results: figures}}, nil
		}}
}

func proofFigures(r proof.Result) []session.Setting {
	exact := func(e model.KWh) string { return scene.Number(float64(e), 3) + " kWh" }
	return []session.Setting{
		{Label: "Legs free to move", Value: scene.Number(float64(r.FreeLegs), 0)},
		{Label: "Energy before", Value: exact(r.Start)},
		{Label: "After the search", Value: exact(r.Searched)},
		{Label: "After HiGHS", Value: exact(r.Best)},
		{Label: "Lower bound", Value: exact(r.Bound)},
		{Label: "Remaining gap", Value: exact(r.Gap())},
		{Label: "Took", Value: fmt.Sprintf("%.1f s", r.Elapsed.Seconds())},
	}
}

func (w *window) showProof(name string, r proof.Result, figures []session.Setting) {
	verdict := "Proven: no other choice for these legs draws less."
	if !r.Optimal {
		verdict = fmt.Sprintf("At most %s kWh more can be saved, %.1f%% of what this window draws.", scene.Number(float64(r.Gap()), 3), 100*r.GapShare())
	}
	table := rows()
	for _, figure := range figures {
		table.Add(pair(muted(figure.Label), plain(figure.Value)))
	}
	note := muted("Energies are those of the whole study. The result is a new version.")
	w.tell(name, 580, container.NewVBox(strong(verdict), table, note))
}

func (w *window) showMPSDialog() {
	scope, method := newExactScope(w), newMethodSection(optimize.PublishedMethods())
	settings := container.NewVScroll(method.content)
	settings.SetMinSize(fyne.NewSize(0, 145))
	w.ask("Export a model for another solver", "Choose the file…", 600, container.NewVBox(widget.NewForm(scope.items()...), settings), func() error {
		var chosen optimize.Settings
		problem, _, err := scope.problem()
		if err == nil {
			err = method.apply(&problem, &chosen)
		}
		if err == nil {
			// Closing this dialog would also close one that opened above it.
			go fyne.Do(func() { w.exportMPS(problem, chosen) })
		}
		return err
	})
}

func (w *window) exportMPS(problem optimize.Problem, settings optimize.Settings) {
	w.exportVersion("Export the model as MPS", ".mps", func(ctx context.Context, path string, _ report.Request) error {
		return safefile.Write(path, func(file io.Writer) error { return optimize.WriteMPS(ctx, file, problem, settings) })
	})
}
