package window

import (
	"fmt"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/widget"

	"marey/app/internal/figures"
	"marey/app/internal/session"
	"marey/model"
	"marey/widgets"
	"marey/widgets/scene"
)

func newViewsFeature(w *window) feature {
	shared := &figureCache{w: w}
	grid := newGridPage(shared)
	hasGrid := func() bool { return w.hasStudy() && w.session.Study.Grid != nil }
	return feature{
		pages: []page{grid, newEnergyPage(shared), newPunctualityPage(shared), newLegsPage(shared)},
		actions: []action{
			{menu: studyMenu, label: "Edit the grid…", run: func() { grid.edit(0, 0) }, enabled: hasGrid},
			{menu: studyMenu, label: "Tariff…", run: w.showTariffDialog},
		},
	}
}

// figureCache is the cache that the pages share. It lasts as long as the session.
type figureCache struct {
	w       *window
	session *session.Session
	cache   *figures.Cache
}

func (c *figureCache) get() *figures.Cache {
	if s := c.w.session; s != c.session {
		c.session, c.cache = s, &figures.Cache{Dispatch: fyne.Do, OnReady: func() {
			if c.w.hasStudy() && c.w.session == s {
				c.w.refreshPage()
			}
		}}
	}
	return c.cache
}

// figurePage is a tab that shows a figure below a row of controls.
type figurePage struct {
	w     *window
	title string
	cache *figureCache
	board *widgets.Board
	hooks figures.Hooks
}

func newFigurePage(cache *figureCache, title string) figurePage {
	return figurePage{w: cache.w, title: title, cache: cache, board: widgets.NewBoard(fyne.NewSize(420, 300))}
}

func (p *figurePage) tabWith(left []fyne.CanvasObject, right ...fyne.CanvasObject) *container.TabItem {
	controls := container.NewHScroll(container.NewBorder(nil, nil, container.NewHBox(left...), container.NewHBox(right...)))
	return container.NewTabItem(p.title, container.NewBorder(container.New(layout.NewCustomPaddedLayout(5, 0, 8, 8), controls), nil, nil, nil, p.board))
}

func (p *figurePage) figure() figures.Figure {
	state := p.w.viewState()
	state.Tab = p.title
	f := figures.Of(p.w.session.Document, state, p.cache.get())
	f.Hooks = p.hooks
	f.Change = p.change
	return f
}

// change edits the page's view, and with it what all pages share.
func (p *figurePage) change(edit func(*figures.View)) {
	w, state := p.w, p.figure().Edited(edit)
	w.view, w.options, w.day, w.cursorSet = state.Time, state.Options, w.session.DayByID(state.Day), state.Cursor != nil
	if w.recovery = state.Recovery; w.cursorSet {
		w.cursor = *state.Cursor
	}
	w.refreshPage()
}

func (p *figurePage) shownScene() scene.Scene {
	f := p.figure()
	return f.Titled(f.Still())
}

// viewChooser is a drop-down list for one setting of a view.
type viewChooser struct {
	*chooser
	box fyne.CanvasObject
}

func (p *figurePage) newChooser(width float32, edit func(v *figures.View, chosen int)) viewChooser {
	c := newChooser(func(chosen int) { p.change(func(v *figures.View) { edit(v, chosen) }) })
	return viewChooser{c, fixedWidth(width, c.Select)}
}

// offer shows the options with one chosen, or hides the list if it is not wanted.
func (c viewChooser) offer(wanted bool, options []string, chosen int) {
	if setShown(c.box, wanted); wanted && (!slices.Equal(options, c.Options) || chosen != c.SelectedIndex()) {
		c.set(options, chosen)
	}
}

func setShown(object fyne.CanvasObject, shown bool) {
	if shown && !object.Visible() {
		object.Show()
	} else if !shown && object.Visible() {
		object.Hide()
	}
}

func (p *figurePage) newRecoveryChooser() viewChooser {
	return p.newChooser(182, func(v *figures.View, i int) { v.Recovery = model.Recovery(i) })
}

// dayNames lists the operating days after the given entries.
func dayNames(s *model.Study, first ...string) []string {
	for _, day := range s.Days {
		first = append(first, fmt.Sprint("Day ", day.ID))
	}
	return first
}

// kindSwitch is a row of buttons, one for each picture of a tab.
type kindSwitch struct {
	*fyne.Container
	buttons map[figures.Kind]*widget.Button
}

func (p *figurePage) newKindSwitch(kinds []figures.Kind, labels ...string) kindSwitch {
	s := kindSwitch{container.NewHBox(), map[figures.Kind]*widget.Button{}}
	for i, kind := range kinds {
		s.buttons[kind] = widget.NewButton(labels[i], func() { p.change(func(v *figures.View) { v.Kind, v.First = kind, [2]int{} }) })
		s.Add(s.buttons[kind])
	}
	return s
}

func (s kindSwitch) mark(shown figures.Kind) {
	for kind, button := range s.buttons {
		importance := widget.MediumImportance
		if kind == shown {
			importance = widget.HighImportance
		}
		if button.Importance != importance {
			button.Importance = importance
			button.Refresh()
		}
	}
}
