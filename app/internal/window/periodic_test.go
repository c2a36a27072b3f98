package window

import (
	"os"
	"path/filepath"
	"strconv"
	"testing"

	"fyne.io/fyne/v2"

	"marey/app/internal/periodicwork"
	"marey/model/periodic/netfile"
	"marey/model/studytest"
)

// periodicOpened waits until a periodic network other than the given one is open.
func (d *driver) periodicOpened(old *periodicWorkspace) *periodicWorkspace {
	d.Helper()
	d.until("a periodic network is open", func() bool {
		p := d.w.periodic()
		return p != nil && p != old
	})
	d.settle()
	p := read(d.w.periodic)
	d.Cleanup(func() { fyne.DoAndWait(p.close) })
	return p
}

func openPeriodicDemo(t *testing.T) (*driver, *periodicWorkspace) {
	d := openWindow(t)
	fyne.DoAndWait(d.w.showStartPage)
	d.shoot("periodic-start")
	d.click("Open the periodic demo")
	return d, d.periodicOpened(nil)
}

// pointAtEvent puts the pointer on an event of the diagram.
func (d *driver) pointAtEvent(p *periodicWorkspace, event int) {
	d.Helper()
	var at fyne.Position
	d.until("the event shows", func() bool {
		point, shows := p.timetable.shown.Position(event)
		at = fyne.NewPos(float32(point.X), float32(point.Y))
		return shows
	})
	d.moveTo(p.timetable.diagram, at)
}

// runPeriodic starts an optimisation, stops it once it has a timetable, and waits for its version.
func (d *driver) runPeriodic(p *periodicWorkspace, menuEntry, shot string) {
	d.Helper()
	before := read(func() int { return len(p.Versions) })
	d.choose(menuEntry)
	d.shoot(shot + "-dialog")
	d.click("Start")
	d.until("the run has a timetable", func() bool {
		if len(p.Runs) == 0 {
			return len(p.Versions) > before
		}
		history := p.Runs[0].History
		return len(history) > 0 && history[len(history)-1].Best > 0
	})
	d.shoot(shot + "-run")
	fyne.DoAndWait(func() {
		for _, run := range p.Runs {
			run.Stop()
		}
	})
	d.until("the version arrives", func() bool { return len(p.Versions) > before && len(p.Runs) == 0 })
}

// played waits until the spread of the delays has been shown to its end.
func (d *driver) played(p *periodicWorkspace) {
	d.Helper()
	d.until("the spread has played", func() bool { return p.delays.spread() != nil && !p.delays.autoplay && p.delays.animation == nil })
}

// tourPeriodic looks at the tabs that compare versions.
func (d *driver) tourPeriodic(p *periodicWorkspace, name string) {
	d.Helper()
	d.click("Travel time and delay")
	d.see("No optimiser has seen")
	d.shoot(name + "-tradeoff")
	d.click("Supplements")
	d.shoot(name + "-supplements")
	fyne.DoAndWait(func() { p.tabs.SelectIndex(2) })
	d.shoot(name + "-activities")
}

func TestAPeriodicEventIsDraggedPinnedDelayedAndSaved(t *testing.T) {
	d, p := openPeriodicDemo(t)
	d.click("Busiest transfers")
	d.shoot("periodic-demo")
	fyne.DoAndWait(func() { p.timetable.line.SetSelected("IC 1"); p.setSpan(p.span().Pan(1800)) })
	d.shoot("periodic-one-line")
	d.xdotool("key", "minus") // all the way out, which shows the period from its start
	d.until("the period shows from its start", func() bool { return p.span().From == 0 && p.timetable.shown.Line != nil })
	fyne.DoAndWait(func() { p.timetable.line.SetSelectedIndex(0) })
	d.settle()
	const event, by = 2, 5 // IC 1 leaves Kingsmere
	reference := read(func() *periodicwork.Version { return p.Current })
	perMinute := read(func() float64 {
		from, _ := p.timetable.shown.Position(0)
		to, _ := p.timetable.shown.Position(1)
		return (to.X - from.X) / float64(p.Network.Activities[0].Lower) * float64(d.w.Canvas().Scale())
	})
	d.pointAtEvent(p, event)
	d.xdotool("mousedown", "1")
	for range 2 {
		d.xdotool("mousemove_relative", strconv.Itoa(int(4*perMinute+0.5)), "0")
	}
	d.see("Moved by +8 min")
	d.shoot("periodic-dragging")
	d.xdotool("mouseup", "1")
	d.see("Reference, edited")
	d.xdotool("key", "Left", "Left", "Left", "p")
	d.see("Unpin event")
	if got := read(func() int { return int(p.Pins[event] - reference.Timetable[event]) }); got != by {
		t.Errorf("the event is pinned %d minutes later", got)
	}
	d.shoot("periodic-event")
	d.xdotool("key", "Escape")
	d.see("Headway ")
	d.shoot("periodic-broken")
	for range 5 {
		d.click("Undo")
	}
	d.until("the edits are undone", func() bool { return p.Current == reference && len(p.Versions) == 1 && !d.w.unsaved() })

	d.pointAtEvent(p, 0)
	d.xdotool("click", "1")
	d.xdotool("key", "d")
	d.see("Minutes late")
	d.shoot("periodic-delay-dialog")
	d.enter("14")
	d.played(p)
	d.see("missed")
	d.shoot("periodic-spread")
	d.choose("Manage delays…")
	d.shoot("periodic-manage-dialog")
	d.click("Start")
	d.until("the delays are managed", func() bool { return len(p.Runs) == 0 && p.delays.spread() != nil && p.delays.spread().Rule == "search" })

	path := filepath.Join(t.TempDir(), "work.marey")
	d.click("Save")
	d.enter(path)
	d.until("the project is saved", func() bool { return !d.w.unsaved() })
	fyne.DoAndWait(func() { d.w.open(path) })
	again := d.periodicOpened(p)
	d.see("+14 min")
	if !read(func() bool { return again.page() == again.delays && again.view.Transfers }) {
		t.Error("the project does not open where it was left")
	}
}

func TestThePeriodicMethodsYieldVersionsThatAreComparedAndExported(t *testing.T) {
	d, p := openPeriodicDemo(t)
	d.runPeriodic(p, "Robust to", "periodic-robust")
	fyne.DoAndWait(func() { p.timetable.colouring.SetSelectedIndex(2) })
	d.shoot("periodic-moved")
	d.runPeriodic(p, "Shortest", "periodic-pesp")
	fyne.DoAndWait(func() { p.timetable.colouring.SetSelectedIndex(1); p.timetable.span.SetSelectedIndex(1) })
	d.shoot("periodic-rollout")
	d.runPeriodic(p, "Recoverable from", "periodic-recoverable")
	d.tourPeriodic(p, "periodic")
	folder := t.TempDir()
	written := func(name string) string {
		path := filepath.Join(folder, name)
		d.see("Cancel")
		d.enter(path)
		d.until(name+" is written", func() bool { _, err := os.Stat(path); return err == nil && d.w.Canvas().Overlays().Top() == nil })
		return path
	}
	d.click("Report")
	written("report.pdf")
	d.choose("Network…")
	d.click("Choose a place…")
	n, err := netfile.Read(written("network"))
	if want := read(func() float64 { return p.Current.Score.TravelTime }); err != nil || n.Evaluate(n.Reference).TravelTime != want {
		t.Errorf("the exported network does not hold the version shown: %v", err)
	}
	d.choose("Timetable file…")
	path := written("brought back.csv")
	d.choose("Version from a timetable file…")
	d.enter(path)
	d.see("brought back")
}

func TestANetworkIsTakenOutOfAStudyAndRolledOutAgain(t *testing.T) {
	d := openWindow(t)
	d.choose("Take out a periodic network…")
	d.shoot("periodic-extract-dialog")
	d.click("Take out")
	p := d.periodicOpened(nil)
	d.shoot("periodic-extracted")
	if !read(d.w.unsaved) || len(p.Current.Score.Broken) > 0 {
		t.Error("the network is not unsaved work that keeps its activities")
	}
	fyne.DoAndWait(func() { d.w.saved = p.Revision() })
	d.choose("Roll out into a study…")
	d.shoot("periodic-rollout-dialog")
	d.click("Roll out")
	d.until("a study is open", d.w.hasStudy)
	d.shoot("periodic-rolled-out")
	if !read(func() bool { return d.w.session.Study.Grid != nil && len(d.w.session.Current.Violations) == 0 }) {
		t.Error("the study has conflicts or has lost its grid")
	}
}

func TestTheBenchmarkNetworksOpen(t *testing.T) {
	d := openWindow(t)
	var p *periodicWorkspace
	for _, name := range []string{"timpasslib/Schweiz_Fernverkehr", "lintim/toy-with-timetable", "pesplib/R1L1.txt"} {
		path, shot := studytest.Data(t, "periodic/"+name), filepath.Base(name)
		fyne.DoAndWait(func() { d.w.saved = d.w.workspace.edits().Revision(); d.w.open(path) })
		p = d.periodicOpened(p)
		d.shoot(shot)
		if os.Getenv("MAREY_SHOTS") == "" {
			continue
		}
		d.runPeriodic(p, "Shortest", shot)
		d.click("Busiest transfers")
		d.shoot(shot + "-solved")
		d.choose("Manage delays…")
		d.click("Start")
		d.played(p)
		d.shoot(shot + "-spread")
		d.tourPeriodic(p, shot)
	}
}
