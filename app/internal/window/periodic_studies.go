package window

import (
	"context"
	"fmt"
	"math"
	"path/filepath"
	"slices"

	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"marey/app/internal/link"
	"marey/app/internal/project"
	"marey/app/internal/session"
	"marey/model"
	"marey/model/periodic"
)

// showExtractDialog opens a regular stretch of the study as a periodic network.
func (w *window) showExtractDialog() {
	study, version := w.session.Study, w.session.Current
	f, minutes, tolerance, line := newForm(), 0.0, 0, ""
	var settings link.ExtractSettings
	lines := []alternative{{"", "All lines"}}
	for _, train := range study.Trains {
		if option := (alternative{train.Line, train.Line}); train.Line != "" && !slices.Contains(lines, option) {
			lines = append(lines, option)
		}
	}
	f.Append("From", clipped(plain(version.Name)))
	f.Append("Lines", newChoice(&line, nil, lines...).Select)
	f.row("Starting at", f.clock("the start", &settings.From), muted("if empty, the regular stretch nearest to midday"))
	f.row("Period", f.number("the period", &minutes, 0, 1440), muted("minutes; with 0, the shortest after which trains repeat"))
	f.row("Tolerance", f.whole("the tolerance", &tolerance, 0, 600), muted("seconds by which a train may differ from its repetition"))
	note := muted("The network opens in place of the study. Roll it out again to save energy.")
	w.ask("Take out a periodic network", "Take out", 500, container.NewVBox(f.Form, note), func() error {
		err := f.read()
		settings.Period, settings.Tolerance, settings.Lines = model.Seconds(math.Round(60*minutes)), model.Seconds(tolerance), nil
		if line != "" {
			settings.Lines = []string{line}
		}
		if err == nil {
			w.loadPeriodic(source{name: "the periodic network", unsaved: true}, study, func() (*periodic.Network, error) { return link.Extract(study, version.Timetable, settings) })
		}
		return err
	})
}

// showRollOutDialog opens some periods of the current version as a study.
func (p *periodicWorkspace) showRollOutDialog() {
	const usualStart, usualHours = 6 * model.Hour, 4
	n, version, lender, lenderPath := p.Network, p.Current, p.takenFrom, ""
	settings := link.RollOutSettings{From: usualStart, Periods: max(2, int(usualHours*float64(model.Hour)/p.Seconds(n.Period)))}
	f, name := newForm(), clipped(muted("None: they are modelled"))
	if lender != nil {
		setText(name, lender.Name)
	}
	choose := widget.NewButton("Choose…", func() {
		accepts := func(path string, isDir bool) bool {
			return isStudyFolder(path) || periodicFileOf(".zip", project.Extension)(path, isDir)
		}
		p.w.choosePath(pathRequest{title: "Choose the study that the network came from", verb: "Choose", accepts: accepts}, func(path string) {
			lenderPath = path
			setText(name, filepath.Base(path))
		})
	})
	f.Append("From", clipped(plain(version.Name)))
	f.row("Starting at", f.clock("the start", &settings.From), muted("for"), f.whole("the number of periods", &settings.Periods, 1, 10_000), muted("periods of "+p.Length(n.Period)))
	f.Append("Like the study", container.NewBorder(nil, nil, choose, nil, name))
	note := muted("That study lends its tracks, power profiles and grid.\nThe new study opens in place of the network.")
	p.w.ask("Roll out into a study", "Roll out", 520, container.NewVBox(f.Form, note), func() error {
		if broken := len(version.Score.Broken); broken > 0 {
			return fmt.Errorf("“%s” has %s, so it cannot be run", version.Name, periodicBrokenText(broken))
		} else if err := f.read(); err != nil {
			return err
		}
		p.w.load("the roll-out", func() (*model.Study, error) {
			if settings.Like = lender; lenderPath != "" {
				document, _, err := session.ReadDocument(lenderPath)
				if err != nil {
					return nil, err
				}
				settings.Like = document.Study
			}
			return link.RollOut(context.Background(), n, version.Timetable, settings)
		})
		return nil
	})
}
