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
	"marey/app/internal/session"
	"marey/model"
)

// conflictsPanel lists the rules that the current version breaks, in the order of the day.
type conflictsPanel struct {
	w       *window
	content *fyne.Container
	heading *widget.RichText
	cards   *cardList
	pager   *pager

	version *session.Version
	sorted  []model.Violation
	visited int // the rule last gone to, or −1
}

const conflictsPerPage = 20

func newConflictsPanel(w *window) *conflictsPanel {
	p := &conflictsPanel{w: w, content: container.NewVBox(), heading: caption(""), cards: newCardList(), visited: -1}
	p.pager = newPager(w.refresh)
	return p
}

func (p *conflictsPanel) when(v model.Violation) model.Seconds {
	s := p.w.session
	return s.Study.Option(s.Current.Timetable, s.Study.Rules[v.Rule].Second).Departure
}

func (p *conflictsPanel) refresh() {
	s := p.w.session
	if p.version != s.Current {
		p.version, p.sorted = s.Current, slices.Clone(s.Current.Violations)
		slices.SortFunc(p.sorted, func(a, b model.Violation) int { return cmp.Or(cmp.Compare(p.when(a), p.when(b)), a.Rule-b.Rule) })
	}
	first := conflictsPerPage * p.pager.limit((len(p.sorted)+conflictsPerPage-1)/conflictsPerPage)
	var cards []factCard
	for _, v := range p.sorted[first:min(first+conflictsPerPage, len(p.sorted))] {
		rule := s.Study.Rules[v.Rule]
		cards = append(cards, factCard{selected: v.Rule == p.visited && slices.Equal(p.w.selected, []int{rule.Second}), tapped: func() { p.visit(v) }, facts: []fact{
			{phrase{text: fmt.Sprintf("Short by %d s", v.By), colour: theme.ColorNameError, bold: true}, phrase{text: rule.Kind.String()}},
			{mutedPhrase(s.Study.Stations[s.Study.Legs[rule.Second].From].Name), mutedPhrase(p.when(v).Clock())},
		}})
	}
	if p.cards.set(cards); len(cards) == 0 {
		arrange(p.content)
		return
	}
	setText(p.heading, strings.ToUpper(figures.Count(len(p.sorted), "conflict")))
	arrange(p.content, p.heading, p.pager.content, p.cards.content)
}

func (p *conflictsPanel) visit(v model.Violation) {
	p.visited = v.Rule
	p.w.goTo(p.w.session.Study.Rules[v.Rule].Second)
	p.w.notify("Broken: " + p.w.session.Study.RuleName(v.Rule))
}

// visitNext goes to the conflict after the last one visited, and then round again.
func (p *conflictsPanel) visitNext() {
	if len(p.sorted) > 0 {
		next := (slices.IndexFunc(p.sorted, func(v model.Violation) bool { return v.Rule == p.visited }) + 1) % len(p.sorted)
		p.pager.page = next / conflictsPerPage
		p.visit(p.sorted[next])
	}
}
