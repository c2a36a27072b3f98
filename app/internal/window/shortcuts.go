package window

// working reports whether a study is in sight and no dialog covers it.
func (w *window) working() bool {
	return w.hasStudy() && w.Canvas().Overlays().Top() == nil
}

func (w *window) addShortcuts() {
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
