package figures

import (
	"image"
	"testing"

	"marey/app/internal/project/projecttest"
	"marey/app/internal/session"
	"marey/widgets/paint"
	"marey/widgets/scene"
)

// FuzzProject demands that every view of a project that opens can be drawn.
func FuzzProject(f *testing.F) {
	projecttest.Fuzz(f, "../project/testdata/format-1.marey", func(_ *testing.T, path string) {
		document, state, err := session.ReadDocument(path)
		if err != nil {
			return
		}
		c := paint.NewRaster(image.NewRGBA(image.Rect(0, 0, 160, 120)), 0.2)
		for _, view := range append(Of(document, state, &Cache{}).Tour(), document.Views...) {
			Of(document, view.State, &Cache{}).Still().Draw(c, c.Bounds(), scene.Style{Palette: paint.Light(), TextSize: 12})
		}
	})
}
