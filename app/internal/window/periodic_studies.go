package window

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"marey/model"
	"marey/model/periodic"
	"marey/power/link"
)

// clock is an entry for a time of day. Left empty, it gives 0.
func (f *periodicForm) clock(name string, into *model.Seconds) fyne.CanvasObject {
	entry := widget.NewEntry()
	if *into != 0 {
		entry.Text = into.Clock()
	}
	f.readers = append(f.readers, func() (err error) {
		if *into = 0; strings.TrimSpace(entry.Text) == "" {
			return nil
		}
		if *into, err = model.ParseTime(entry.Text); err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
		return nil
	})
	return fixedWidth(90, entry)
}

// showExtractDialog opens a regular stretch of the study as a periodic network.
func (w *window) showExtractDialog() {
	study, version := w.session.Study, w.session.Current
	f, minutes, tolerance, line := newPeriodicForm(), 0.0, 0, ""
	var settings link.ExtractSettings
	lines := []periodicOption{{"", "All lines"}}
	for _, train := range study.Trains {
		if option := (periodicOption{train.Line, train.Line}); train.Line != "" && !slices.Contains(lines, option) {
			lines = append(lines, option)
		}
	}
	f.Append("From", clipped(plain(version.Name)))
	f.Append("Lines", periodicChoice(&line, nil, lines...).Select)
	f.row("Starting at", f.clock("the start", &settings.From), muted("if empty, the regular stretch nearest to midday"))
	f.row("Period", f.number("the period", &minutes, 0, 1440), muted("minutes; with 0, the shortest after which trains repeat"))
	f.row("Tolerance", f.whole("the tolerance", &tolerance, 0, 600), muted("seconds by which a train may differ from its repetition"))
	note := muted("The network opens in place of the study. Roll it out again to save energy.")
	w.showValueForm("Take out a periodic network", "Take out", 500, container.NewVBox(f.Form, note), func() error {
		err := f.read()
		settings.Period, settings.Tolerance, settings.Lines = model.Seconds(math.Round(60*minutes)), model.Seconds(tolerance), nil
		if line != "" {
			settings.Lines = []string{line}
		}
		if err == nil {
			fyne.Do(func() { // once this dialog has closed
				w.loadPeriodic(source{name: "the periodic network", unsaved: true}, study, func() (*periodic.Network, error) { return link.Extract(study, version.Timetable, settings) })
			})
		}
		return err
	})
}

// showRollOutDialog opens some periods of the current version as a study.
func (p *periodicWorkspace) showRollOutDialog() {
	const usualStart, usualHours = 6 * model.Hour, 4
	n, version, like := p.Network, p.Current, p.takenFrom != nil
	f := newPeriodicForm()
	settings := link.RollOutSettings{From: usualStart, Periods: max(1, int(usualHours*float64(model.Hour)/p.Seconds(n.Period)))}
	f.Append("From", clipped(plain(version.Name)))
	f.row("Starting at", f.clock("the start", &settings.From), muted("for"), f.whole("the number of periods", &settings.Periods, 1, 10_000), muted("periods of "+p.Length(n.Period)))
	if like {
		f.Append("", periodicCheck("With the tracks, profiles and grid of the study that it came from", &like))
	}
	note := muted("The study opens in place of the network. Missing power profiles are modelled.")
	p.w.showValueForm("Roll out into a study", "Roll out", 520, container.NewVBox(f.Form, note), func() error {
		err := f.read()
		if settings.Like = nil; like {
			settings.Like = p.takenFrom
		}
		if err == nil {
			fyne.Do(func() { // once this dialog has closed
				p.w.load("the roll-out", func() (*model.Study, error) {
					return link.RollOut(context.Background(), n, version.Timetable, settings)
				})
			})
		}
		return err
	})
}
