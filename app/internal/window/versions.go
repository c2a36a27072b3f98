package window

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"marey/app/internal/figures"
	"marey/app/internal/session"
	"marey/model"
	"marey/widgets/scene"
)

// versionsPanel lists the versions with their energy as planned.
type versionsPanel struct {
	w       *window
	content fyne.CanvasObject
	cards   *cardList
}

func newVersionsPanel(w *window) *versionsPanel {
	cards := newCardList()
	return &versionsPanel{w, container.NewVBox(caption("Versions"), cards.content), cards}
}

func (p *versionsPanel) refresh() {
	var cards []factCard
	for _, v := range p.w.session.Versions {
		cards = append(cards, p.card(v))
	}
	p.cards.set(cards)
}

func (p *versionsPanel) card(v *session.Version) factCard {
	s, energy := p.w.session, fact{name: mutedPhrase("computing…")}
	if own, known := s.Energy(v, p.w.model); known {
		energy.name.text = scene.Energy(own)
		if s.Compared != nil && s.Compared != v {
			if other, known := s.Energy(s.Compared, p.w.model); known {
				energy.value = changePhrase(other, own)
			}
		}
	}
	card := factCard{facts: []fact{{name: phrase{text: v.Name, bold: v == s.Current}}, energy}, selected: v == s.Current, tapped: func() { s.Show(v) }}
	if len(v.Violations) > 0 {
		card.facts = append(card.facts, fact{name: phrase{text: figures.Count(len(v.Violations), "conflict"), colour: theme.ColorNameError}})
	}
	return card
}

// changePhrase is a percentage, or kWh where that would read as zero, coloured by whether it is a saving.
func changePhrase(from, to model.KWh) phrase {
	change := phrase{text: scene.Signed(float64(to-from), 1) + " kWh", colour: theme.ColorNameSuccess, bold: true}
	if percent := 100 * float64(to/from-1); from > 0 && max(percent, -percent) >= 0.1 {
		change.text = scene.Signed(percent, 1) + "%"
	}
	if change.text == "+0.0 kWh" {
		return mutedPhrase("the same")
	} else if to > from {
		change.colour = theme.ColorNameWarning
	}
	return change
}

func (w *window) renameVersion() {
	s, id := w.session, w.session.Current.ID
	w.askName(s.Current.Name, func(name string) {
		if v := s.VersionByID(id); v != nil {
			s.Rename(v, name)
		}
	})
}

func (w *window) deleteVersion() {
	name := w.session.Current.Name
	w.session.Delete(w.session.Current)
	w.notify("Deleted “" + name + "”. Undo brings it back.")
}

func (w *window) canDeleteVersion() bool {
	return w.hasStudy() && w.session.Current != w.session.Draft()
}
