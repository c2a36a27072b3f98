package window

import (
	"strings"
	"time"

	"marey/app/internal/figures"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
)

type statusBar struct {
	w       *window
	content fyne.CanvasObject
	line    *factList
	notice  string
	expiry  *time.Timer
}

func newStatusBar(w *window) *statusBar {
	b := &statusBar{w: w, line: newFactList()}
	b.content = container.New(layout.NewCustomPaddedLayout(0, 3, 6, 6), b.line)
	return b
}

func (b *statusBar) refresh() {
	s := b.w.session
	conflicts := "no conflicts"
	if n := len(s.Current.Violations); n > 0 {
		conflicts = figures.Count(n, "conflict")
	}
	remark := mutedPhrase("Energy is computed, not measured")
	if b.notice != "" {
		remark = phrase{text: b.notice, colour: theme.ColorNamePrimary}
	} else if s.Study.Modelled {
		remark.text = "Modelled power profiles: energy is computed, not measured"
	}
	b.line.set(fact{mutedPhrase(strings.Join([]string{figures.Count(len(s.Study.Trains), "train"), figures.Count(len(s.Study.Legs), "leg"), figures.Count(len(s.Pins), "pin"), conflicts}, " · ")), remark})
}

// notify shows a message in a study's status bar for a few seconds.
func (w *window) notify(message string) {
	b := w.status
	if b.expiry != nil {
		b.expiry.Stop()
	}
	if b.notice = message; w.session != nil {
		b.refresh()
	}
	if message != "" {
		b.expiry = time.AfterFunc(8*time.Second, func() { fyne.Do(func() { w.notify("") }) })
	}
}
