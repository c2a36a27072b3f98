package window

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
)

// A page or a workspace with one of these methods gets the keys while it is in sight.
type (
	keyTaker  interface{ typedKey(*fyne.KeyEvent) }
	runeTaker interface{ typedRune(rune) }
)

// working reports whether a study is in sight and no dialog covers it.
func (w *window) working() bool { return w.hasStudy() && w.uncovered() }

func (w *window) uncovered() bool {
	return w.hasDocument() && w.Content() == w.workspace.content() && w.Canvas().Overlays().Top() == nil
}

// inSight returns the page or else the workspace in sight, if it is a T.
func inSight[T any](w *window) (shown T, is bool) {
	if w.hasStudy() {
		shown, is = w.pages[w.tabs.SelectedIndex()].(T)
	} else {
		shown, is = w.workspace.(T)
	}
	return shown, is
}

// addShortcuts adds the keys that no menu entry has.
func (w *window) addShortcuts() {
	w.Canvas().AddShortcut(&desktop.CustomShortcut{KeyName: fyne.KeyZ, Modifier: fyne.KeyModifierShortcutDefault | fyne.KeyModifierShift}, func(fyne.Shortcut) {
		w.perform(action{run: w.redo, enabled: w.canRedo})
	})
	w.Canvas().AddShortcut(&fyne.ShortcutSelectAll{}, func(fyne.Shortcut) {
		if page, is := inSight[*timetablePage](w); is && w.working() {
			page.selectInSight()
		}
	})
	w.Canvas().SetOnTypedKey(func(e *fyne.KeyEvent) {
		if top := w.topSheet(); top != nil {
			top.typedKey(e)
		} else if w.startOverlay != nil && w.Canvas().Overlays().Top() == w.startOverlay && (isReturn(e) || e.Name == fyne.KeyEscape) {
			w.startOverlay.Hide()
		} else if e.Name == fyne.KeyEscape && w.working() {
			w.selectLegs()
		} else if taker, is := inSight[keyTaker](w); is && w.uncovered() {
			taker.typedKey(e)
		}
	})
	w.Canvas().SetOnTypedRune(func(char rune) {
		if taker, is := inSight[runeTaker](w); is && w.uncovered() {
			taker.typedRune(char)
		}
		if !w.working() {
			return
		}
		switch char {
		case 'p', 'P':
			w.togglePins()
		case 't', 'T':
			w.selectTrains()
		case 'n', 'N':
			w.conflicts.visitNext()
		case '+', '=':
			w.zoom(0.5)
		case '-':
			w.zoom(2)
		}
	})
}
