package window

func newViewsFeature(w *window) feature {
	return feature{pages: []page{newGridPage(w), newEnergyPage(w)}}
}
