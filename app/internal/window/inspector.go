package window

import (
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"marey/app/internal/figures"
	"marey/app/internal/session"
	"marey/model"
	"marey/widgets/paint"
	"marey/widgets/scene"
)

const inspectorWidth = 280

// inspector describes the selection, or else the current version.
type inspector struct {
	w       *window
	content fyne.CanvasObject
	scroll  *container.Scroll
	body    *fyne.Container
	leg     *legInspector

	title                   *factList
	facts, origin           *factList
	notes, hint             *widget.RichText
	originHeading, buttons  fyne.CanvasObject
	pin, unpin, only, erase *widget.Button
	selected                []int // what it last described
}

func newInspector(w *window) *inspector {
	p := &inspector{w: w, body: container.NewVBox(), leg: newLegInspector(w), title: newFactList(), facts: newFactList(), origin: newFactList(),
		notes: wrapped(muted("")), hint: wrapped(muted("")), originHeading: caption("How it was made"),
		pin:   widget.NewButton("Pin these legs (P)", func() { w.session.SetPinned(true, w.selected...) }),
		unpin: widget.NewButton("Unpin these legs", func() { w.session.SetPinned(false, w.selected...) }),
		only:  widget.NewButton("Optimise only these…", func() { w.showOptimiseDialogFor(scopeSelection) }),
		erase: widget.NewButton("Delete", w.deleteVersion)}
	p.buttons = container.NewGridWithColumns(2, widget.NewButton("Rename…", w.renameVersion), p.erase)
	p.scroll = container.NewVScroll(container.New(layout.NewCustomPaddedLayout(4, 2, 2, 6), p.body))
	p.content = card(p.scroll)
	return p
}

func (p *inspector) refresh() {
	switch selected := p.w.selected; len(selected) {
	case 0:
		arrange(p.body, p.version(p.w.session.Current)...)
	case 1:
		arrange(p.body, p.leg.describe(selected[0])...)
	default:
		arrange(p.body, p.legs(selected)...)
	}
	if !slices.Equal(p.selected, p.w.selected) {
		p.selected = p.w.selected
		p.scroll.ScrollToTop()
	}
}

// headline breaks a title into lines that fit the inspector, above a subtitle.
func headline(title, subtitle string) (facts []fact) {
	for _, line := range inspectorLines(title, true) {
		facts = append(facts, fact{name: phrase{text: line, bold: true}})
	}
	return append(facts, fact{name: mutedPhrase(subtitle)})
}

func inspectorLines(text string, bold bool) []string {
	return paint.Font{Size: float64(theme.TextSize()), Bold: bold}.Wrap(text, inspectorWidth-34)
}

// longFact puts the value on lines of its own if it has no room beside its name.
func longFact(name, value string) []fact {
	if len(inspectorLines(name+" – "+value, false)) == 1 {
		return []fact{factOf(name, value)}
	}
	facts := []fact{factOf(name, "")}
	for _, line := range inspectorLines(value, false) {
		facts = append(facts, factOf("", line))
	}
	return facts
}

func (p *inspector) version(v *session.Version) []fyne.CanvasObject {
	s := p.w.session
	p.title.set(headline(v.Name, s.Study.Name)...)
	facts := []fact{factOf("Energy as planned", "computing…"), factOf("15-minute peak", "computing…")}
	if analysis := p.w.planned(v); analysis != nil {
		facts[0].value.text, facts[1].value.text = scene.Number(float64(analysis.Balance.Drawn), 1)+" kWh", scene.Number(analysis.Drawn.QuarterPeak(), 0)+" kW"
	}
	if other := p.w.compared(); other != nil {
		changed := 0
		for leg, choice := range v.Timetable {
			if choice != other.Timetable[leg] {
				changed++
			}
		}
		facts = append(facts, factOf("Differs from "+other.Name, figures.Count(changed, "leg")))
	}
	p.facts.set(facts...)
	setEnabled(p.erase, v != s.Draft())
	parts := []fyne.CanvasObject{p.title, p.facts, p.buttons}

	var origin []fact
	if v.Origin.ByHand {
		origin = append(origin, factOf("Method", "by hand"))
	}
	if v.Origin.Base != "" {
		origin = append(origin, longFact("Started from", v.Origin.Base)...)
	}
	if !v.Origin.Made.IsZero() {
		origin = append(origin, factOf("Made", v.Origin.Made.Local().Format("2 Jan 2006, 15:04")))
	}
	for _, setting := range v.Origin.Settings {
		origin = append(origin, longFact(setting.Label, setting.Value)...)
	}
	if p.origin.set(origin...); len(origin) > 0 {
		parts = append(parts, p.originHeading, p.origin)
	}
	if setText(p.notes, strings.Join(v.Origin.Notes, "\n")); len(v.Origin.Notes) > 0 {
		parts = append(parts, p.notes)
	}
	setText(p.hint, "In the diagram, click a leg, double-click a train, click a station's name, or drag a box with Shift. Drag a leg to move it.")
	return append(parts, p.hint)
}

func (p *inspector) legs(legs []int) []fyne.CanvasObject {
	s, t := p.w.session.Study, p.w.session.Current.Timetable
	first, trains, pinned, oneStation := s.Legs[legs[0]], map[int]bool{}, 0, true
	var span model.Span
	for _, leg := range legs {
		o := s.Option(t, leg)
		trains[s.Legs[leg].Train], span = true, span.Union(model.Span{From: o.Departure, To: o.Arrival()})
		oneStation = oneStation && s.Legs[leg].From == first.From
		if _, is := p.w.session.Pins[leg]; is {
			pinned++
		}
	}
	title, subtitle := figures.Count(len(legs), "leg"), figures.Count(len(trains), "train")
	if len(trains) == 1 {
		title, subtitle = trainName(s, first.Train), title
	} else if oneStation {
		title, subtitle = "Departures from "+s.Stations[first.From].Name, title
	}
	p.title.set(headline(title, subtitle)...)
	p.facts.set(factOf("First departure", span.From.Clock()), factOf("Last arrival", span.To.Clock()), factOf("Pinned", figures.Count(pinned, "leg")))
	setEnabled(p.pin, pinned < len(legs))
	setEnabled(p.unpin, pinned > 0)
	setText(p.hint, "← and → shift their departures, ↑ and ↓ change their running times. With Shift the rest of each train follows. Pinned legs stay.")
	return []fyne.CanvasObject{p.title, p.facts, p.pin, p.unpin, p.only, p.hint}
}

// trainName puts the line before a name that does not hold it.
func trainName(s *model.Study, train int) string {
	if t := s.Trains[train]; !strings.HasPrefix(t.Name, t.Line) {
		return t.Line + " " + t.Name
	}
	return s.Trains[train].Name
}
