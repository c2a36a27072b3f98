package window

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"fyne.io/fyne/v2"

	"marey/optimize"
	"marey/power"
)

func TestProvingAWindowShowsTheGapAndAddsAVersion(t *testing.T) {
	if err := optimize.SolverMissing(); err != nil {
		t.Skip(err)
	}
	d := openWindow(t)
	d.choose("Prove a time window")
	d.see("Departures from")
	d.shoot("prove-dialog")
	d.click("8:01:00")
	d.xdotool("key", "ctrl+a")
	d.xdotool("type", "8:00:20")
	d.click("Prove")
	d.see("Remaining gap")
	d.see("Proven")
	d.until("the proof is a version", func() bool { return strings.HasPrefix(d.w.session.Current.Name, "Proof") })
	d.shoot("prove-result")
}

func TestExportingAModelAsMPS(t *testing.T) {
	d, path := openWindow(t), filepath.Join(t.TempDir(), "model.mps")
	d.choose("Model as MPS")
	d.click("mip")
	d.click("sparse-cut")
	d.click("The paper's best settings")
	d.see("Master objective")
	d.shoot("mps-dialog")
	d.click("Choose the file")
	d.see("Export the model as MPS")
	d.xdotool("key", "ctrl+a")
	d.enter(path)
	d.until("the model is written", func() bool {
		text, _ := os.ReadFile(path)
		return strings.HasPrefix(string(text), "NAME sparse-cut")
	})
}

func TestADCMethodImpliesTheDCModel(t *testing.T) {
	d := openWindow(t)
	fyne.DoAndWait(d.w.showOptimiseDialog)
	d.click("Advanced")
	d.see("Marey's own search")
	d.shoot("optimise-advanced")
	fyne.DoAndWait(func() {
		section, problem, settings := newAdvancedSection(d.w), d.w.session.Problem(), optimize.Settings{}
		section.method.SetSelected("dc-benders")
		section.resolution.SetText("0,5")
		if err := section.apply(&problem, &settings); err != nil || problem.Scoring.Model != power.DC || settings.Advanced.Resolution != 0.5 {
			t.Errorf("%v, %+v, %v", problem.Scoring.Model, settings, err)
		}
		if problem.Objective = optimize.Peak; section.apply(&problem, &settings) == nil {
			t.Error("a published method took the peak objective")
		}
	})
}
