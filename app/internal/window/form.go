package window

import (
	"fmt"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"marey/model"
)

// form is a form whose fields store their values when it is read.
type form struct {
	*widget.Form
	readers []func() error
}

func newForm() *form { return &form{Form: widget.NewForm()} }

// read stores all values, and stops at the first that is wrong.
func (f *form) read() error {
	for _, read := range f.readers {
		if err := read(); err != nil {
			return err
		}
	}
	return nil
}

// row adds fields and words side by side.
func (f *form) row(label string, parts ...fyne.CanvasObject) {
	f.Append(label, container.NewHBox(parts...))
}

// field is an entry for a number, which is shown times scale. name begins its error messages.
func field[T numeric](f *form, name string, into *T, scale, least, most float64) *numberEntry {
	e := newNumberEntry(name, scale, float64(*into))
	f.readers = append(f.readers, func() error {
		var value float64
		if err := e.take(&value); err != nil {
			return err
		} else if value*scale < least || value*scale > most {
			return fmt.Errorf("%s must lie from %.10g to %.10g", name, least, most)
		}
		stored, err := exactly[T](name, e.Text, value)
		if err == nil {
			*into = stored
		}
		return err
	})
	return e
}

// addNumber adds a row for a number whose limits its owner checks.
func addNumber[T numeric](f *form, label, unit string, into *T) *numberEntry {
	e := field(f, label, into, 1, -1e9, 1e9)
	f.row(label, fixedWidth(90, e.entry), muted(unit))
	return e
}

const shortField = 64 // the width of a number within a sentence

func (f *form) number(name string, into *float64, least, most float64) fyne.CanvasObject {
	return fixedWidth(shortField, field(f, name, into, 1, least, most).entry)
}

func (f *form) percent(name string, share *float64, least, most float64) fyne.CanvasObject {
	return fixedWidth(shortField, field(f, name, share, 100, least, most).entry)
}

func (f *form) whole(name string, into *int, least, most int) fyne.CanvasObject {
	return fixedWidth(shortField, field(f, name, into, 1, float64(least), float64(most)).entry)
}

// clock is an entry for a time of day. Left empty, it gives 0.
func (f *form) clock(name string, into *model.Seconds) fyne.CanvasObject {
	e := newEntry("")
	if *into != 0 {
		e.Text = into.Clock()
	}
	f.readers = append(f.readers, func() (err error) {
		if *into = 0; strings.TrimSpace(e.Text) == "" {
			return nil
		}
		if *into, err = model.ParseTime(e.Text); err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
		return nil
	})
	return fixedWidth(90, e)
}

// alternative is a choice's value and its words on screen.
type alternative struct{ value, label string }

// newChoice is a list of options, which stores the value at once and then calls changed, if that is not nil.
func newChoice(into *string, changed func(), options ...alternative) *chooser {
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

func newCheck(label string, into *bool) *widget.Check {
	return &widget.Check{Text: label, Checked: *into, OnChanged: func(on bool) { *into = on }}
}
