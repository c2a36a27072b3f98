package window

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"marey/model"
	"marey/widgets"
	"marey/widgets/scene"
)

type gridPage struct {
	w       *window
	surface *widgets.Surface
	mapped  *model.Study
}

func newGridPage(w *window) *gridPage {
	return &gridPage{w: w, surface: widgets.NewSurface(fyne.NewSize(420, 300))}
}

func (p *gridPage) tab() *container.TabItem { return container.NewTabItem("Power grid", p.surface) }

func (p *gridPage) refresh() {
	if s := p.w.session.Study; s != p.mapped {
		p.mapped = s
		p.surface.SetScene(scene.NewGridMap(s))
	}
}
