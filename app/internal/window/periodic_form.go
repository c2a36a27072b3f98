package window

import (
	"fmt"
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"
)

// periodicForm is a form whose fields store their values when it is read.
type periodicForm struct {
	*widget.Form
	readers []func() error
}

func newPeriodicForm() *periodicForm { return &periodicForm{Form: widget.NewForm()} }

// read stores all values, and stops at the first that is wrong.
func (f *periodicForm) read() error {
	for _, read := range f.readers {
		if err := read(); err != nil {
			return err
		}
	}
	return nil
}

// row adds fields and words side by side.
func (f *periodicForm) row(label string, parts ...fyne.CanvasObject) {
	f.Append(label, container.NewHBox(parts...))
}

// field is an entry for a number within limits. name begins its error messages.
func (f *periodicForm) field(name string, value, least, most float64, store func(float64) error) fyne.CanvasObject {
	entry := newValueField(name, 1, value)
	f.readers = append(f.readers, func() error {
		if err := entry.take(&value); err != nil {
			return err
		} else if value < least || value > most {
			return fmt.Errorf("%s must lie from %.10g to %.10g", name, least, most)
		}
		return store(value)
	})
	return fixedWidth(64, entry.Entry)
}

func (f *periodicForm) number(name string, into *float64, least, most float64) fyne.CanvasObject {
	return f.field(name, *into, least, most, func(value float64) error { *into = value; return nil })
}

func (f *periodicForm) percent(name string, share *float64, least, most float64) fyne.CanvasObject {
	return f.field(name, 100**share, least, most, func(value float64) error { *share = value / 100; return nil })
}

func (f *periodicForm) whole(name string, into *int, least, most int) fyne.CanvasObject {
	return f.field(name, float64(*into), float64(least), float64(most), func(value float64) error {
		if *into = int(value); value != math.Trunc(value) {
			return fmt.Errorf("%s must be a whole number", name)
		}
		return nil
	})
}

// periodicOption is a choice's value and its words on screen.
type periodicOption struct{ value, label string }

// choice is a list of options, which stores the value at once and then calls changed, if that is not nil.
func periodicChoice(into *string, changed func(), options ...periodicOption) *chooser {
	c := newChooser(func(i int) {
		if *into = options[i].value; changed != nil {
			changed()
		}
	})
	labels, chosen := make([]string, len(options)), 0
	for i, option := range options {
		if labels[i] = option.label; option.value == *into {
			chosen = i
		}
	}
	*into = options[chosen].value
	c.set(labels, chosen)
	return c
}

func periodicCheck(label string, into *bool) *widget.Check {
	return &widget.Check{Text: label, Checked: *into, OnChanged: func(on bool) { *into = on }}
}
