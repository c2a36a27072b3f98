package window

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/widget"

	"marey/power"
)

type toolbar struct {
	w                        *window
	content                  fyne.CanvasObject
	corridor, compare, model *chooser
}

func newToolbar(w *window) *toolbar {
	t := &toolbar{w: w}
	t.corridor = newChooser(func(i int) { w.corridor = i; w.refresh() })
	t.model = newChooser(func(i int) { w.model = power.Model(i); w.refresh() })
	t.compare = newChooser(func(i int) {
		if i == 0 {
			w.session.CompareWith(nil)
		} else {
			w.session.CompareWith(w.session.Versions[i-1])
		}
	})
	optimise := &widget.Button{Text: "Optimise…", Importance: widget.HighImportance, OnTapped: w.showOptimiseDialog}
	t.content = card(container.NewHBox(flatButton("Open", w.chooseStudy), flatButton("Save solution", w.chooseSolutionFile),
		t.corridor.labelled("Corridor", 260), t.compare.labelled("Compare with", 180), t.model.labelled("Model", 110),
		layout.NewSpacer(), fixedWidth(130, optimise)))
	return t
}

func (t *toolbar) refresh() {
	s := t.w.session
	var corridors []string
	for _, c := range s.Corridors {
		corridors = append(corridors, c.Name)
	}
	t.corridor.set(corridors, t.w.corridor)
	versions := []string{"Nothing"}
	for _, v := range s.Versions {
		versions = append(versions, v.Name)
	}
	t.compare.set(versions, slices.Index(s.Versions, s.Compared)+1)
	models := []string{"Lossless", "DC grid"}
	if s.Study.Grid == nil {
		models = models[:1]
	}
	t.model.set(models, int(t.w.model))
}
