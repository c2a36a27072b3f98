package window

import (
	"cmp"
	"context"
	"errors"
	"path/filepath"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"marey/app/internal/figures"
	"marey/app/internal/paper"
	"marey/app/internal/report"
	"marey/app/internal/session"
	"marey/model"
	"marey/widgets/scene"
)

// exportName makes a file's name from words that may hold anything.
func exportName(words ...string) string {
	return strings.Map(func(char rune) rune {
		if char < ' ' || strings.ContainsRune(`/\:*?"<>|.`, char) {
			return '-'
		}
		return char
	}, strings.Join(words, " "))
}

// writeExport writes a file in the background, behind a dialog that can cancel it.
func (w *window) writeExport(path string, write func(ctx context.Context, progress report.Progress) (warnings []string, err error)) {
	ctx, cancel := context.WithCancel(context.Background())
	bar := widget.NewProgressBar()
	waiting := w.newSheet("Writing "+filepath.Base(path), 420, 0)
	waiting.set("", bar, waiting.cancelButton())
	waiting.onClosed = cancel
	progress := func(done float64) { fyne.Do(func() { bar.SetValue(done) }) }
	session.Background(fyne.Do, func() ([]string, error) { return write(ctx, progress) }, func(warnings []string, err error) {
		if waiting.close(); err == nil {
			w.showWarnings(warnings)
		} else if !errors.Is(err, context.Canceled) {
			w.showError(err)
		}
	})
}

// showWarnings tells of fonts that an export lacked, if there are any.
func (w *window) showWarnings(warnings []string) {
	if len(warnings) > 0 {
		w.tell("The file is written, but a font is missing", 620, passage(strings.Join(warnings, "\n\n")))
	}
}

func (w *window) canExportView() bool {
	_, can := w.workspace.(exportable)
	return w.hasStudy() || can && w.hasDocument()
}

func (w *window) exportShownView() {
	picture, name, size := w.shownScene(), w.title(), w.Content().Size()
	if picture == nil {
		w.showError(errors.New("this view has no picture to export"))
		return
	}
	if w.hasStudy() {
		f := w.shownFigure()
		if name, size = exportName(name, cmp.Or(f.Kind.Title(), w.tabs.Selected().Text)), w.tabs.Size(); f.Kind == figures.Timetable {
			picture = f.Titled(picture)
		}
	}
	w.exportPicture(name, picture, size)
}

// exportPicture asks for a format and a path, and writes the scene at no less than the size of a slide.
func (w *window) exportPicture(name string, picture scene.Scene, size fyne.Size) {
	size = size.Max(fyne.NewSize(1130, 700))
	question, formats := w.newSheet("Export this view", 0, 0), container.NewVBox()
	for _, format := range [][2]string{{"PNG", "for slides and mail"}, {"SVG", "to edit, or for the web"}, {"PDF", "to print"}} {
		formats.Add(container.NewHBox(fixedWidth(90, widget.NewButton(format[0], func() {
			question.close()
			w.choosePath(pathRequest{title: "Export the view as " + format[0], verb: "Export", newName: exportName(name) + "." + strings.ToLower(format[0])}, func(path string) {
				w.writeExport(path, func(context.Context, report.Progress) ([]string, error) {
					return paper.WritePicture(path, picture, float64(size.Width), float64(size.Height))
				})
			})
		})), muted(format[1])))
	}
	question.set("", formats, question.cancelButton())
}

// reportRequest is a snapshot of the versions in sight.
func (w *window) reportRequest() report.Request {
	return report.Request{Document: w.session.Document, State: w.viewState(), Cache: w.shownFigure().Cache.Blocking()}
}

func (w *window) showReportDialog() {
	r, corridor := w.reportRequest(), w.session.Corridors[w.corridor]
	corridors, length := newChooser(func(int) {}), newChooser(func(int) {})
	corridors.set([]string{"All corridors", corridor.Name, "None"}, 0)
	lengths := []model.Seconds{30 * model.Minute, model.Hour, 2 * model.Hour, 4 * model.Hour}
	length.set([]string{"30 minutes", "1 hour", "2 hours", "4 hours"}, 1)
	w.ask("Write the report", "Choose a file…", 520, widget.NewForm(
		widget.NewFormItem("Versions", clipped(plain(w.shownFigure().Versions()))),
		widget.NewFormItem("Saved views", plain(figures.Count(len(r.Document.Views), "view"))),
		widget.NewFormItem("Diagram of", corridors.Select), widget.NewFormItem("On each page", length.Select),
	), func() error {
		r.Corridors, r.PageLength = [][]model.Corridor{report.MainCorridors(r.Document.Corridors), {corridor}, nil}[corridors.SelectedIndex()], lengths[length.SelectedIndex()]
		w.choosePath(pathRequest{title: "Write the report as PDF", verb: "Write", newName: exportName(w.title(), "report") + ".pdf"}, func(path string) {
			w.writeExport(path, func(ctx context.Context, progress report.Progress) ([]string, error) {
				result, err := report.WritePDF(ctx, path, r, progress)
				return result.Warnings, err
			})
		})
		return nil
	})
}

func (w *window) exportVersion(title, extension string, write func(ctx context.Context, path string, r report.Request) error) {
	r := w.reportRequest()
	w.choosePath(pathRequest{title: title, verb: "Export", newName: exportName(w.title(), r.Document.Current.Name) + extension}, func(path string) {
		w.writeExport(path, func(ctx context.Context, _ report.Progress) ([]string, error) { return nil, write(ctx, path, r) })
	})
}

func (w *window) exportWorkbook() {
	w.exportVersion("Export the changes and the timetable for Excel", ".xlsx", report.WriteWorkbook)
}

func (w *window) exportEETLib() {
	w.exportVersion("Export the version as an EETLib study", ".zip", func(_ context.Context, path string, r report.Request) error { return report.WriteEETLib(path, r) })
}
