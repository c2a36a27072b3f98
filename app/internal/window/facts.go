package window

import (
	"cmp"
	"fmt"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"marey/widgets"
	"marey/widgets/paint"
)

// Fyne keeps a discarded widget for a minute, so the parts of this file, which
// change with every edit, keep their widgets and only change what they say.

// phrase is a piece of text. Without a colour it is in the ordinary one.
type phrase struct {
	text   string
	colour fyne.ThemeColorName
	bold   bool
}

func mutedPhrase(text string) phrase { return phrase{text: text, colour: widgets.ColorMuted} }

// fact is a name on the left and a value on the right.
type fact struct{ name, value phrase }

func factOf(name, value string) fact { return fact{mutedPhrase(name), phrase{text: value}} }

// factList shows facts, one to a line.
type factList struct {
	widget.BaseWidget
	facts []fact
}

const factHeight, factMargin = 21, 7

func newFactList() *factList {
	l := &factList{}
	l.ExtendBaseWidget(l)
	return l
}

func (l *factList) set(facts ...fact) {
	if !slices.Equal(facts, l.facts) {
		l.facts = facts
		l.Refresh()
	}
}

func (l *factList) CreateRenderer() fyne.WidgetRenderer {
	r := &factRenderer{list: l}
	r.Layout(l.Size())
	return r
}

type factRenderer struct {
	list  *factList
	texts []fyne.CanvasObject // two for each fact
}

func (r *factRenderer) Destroy()                     {}
func (r *factRenderer) Objects() []fyne.CanvasObject { return r.texts }

func (r *factRenderer) MinSize() fyne.Size {
	return fyne.NewSize(0, float32(len(r.list.facts))*factHeight)
}

func (r *factRenderer) Refresh() {
	r.Layout(r.list.Size())
	canvas.Refresh(r.list)
}

// Layout shortens a name before its value.
func (r *factRenderer) Layout(size fyne.Size) {
	for len(r.texts) < 2*len(r.list.facts) {
		r.texts = append(r.texts, &canvas.Text{})
	}
	r.texts = r.texts[:2*len(r.list.facts)]
	room := size.Width - 2*factMargin
	for i, f := range r.list.facts {
		write := func(text *canvas.Text, p phrase, room float32, share float32) float32 {
			text.TextSize, text.TextStyle.Bold, text.Color = theme.TextSize(), p.bold, theme.Color(cmp.Or(p.colour, theme.ColorNameForeground))
			if text.Text = p.text; room > 0 && text.MinSize().Width > room {
				text.Text = paint.Font{Size: float64(text.TextSize), Bold: p.bold}.Fit(p.text, float64(room))
			}
			needed := text.MinSize()
			text.Resize(needed)
			text.Move(fyne.NewPos(factMargin+share*(size.Width-2*factMargin-needed.Width), float32(i)*factHeight+(factHeight-needed.Height)/2))
			return needed.Width
		}
		taken := write(r.texts[2*i+1].(*canvas.Text), f.value, room, 1)
		write(r.texts[2*i].(*canvas.Text), f.name, max(room-taken-min(taken, factMargin), 1), 0)
	}
}

// factCard is a few facts that can be clicked.
type factCard struct {
	facts    []fact
	selected bool
	tapped   func()
}

// cardList shows cards one below the other.
type cardList struct {
	content *fyne.Container
	plates  []*cardPlate
}

type cardPlate struct {
	plate
	facts *factList
}

func (*cardPlate) Cursor() desktop.Cursor { return desktop.PointerCursor }

func newCardList() *cardList { return &cardList{content: container.NewVBox()} }

func (l *cardList) set(cards []factCard) {
	for len(l.plates) < len(cards) {
		p := &cardPlate{facts: newFactList()}
		p.fill, p.content = widgets.ColorSurface, p.facts
		p.ExtendBaseWidget(p)
		l.plates = append(l.plates, p)
	}
	var shown []fyne.CanvasObject
	for i, p := range l.plates {
		if p.onTap = nil; i >= len(cards) {
			continue
		}
		fill := widgets.ColorSurface
		if cards[i].selected {
			fill = theme.ColorNameSelection
		}
		if p.onTap = cards[i].tapped; p.fill != fill {
			p.fill = fill
			p.Refresh()
		}
		p.facts.set(cards[i].facts...)
		shown = append(shown, p)
	}
	arrange(l.content, shown...)
}

// arrange puts objects into a box and lays it out, without drawing them anew as Refresh would.
func arrange(box *fyne.Container, objects ...fyne.CanvasObject) {
	box.Objects = objects
	box.Layout.Layout(objects, box.Size())
	canvas.Refresh(box)
}

// pager steps through the parts of a long list. It is hidden while there is only one.
type pager struct {
	content        *fyne.Container
	page           int
	place          *widget.RichText
	earlier, later *widget.Button
}

func newPager(turned func()) *pager {
	p := &pager{place: muted("")}
	turn := func(icon fyne.Resource, by int) *widget.Button {
		return &widget.Button{Icon: icon, Importance: widget.LowImportance, OnTapped: func() { p.page += by; turned() }}
	}
	p.earlier, p.later = turn(theme.NavigateBackIcon(), -1), turn(theme.NavigateNextIcon(), 1)
	p.content = container.NewHBox(p.earlier, layout.NewSpacer(), p.place, layout.NewSpacer(), p.later)
	return p
}

// limit keeps the page among the given number of pages, and returns it.
func (p *pager) limit(pages int) int {
	p.page, p.content.Hidden = max(min(p.page, pages-1), 0), pages < 2
	setText(p.place, fmt.Sprintf("Page %d of %d", p.page+1, pages))
	setEnabled(p.earlier, p.page > 0)
	setEnabled(p.later, p.page < pages-1)
	return p.page
}

func setLabel(button *widget.Button, label string) {
	if button.Text != label {
		button.SetText(label)
	}
}
