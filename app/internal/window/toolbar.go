package window

import (
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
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
	t.corridor = newChooser(func(i int) {
		if i < len(w.session.Corridors) {
			w.corridor = i
		} else {
			defer w.showCorridorDialog()
		}
		w.refresh()
	})
	t.model = newChooser(func(i int) { w.model = power.Model(i); w.refresh() })
	t.compare = newChooser(func(i int) {
		if i == 0 {
			w.session.CompareWith(nil)
		} else {
			w.session.CompareWith(w.session.Versions[i-1])
		}
	})
	optimise := &widget.Button{Text: "Optimise…", Importance: widget.HighImportance, OnTapped: w.showOptimiseDialog}
	right := container.NewHBox()
	for _, a := range w.actions {
		if a.onToolbar {
			right.Add(flatButton(strings.TrimSuffix(a.label, "…"), func() { w.perform(a) }))
		}
	}
	right.Add(fixedWidth(130, optimise))
	t.content = w.newToolbarRow(container.NewHBox(t.corridor.labelled("Corridor", 250), t.compare.labelled("Compare with", 160), t.model.labelled("Model", 100)), right)
	return t
}

func (t *toolbar) refresh() {
	s := t.w.session
	var corridors []string
	for _, c := range s.Corridors {
		corridors = append(corridors, c.Name)
	}
	t.corridor.set(append(corridors, "Pick station by station…"), t.w.corridor)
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

// newToolbarRow is a workspace's toolbar: Open, Save, Undo and Redo, and then its own parts.
func (w *window) newToolbarRow(middle, right fyne.CanvasObject) fyne.CanvasObject {
	return card(container.NewBorder(nil, nil, w.fileButtons.content, right, middle))
}

// fileButtons begin the toolbar of every workspace.
type fileButtons struct {
	content    fyne.CanvasObject
	undo, redo *widget.Button
}

func newFileButtons(w *window) *fileButtons {
	b := &fileButtons{undo: flatButton("Undo", w.undo), redo: flatButton("Redo", w.redo)}
	b.content = container.NewHBox(flatButton("Open", w.chooseStudy), flatButton("Save", func() { w.save(nil) }), b.undo, b.redo)
	return b
}
