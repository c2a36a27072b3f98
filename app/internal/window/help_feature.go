package window

import (
	"os"
	"path/filepath"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"
)

func newHelpFeature(w *window) feature {
	return feature{actions: []action{
		{menu: helpMenu, label: "Pointer and keys…", run: w.showKeys, anywhere: true},
		{menu: helpMenu, label: "About Marey…", run: w.showAbout, anywhere: true},
	}}
}

// gesture is something to do in a diagram, and what comes of it.
type gesture struct{ input, effect string }

var studyGestures = []gesture{
	{"Scroll; drag beside the legs", "Zoom about the pointer; pan"},
	{"Click, double-click", "Select a leg, or its train. With Ctrl, add it"},
	{"Click a station's name", "Select its departures"},
	{"Shift+drag beside the legs", "Select a box"},
	{"Drag a leg, or ← →", "Shift the selection. With Shift the rest of the train follows"},
	{"Drag a leg's end, or ↑ ↓", "Change the running time"},
	{"P, T, Esc", "Pin or unpin; widen to whole trains; select nothing"},
	{"N", "Go to the next conflict"},
	{"+ −, Home, Page Up, Page Down", "Zoom; the whole day; turn the page"},
	{"Click in the row of times", "Set the time cursor, which the Power grid tab shares"},
	{"Space, ← → in Power grid", "Play or pause; step by a second"},
}

var periodicGestures = []gesture{
	{"Scroll, or + −; drag beside the trains", "Zoom; pan"},
	{"Drag an event, or ← →", "Move it. With Shift nothing else gives way"},
	{"Drag a run", "Move its train"},
	{"P", "Pin or unpin the selected event or activity"},
	{"D", "Enter a delay at the selection"},
	{"Esc", "Cancel a drag"},
}

func (w *window) showKeys() {
	gestures, table := studyGestures, widget.NewForm()
	if w.periodic() != nil {
		gestures = periodicGestures
	}
	for _, g := range gestures {
		table.Append(g.input, plain(g.effect))
	}
	w.tell("Pointer and keys", 0, table)
}

func (w *window) showAbout() {
	about := "Marey " + fyne.CurrentApp().Metadata().Version + ", under the MIT licence.\n\n" +
		"Its energies are computed, and its savings are not measured savings. The operator in the papers measured 2 to 3% where 8.5% was computed."
	content := container.NewVBox(wrapped(plain(about)))
	if program, err := os.Executable(); err == nil {
		if folder := manualBeside(program); folder != "" {
			content.Add(&widget.Label{Text: "The manual begins with README.md in " + folder, Wrapping: fyne.TextWrapWord, Selectable: true})
		}
	}
	w.tell("About Marey", 560, content)
}

// manualBeside is the folder in which a package or a checkout has the manual, or empty if there is none.
func manualBeside(program string) string {
	for _, relative := range []string{".", "marey-manual", "../share/doc/marey"} {
		folder := filepath.Join(filepath.Dir(program), relative)
		if _, err := os.Stat(filepath.Join(folder, "docs", "first-study.md")); err == nil {
			return folder
		}
	}
	return ""
}
