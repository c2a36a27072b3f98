package window

import (
	"fmt"
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"marey/app/internal/session"
	"marey/model"
	"marey/power"
	"marey/widgets"
	"marey/widgets/scene"
)

// energyPage sets planned against actual consumption, on the DC grid if the
// study has one.
type energyPage struct {
	w                 *window
	day, recovery     *chooser
	basis             *widget.RichText
	seconds, quarters *widgets.Timeline
	totals            *fyne.Container
	shown             [4]*session.Analysis // what the totals say
}

func newEnergyPage(w *window) *energyPage {
	return &energyPage{
		w: w, basis: muted(""), totals: container.NewGridWithColumns(4),
		day:      newChooser(func(i int) { w.day = &w.session.Study.Days[i]; w.refresh() }),
		recovery: newChooser(func(i int) { w.recovery = model.Recovery(i); w.refresh() }),
		seconds:  widgets.NewTimeline(w.setView), quarters: widgets.NewTimeline(func(scene.View) {}),
	}
}

func (p *energyPage) tab() *container.TabItem {
	controls := container.NewBorder(nil, nil, container.NewHBox(p.day.labelled("Operating day", 100), p.recovery.labelled("Recovery", 170)), nil, clipped(p.basis))
	return container.NewTabItem("Energy", container.NewBorder(container.NewVBox(controls, p.totals), nil, nil, nil, container.NewGridWithRows(2, p.seconds, p.quarters)))
}

func (p *energyPage) refreshControls() power.Model {
	w, s := p.w, p.w.session.Study
	days, chosen := []string{"None"}, 0
	for i, day := range s.Days {
		if days = append(days[:i], fmt.Sprint("Day ", day.ID)); w.day == &s.Days[i] {
			chosen = i
		}
	}
	p.day.set(days, chosen)
	p.recovery.set([]string{"None", "Shorter dwells", "Shorter dwells and runs"}, int(w.recovery))
	basis, simulator := "From the DC simulator", power.DC
	if s.Grid == nil {
		basis, simulator = "Lossless: the study has no grid", power.Lossless
	}
	for _, c := range []*chooser{p.day, p.recovery} {
		if c.Enable(); w.day == nil {
			c.Disable()
		}
	}
	if w.day == nil {
		basis += ". Planned only: no operating days"
	}
	setText(p.basis, basis)
	return simulator
}

func (p *energyPage) refresh() {
	w, s := p.w, p.w.session
	planned := session.Case{Model: p.refreshControls()}
	actual := session.Case{Model: planned.Model, Day: w.day, Recovery: w.recovery}
	colours := widgets.CurrentStyle()
	seconds := &scene.PowerChart{Title: "Each second", View: w.view}
	quarters := &scene.PowerChart{Title: "15-minute means", View: scene.Limits(s.Study), Quarters: true}
	var analyses [4]*session.Analysis
	var names [4]string
	for i, v := range []*session.Version{s.Current, w.compared()} {
		for k, c := range []session.Case{planned, actual} {
			if v == nil || k == 1 && w.day == nil {
				continue
			}
			analysis := s.Analyse(v, c)
			if analysis == nil {
				p.seconds.SetScene(scene.Notice("Simulating…"))
				p.quarters.SetScene(scene.Notice(""))
				return
			}
			curve := scene.Curve{Name: []string{"planned", "actual"}[k], Series: analysis.Drawn, Colour: []color.NRGBA{colours.Accent, colours.Accelerating}[k], Dashed: i == 1}
			analyses[2*i+k], names[2*i+k] = analysis, curve.Name+": "+v.Name
			if curve.Dashed {
				curve.Name = v.Name + ", " + curve.Name
			} else {
				seconds.Curves = append(seconds.Curves, curve)
			}
			quarters.Curves = append(quarters.Curves, curve)
		}
	}
	p.seconds.SetChart(seconds)
	p.quarters.SetChart(quarters)
	if analyses == p.shown {
		return
	}
	p.shown, p.totals.Objects = analyses, nil
	for i, analysis := range analyses {
		if analysis == nil {
			continue
		}
		change := plain("")
		if i < 2 && analyses[i+2] != nil {
			change = energyChange(analyses[i+2].Balance.Drawn, analysis.Balance.Drawn)
		}
		p.totals.Add(card(rows(clipped(caption(names[i])), pair(strong(scene.Energy(analysis.Balance.Drawn)), change),
			clipped(muted("15-minute peak "+scene.Number(analysis.Drawn.QuarterPeak(), 0)+" kW")))))
	}
	p.totals.Refresh()
}
