package window

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/dialog"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// valueField is an entry for a number.
type valueField struct {
	*widget.Entry
	name  string
	scale float64 // of the shown number to the stored one
	value float64
	shown string // the text of value
}

func newValueField(name string, scale, value float64) *valueField {
	f := &valueField{Entry: widget.NewEntry(), name: name, scale: scale}
	f.put(value)
	return f
}

func (f *valueField) put(value float64) {
	f.value, f.shown = value, strconv.FormatFloat(value*f.scale, 'g', 10, 64)
	f.SetText(f.shown)
}

// take stores the number. One that the planner has not touched is kept to the last digit.
// A decimal comma is read as a point, unless it could be one between thousands.
func (f *valueField) take(into *float64) error {
	if f.Text == f.shown {
		*into = f.value
		return nil
	}
	text := strings.TrimSpace(f.Text)
	if whole, decimals, _ := strings.Cut(text, ","); len(decimals) != 3 || whole == "0" {
		text = strings.Replace(text, ",", ".", 1)
	}
	value, err := strconv.ParseFloat(text, 64)
	if err != nil || math.IsNaN(value) || math.IsInf(value, 0) {
		return fmt.Errorf("%s: “%s” is not a number such as 1500 or 0.25", f.name, f.Text)
	}
	*into = value / f.scale
	return nil
}

func (f *valueField) item() *widget.FormItem { return widget.NewFormItem(f.name, f.Entry) }

// fieldWords turns the keys by which errors name the values of a file into the words of the forms.
var fieldWords = strings.NewReplacer("min_voltage", "minimum", "source_voltage", "source", "max_voltage", "maximum",
	"resistance_ohm", "resistance, in Ω,", "days_per_year", "the days in a year")

// showValueForm shows a dialog that stays open, with the error, until apply
// succeeds. complain shows any other error there, and submit presses its button.
func (w *window) showValueForm(title, verb string, width float32, content fyne.CanvasObject, apply func() error) (complain func(error), submit func()) {
	message := wrapped(text("", theme.ColorNameError, false))
	complain = func(err error) {
		if setText(message, ""); err != nil {
			cause := fieldWords.Replace(err.Error())
			setText(message, strings.ToUpper(cause[:1])+cause[1:]+".")
		}
	}
	room := container.NewVScroll(message)
	room.SetMinSize(fyne.NewSize(width, 50))
	d := dialog.NewCustomWithoutButtons(title, container.NewBorder(nil, room, nil, nil, content), w)
	submit = func() {
		err := apply()
		if complain(err); err == nil {
			d.Hide()
		}
	}
	d.SetButtons([]fyne.CanvasObject{widget.NewButton("Cancel", d.Hide), &widget.Button{Text: verb, Importance: widget.HighImportance, OnTapped: submit}})
	d.Show()
	return complain, submit
}
