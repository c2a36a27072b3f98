package window

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/widget"

	"marey/app/internal/figures"
	"marey/app/internal/intake"
	"marey/model"
	"marey/model/meter"
	"marey/widgets"
	"marey/widgets/scene"
)

// showGridBuilder proposes a grid for the open study, to be edited in the Power grid tab.
func (w *window) showGridBuilder() {
	study, sheet, form := w.session.Study, w.newSheet("Build a DC grid", 620, 350), newForm()
	const usual = 1 // 750 V
	supply, outcome := intake.Supplies()[usual], wrapped(strong(""))
	var entries []*numberEntry
	propose := func() (intake.Proposal, error) {
		if err := form.read(); err != nil {
			return intake.Proposal{}, err
		}
		return intake.ProposeGrid(study, supply)
	}
	preview := func(string) {
		setText(outcome, "")
		if proposal, err := propose(); err == nil {
			setText(outcome, "This gives "+figures.Count(len(proposal.Grid.Substations), "substation")+" and "+figures.Count(len(proposal.Grid.Conductors), "conductor")+".")
		}
	}
	voltage := newChooser(func(index int) {
		chosen := intake.Supplies()[index]
		supply.Voltage = chosen.Voltage
		for i, value := range []float64{chosen.SpacingKM, chosen.OhmPerKM, chosen.SubstationOhm} {
			entries[i].put(value)
		}
	})
	var voltages []string
	for _, s := range intake.Supplies() {
		voltages = append(voltages, scene.Number(s.Voltage, 0)+" V")
	}
	voltage.set(voltages, usual)
	form.Append("Voltage", container.NewHBox(fixedWidth(130, voltage.Select)))
	entries = []*numberEntry{addNumber(form, "Substation spacing", "km", &supply.SpacingKM),
		addNumber(form, "Track resistance", "Ω per km, out and back", &supply.OhmPerKM), addNumber(form, "Substation resistance", "Ω", &supply.SubstationOhm)}
	for _, entry := range entries {
		entry.OnChanged = preview
	}
	preview("")
	advice := "Each subnet gets substations of its own, at stations. Edit the proposal in the Power grid tab."
	if study.Grid != nil {
		advice += " It replaces the study's grid; Undo brings that back."
	}
	sheet.set("", container.NewVBox(form.Form, outcome, wrapped(muted(advice))), sheet.cancelButton(), sheet.mainButton("Use this grid", func() error {
		proposal, err := propose()
		if err != nil {
			return err
		}
		sheet.close()
		w.tabs.SelectIndex(max(0, slices.IndexFunc(w.tabs.Items, func(tab *container.TabItem) bool { return tab.Text == figures.GridTab })))
		return w.session.EditStudy("build a grid", proposal.Apply)
	}))
}

func (w *window) showDelayModel() {
	study, sheet, form, m := w.session.Study, w.newSheet("Draw operating days", 660, 430), newForm(), intake.DefaultDelayModel()
	addNumber(form, "Days", "", &m.Days)
	addNumber(form, "Each dwell is longer by", "s on average, exponentially distributed", &m.Dwell)
	addNumber(form, "In the peaks by", "times that, from 7 to 9 and 16 to 19 h", &m.PeakFactor)
	addNumber(form, "Incidents occur at", "% of the dwells", &m.IncidentPercent)
	addNumber(form, "An incident lasts", "s on average, exponentially distributed", &m.Incident)
	addNumber(form, "Runs scatter by", "s, the deviation of a normal distribution", &m.Running)
	addNumber(form, "Seed", "the same gives the same days", &m.Seed)
	advice := "The days are modelled, not recorded. Import operating records where you have them."
	if len(study.Days) > 0 {
		advice += " They replace the study's " + figures.Count(len(study.Days), "day") + "; Undo brings those back."
	}
	sheet.set("", container.NewVBox(form.Form, wrapped(muted(advice))), sheet.cancelButton(), sheet.mainButton("Draw the days", func() error {
		if err := form.read(); err != nil {
			return err
		}
		delays := m
		sheet.work(func(context.Context) (func(), error) {
			days, note, err := delays.Draw(study)
			return func() {
				sheet.close()
				sheet.fail(w.useDays("draw days", days, note))
			}, err
		})
		return nil
	}))
}

func (w *window) showMeterImport(path string) {
	sheet := w.newSheet("Import a meter series", 600, 380)
	sheet.set("Reading "+filepath.Base(path), layout.NewSpacer(), sheet.cancelButton())
	sheet.work(func(context.Context) (func(), error) {
		titles, suggested, err := meter.Columns(path)
		return func() { w.askMeterLayout(sheet, path, titles, suggested) }, err
	})
}

func (w *window) askMeterLayout(sheet *sheet, path string, titles []string, l meter.Layout) {
	form, date := newForm(), newEntry("")
	for i, title := range []*string{&l.Time, &l.Value} {
		form.Append([]string{"Time", "Reading"}[i], newColumnChooser(titles, *title, func(column int) {
			if *title = ""; column >= 0 {
				*title = titles[column]
			}
		}).Select)
	}
	unit := widget.NewSelect(meter.Units(), func(unit string) { l.Unit = unit })
	unit.Selected, unit.PlaceHolder, date.PlaceHolder = l.Unit, "Choose one", "YYYY-MM-DD, or blank for the file's first"
	form.Append("Unit", unit)
	form.Append("Service day", date)
	form.Append("", widget.NewCheck("A time is the end of its interval", func(on bool) { l.Ending = on }))
	sheet.set("The columns of "+filepath.Base(path), container.NewVBox(form.Form), sheet.cancelButton(), sheet.mainButton("Import", func() error {
		chosen := l
		chosen.Date = date.Text
		sheet.work(func(context.Context) (func(), error) {
			series, err := meter.Read(path, chosen)
			return func() {
				sheet.close()
				sheet.fail(w.session.EditStudy("import meter", func(s *model.Study) { s.Meter = series }))
				w.showMeter()
			}, err
		})
		return nil
	}))
}

// showMeter charts the study's meter series against the current version, in the
// energy model in use. It asks for a series if the study has none.
func (w *window) showMeter() {
	study, version, in, recovery := w.session.Study, w.session.Current, w.model, w.recovery
	if study.Meter == nil {
		w.chooseMeter()
		return
	}
	sheet, board := w.newSheet("Meter against simulation", 1040, 680), widgets.NewBoard(fyne.NewSize(400, 240))
	var picture scene.Scene
	compare := func(index int) {
		sheet.work(func(context.Context) (func(), error) {
			runs := study.Planned(version.Timetable)
			if index > 0 {
				runs = study.Play(version.Timetable, study.Days[index-1], recovery)
			}
			comparison, err := intake.Compare(study, runs, in, study.Meter)
			chart := comparison.Chart()
			var look func(scene.View)
			look = func(view scene.View) {
				view = view.Within(comparison.Whole())
				picture = chart(view, nil)
				board.SetScene(chart(view, look))
			}
			return func() { look(comparison.Whole()) }, err
		})
	}
	days, names := newChooser(compare), []string{"as planned"}
	for _, day := range study.Days {
		names = append(names, fmt.Sprintf("on day %d", day.ID))
	}
	days.set(names, 0)
	top := container.NewBorder(nil, nil, days.labelled("Simulate “"+version.Name+"”", 150), muted("Scroll to zoom, drag to pan"))
	sheet.set("", container.NewBorder(top, nil, nil, nil, card(board)), widget.NewButton("Close", sheet.close),
		widget.NewButton("Another series…", func() { sheet.close(); w.chooseMeter() }), widget.NewButton("Export…", func() {
			if picture != nil {
				w.exportPicture("meter", picture, board.Size())
			}
		}))
	compare(0)
}
