package window

import (
	"fmt"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"marey/app/internal/charts"
	"marey/app/internal/figures"
	"marey/app/internal/session"
	"marey/model"
	"marey/power"
	"marey/widgets"
	"marey/widgets/scene"
)

// legInspector is the inspector's content for one leg.
type legInspector struct {
	w                          *window
	title, times, legend       *factList
	rules, braking             *factList
	pin                        *widget.Button
	options                    *widgets.Board
	room                       *heightLayout
	pager                      *pager
	profile                    *widgets.Surface
	takers                     *cardList
	buttons, table, chart      fyne.CanvasObject
	optionsHeading             *widget.RichText
	powerHeading, rulesHeading fyne.CanvasObject
	takersHeading              fyne.CanvasObject

	leg     int // what the options were last laid out for
	version *session.Version
}

func newLegInspector(w *window) *legInspector {
	p := &legInspector{w: w, title: newFactList(), times: newFactList(), legend: newFactList(), rules: newFactList(), braking: newFactList(),
		pin: widget.NewButton("", w.togglePins), options: widgets.NewBoard(fyne.NewSize(100, 20)), room: new(heightLayout), pager: newPager(w.refresh),
		profile: widgets.NewSurface(fyne.NewSize(100, 92)), takers: newCardList(), optionsHeading: caption(""),
		powerHeading: caption("Power on this leg"), rulesHeading: caption("Rules"), takersHeading: caption("Its braking energy")}
	p.buttons = container.NewBorder(nil, nil, nil, widget.NewButton("Whole train", w.selectTrains), p.pin)
	p.table, p.chart = container.New(p.room, p.options), container.NewPadded(p.profile)
	return p
}

func (p *legInspector) describe(leg int) []fyne.CanvasObject {
	s, t := p.w.session.Study, p.w.session.Current.Timetable
	p.title.set(headline(legTitle(s, leg), legSubtitle(s, leg))...)
	p.times.set(p.w.legTimes(leg)...)
	if _, pinned := p.w.session.Pins[leg]; pinned {
		setLabel(p.pin, "Unpin this leg (P)")
	} else {
		setLabel(p.pin, "Pin this leg (P)")
	}
	p.describeOptions(leg)
	p.profile.SetScene(charts.ProfileChart{Profile: &s.Profiles[s.Option(t, leg).Profile]})
	rules := []fact{{name: mutedPhrase("No rule names this leg")}}
	for i, rule := range s.RulesOf(leg) {
		rules = append(rules[:i], fact{mutedPhrase(ruleLabel(s.Rules[rule], leg)), slackPhrase(s.Slack(t, int(rule)))})
	}
	p.rules.set(rules...)
	return append([]fyne.CanvasObject{p.title, p.times, p.buttons, p.optionsHeading, p.pager.content, p.table, p.legend,
		p.powerHeading, p.chart, p.rulesHeading, p.rules}, p.describeTakers(leg)...)
}

func (p *legInspector) describeOptions(leg int) {
	session, s := p.w.session, p.w.session.Study
	cells, remark := make([]charts.OptionCell, len(s.Legs[leg].Options)), "Click an option to take it"
	for i, prospect := range session.Prospects(leg) {
		o := s.Legs[leg].Options[i]
		cells[i] = charts.OptionCell{Shift: o.Departure - s.DraftOption(leg).Departure, Running: o.Running, Change: prospect.Change}
		for _, v := range prospect.Breaks {
			cells[i].Breaks, remark = append(cells[i].Breaks, fmt.Sprintf("%s: %d s short", ruleLabel(s.Rules[v.Rule], leg), v.By)), "× breaks a rule: hover to see which"
		}
	}
	const rowsPerPage = 18
	pages, now := charts.NewOptionTable(cells, int(session.Current.Timetable[leg]), func(option int) { p.w.takeOption(leg, model.Choice(option)) }).Pages(rowsPerPage)
	if p.leg != leg || p.version != session.Current {
		p.leg, p.version, p.pager.page = leg, session.Current, now
	}
	page := pages[p.pager.limit(len(pages))]
	*p.room = heightLayout(page.Height(widgets.CurrentStyle()))
	p.options.SetScene(page)
	p.legend.set(fact{name: mutedPhrase(remark)})
	if p.w.model == power.Lossless {
		setText(p.optionsHeading, "OPTIONS: CHANGE IN kWh")
	} else {
		setText(p.optionsHeading, "OPTIONS: LOSSLESS CHANGE IN kWh")
	}
}

func (p *legInspector) describeTakers(leg int) []fyne.CanvasObject {
	const listed = 5
	s := p.w.session.Study
	takers, burnt := power.Takers(s, p.w.session.Analyse(p.w.session.Current, session.Case{}).Runs, leg)
	var cards []factCard
	var used model.KWh
	for i, taker := range takers {
		if used += taker.Energy; i < listed {
			cards = append(cards, factCard{tapped: func() { p.w.goTo(taker.Leg) },
				facts: []fact{{phrase{text: legTitle(s, taker.Leg)}, phrase{text: scene.Energy(taker.Energy)}}}})
		}
	}
	if p.takers.set(cards); used+burnt == 0 {
		return nil
	}
	p.braking.set(factOf("Burnt", scene.Energy(burnt)), factOf("Used by "+figures.Count(len(takers), "leg"), scene.Energy(used)))
	return []fyne.CanvasObject{p.takersHeading, p.braking, p.takers.content}
}

func legTitle(s *model.Study, leg int) string {
	return s.Stations[s.Legs[leg].From].Name + " → " + s.Stations[s.Legs[leg].To].Name
}

func legSubtitle(s *model.Study, leg int) string {
	return fmt.Sprintf("%s · leg %d", trainName(s, s.Legs[leg].Train), s.Legs[leg].ID)
}

// legTimes gives a leg's times, with their changes against the compared version or else the draft.
func (w *window) legTimes(leg int) []fact {
	s := w.session.Study
	now, before := s.Option(w.session.Current.Timetable, leg), s.DraftOption(leg)
	if other := w.compared(); other != nil {
		before = s.Option(other.Timetable, leg)
	}
	facts := []fact{factOf("Departs", now.Departure.Clock()+secondsChange(now.Departure-before.Departure)),
		factOf("Runs", fmt.Sprintf("%d s%s", now.Running, secondsChange(now.Running-before.Running)))}
	if choice, pinned := w.session.Pins[leg]; pinned && choice != w.session.Current.Timetable[leg] {
		o := s.Legs[leg].Options[choice]
		facts = append(facts, factOf("Pinned to", fmt.Sprintf("%s, %d s", o.Departure.Clock(), o.Running)))
	}
	return facts
}

func secondsChange(change model.Seconds) string {
	if change == 0 {
		return ""
	}
	return " (" + scene.Signed(float64(change), 0) + " s)"
}

// legFacts is what the diagram says of the leg under the pointer.
func (w *window) legFacts(leg int) []string {
	s, t := w.session.Study, w.session.Current.Timetable
	now := s.Option(t, leg)
	var times []string
	for _, f := range w.legTimes(leg) {
		times = append(times, f.name.text+" "+f.value.text)
	}
	var drawn, fed float64
	for _, kw := range s.Profiles[now.Profile].Power {
		drawn, fed = drawn+float64(max(kw, 0)), fed+float64(max(-kw, 0))
	}
	lines := []string{legTitle(s, leg), legSubtitle(s, leg), strings.Join(times, " · "), "Arrives " + now.Arrival().Clock(),
		"Draws " + scene.Energy(model.EnergyOf(drawn)) + " · Brakes " + scene.Energy(model.EnergyOf(fed))}
	if drawn := w.timetable.diagram.Drawn(); drawn != nil && drawn.Study == s && drawn.Actual.Runs != nil {
		actual := drawn.Actual.Runs[leg].Departure
		lines = append(lines, "On "+drawn.Actual.Name+" it left at "+actual.Clock()+secondsChange(actual-now.Departure))
	}
	if _, pinned := w.session.Pins[leg]; pinned {
		lines[1] += " · pinned"
	}
	for _, rule := range s.RulesOf(leg) {
		if slack := s.Slack(t, int(rule)); slack < 0 {
			lines = append(lines, fmt.Sprintf("× %s: %d s short", ruleLabel(s.Rules[rule], leg), -slack))
		}
	}
	return lines
}

func ruleLabel(rule model.Rule, leg int) string {
	name := rule.Kind.String()
	name = strings.ToUpper(name[:1]) + name[1:]
	if rule.Second == leg {
		return name + " before"
	}
	return name + " after"
}

func slackPhrase(slack model.Seconds) phrase {
	switch {
	case slack < 0:
		return phrase{text: fmt.Sprintf("broken by %d s", -slack), colour: theme.ColorNameError, bold: true}
	case slack == 0:
		return phrase{text: "tight"}
	}
	return phrase{text: fmt.Sprintf("%d s spare", slack)}
}
