package window

import (
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"
)

type statusBar struct {
	w             *window
	content       fyne.CanvasObject
	facts, remark *widget.RichText
}

func newStatusBar(w *window) *statusBar {
	b := &statusBar{w: w, facts: muted(""), remark: muted("")}
	b.content = pair(b.facts, b.remark)
	return b
}

func (b *statusBar) refresh() {
	s := b.w.session
	conflicts := "no conflicts"
	if n := len(s.Current.Violations); n > 0 {
		conflicts = count(n, "conflict")
	}
	setText(b.facts, strings.Join([]string{count(len(s.Study.Trains), "train"), count(len(s.Study.Legs), "leg"), count(len(s.Pins), "pin"), conflicts}, " · "))
	remark := "Energy is computed, not measured"
	if s.Study.Modelled {
		remark = "Modelled power profiles: energy is computed, not measured"
	}
	setText(b.remark, remark)
}
