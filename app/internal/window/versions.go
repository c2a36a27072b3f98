package window

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"marey/app/internal/session"
	"marey/model"
	"marey/widgets"
	"marey/widgets/scene"
)

// versionsPanel lists the versions with their energy as planned.
type versionsPanel struct {
	w       *window
	content *fyne.Container
}

func newVersionsPanel(w *window) *versionsPanel { return &versionsPanel{w, container.NewVBox()} }

func (p *versionsPanel) refresh() {
	p.content.Objects = []fyne.CanvasObject{caption("Versions")}
	for _, v := range p.w.session.Versions {
		p.content.Objects = append(p.content.Objects, p.card(v))
	}
	p.content.Refresh()
}

func (p *versionsPanel) card(v *session.Version) fyne.CanvasObject {
	s := p.w.session
	fill, name := widgets.ColorSurface, plain(v.Name)
	if v == s.Current {
		fill, name = theme.ColorNameSelection, strong(v.Name)
	}
	energy, change := muted("computing…"), plain("")
	if analysis := p.w.planned(v); analysis != nil {
		energy = muted(scene.Energy(analysis.Balance.Drawn))
		if s.Compared != nil && s.Compared != v && p.w.planned(s.Compared) != nil {
			change = energyChange(p.w.planned(s.Compared).Balance.Drawn, analysis.Balance.Drawn)
		}
	}
	lines := rows(clipped(name), pair(energy, change))
	if len(v.Violations) > 0 {
		lines.Add(text(count(len(v.Violations), "conflict"), theme.ColorNameError, false))
	}
	return newPlate(fill, lines, func() { s.Show(v) })
}

// energyChange is a percentage, coloured by whether it is a saving.
func energyChange(from, to model.KWh) *widget.RichText {
	if from <= 0 {
		return plain("")
	}
	colour := theme.ColorNameSuccess
	if to > from {
		colour = theme.ColorNameWarning
	}
	return text(scene.Signed(100*float64(to/from-1), 1)+" %", colour, true)
}
