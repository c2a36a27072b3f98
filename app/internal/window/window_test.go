package window

import (
	"os"
	"path/filepath"
	"slices"
	"testing"

	"fyne.io/fyne/v2"

	"marey/app/internal/demo"
	"marey/model"
	"marey/model/eetlib"
	"marey/model/studytest"
	"marey/widgets"
	"marey/widgets/scene"
)

func (d *driver) openStudy(path string) {
	d.Helper()
	before := read(func() *model.Study { return d.w.session.Study })
	d.click("Open")
	d.see("Open a study")
	unsaved := read(d.w.unsaved)
	if d.enter(path); unsaved {
		d.click("Discard")
	}
	d.until("the study is drawn", func() bool {
		drawn := d.w.timetable.diagram.Drawn()
		return drawn.Study != before && drawn.Study == d.w.session.Study
	})
}

// pointAtLeg puts the pointer on a leg near the middle of the view, in the first half of its train.
func (d *driver) pointAtLeg() (leg int) {
	d.Helper()
	var at fyne.Position
	d.until("a leg is in sight", func() bool {
		drawn := d.w.timetable.diagram.Drawn()
		for leg = range drawn.Study.Legs {
			p, shown := drawn.Midpoint(leg)
			train := drawn.Study.Trains[drawn.Study.Legs[leg].Train].Legs
			share := (float64(drawn.Shown.Runs[leg].Departure) - d.w.view.From) / d.w.view.Len()
			if hit, _ := drawn.LegAt(p); shown && hit == leg && share > 0.4 && share < 0.7 && slices.Index(train, leg) < len(train)/2 {
				at = fyne.NewPos(float32(p.X), float32(p.Y))
				return drawn.View == d.w.view
			}
		}
		return false
	})
	d.moveTo(d.w.timetable.diagram, at)
	return leg
}

func TestTheMainJobFromOpeningToSaving(t *testing.T) {
	d, folder := openWindow(t), t.TempDir()
	if err := eetlib.Write(filepath.Join(folder, "study"), demo.Study()); err != nil {
		t.Fatal(err)
	}
	d.openStudy(filepath.Join(folder, "study"))
	d.settle()
	if colours := read(widgets.CurrentStyle); !d.shows(colours.Accelerating) || !d.shows(colours.Braking) {
		t.Error("the diagram does not tell accelerating from braking")
	}

	first := read(func() scene.View { return d.w.view })
	d.pointAtLeg()
	d.xdotool("click", "4")
	d.until("scrolling zooms in", func() bool { return d.w.view.Len() < first.Len() })
	zoomed := read(func() scene.View { return d.w.view })
	d.moveTo(d.w.timetable.diagram, fyne.NewPos(400, read(d.w.timetable.diagram.Size).Height-80)) // on the power drawn
	d.drag(-60, 0)
	d.until("dragging pans", func() bool { return d.w.view.From > zoomed.From })

	leg := d.pointAtLeg()
	d.xdotool("click", "1")
	d.click("Pin this leg")
	d.until("the leg is pinned", func() bool { return slices.Equal(d.w.session.Pins.Legs(), []int{leg}) })

	d.click("Optimise…")
	d.click("10")
	d.xdotool("key", "End", "0", "0")
	d.shoot("optimise")
	d.click("Start")
	d.until("the run reports progress", func() bool { return len(d.w.session.Runs) == 1 && len(d.w.session.Runs[0].History) > 10 })
	d.click("Power grid") // work goes on meanwhile
	d.until("the grid shows", func() bool { return d.w.tabs.SelectedIndex() == 1 })
	d.shoot("grid")
	d.click("Stop and keep best")
	d.until("the result is a version", func() bool { return len(d.w.session.Versions) == 2 })

	d.click("Energy")
	d.shoot("energy")
	d.click("Timetable")
	d.shoot("timetable")

	d.choose("Solution file…")
	d.see("Save “")
	d.shoot("save")
	d.enter(filepath.Join(folder, "result"))
	d.until("the dialog closes", d.w.working)
	s := read(func() *model.Study { return d.w.session.Study })
	saved, err := eetlib.ReadSolution(s, filepath.Join(folder, "result.csv"))
	if err != nil {
		t.Fatal(err)
	}
	if saved[leg] != s.Legs[leg].Draft || len(s.Check(saved)) > 0 {
		t.Error("the saved timetable moves the pin or breaks rules")
	}
	if !read(func() bool {
		session := d.w.session
		return slices.Equal(saved, session.Current.Timetable) && d.w.planned(session.Current).Balance.Drawn < 0.9*d.w.planned(session.Draft()).Balance.Drawn
	}) {
		t.Error("the saved timetable is not the shown one, or saves little")
	}
}

func TestABadStudyLeavesTheOpenOneAndABrokenDraftShowsItsConflicts(t *testing.T) {
	d, folder := openWindow(t), t.TempDir()
	s := demo.Study()
	s.Rules[700].Min += 20
	if err := eetlib.Write(folder, s); err != nil {
		t.Fatal(err)
	}
	for _, optional := range []string{"stations.csv", "trains.csv", "tracks.csv", "grid.json", "scenarios.csv", "study.json"} {
		if err := os.Remove(filepath.Join(folder, optional)); err != nil {
			t.Fatal(err)
		}
	}
	d.openStudy(folder)
	d.shoot("conflict-list")
	d.click("Short by")
	d.see("broken by")
	d.shoot("conflict")
	d.click("Power grid")
	d.shoot("bare-grid")
	d.click("Energy")
	d.shoot("bare-energy")

	if err := os.Remove(filepath.Join(folder, "profiles.csv")); err != nil {
		t.Fatal(err)
	}
	d.click("Open")
	d.see("Open a study")
	d.enter(folder)
	d.see("This did not work")
	d.shoot("error")
	d.click("Close")
	d.see("broken by")
}

func TestTheBenchmarkStudiesOpen(t *testing.T) {
	for name, status := range map[string]string{"hyderabad-weekday": "1,062 trains · 22,111 legs", "nuremberg-day": "612 trains · 8,568 legs"} {
		t.Run(name, func(t *testing.T) {
			path := studytest.Data(t, "studies", name)
			d := openWindow(t)
			d.openStudy(path)
			d.see(status)
			d.shoot(name)
			d.click("Power grid")
			d.shoot(name + "-grid")
		})
	}
}

func TestTheStartPageLeadsToTheDemo(t *testing.T) {
	d := openWindow(t)
	fyne.DoAndWait(d.w.showStartPage)
	d.shoot("start")
	d.click("Explore the demo")
	d.until("the demo is in sight", d.w.working)
}
