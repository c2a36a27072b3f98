package window

import (
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"testing"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/storage"

	"marey/app/internal/autosave"
	"marey/app/internal/session"
	"marey/model/eetlib"
	"marey/model/studytest"
	"marey/widgets/scene"
)

func TestAProjectKeepsItsWorkAndViewAndNothingIsDroppedUnasked(t *testing.T) {
	d, path := openWindow(t), filepath.Join(t.TempDir(), "plan.marey")
	leg := d.pointAtLeg()
	d.xdotool("click", "1", "key", "Right", "p", "minus")
	d.until("there are unsaved changes", func() bool { return len(d.w.session.Pins) == 1 && d.w.Title()[:3] == "•" })
	d.untilDrawn("the view is wider", func(drawn *scene.Diagram) bool { return drawn.View.Len() > 2000 })
	view := read(d.w.viewState)

	d.xdotool("key", "ctrl+q")
	d.see("Save your work?")
	d.shoot("unsaved")
	d.click("Cancel")
	d.choose("Open the demo")
	d.click("Save")
	d.see("Save the project")
	d.enter(path)
	d.until("the demo is open afresh", func() bool { return d.w.working() && len(d.w.session.Versions) == 1 })

	d.choose("plan.marey")
	d.until("the project opens as it was left", func() bool {
		return d.w.Title() == "plan – Marey" && reflect.DeepEqual(d.w.viewState(), view) && d.shiftOf(leg) > 0 && d.w.isPinned(leg)
	})
	d.xdotool("key", "p", "ctrl+s")
	d.see("Saved plan.marey")
	if s, err := session.ReadStudy(path); err != nil || len(s.Pins) != 0 {
		t.Errorf("the second save did not reach the file: %v", err)
	}
}

func TestWorkIsRecoveredAfterACrash(t *testing.T) {
	d, folder, study := openWindow(t), t.TempDir(), t.TempDir()
	if err := eetlib.Write(study, studytest.Random(rand.New(rand.NewPCG(1, 1)), studytest.Size{Trains: 9, LegsPerTrain: 4, Options: 8})); err != nil {
		t.Fatal(err)
	}
	fyne.DoAndWait(func() {
		d.w.autosaver.folder, d.w.autosaver.delay = folder, time.Millisecond
		d.w.dropped([]fyne.URI{storage.NewFileURI(filepath.Join(study, "timetable.csv"))})
	})
	d.see("9 trains")
	fyne.DoAndWait(func() { d.w.session.SetPinned(true, 5) })
	d.until("the copy is written", func() bool { return d.w.autosaver.copied == d.w.session.Revision() && d.w.autosaver.timer == nil })
	if len(autosave.Orphans(folder)) > 0 {
		t.Fatal("the copy of a running window was taken for lost work")
	}

	fyne.DoAndWait(func() { // a crash leaves the copy, and the system frees its lock
		d.w.autosaver.slot.Release()
		d.w.autosaver.slot = nil
		d.w.session.Undo()
		d.w.offerRecovery()
	})
	d.shoot("recover")
	d.click("Recover")
	d.until("the pin is back, unsaved", func() bool { return d.w.working() && d.w.isPinned(5) && d.w.unsaved() })
	d.choose("Open the demo")
	d.click("Discard")
	d.until("the discarded copy is gone", func() bool {
		left, _ := os.ReadDir(folder)
		return d.w.working() && len(left) == 0
	})
}
