package window

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
)

// working reports whether a study is in sight and no dialog covers it.
func (w *window) working() bool {
	return w.Content() == w.workspace && w.Canvas().Overlays().Top() == nil
}

func (w *window) addShortcuts() {
	for key, action := range map[fyne.KeyName]func(){fyne.KeyO: w.chooseStudy, fyne.KeyS: w.chooseSolutionFile, fyne.KeyR: w.showOptimiseDialog} {
		w.Canvas().AddShortcut(&desktop.CustomShortcut{KeyName: key, Modifier: fyne.KeyModifierShortcutDefault}, func(fyne.Shortcut) {
			if w.working() {
				action()
			}
		})
	}
	w.Canvas().SetOnTypedRune(func(char rune) {
		if !w.working() {
			return
		}
		switch middle := (w.view.From + w.view.To) / 2; char {
		case 'p', 'P':
			w.togglePins()
		case '+', '=':
			w.setView(w.view.Zoom(middle, 0.5))
		case '-':
			w.setView(w.view.Zoom(middle, 2))
		}
	})
}
