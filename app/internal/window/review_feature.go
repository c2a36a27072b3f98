package window

func newReviewFeature(w *window) feature { return feature{} }
