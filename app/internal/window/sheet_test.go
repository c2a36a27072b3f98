package window

import (
	"errors"
	"testing"

	"fyne.io/fyne/v2"
)

func TestADialogAnswersToReturnAndEscape(t *testing.T) {
	d := openWindow(t)
	var taken []string
	ask := func() {
		name := newEntry("")
		d.w.ask("A name", "Take", 400, name, func() error {
			if name.Text == "" {
				return errors.New("give a name")
			}
			taken = append(taken, name.Text)
			return nil
		})
		d.w.Canvas().Focus(name)
	}
	closed := func() bool { return d.w.uncovered() && len(d.w.sheets) == 0 }

	fyne.DoAndWait(ask)
	d.xdotool("key", "Return")
	d.see("Give a name.")
	d.enter("first")
	d.until("Return closes the dialog", closed)

	fyne.DoAndWait(ask)
	d.xdotool("type", "second")
	d.xdotool("key", "Escape")
	d.until("Escape closes the dialog", closed)
	if len(taken) != 1 || taken[0] != "first" {
		t.Errorf("the dialog took %q, want only the first name", taken)
	}
}

type focusWatcher struct {
	entry
	focused bool
}

func (f *focusWatcher) FocusGained() { f.focused = true; f.entry.FocusGained() }
func (f *focusWatcher) FocusLost()   { f.focused = false; f.entry.FocusLost() }

func TestAClosedDialogLeavesNoCursorBlinking(t *testing.T) {
	d, name := openWindow(t), &focusWatcher{}
	fyne.DoAndWait(func() {
		name.ExtendBaseWidget(name)
		s := d.w.ask("A name", "Take", 400, name, func() error { return nil })
		d.w.Canvas().Focus(name)
		was := name.focused
		if s.close(); !was || name.focused {
			t.Errorf("the entry had the focus: %v, and has it still: %v", was, name.focused)
		}
	})
}

func TestAnErrorOutlastsTheDialogBelowIt(t *testing.T) {
	d := openWindow(t)
	fyne.DoAndWait(func() {
		below := d.w.newSheet("Writing", 400, 0)
		d.w.showError(errors.New("the disk is full"))
		below.close()
	})
	d.see("the disk is full")
	d.xdotool("key", "Escape")
	d.until("no dialog is left", d.w.uncovered)
}

func TestTypedNumbers(t *testing.T) {
	for typed, want := range map[string]float64{"1500": 1500, " 0,25 ": 0.25, "0,125": 0.125, "2.5": 2.5, "-3": -3} {
		if got, err := parseNumber[float64]("it", typed); err != nil || got != want {
			t.Errorf("%q gives %v, %v; want %v", typed, got, err, want)
		}
	}
	for _, typed := range []string{"", "1,500", "NaN", "Inf", "1e300", "two", "2.5"} {
		if got, err := parseNumber[int]("it", typed); err == nil {
			t.Errorf("%q gives the whole number %d", typed, got)
		}
	}
}
