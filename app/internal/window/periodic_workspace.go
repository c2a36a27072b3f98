package window

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"marey/app/internal/figures"
	"marey/app/internal/periodicwork"
	"marey/app/internal/session"
	"marey/model"
	"marey/widgets/scene"
)

// periodicWorkspace shows a periodic network, laid out like a study.
type periodicWorkspace struct {
	*periodicwork.Session
	w         *window
	view      periodicwork.View
	selected  *scene.PeriodicTarget // nil for nothing
	takenFrom *model.Study          // whose tracks and grid a roll-out can use; may be nil

	root              fyne.CanvasObject
	corridor, compare *chooser
	versions          *cardList
	runs              *runsPanel
	inspector         *periodicInspector
	status            *factList
	tabs              *container.AppTabs
	pages             []periodicPage
	timetable         *periodicTimetablePage
	delays            *periodicDelayPage
}

// periodicPage is a tab of the periodic workspace.
type periodicPage interface {
	page
	exportable
}

func newPeriodicWorkspace(w *window, document periodicwork.Document, view periodicwork.View) *periodicWorkspace {
	p := &periodicWorkspace{Session: periodicwork.Open(document, fyne.Do), w: w, view: view, versions: newCardList(), status: newFactList(), tabs: container.NewAppTabs()}
	p.timetable, p.delays, p.inspector = newPeriodicTimetablePage(p), newPeriodicDelayPage(p), newPeriodicInspector(p)
	p.runs = newRunsPanel(func() []*session.Run { return p.Runs })
	p.pages = []periodicPage{p.timetable, p.delays, newPeriodicActivitiesPage(p), newPeriodicSupplementsPage(p), newPeriodicTradeoffPage(p)}
	for _, page := range p.pages {
		p.tabs.Append(page.tab())
	}
	p.tabs.SelectIndex(max(0, slices.IndexFunc(p.tabs.Items, func(tab *container.TabItem) bool { return tab.Text == view.Tab })))
	p.tabs.OnSelected = func(tab *container.TabItem) { p.view.Tab = tab.Text; p.refresh() }
	p.corridor = newChooser(func(i int) { p.view.Corridor = i; p.refresh() })
	p.compare = newChooser(func(i int) { p.CompareWith(slices.Concat([]*periodicwork.Version{nil}, p.Versions)[i]) })

	optimise := &widget.Button{Text: "Optimise…", Importance: widget.HighImportance, OnTapped: func() { p.showOptimiseDialog(periodicTravelTime) }}
	toolbar := w.newToolbarRow(container.NewHBox(p.corridor.labelled("Corridor", 290), p.compare.labelled("Compare with", 190)),
		container.NewHBox(flatButton("Report", p.exportReport), fixedWidth(130, optimise)))
	sidebar := fixedWidth(212, container.NewVScroll(container.NewVBox(caption("Versions"), p.versions.content, p.runs.content)))
	body := container.NewBorder(nil, nil, sidebar, fixedWidth(inspectorWidth, p.inspector.content), card(p.tabs))
	p.root = container.NewBorder(toolbar, container.New(layout.NewCustomPaddedLayout(0, 3, 6, 6), p.status), nil, nil, container.New(layout.NewCustomPaddedLayout(2, 0, 6, 6), body))
	p.refresh()
	p.OnChange, p.OnProgress, p.OnError = func() { p.refresh(); w.changed() }, p.runs.refresh, w.showError
	return p
}

func (p *periodicWorkspace) name() string               { return p.Network.Name }
func (p *periodicWorkspace) content() fyne.CanvasObject { return p.root }
func (p *periodicWorkspace) edits() undoable            { return p.Session }
func (p *periodicWorkspace) busy() bool                 { return len(p.Runs) > 0 }
func (p *periodicWorkspace) page() periodicPage         { return p.pages[p.tabs.SelectedIndex()] }
func (p *periodicWorkspace) shownScene() scene.Scene    { return p.page().shownScene() }

func (p *periodicWorkspace) close() {
	p.delays.stop()
	p.Close()
}

func (p *periodicWorkspace) snapshot() func(string) error {
	document, view := p.Document, p.view
	return func(path string) error { return document.Write(path, view) }
}

func (p *periodicWorkspace) refresh() {
	p.view = p.Limited(p.view)
	var corridors []string
	for _, c := range p.Corridors {
		corridors = append(corridors, c.Name)
	}
	p.corridor.set(corridors, p.view.Corridor)
	names, cards := []string{"Nothing"}, []factCard(nil)
	for _, v := range p.Versions {
		names, cards = append(names, v.Name), append(cards, p.versionCard(v))
	}
	p.compare.set(names, slices.Index(p.Versions, p.Compared)+1)
	p.versions.set(cards)
	p.runs.refresh()
	p.inspector.refresh()
	p.status.set(fact{mutedPhrase(p.Facts() + " · " + figures.Count(len(p.Pins), "pin") + " · " + periodicBrokenText(len(p.Current.Score.Broken))), mutedPhrase(p.Caveat())})
	p.page().refresh()
}

func periodicBrokenText(broken int) string {
	switch broken {
	case 0:
		return "nothing broken"
	case 1:
		return "1 broken activity"
	}
	return scene.Number(float64(broken), 0) + " broken activities"
}

// versionCard gives a version's travel time and its delay on an ordinary day.
func (p *periodicWorkspace) versionCard(v *periodicwork.Version) factCard {
	card := factCard{facts: []fact{{name: phrase{text: v.Name, bold: v == p.Current}}}, selected: v == p.Current, tapped: func() { p.Show(v) }}
	if !p.Planned(v) {
		card.facts = append(card.facts, fact{name: mutedPhrase("No timetable yet")})
		return card
	}
	travel, delay, own := fact{name: mutedPhrase("Travel " + p.Hours(v.Score.TravelTime))}, fact{name: mutedPhrase("computing…")}, p.Everyday(v)
	if own.Known() {
		delay.name.text = "Mean delay " + scene.Number(60*own.Value.MeanDelay.Mean, 1) + " s"
	} else if own.Ready {
		delay.name.text = "Cannot be simulated"
	}
	if other := p.Compared; other != nil && other != v && p.Planned(other) {
		travel.value = periodicChange(other.Score.TravelTime, v.Score.TravelTime)
		if base := p.Everyday(other); base.Known() && own.Known() {
			delay.value = periodicChange(base.Value.MeanDelay.Mean, own.Value.MeanDelay.Mean)
		}
	}
	if card.facts = append(card.facts, travel, delay); len(v.Score.Broken) > 0 {
		card.facts = append(card.facts, fact{name: phrase{text: periodicBrokenText(len(v.Score.Broken)), colour: theme.ColorNameError}})
	}
	return card
}

func periodicChange(from, to float64) phrase {
	change := phrase{colour: theme.ColorNameSuccess, bold: true}
	if change.text, _ = periodicwork.PercentChange(from, to); to > from {
		change.colour = theme.ColorNameWarning
	}
	return change
}

func (p *periodicWorkspace) selectTarget(target *scene.PeriodicTarget) {
	if p.selected = target; p.page() != p.delays {
		p.inspector.scroll.ScrollToTop()
	}
	p.refresh()
}

// rolledOut reports whether the diagram in sight shows the roll-out.
func (p *periodicWorkspace) rolledOut() bool { return p.view.RolledOut || p.page() == p.delays }

// span is the stretch of time in the diagram.
func (p *periodicWorkspace) span() scene.View {
	if p.rolledOut() {
		return p.view.Rollout
	}
	return p.view.Period
}

func (p *periodicWorkspace) setSpan(v scene.View) {
	if p.rolledOut() {
		p.view.Rollout = v
	} else {
		p.view.Period = v
	}
	p.view = p.Limited(p.view)
	p.page().refresh()
}

// goTo selects an event or an activity and brings it into a diagram.
func (p *periodicWorkspace) goTo(target scene.PeriodicTarget) {
	if p.page() != p.delays {
		p.tabs.SelectIndex(0)
	}
	p.view.Corridor = p.CorridorOf(target.Event, p.view.Corridor)
	period, span := p.Seconds(p.Network.Period), p.span()
	if at := p.Seconds(p.Current.Timetable[target.Event]) + float64(target.Period)*period; p.rolledOut() || span.Len() < period {
		p.setSpan(span.Pan(at - (span.From+span.To)/2))
	}
	p.selectTarget(&target)
}

// selectedEvents are the selected event, or both ends of the selected activity.
func (p *periodicWorkspace) selectedEvents() []int {
	if p.selected == nil {
		return nil
	} else if p.selected.Activity < 0 {
		return []int{p.selected.Event}
	}
	return []int{p.selected.Event, p.Network.Activities[p.selected.Activity].To}
}

func (p *periodicWorkspace) typedRune(char rune) {
	switch span := p.span(); char {
	case 'p', 'P':
		p.TogglePins(p.selectedEvents()...)
	case 'd', 'D':
		if p.selected != nil {
			p.showDelayDialog(*p.selected)
		}
	case '+', '=':
		p.setSpan(span.Zoom((span.From+span.To)/2, 0.5))
	case '-':
		p.setSpan(span.Zoom((span.From+span.To)/2, 2))
	}
}

func (p *periodicWorkspace) typedKey(e *fyne.KeyEvent) {
	const panShare = 0.125
	switch step := map[fyne.KeyName]int{fyne.KeyLeft: -1, fyne.KeyRight: 1}[e.Name]; {
	case p.timetable.dragged != nil:
		if e.Name == fyne.KeyEscape {
			p.timetable.cancelDrag()
		}
	case e.Name == fyne.KeyEscape:
		p.selectTarget(nil)
	case e.Name == fyne.KeySpace && p.page() == p.delays && p.delays.spread() != nil:
		p.delays.toggle()
	case step != 0 && p.selected != nil && p.page() == p.timetable:
		p.nudge(step)
	case step != 0:
		p.setSpan(p.span().Pan(float64(step) * panShare * p.span().Len()))
	}
}
