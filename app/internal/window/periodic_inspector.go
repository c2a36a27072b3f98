package window

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"marey/app/internal/figures"
	"marey/app/internal/periodicwork"
	"marey/model/periodic"
	"marey/widgets/scene"
)

// periodicInspector describes the selection, the delays, or else the current version.
type periodicInspector struct {
	p       *periodicWorkspace
	content fyne.CanvasObject
	scroll  *container.Scroll
	body    *fyne.Container
	parts   []fyne.CanvasObject // of the body, while it is put together

	title, facts, details          *factList
	note, hint                     *widget.RichText
	origin, activities             fyne.CanvasObject // headings
	versionButtons, pins, nudges   fyne.CanvasObject
	erase, pin, pinTrain           *widget.Button
	delay, undelay, show           *widget.Button
	transfers, ends, broken        *periodicList
	sources, connections, overtake *periodicList
}

// periodicList is cards under a heading, a page at a time.
type periodicList struct {
	heading *widget.RichText
	cards   *cardList
	pager   *pager
}

func newPeriodicInspector(p *periodicWorkspace) *periodicInspector {
	i := &periodicInspector{p: p, body: container.NewVBox(), title: newFactList(), facts: newFactList(), details: newFactList(),
		note: wrapped(muted("")), hint: wrapped(muted("Click an event, a run or a transfer in the diagram to see it, pin it or delay it.")),
		origin: caption("How it was made"), activities: caption("Activities"),
		erase:    widget.NewButton("Delete", func() { p.Delete(p.Current) }),
		pin:      p.selectionButton("", func(scene.PeriodicTarget) { p.TogglePins(p.selectedEvents()...) }),
		pinTrain: p.selectionButton("", func(target scene.PeriodicTarget) { p.TogglePins(p.TrainOf(target.Event).Events...) }),
		delay:    p.selectionButton("Enter a delay… (D)", p.showDelayDialog),
		undelay:  p.selectionButton("Remove its delay", func(target scene.PeriodicTarget) { p.SetDelay(p.SourceAt(target, 0)) }),
		show:     p.selectionButton("Show in the diagram", p.goTo)}
	for _, list := range []**periodicList{&i.transfers, &i.ends, &i.broken, &i.sources, &i.connections, &i.overtake} {
		*list = &periodicList{caption(""), newCardList(), newPager(i.refresh)}
	}
	i.versionButtons = container.NewGridWithColumns(2, widget.NewButton("Rename…", func() { p.showRenameDialog(p.Current) }), i.erase)
	i.pins = container.NewGridWithColumns(2, i.pin, i.pinTrain)
	i.nudges = container.NewGridWithColumns(2, p.selectionButton("← "+p.Length(1)+" earlier", func(scene.PeriodicTarget) { p.nudge(-1) }),
		p.selectionButton(p.Length(1)+" later →", func(scene.PeriodicTarget) { p.nudge(1) }))
	i.scroll = container.NewVScroll(i.body)
	i.content = card(i.scroll)
	return i
}

func (p *periodicWorkspace) selectionButton(label string, tapped func(scene.PeriodicTarget)) *widget.Button {
	return widget.NewButton(label, func() {
		if p.selected != nil {
			tapped(*p.selected)
		}
	})
}

func (i *periodicInspector) refresh() {
	p, onDelays := i.p, i.p.page() == i.p.delays
	i.parts = nil
	switch {
	case p.selected != nil && p.selected.Activity >= 0:
		i.activity(*p.selected)
	case p.selected != nil:
		i.event(*p.selected)
	case !onDelays || len(p.Disruption.Sources) == 0:
		i.version(p.Current)
	}
	if onDelays {
		i.delays()
	}
	arrange(i.body, i.parts...)
	i.scroll.Refresh()
}

func (i *periodicInspector) add(parts ...fyne.CanvasObject) { i.parts = append(i.parts, parts...) }

// entry is a card that leads to its target.
func (i *periodicInspector) entry(target scene.PeriodicTarget, name, detail string, value phrase) factCard {
	return factCard{facts: []fact{{name: phrase{text: name}}, {mutedPhrase(detail), value}}, tapped: func() { i.p.goTo(target) },
		selected: i.p.selected != nil && *i.p.selected == target}
}

// list adds one page of some cards, unless there are none.
func (i *periodicInspector) list(list *periodicList, title string, length, perPage int, card func(k int) factCard) {
	if length == 0 {
		return
	}
	var cards []factCard
	for k := list.pager.limit((length+perPage-1)/perPage) * perPage; k < length && len(cards) < perPage; k++ {
		cards = append(cards, card(k))
	}
	setText(list.heading, strings.ToUpper(title))
	list.cards.set(cards)
	i.add(list.heading, list.cards.content, list.pager.content)
}

func (i *periodicInspector) verdict(activity int) phrase {
	verdict := phrase{text: i.p.Verdict(i.p.Current.Timetable, activity)}
	if i.p.Network.Overrun(i.p.Current.Timetable, activity) != 0 {
		verdict.colour, verdict.bold = theme.ColorNameError, true
	}
	return verdict
}

func (i *periodicInspector) version(v *periodicwork.Version) {
	p := i.p
	i.title.set(headline(v.Name, p.Network.Name)...)
	i.facts.set(factOf("Travel time", p.Hours(v.Score.TravelTime)), factOf("Weighted slack", scene.Number(v.Score.WeightedSlack, 0)),
		factOf("Wait at a transfer", scene.Number(p.Minutes(p.TransferWait(v.Timetable)), 1)+" min"))
	setEnabled(i.erase, v != p.Versions[0])
	i.add(i.title, i.facts, i.versionButtons)
	i.list(i.broken, periodicBrokenText(len(v.Score.Broken)), len(v.Score.Broken), 5, func(k int) factCard {
		a := v.Score.Broken[k]
		return i.entry(p.ActivityTarget(a, 0), periodicwork.KindName(p.Network.Activities[a].Kind)+" "+p.Parties(a), p.Place(a), i.verdict(a))
	})
	var origin []fact
	for _, line := range p.OriginLines(v) {
		origin = append(origin, longFact(line[0], line[1])...)
	}
	if i.details.set(origin...); len(origin) > 0 {
		i.add(i.origin, i.details)
	}
	if setText(i.note, strings.Join(v.Origin.Notes, " ")); len(v.Origin.Notes) > 0 {
		i.add(i.note)
	}
	i.add(i.hint)
}

// against adds to a value how it differs from the compared version's.
func (i *periodicInspector) against(value string, change periodic.Time) string {
	if change == 0 {
		return value
	}
	return value + " (" + i.p.Change(change) + ")"
}

// addSelection adds the title, the facts and the buttons of the page in sight.
func (i *periodicInspector) addSelection(target scene.PeriodicTarget, noun string) {
	p, verb := i.p, map[bool]string{false: "Pin ", true: "Unpin "}
	setLabel(i.pin, verb[p.Pinned(p.selectedEvents()...)]+noun+" (P)")
	setLabel(i.pinTrain, verb[p.Pinned(p.TrainOf(target.Event).Events...)]+"train")
	i.add(i.title, i.facts)
	switch p.page() {
	case p.timetable:
		i.add(i.pins, i.nudges, i.delay)
	case p.delays:
		if i.add(i.delay); p.Delayed(target) {
			i.add(i.undelay)
		}
	default:
		i.add(i.pins, i.delay, i.show)
	}
}

func (i *periodicInspector) event(target scene.PeriodicTarget) {
	p, n, event := i.p, i.p.Network, target.Event
	t, other := p.Current.Timetable, cmp.Or(p.Other(), p.Current).Timetable
	facts := []fact{factOf("Time", i.against(p.Clock(t[event]), p.Shift(other[event], t[event])))}
	if at, pinned := p.Pins[event]; pinned {
		facts = append(facts, factOf("Pinned at", p.Clock(at)))
	}
	i.title.set(headline(p.EventName(event), fmt.Sprintf("%s · event %d", p.TrainName(event), n.Events[event].ID))...)
	i.facts.set(facts...)
	if i.addSelection(target, "event"); p.page() == p.delays {
		return
	}
	var transfers, others []int
	for _, a := range p.Touching(event) {
		if n.Overrun(t, a) != 0 {
			others = slices.Insert(others, 0, a)
		} else if n.Activities[a].Kind != periodic.Change {
			others = append(others, a)
		} else if n.Activities[a].Weight > 0 {
			transfers = append(transfers, a)
		}
	}
	const listed = 12
	var lines []fact
	for _, activity := range others[:min(len(others), listed)] {
		a := n.Activities[activity]
		name := periodicwork.KindName(a.Kind) + map[bool]string{true: " after", false: " before"}[a.From == event]
		if partner := a.From + a.To - event; a.Kind != periodic.Drive && a.Kind != periodic.Wait {
			name = periodicwork.KindName(a.Kind) + ", " + p.LineName(n.Events[partner].Line) + " at " + p.Clock(t[partner])
		}
		lines = append(lines, fact{mutedPhrase(name), i.verdict(activity)})
	}
	if len(others) > listed {
		lines = append(lines, factOf(fmt.Sprintf("and %d more", len(others)-listed), ""))
	}
	i.details.set(lines...)
	i.add(i.activities, i.details)
	slices.SortStableFunc(transfers, func(a, b int) int { return cmp.Compare(n.Activities[b].Weight, n.Activities[a].Weight) })
	i.list(i.transfers, "Transfers", len(transfers), 4, func(k int) factCard {
		a := n.Activities[transfers[k]]
		name := "To " + p.TrainName(a.To) + ", " + p.Clock(t[a.To])
		if a.To == event {
			name = "From " + p.TrainName(a.From) + ", " + p.Clock(t[a.From])
		}
		return i.entry(p.ActivityTarget(transfers[k], target.Period), name, scene.Number(a.Weight, 0)+" passengers", i.verdict(transfers[k]))
	})
}

func (i *periodicInspector) activity(target scene.PeriodicTarget) {
	p, n, a := i.p, i.p.Network, i.p.Network.Activities[target.Activity]
	slack := n.Supplement(p.Current.Timetable, target.Activity)
	gain := slack - n.Supplement(cmp.Or(p.Other(), p.Current).Timetable, target.Activity)
	i.title.set(headline(p.Place(target.Activity), fmt.Sprintf("%s %s · activity %d", periodicwork.KindName(a.Kind), p.Parties(target.Activity), a.ID))...)
	i.facts.set(factOf("Takes", i.against(p.Length(a.Lower+slack), gain)), factOf("Bounds", p.Bounds(target.Activity)),
		fact{mutedPhrase("Slack"), i.verdict(target.Activity)}, factOf("Passengers", scene.Number(a.Weight, 0)))
	if i.addSelection(target, "ends"); p.page() == p.delays {
		return
	}
	i.list(i.ends, "Between", 2, 2, func(k int) factCard {
		event := []int{a.From, a.To}[k]
		return i.entry(scene.PeriodicTarget{Event: event, Activity: -1, Period: target.Period}, p.EventName(event), p.TrainName(event), phrase{text: p.Clock(p.Current.Timetable[event])})
	})
}

func (i *periodicInspector) delays() {
	p, sources := i.p, i.p.Disruption.Sources
	i.list(i.sources, figures.Count(len(sources), "delay")+" entered", len(sources), 2, func(k int) factCard {
		target := p.TargetOf(sources[k])
		return i.entry(target, p.TargetName(target), p.RolloutClock(target.Event, target.Period), phrase{p.Change(sources[k].Delay), theme.ColorNameWarning, true})
	})
	spread := p.delays.spread()
	if spread == nil {
		return
	}
	i.list(i.connections, "Connections with a late feeder", len(spread.Connections), 6, func(k int) factCard {
		c, fate := spread.Connections[k], phrase{colour: theme.ColorNameError, bold: true}
		if fate.text, _ = p.Fate(c); c.Kept {
			fate.colour = theme.ColorNameSuccess
		}
		a := p.Network.Activities[c.Activity]
		return i.entry(p.ActivityTarget(c.Activity, c.Period), p.Parties(c.Activity)+", "+p.Place(c.Activity),
			p.RolloutClock(a.From, c.Period)+" · "+scene.Number(a.Weight, 0)+" passengers", fate)
	})
	i.list(i.overtake, "Trains that change order", len(spread.Swaps), 3, func(k int) factCard {
		s := spread.Swaps[k]
		return i.entry(scene.PeriodicTarget{Event: s.First, Activity: -1, Period: s.FirstPeriod},
			p.LineName(p.Network.Events[s.First].Line)+" now before "+p.LineName(p.Network.Events[s.Second].Line), p.EventName(s.First), phrase{text: p.RolloutClock(s.First, s.FirstPeriod)})
	})
}
