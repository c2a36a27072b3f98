package window

func newObjectivesFeature(w *window) feature { return feature{} }
