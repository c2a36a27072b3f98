package window

func newPeriodicFeature(w *window) feature { return feature{} }
