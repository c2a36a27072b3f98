package window

import (
	"fmt"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"marey/model"
	"marey/widgets"
	"marey/widgets/paint"
	"marey/widgets/scene"
)

// inspector describes the selected leg, or else the current version's conflicts.
type inspector struct {
	w       *window
	content fyne.CanvasObject
	body    *fyne.Container
}

func newInspector(w *window) *inspector {
	body := container.NewVBox()
	return &inspector{w, card(container.NewVScroll(body)), body}
}

func (p *inspector) refresh() {
	if len(p.w.selected) > 0 {
		p.body.Objects = p.leg(p.w.selected[0])
	} else {
		p.body.Objects = p.overview()
	}
	p.body.Refresh()
}

func (p *inspector) overview() []fyne.CanvasObject {
	s := p.w.session
	parts := []fyne.CanvasObject{wrapped(strong(s.Study.Name)),
		wrapped(muted("Click a leg in the diagram to see it and pin it. Drag to pan, scroll to zoom."))}
	const listed = 20
	for i, v := range s.Current.Violations[:min(listed, len(s.Current.Violations))] {
		if i == 0 {
			parts = append(parts, caption(count(len(s.Current.Violations), "conflict")))
		}
		parts = append(parts, newPlate(widgets.ColorSurface, wrapped(plain(fmt.Sprintf("Short by %d s: %s", v.By, s.Study.RuleName(v.Rule)))),
			func() { p.w.goTo(s.Study.Rules[v.Rule].Second) }))
	}
	return parts
}

func (p *inspector) leg(leg int) []fyne.CanvasObject {
	session, s := p.w.session, p.w.session.Study
	l, now, draft := s.Legs[leg], s.Option(session.Current.Timetable, leg), s.DraftOption(leg)
	against := func(change model.Seconds) string {
		if change == 0 {
			return ""
		}
		return " (" + scene.Signed(float64(change), 0) + " s)"
	}
	pin := "Pin this leg (P)"
	if _, pinned := session.Pins[leg]; pinned {
		pin = "Unpin this leg (P)"
	}
	curve := scene.Sparkline{Zero: true}
	for k, kw := range s.Profiles[now.Profile].Power {
		curve.Points = append(curve.Points, paint.Point{X: (float64(k) + 0.5) / float64(now.Running), Y: float64(kw)})
	}
	profile := widgets.NewSurface(fyne.NewSize(100, 110))
	profile.SetScene(curve)
	rules := rows()
	for _, rule := range s.RulesOf(leg) {
		rules.Add(pair(muted(ruleLabel(s.Rules[rule], leg)), slackText(s.Slack(session.Current.Timetable, int(rule)))))
	}
	return []fyne.CanvasObject{
		rows(wrapped(strong(s.Stations[l.From].Name+" → "+s.Stations[l.To].Name)), clipped(muted(fmt.Sprintf("%s · leg %d", s.Trains[l.Train].Name, l.ID)))),
		rows(pair(muted("Departs"), plain(now.Departure.Clock()+against(now.Departure-draft.Departure))),
			pair(muted("Runs"), plain(fmt.Sprintf("%d s%s", now.Running, against(now.Running-draft.Running))))),
		widget.NewButton(pin, p.w.togglePins),
		caption("Power on this leg"), container.NewPadded(profile),
		caption("Rules"), rules,
	}
}

func ruleLabel(rule model.Rule, leg int) string {
	name := [...]string{"Headway", "Single track", "Dwell", "Turnaround", "Connection", "Connection"}[rule.Kind]
	if rule.Second == leg {
		return name + " before"
	}
	return name + " after"
}

func slackText(slack model.Seconds) *widget.RichText {
	switch {
	case slack < 0:
		return text(fmt.Sprintf("broken by %d s", -slack), theme.ColorNameError, true)
	case slack == 0:
		return plain("tight")
	}
	return plain(fmt.Sprintf("%d s spare", slack))
}
