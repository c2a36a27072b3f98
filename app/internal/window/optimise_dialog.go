package window

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/dialog"
	"fyne.io/fyne/v2/widget"

	"marey/optimize"
)

func (w *window) showOptimiseDialog() {
	const defaultName = "Optimised, as planned"
	name, limit, seed := widget.NewEntry(), widget.NewEntry(), widget.NewEntry()
	name.Text, limit.Text, seed.Text = defaultName, fmt.Sprint(optimize.DefaultTimeLimit.Seconds()), "1"
	limit.Validator = func(text string) error { _, err := parseSeconds(text); return err }
	seed.Validator = func(text string) error { _, err := parseSeed(text); return err }
	form := dialog.NewForm("Optimise", "Start", "Cancel", []*widget.FormItem{
		widget.NewFormItem("Start from", plain(fmt.Sprintf("%s, with %s", w.session.Current.Name, count(len(w.session.Pins), "pin")))),
		widget.NewFormItem("New version", name),
		{Text: "Time limit", Widget: limit, HintText: "In seconds. You can stop sooner and keep the best so far."},
		widget.NewFormItem("Seed", seed),
	}, func(start bool) {
		if !start {
			return
		}
		var settings optimize.Settings
		settings.TimeLimit, _ = parseSeconds(limit.Text) // the form has validated both
		settings.Seed, _ = parseSeed(seed.Text)
		w.session.Optimise(cmp.Or(strings.TrimSpace(name.Text), defaultName), w.session.Problem(), settings)
	}, w)
	form.Resize(fyne.NewSize(480, 0))
	form.Show()
}

func parseSeconds(text string) (time.Duration, error) {
	seconds, err := strconv.ParseFloat(strings.ReplaceAll(strings.TrimSpace(text), ",", "."), 64)
	if err != nil || !(seconds >= 0.1 && seconds <= 86400) {
		return 0, errors.New("give 0.1 to 86400 seconds")
	}
	return time.Duration(seconds * float64(time.Second)), nil
}

func parseSeed(text string) (uint64, error) {
	seed, err := strconv.ParseUint(strings.TrimSpace(text), 10, 64)
	if err != nil {
		return 0, errors.New("give a whole number")
	}
	return seed, nil
}
