package window

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"marey/model"
)

// entry is a text field that leaves Escape, and a Return it has no use for, to its dialog.
type entry struct{ widget.Entry }

func newEntry(text string) *entry {
	e := &entry{}
	e.Text, e.Wrapping = text, fyne.TextWrap(fyne.TextTruncateClip)
	e.ExtendBaseWidget(e)
	return e
}

func isReturn(e *fyne.KeyEvent) bool { return e.Name == fyne.KeyReturn || e.Name == fyne.KeyEnter }

func (e *entry) TypedKey(key *fyne.KeyEvent) {
	var canvas fyne.Canvas // the driver knows an object's canvas only once it has been drawn
	for _, w := range fyne.CurrentApp().Driver().AllWindows() {
		if w.Canvas().Focused() == e {
			canvas = w.Canvas()
		}
	}
	switch passed := key.Name == fyne.KeyEscape || isReturn(key) && !e.MultiLine && e.OnSubmitted == nil; {
	case !passed || canvas == nil:
		e.Entry.TypedKey(key)
	case canvas.Overlays().Top() == nil:
		canvas.Unfocus()
	default:
		canvas.OnTypedKey()(key)
	}
}

// offer makes the entry ready to be typed over.
func (e *entry) offer(w *window) {
	w.Canvas().Focus(e)
	e.TypedShortcut(&fyne.ShortcutSelectAll{})
}

type numeric interface {
	~int | ~int32 | ~uint64 | ~float64
}

// parseNumber reads a decimal comma as a point, unless it could be one between thousands.
func parseNumber[T numeric](name, typed string) (T, error) {
	digits := strings.TrimSpace(typed)
	if whole, decimals, _ := strings.Cut(digits, ","); len(decimals) != 3 || whole == "0" {
		digits = strings.Replace(digits, ",", ".", 1)
	}
	x, err := strconv.ParseFloat(digits, 64)
	if err != nil || !(math.Abs(x) < 1e15) {
		return 0, fmt.Errorf("%s: “%s” is not a number such as 1500 or 0.25", name, typed)
	}
	return exactly[T](name, typed, x)
}

// exactly refuses a fraction where T is a whole number.
func exactly[T numeric](name, typed string, x float64) (T, error) {
	if float64(T(x)) != x {
		return 0, fmt.Errorf("%s must be a whole number, not %s", name, typed)
	}
	return T(x), nil
}

// numberEntry is an entry for a number.
type numberEntry struct {
	*entry
	name  string
	scale float64 // of the shown number to the stored one
	value float64
	shown string // the text of value
}

func newNumberEntry(name string, scale, value float64) *numberEntry {
	e := &numberEntry{entry: newEntry(""), name: name, scale: scale}
	e.put(value)
	return e
}

func (e *numberEntry) put(value float64) {
	e.value, e.shown = value, strconv.FormatFloat(value*e.scale, 'g', 10, 64)
	e.SetText(e.shown)
}

// take stores the number. One that the planner has not touched is kept to the last digit.
func (e *numberEntry) take(into *float64) error {
	if e.Text == e.shown {
		*into = e.value
		return nil
	}
	value, err := parseNumber[float64](e.name, e.Text)
	if err == nil {
		*into = value / e.scale
	}
	return err
}

func (e *numberEntry) item() *widget.FormItem { return widget.NewFormItem(e.name, e.entry) }

// spanEntry is a pair of entries for a time window.
type spanEntry struct{ from, to *entry }

func newSpanEntry(span model.Span) spanEntry {
	return spanEntry{newEntry(span.From.Clock()), newEntry(span.To.Clock())}
}

func (e spanEntry) row() *fyne.Container {
	return container.NewHBox(fixedWidth(80, e.from), muted("to"), fixedWidth(80, e.to))
}

func (e spanEntry) span() (model.Span, error) {
	from, errFrom := model.ParseTime(e.from.Text)
	to, errTo := model.ParseTime(e.to.Text)
	if err := cmp.Or(errFrom, errTo); err != nil {
		return model.Span{}, fmt.Errorf("in the time window, %w", err)
	} else if to <= from {
		return model.Span{}, errors.New("the time window must end after it begins")
	}
	return model.Span{From: from, To: to}, nil
}
