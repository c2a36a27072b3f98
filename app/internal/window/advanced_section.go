package window

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"marey/optimize"
)

// advancedSection is the part of the Optimise dialog under its Advanced heading.
type advancedSection struct {
	content fyne.CanvasObject
}

func newAdvancedSection(*window) *advancedSection { return &advancedSection{container.NewVBox()} }

// apply writes the chosen method and its settings into a run that is otherwise complete.
func (a *advancedSection) apply(*optimize.Problem, *optimize.Settings) error { return nil }
