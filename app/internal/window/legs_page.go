package window

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"marey/app/internal/figures"
	"marey/widgets"
)

// legsPage lists all legs. A click selects one, and a second shows it in the diagram.
type legsPage struct {
	figurePage
	find    *entry
	changed *widget.Check
	locate  *widget.Button
}

func newLegsPage(cache *figureCache) *legsPage {
	w, p := cache.w, &legsPage{figurePage: newFigurePage(cache, figures.LegsTab), find: newEntry("")}
	ask := func(edit func(*figures.LegsQuery)) {
		query := p.figure().Legs
		if edit(&query); query != p.figure().Legs {
			p.change(func(v *figures.View) { v.Legs, v.First = query, [2]int{} })
		}
	}
	p.find.PlaceHolder = "Find a train, line, station or leg"
	p.find.OnChanged = func(text string) { ask(func(q *figures.LegsQuery) { q.Find = text }) }
	p.changed = widget.NewCheck("Changed legs only", func(only bool) { ask(func(q *figures.LegsQuery) { q.ChangedOnly = only }) })
	p.locate = widget.NewButton("Show in the diagram", func() { w.goTo(w.selected[0]) })
	p.hooks.Selected = func(leg int) bool { return slices.Contains(w.selected, leg) }
	p.hooks.OnLeg = func(leg int) {
		if slices.Equal(w.selected, []int{leg}) {
			w.goTo(leg)
		} else {
			w.selectLegs(leg)
		}
	}
	return p
}

func (p *legsPage) tab() *container.TabItem {
	return p.tabWith([]fyne.CanvasObject{fixedWidth(260, p.find), p.changed}, p.locate)
}

func (p *legsPage) refresh() {
	f := p.figure()
	if p.find.Text != f.Legs.Find {
		p.find.SetText(f.Legs.Find)
	}
	p.changed.SetChecked(f.Legs.ChangedOnly)
	setEnabled(p.locate, len(p.w.selected) > 0)
	p.board.SetScene(f.Scene())
}

// typedKey scrolls the table.
func (p *legsPage) typedKey(e *fyne.KeyEvent) {
	table := p.figure().LegTable()
	table.Title = "Legs" // it has one on the screen
	room := table.Room(float64(p.board.Size().Height), widgets.CurrentStyle()) - 1
	steps := map[fyne.KeyName]int{fyne.KeyUp: -1, fyne.KeyDown: 1, fyne.KeyPageUp: -room, fyne.KeyPageDown: room, fyne.KeyHome: -table.Rows, fyne.KeyEnd: table.Rows}
	if step := steps[e.Name]; step != 0 {
		p.change(func(v *figures.View) { v.First[0] = max(0, min(v.First[0]+step, table.Rows-room)) })
	}
}
