package window

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"marey/app/internal/figures"
	"marey/app/internal/session"
	"marey/model"
	"marey/optimize"
	"marey/power"
)

// advancedSection is the part of the Optimise dialog under its Advanced heading.
type advancedSection struct {
	content fyne.CanvasObject
	methods []optimize.Method
	method  *widget.Select
	summary *widget.RichText

	buckets    *fyne.Container
	resolution *numberEntry

	custom          *fyne.Container
	best, netCut    *widget.Check
	slack, master   *widget.Select
	lambda, restart *numberEntry
}

func newAdvancedSection(*window) *advancedSection {
	search := optimize.Method{Name: "search", Summary: "Marey's own search. The others are published methods, for proofs and comparison."}
	return newMethodSection(append([]optimize.Method{search}, optimize.PublishedMethods()...))
}

func newMethodSection(methods []optimize.Method) *advancedSection {
	a := &advancedSection{methods: methods, summary: wrapped(muted(""))}
	var names []string
	for _, m := range methods {
		names = append(names, m.Name)
	}
	a.resolution = newNumberEntry("Resolution", 1, optimize.DefaultResolution)
	a.buckets = container.NewHBox(plain("Resolution"), fixedWidth(70, a.resolution.entry))
	a.addCutSettings()
	a.method = widget.NewSelect(names, func(string) { a.show() })
	a.content = container.NewVBox(container.NewHBox(plain("Method"), fixedWidth(210, a.method), a.buckets, a.best), a.summary, a.custom)
	a.method.SetSelectedIndex(0)
	return a
}

func (a *advancedSection) addCutSettings() {
	cut := optimize.DefaultSparseCut(model.NoRecovery)
	a.best = &widget.Check{Text: "The paper's best settings", Checked: true, OnChanged: func(bool) { a.show() }}
	a.netCut = &widget.Check{Text: "Net-energy cut", Checked: cut.NetCut}
	a.slack = &widget.Select{Options: optimize.SparseCutSlacks(), Selected: cut.Slack}
	a.master = &widget.Select{Options: optimize.SparseCutMasters(), Selected: cut.Master}
	a.lambda, a.restart = newNumberEntry("Lambda", 1, cut.Lambda), newNumberEntry("Restart", 1, float64(cut.RestartAfter))
	a.custom = container.NewVBox(
		container.NewHBox(plain("Lambda"), fixedWidth(70, a.lambda.entry), fixedWidth(130, a.slack), plain("Restart after"), fixedWidth(70, a.restart.entry), plain("cuts")),
		container.NewHBox(plain("Master objective"), fixedWidth(150, a.master), a.netCut))
}

func (a *advancedSection) chosen() optimize.Method { return a.methods[a.method.SelectedIndex()] }

// show offers the settings that the chosen method reads.
func (a *advancedSection) show() {
	m := a.chosen()
	summary := m.Summary
	if m.DC {
		summary += " It uses the DC model, as planned."
	}
	setText(a.summary, summary)
	a.buckets.Hidden, a.best.Hidden = !m.Buckets, m.Name != "sparse-cut"
	a.custom.Hidden = a.best.Hidden || a.best.Checked
	a.content.Refresh()
}

// apply writes the chosen method and its settings into a run that is otherwise complete.
func (a *advancedSection) apply(problem *optimize.Problem, settings *optimize.Settings) error {
	m := a.chosen()
	if settings.Method = m.Name; m.DC {
		problem.Scoring.Model = power.DC
	}
	if m.Buckets {
		if err := a.resolution.take(&settings.Advanced.Resolution); err != nil {
			return err
		}
		if settings.Advanced.Resolution == 0 {
			settings.Advanced.Resolution = math.SmallestNonzeroFloat64
		}
	}
	if !a.custom.Hidden {
		cut := &optimize.SparseCut{Slack: a.slack.Selected, Master: a.master.Selected, NetCut: a.netCut.Checked}
		if err := a.lambda.take(&cut.Lambda); err != nil {
			return err
		}
		var err error
		if cut.RestartAfter, err = strconv.Atoi(a.restart.Text); err != nil {
			return errors.New("a restart needs a whole number of cuts, or 0 for none")
		}
		settings.Advanced.SparseCut = cut
	}
	if !slices.Contains(optimize.PublishedMethods(), m) {
		return nil
	}
	return optimize.CheckMethod(*problem, *settings)
}

// recordMethod adds a published method's own settings to a version's origin.
func recordMethod(origin *session.Origin, problem optimize.Problem, settings optimize.Settings) {
	if m, _ := optimize.LookupMethod(settings.Method); m.Buckets {
		origin.Set("Resolution", fmt.Sprint(math.Round(settings.Advanced.Resolution*1e6)/1e6))
	}
	if settings.Method == "sparse-cut" {
		cut := optimize.DefaultSparseCut(problem.Scoring.Recovery)
		if settings.Advanced.SparseCut != nil {
			cut = *settings.Advanced.SparseCut
		}
		origin.Set("Lambda", fmt.Sprintf("%g, %s", cut.Lambda, cut.Slack))
		origin.Set("Master objective", cut.Master)
		origin.Set("Net-energy cut", map[bool]string{true: "yes", false: "no"}[cut.NetCut])
		origin.Set("Restart after", figures.Count(cut.RestartAfter, "cut"))
	}
}
