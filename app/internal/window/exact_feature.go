package window

func newExactFeature(w *window) feature { return feature{} }
