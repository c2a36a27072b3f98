package window

import (
	"context"
	"fmt"
	"slices"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/widget"

	"marey/app/internal/appraisal"
	"marey/app/internal/session"
	"marey/model"
	"marey/optimize"
	"marey/widgets"
	"marey/widgets/scene"
)

func newObjectivesFeature(w *window) feature {
	p := newTradeOffPage(w)
	hasDays := func() bool { return w.hasStudy() && len(w.session.Study.Days) > 0 }
	return feature{pages: []page{p}, actions: []action{
		{menu: runMenu, label: "Trade energy against punctuality…", run: func() { p.ask(tradeOffSeries) }, enabled: hasDays, separated: true},
		{menu: runMenu, label: "Compare the recovery rules…", run: func() { p.ask(comparisonSeries) }, enabled: hasDays},
	}}
}

// The series of runs that the page shows, one at a time.
const (
	tradeOffSeries = iota
	comparisonSeries
)

var seriesKinds = [...]struct {
	name, about string
	runs        int
	solve       func(context.Context, appraisal.Request, func(appraisal.Step)) (seriesPicture, error)
}{
	{"Energy against punctuality", "Saving energy spends the slack that absorbs delays.\nCompute six timetables, from more punctual than the draft to the thriftiest.",
		appraisal.TradeOffRuns, func(ctx context.Context, r appraisal.Request, report func(appraisal.Step)) (seriesPicture, error) {
			return appraisal.NewTradeOff(ctx, r, report)
		}},
	{"Recovery rules", "What a timetable saves depends on how late trains make up time.\nCompute one timetable for each recovery rule, and one as planned.",
		appraisal.ComparisonRuns, func(ctx context.Context, r appraisal.Request, report func(appraisal.Step)) (seriesPicture, error) {
			return appraisal.NewComparison(ctx, r, report)
		}},
}

type seriesPicture interface {
	Scene(appraisal.Choice) scene.Scene
}

// seriesOutcome is a finished series, with the study and the version that it began from.
type seriesOutcome struct {
	seriesPicture
	study *model.Study
	base  string
}

// tradeOffPage shows the last result of each series. A click adopts one of its timetables.
type tradeOffPage struct {
	w       *window
	kind    *chooser
	compute *widget.Button
	hint    *widget.RichText
	board   *widgets.Board

	shown   int
	session *session.Session // that the results belong to
	results [len(seriesKinds)]seriesOutcome
}

func newTradeOffPage(w *window) *tradeOffPage {
	p := &tradeOffPage{w: w, hint: clipped(muted("")), board: widgets.NewBoard(fyne.NewSize(420, 300))}
	p.kind = newChooser(func(kind int) {
		p.shown = kind
		p.refresh()
	})
	p.compute = widget.NewButton("Compute…", func() { p.ask(p.shown) })
	return p
}

func (p *tradeOffPage) tab() *container.TabItem {
	controls := container.NewBorder(nil, nil, container.NewHBox(p.kind.labelled("Show", 220), p.compute), nil, p.hint)
	return container.NewTabItem("Trade-offs", container.NewBorder(container.New(layout.NewCustomPaddedLayout(5, 0, 8, 8), controls), nil, nil, nil, p.board))
}

func (p *tradeOffPage) result() seriesOutcome {
	if p.session != p.w.session {
		p.session, p.results = p.w.session, [len(seriesKinds)]seriesOutcome{}
	}
	return p.results[p.shown]
}

func (p *tradeOffPage) refresh() {
	s, result := p.w.session, p.result()
	p.kind.set([]string{seriesKinds[0].name, seriesKinds[1].name}, p.shown)
	setEnabled(p.compute, len(s.Study.Days) > 0)
	hint, picture := "", p.shownScene()
	switch {
	case picture != nil && result.study != s.Study:
		hint = "The study has been edited since this was computed."
	case picture != nil:
		hint = "Click a timetable to adopt it as a version."
	case len(s.Study.Days) == 0:
		picture = scene.Notice("The study has no operating days.\nTo see what delays do to a saving, import operating records\nor choose Study › Draw operating days…")
	default:
		picture = scene.Notice(seriesKinds[p.shown].about)
	}
	setText(p.hint, hint)
	p.board.SetScene(picture)
}

func (p *tradeOffPage) shownScene() scene.Scene {
	result, current := p.result(), p.w.session.Current.Timetable
	if result.seriesPicture == nil {
		return nil
	}
	return result.Scene(appraisal.Choice{
		Shown: func(c appraisal.Candidate) bool { return slices.Equal(c.Result.Timetable, current) },
		Adopt: func(c appraisal.Candidate) { p.adopt(c, result.base) },
	})
}

// adopt shows the version that has the candidate's timetable, and makes one if there is none.
func (p *tradeOffPage) adopt(c appraisal.Candidate, base string) {
	s := p.w.session
	if at := slices.IndexFunc(s.Versions, func(v *session.Version) bool { return slices.Equal(v.Timetable, c.Result.Timetable) }); at >= 0 {
		s.Show(s.Versions[at])
		return
	}
	origin := c.Origin()
	origin.Base = base
	s.AddVersionFrom(c.Name, c.Result.Timetable, origin)
}

// ask opens the dialog of a series.
func (p *tradeOffPage) ask(kind int) {
	f, series := newOptimiseForm(p.w), seriesKinds[kind]
	f.delays.Selected = f.delays.Options[1]
	f.delays.Disable()
	if kind == tradeOffSeries {
		f.onChange = f.punctual.Disable
		f.recovery.Selected = f.recovery.Options[max(p.w.recovery, model.DwellRecovery)] // without recovery there is little to trade
	}
	f.show(series.name, func(r appraisal.Request) error {
		err := optimize.Check(r.Problem, r.Settings)
		if err == nil {
			p.start(kind, r)
		}
		return err
	}, muted(fmt.Sprintf("This makes %d runs, each as long as the time limit.", series.runs)))
}

func (p *tradeOffPage) start(kind int, r appraisal.Request) {
	s, series := p.w.session, seriesKinds[kind]
	outcome := seriesOutcome{study: s.Study, base: s.Current.Name}
	display := session.Display{Name: series.name, TimeLimit: time.Duration(series.runs) * r.Settings.TimeLimit, Format: r.Format}
	s.Add(display, func(ctx context.Context, report func(session.Progress)) (finish func(), err error) {
		outcome.seriesPicture, err = series.solve(ctx, r, func(step appraisal.Step) {
			shown := appraisal.ProgressOf(step.Progress)
			shown.Stage = fmt.Sprintf("Run %d of %d", step.Run, step.Runs)
			report(shown)
		})
		return func() {
			p.result() // forgets those of another study
			p.results[kind], p.shown = outcome, kind
		}, err
	})
	p.shown = kind
	p.w.tabs.SelectIndex(slices.Index(p.w.pages, page(p)))
	p.refresh()
}
