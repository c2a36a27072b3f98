package window

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"marey/app/internal/project"
	"marey/app/internal/report"
	"marey/app/internal/session"
	"marey/model/periodic"
	"marey/model/periodic/netfile"
)

// periodicFileOf accepts the files that have one of the extensions.
func periodicFileOf(extensions ...string) func(path string, isDir bool) bool {
	return func(path string, isDir bool) bool {
		return !isDir && slices.Contains(extensions, strings.ToLower(filepath.Ext(path)))
	}
}

func (p *periodicWorkspace) importTimetable() {
	n := p.Source
	p.w.choosePath(pathRequest{title: "Add a timetable of “event; time” lines", verb: "Add", accepts: periodicFileOf(".csv", ".tim", ".txt")}, func(path string) {
		session.Background(fyne.Do, func() (periodic.Timetable, error) { return netfile.ReadTimetable(n, path) }, func(t periodic.Timetable, err error) {
			if err != nil {
				p.OnError(err)
				return
			}
			var origin project.Origin
			origin.Set("Read from", filepath.Base(path))
			p.AddVersion(strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)), t, origin)
		})
	})
}

// export asks for a path, and writes it in the background.
func (p *periodicWorkspace) export(title, name string, write func(path string) error) {
	p.w.choosePath(pathRequest{title: title, verb: "Export", newName: name}, func(path string) {
		p.w.writeExport(path, func(context.Context, report.Progress) ([]string, error) { return nil, write(path) })
	})
}

func (p *periodicWorkspace) exportTimetable() {
	n, v := p.Source, p.Current
	p.export("Export “"+v.Name+"” as “event; time” lines", exportName(p.w.title(), v.Name)+".csv", func(path string) error { return netfile.SaveTimetable(path, n, v.Timetable) })
}

func (p *periodicWorkspace) exportNetwork() {
	n, format := p.Timetabled(), ""
	formats := newChoice(&format, nil, alternative{string(netfile.LinTim), "LinTim: a folder that keeps everything"},
		alternative{string(netfile.TimPassLib), "TimPassLib: a folder"}, alternative{string(netfile.PESPlib), "PESPlib: one file, with the activities only"})
	form := widget.NewForm(widget.NewFormItem("Timetable", clipped(plain(p.Current.Name))), widget.NewFormItem("Format", formats.Select))
	p.w.ask("Export the network", "Choose a place…", 460, container.NewVBox(form), func() error {
		name := exportName(p.w.title())
		if netfile.Format(format) == netfile.PESPlib {
			name += ".txt"
		}
		fyne.Do(func() { // once this dialog has closed
			p.export("Export the network", name, func(path string) error {
				if files, _ := os.ReadDir(path); len(files) > 0 { // writing reports a folder that cannot be read
					return fmt.Errorf("%s holds other files; choose a new folder", path)
				}
				return netfile.Write(path, netfile.Format(format), n)
			})
		})
		return nil
	})
}

func (p *periodicWorkspace) exportReport() {
	document, view := p.Document, p.view
	p.w.choosePath(pathRequest{title: "Write the report as PDF", verb: "Write", newName: exportName(p.w.title(), "report") + ".pdf"}, func(path string) {
		p.w.writeExport(path, func(ctx context.Context, progress report.Progress) ([]string, error) {
			return document.WriteReport(ctx, path, view, progress)
		})
	})
}
