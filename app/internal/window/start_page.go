package window

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"marey/widgets/paint"
)

// showStartPage lays the start page over the demo.
func (w *window) showStartPage() {
	var page *widget.PopUp
	hide := func() { page.Hide() }
	page = widget.NewModalPopUp(w.startPage(hide, hide), w.Canvas())
	w.startOverlay = page
	page.Show()
}

// startPage calls leave before any choice but the demo.
func (w *window) startPage(exploreDemo, leave func()) fyne.CanvasObject {
	icon := canvas.NewImageFromResource(fyne.CurrentApp().Icon())
	icon.FillMode = canvas.ImageFillContain
	icon.SetMinSize(fyne.NewSquareSize(72))
	title := &widget.Label{Text: "Marey", SizeName: theme.SizeNameHeadingText, TextStyle: fyne.TextStyle{Bold: true}}
	page := container.NewVBox(
		container.NewHBox(icon, container.NewCenter(rows(title, muted("Timetables in which braking trains feed accelerating ones")))),
		plain("Pin the legs that must stay, let the optimiser shift the rest by seconds,\nand compare planned with actual energy. The demo is a modelled\nday of an invented underground."),
		&widget.Button{Text: "Explore the demo", Importance: widget.HighImportance, OnTapped: exploreDemo},
		widget.NewButton("Open a study or a project…", func() { leave(); w.chooseStudy() }),
	)
	for _, a := range w.actions {
		if a.onStartPage && (w.offers(a) || w.loading) {
			page.Add(widget.NewButton(a.label, func() { leave(); w.perform(a) }))
		}
	}
	const listed = 4
	for i, a := range w.recentActions() {
		if i == 0 {
			page.Add(caption("Recent"))
		}
		if i < listed {
			label := paint.Font{Size: float64(theme.TextSize()), Bold: true}.Fit(a.label, 400)
			page.Add(&widget.Button{Text: label, Importance: widget.LowImportance, Alignment: widget.ButtonAlignLeading, OnTapped: func() { leave(); a.run() }})
		}
	}
	return fixedWidth(460, container.NewPadded(page))
}
