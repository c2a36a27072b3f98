package window

import (
	"fmt"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"marey/app/internal/figures"
	"marey/app/internal/session"
	"marey/power"
)

// energyPage sets planned against actual consumption, on the DC grid if the study has one.
type energyPage struct {
	figurePage
	kinds                kindSwitch
	day, recovery, basis viewChooser
}

func newEnergyPage(cache *figureCache) *energyPage {
	p := &energyPage{figurePage: newFigurePage(cache, figures.EnergyTab)}
	p.kinds = p.newKindSwitch([]figures.Kind{figures.Power, figures.Balance}, "Power", "Balance and cost")
	p.day, p.recovery = p.newChooser(100, func(v *figures.View, i int) { v.Day = i + 1 }), p.newRecoveryChooser()
	p.basis = p.newChooser(125, func(v *figures.View, i int) { v.Lossless = power.Model(i) == power.Lossless })
	return p
}

func (p *energyPage) tab() *container.TabItem {
	return p.tabWith([]fyne.CanvasObject{p.kinds.Container, p.basis.box, p.recovery.box, p.day.box}, widget.NewButton("Tariff…", p.w.showTariffDialog))
}

func (p *energyPage) refresh() {
	f := p.figure()
	p.kinds.mark(f.Kind)
	p.day.offer(f.Day > 0 && f.Kind == figures.Power, dayNames(f.Study), f.Day-1)
	p.recovery.offer(f.Day > 0, session.RecoveryNames, int(f.Recovery))
	p.basis.offer(f.Study.Grid != nil, []string{"Lossless", "DC grid"}, int(f.Model))
	p.board.SetScene(f.Scene())
}

type punctualityPage struct {
	figurePage
	day, recovery, late, colours viewChooser
}

func newPunctualityPage(cache *figureCache) *punctualityPage {
	p := &punctualityPage{figurePage: newFigurePage(cache, figures.PunctualityTab)}
	p.day, p.recovery = p.newChooser(110, func(v *figures.View, i int) { v.Day = i }), p.newRecoveryChooser()
	p.late = p.newChooser(135, func(v *figures.View, i int) { v.Late = i })
	p.colours = p.newChooser(165, func(v *figures.View, i int) { v.Difference = i == 1 })
	return p
}

func (p *punctualityPage) tab() *container.TabItem {
	return p.tabWith([]fyne.CanvasObject{p.day.box, p.recovery.box, p.late.box}, p.colours.box)
}

func (p *punctualityPage) refresh() {
	f := p.figure()
	var limits []string
	for _, limit := range figures.LateLimits {
		limits = append(limits, fmt.Sprintf("Late from %d s", limit))
	}
	operated := len(f.Study.Days) > 0
	p.day.offer(operated, dayNames(f.Study, "All days"), f.Day)
	p.recovery.offer(operated, session.RecoveryNames, int(f.Recovery))
	p.late.offer(operated, limits, f.Late)
	p.colours.offer(operated && f.Other != nil, []string{"Colour by number", "Colour by change"}, slices.Index([]bool{false, true}, f.Difference))
	p.board.SetScene(f.Scene())
}
