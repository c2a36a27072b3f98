package window

import (
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"fyne.io/fyne/v2"

	"marey/app/internal/session"
	"marey/model"
	"marey/model/studytest"
	"marey/optimize"
	"marey/widgets"
	"marey/widgets/paint"
	"marey/widgets/scene"
)

// pick takes an entry of a drop-down list.
func (d *driver) pick(shown, wanted string) {
	d.Helper()
	d.click(shown)
	d.click(wanted)
}

// untilDrawn waits for a condition on the diagram on the screen.
func (d *driver) untilDrawn(what string, holds func(*scene.Diagram) bool) {
	d.Helper()
	d.until(what, func() bool { return holds(d.w.timetable.diagram.Drawn()) })
}

// shiftOf is how much later than the draft the current version sends a leg off.
func (d *driver) shiftOf(leg int) model.Seconds {
	s := d.w.session
	return s.Study.Option(s.Current.Timetable, leg).Departure - s.Study.DraftOption(leg).Departure
}

func TestLegsAreMovedByKeyDragAndOptionAndEveryMoveIsUndone(t *testing.T) {
	d := openWindow(t)
	s := read(func() *session.Session { return d.w.session })
	d.xdotool("key", "plus")
	leg := d.pointAtLeg()
	train := s.Study.Trains[s.Study.Legs[leg].Train].Legs
	next := train[slices.Index(train, leg)+1]
	d.see("Arrives ")
	d.shoot("hover")

	d.drag(48, 0)
	d.until("the drag makes a version with the leg later", func() bool { return len(s.Versions) == 2 && d.shiftOf(leg) > 5 && d.shiftOf(next) == 0 })
	d.see("Short by")
	d.see("× breaks a rule")
	d.untilDrawn("the conflict is drawn", func(drawn *scene.Diagram) bool { return len(drawn.Broken) > 0 && drawn.Ghost.Name == "Draft" })
	d.shoot("dragged")
	d.xdotool("key", "ctrl+z")
	d.until("one undo takes the whole drag back", func() bool { return len(s.Versions) == 1 && !d.w.unsaved() })

	d.xdotool("key", "shift+Right")
	d.until("the rest of the train follows", func() bool { return d.shiftOf(leg) == 5 && d.shiftOf(next) == 5 })
	d.xdotool("key", "Left")
	d.until("the leg goes back alone", func() bool { return d.shiftOf(leg) == 0 && d.shiftOf(next) == 5 })
	d.click("Undo")
	d.until("that is undone", func() bool { return d.shiftOf(leg) == 5 })
	d.xdotool("key", "ctrl+y")
	d.until("and redone", func() bool { return d.shiftOf(leg) == 0 })

	d.moveTo(d.w.inspector.leg.options, fyne.NewPos(60, 36))
	d.shoot("options")
	d.xdotool("click", "1")
	d.until("the first option is taken", func() bool { return d.shiftOf(leg) < 0 })

	d.xdotool("key", "p", "Right")
	d.see("Pinned legs stay")
	d.xdotool("key", "Escape")
	d.click("Rename…")
	d.enter("By hand")
	d.until("the version is renamed", func() bool { return s.Current.Name == "By hand" })
	d.click("Delete")
	d.until("and deleted", func() bool { return len(s.Versions) == 1 })
}

func TestRunningTimesChangeAndKeysReachConflictsAndSelections(t *testing.T) {
	d := openWindow(t)
	s, diagram := read(func() *session.Session { return d.w.session }), d.w.timetable.diagram
	d.xdotool("key", "plus")
	leg := d.pointAtLeg()
	longer := func() model.Seconds {
		return s.Study.Option(s.Current.Timetable, leg).Running - s.Study.DraftOption(leg).Running
	}
	d.xdotool("click", "1")
	d.until("the leg is selected", func() bool { return slices.Equal(d.w.selected, []int{leg}) })
	d.xdotool("key", "Up")
	d.until("the leg runs faster", func() bool { return longer() < 0 })
	d.xdotool("key", "Down")
	d.untilDrawn("and as before", func(drawn *scene.Diagram) bool {
		return longer() == 0 && drawn.Shown.Runs[leg].Arrival() == s.Study.DraftOption(leg).Arrival()
	})
	end := read(func() paint.Point { outline := diagram.Drawn().Outline(leg); return outline[len(outline)-1] })
	d.moveTo(diagram, fyne.NewPos(float32(end.X)-2, float32(end.Y)))
	d.drag(48, 0)
	d.until("dragging its end makes it run longer", func() bool { return longer() > 0 && d.shiftOf(leg) == 0 })

	d.xdotool("key", "Right", "Right", "Right", "Escape")
	d.until("a rule is broken", func() bool { return len(s.Current.Violations) > 0 && len(d.w.selected) == 0 })
	d.moveTo(diagram, fyne.NewPos(read(diagram.Size).Width-120, read(diagram.Size).Height-44))
	d.xdotool("click", "1")
	d.untilDrawn("the strip jumps to the evening", func(drawn *scene.Diagram) bool { return drawn.View.From > float64(18*model.Hour) })
	d.xdotool("key", "n")
	d.until("N goes back to the conflict", func() bool { return d.w.view.To < float64(9*model.Hour) && len(d.w.selected) > 0 })

	d.xdotool("key", "ctrl+a")
	d.until("all in sight is selected", func() bool { return len(d.w.selected) > 10 })
	other := d.pointAtLeg()
	d.xdotool("keydown", "ctrl")
	d.xdotool("click", "1")
	d.xdotool("keyup", "ctrl")
	d.until("Ctrl+click takes one away", func() bool { return len(d.w.selected) > 10 && !slices.Contains(d.w.selected, other) })
}

func TestTrainsStationsAndBoxesAreSelectedAndPinned(t *testing.T) {
	d := openWindow(t)
	s, diagram := read(func() *session.Session { return d.w.session }), d.w.timetable.diagram
	leg := d.pointAtLeg()
	d.xdotool("click", "--repeat", "2", "--delay", "30", "1")
	d.until("a double click selects the train", func() bool { return slices.Equal(d.w.selected, s.Study.Trains[s.Study.Legs[leg].Train].Legs) })

	station := s.Corridors[0].Stations[3]
	label := read(func() paint.Point { box, _ := diagram.Drawn().StationLabel(station); return box.Centre() })
	d.moveTo(diagram, fyne.NewPos(float32(label.X), float32(label.Y)))
	d.xdotool("click", "1")
	d.see("Departures from")
	d.click("Pin these legs")
	d.until("all its departures are pinned", func() bool {
		return len(s.Pins) > 100 && !slices.ContainsFunc(s.Pins.Legs(), func(leg int) bool { return s.Study.Legs[leg].From != station })
	})
	d.shoot("station")

	view := read(func() scene.View { return d.w.view })
	d.moveTo(diagram, fyne.NewPos(20, 5))
	d.xdotool("keydown", "shift")
	d.drag(300, 160)
	d.xdotool("keyup", "shift")
	d.until("the box selects some legs", func() bool { return len(d.w.selected) > 2 && len(d.w.selected) < 50 && d.w.view == view })
	d.shoot("box")
	d.xdotool("click", "3")
	d.shoot("selection-menu")
	d.click("Optimise the selection…")
	d.see("The selection (")
	d.click("Cancel")

	wanted := s.Study.Trains[len(s.Study.Trains)-1]
	d.xdotool("key", "ctrl+f")
	d.enter(wanted.Name)
	d.until("the last train is found and shown", func() bool { return slices.Equal(d.w.selected, wanted.Legs) && d.w.view.To > float64(24*model.Hour) })
	d.shoot("found")
}

func TestTheDiagramIsFilteredColouredAndDrawnAlongAPickedCorridor(t *testing.T) {
	d := openWindow(t)
	s := read(func() *session.Session { return d.w.session })
	d.pick("Plan only", "Actual, day 2")
	d.untilDrawn("the day lies over the plan", func(drawn *scene.Diagram) bool { return drawn.Actual.Runs != nil && drawn.Actual.Name == "day 2" })
	d.moveTo(d.w.timetable.diagram, fyne.NewPos(400, 32))
	d.xdotool("click", "1")
	d.untilDrawn("the cursor is placed", func(drawn *scene.Diagram) bool { return drawn.Cursor != nil })
	d.shoot("actual")
	if least := read(d.w.Content().MinSize); least.Width > 1360 || least.Height > 660 {
		t.Errorf("the window needs %v, which a screen of 1366×768 does not have", least)
	}
	d.pick("Colour: phase", "Colour: delay")
	d.pick("Both ways", "To ")
	d.untilDrawn("the filter applies", func(drawn *scene.Diagram) bool {
		return drawn.Colouring == scene.ByDelay && drawn.Filter.Direction == scene.Up
	})
	d.choose("Dark")
	t.Cleanup(func() { d.choose("Light or dark as the system") })
	d.until("the window is dark", func() bool { return widgets.CurrentStyle().Surface == paint.Dark().Surface })
	d.shoot("delay-dark")

	from, to := s.Corridors[0].Stations[0], s.Corridors[1].Stations[0]
	d.choose("Pick a corridor…")
	d.enter(s.Study.Stations[from].Name)
	d.enter(s.Study.Stations[to].Name)
	d.shoot("corridor")
	d.click("Show it")
	d.untilDrawn("the corridor runs from one branch into the other", func(drawn *scene.Diagram) bool {
		stations := drawn.Corridor.Stations
		return stations[0] == from && stations[len(stations)-1] == to && len(stations) > 2
	})
	d.pick("Colour: delay", "Colour: line")
	d.xdotool("key", "Home")
	d.untilDrawn("the whole day shows", func(drawn *scene.Diagram) bool { return drawn.View == scene.Limits(s.Study) })
	d.shoot("whole-day")
}

func TestTheWindowDoesNotGrowOverAThousandEditsAndRuns(t *testing.T) {
	d, rng := openWindow(t), rand.New(rand.NewPCG(1, 1))
	fyne.DoAndWait(func() { d.w.adopt(studytest.Random(rng, studytest.Size{Trains: 12, LegsPerTrain: 4, Options: 8})) })
	s := read(func() *session.Session { return d.w.session })
	heapAfter := func(edits int) int64 {
		const batch = 100
		for range edits / batch {
			fyne.DoAndWait(func() {
				s.Optimise("Run", s.Problem(), optimize.Settings{Sweeps: 1})
				for range batch {
					d.w.selected = []int{rng.IntN(len(s.Study.Legs))}
					d.w.takeOption(d.w.selected[0], (s.Current.Timetable[d.w.selected[0]]+1)%model.Choice(len(s.Study.Legs[d.w.selected[0]].Options)))
				}
				for len(s.Versions) > 3 {
					s.Delete(s.Versions[1])
				}
			})
			d.until("the run ends", func() bool { return len(s.Runs) == 0 })
		}
		d.settle()
		var memory runtime.MemStats
		runtime.GC()
		runtime.GC()
		runtime.ReadMemStats(&memory)
		return int64(memory.HeapAlloc)
	}
	// Fyne and the typesetter keep the measures of recent texts, up to a limit.
	const allowed = 1 << 20
	before := heapAfter(400)
	grown := heapAfter(1000) - before
	if t.Logf("the heap changed by %d bytes", grown); grown > allowed {
		t.Error("the window keeps something of every edit")
	}
}
