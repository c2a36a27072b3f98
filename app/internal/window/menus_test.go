package window

import (
	"os"
	"path/filepath"
	"slices"
	"testing"

	"fyne.io/fyne/v2"

	"marey/app/internal/session"
)

func (d *driver) menuLabels() (labels []string) {
	for _, menu := range read(d.w.MainMenu).Items {
		for _, item := range menu.Items {
			labels = append(labels, item.Label)
		}
	}
	return labels
}

func TestTheMenusAndTheHelpAreThoseOfTheOpenDocument(t *testing.T) {
	d := openWindow(t)
	fyne.DoAndWait(d.w.showStartPage)
	d.xdotool("key", "Return")
	d.until("Return leaves the start page", d.w.uncovered)
	check := func(has, lacks, help string) {
		if labels := d.menuLabels(); !slices.Contains(labels, has) || slices.Contains(labels, lacks) || !slices.Contains(labels, "Undo") {
			t.Errorf("the menus should have Undo and %q, and not %q: %q", has, lacks, labels)
		}
		d.choose("Pointer and keys")
		d.see(help)
		d.shoot("help-" + help)
		d.xdotool("key", "Escape")
		d.until("the help closes", d.w.uncovered)
	}
	check("Tariff…", "Manage delays…", "Select a box")
	d.choose("Open the periodic demo")
	d.until("the network is open", func() bool { return d.w.periodic() != nil })
	check("Manage delays…", "Tariff…", "Move its train")
	d.xdotool("key", "ctrl+r")
	d.see("Recoverable")
	d.xdotool("key", "Escape")
	d.choose("About Marey")
	d.see("Marey test")
	d.shoot("about")
}

func TestAReviewFromTheTradeOffsShowsOnlyViewsThatCanBeDrawn(t *testing.T) {
	d := openWindow(t)
	d.click("Trade-offs")
	tour := read(func() []session.SavedView { return d.w.shownFigure().Tour() })
	if len(tour) == 0 || slices.ContainsFunc(tour, func(v session.SavedView) bool { return v.State.Tab == "Trade-offs" }) {
		t.Errorf("the tour is %v", tour)
	}
	d.choose("Save this view")
	d.see("Trade-offs are not kept")
}

func TestTheManualIsFoundBesideAnInstalledProgram(t *testing.T) {
	root := t.TempDir()
	program, manual := filepath.Join(root, "bin", "marey"), filepath.Join(root, "share", "doc", "marey")
	if got := manualBeside(program); got != "" {
		t.Errorf("found a manual in %s, where there is none", got)
	}
	if err := os.MkdirAll(filepath.Join(manual, "docs"), 0o777); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(filepath.Join(manual, "docs", "first-study.md"), nil, 0o666); err != nil {
		t.Fatal(err)
	}
	if got := manualBeside(program); got != manual {
		t.Errorf("found %q, want %q", got, manual)
	}
}
