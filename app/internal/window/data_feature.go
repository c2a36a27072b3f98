package window

func newDataFeature(w *window) feature { return feature{} }
