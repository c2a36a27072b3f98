package window

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// pathRequest describes a path to ask for. Fyne's own dialogs do not serve: one
// cannot pick either a folder or a file, and the other empties the chosen file
// before anything is written.
type pathRequest struct {
	title, verb string
	// accepts says which files and folders can be opened. It is nil when saving.
	accepts func(path string, isDir bool) bool
	// newName is the name proposed when saving. Its extension is added to a name without one.
	newName string
	// insists adds that extension to a name with another one too.
	insists bool
}

type pathDialog struct {
	pathRequest
	w       *window
	chosen  func(path string)
	sheet   *sheet
	folder  string
	entries []pathEntry
	place   *widget.RichText
	list    *widget.List
	name    *entry
}

type pathEntry struct {
	name   string
	enters bool // a folder to look into
}

const folderPreference = "folder"

// choosePath asks for a path, and touches no file.
func (w *window) choosePath(request pathRequest, chosen func(path string)) {
	d := &pathDialog{pathRequest: request, w: w, chosen: chosen, place: clipped(muted("")), name: newEntry("")}
	d.list = widget.NewList(func() int { return len(d.entries) },
		func() fyne.CanvasObject { return container.NewHBox(widget.NewIcon(nil), widget.NewLabel("")) }, d.fillRow)
	d.list.OnSelected = func(row widget.ListItemID) {
		if entry := d.entries[row]; entry.enters {
			d.enter(filepath.Join(d.folder, entry.name))
		} else {
			d.name.SetText(entry.name)
		}
	}
	d.name.PlaceHolder, d.name.Text = "A name in this folder, or a whole path", request.newName
	up := widget.NewButtonWithIcon("Up", theme.MoveUpIcon(), func() { d.enter(filepath.Dir(d.folder)) })
	home := widget.NewButtonWithIcon("Home", theme.HomeIcon(), func() { d.enter(d.resolve("~")) })
	d.sheet = w.newSheet(request.title, 640, 480)
	d.sheet.set("", container.NewBorder(container.NewBorder(nil, nil, container.NewHBox(up, home), nil, d.place), d.name, nil, nil, d.list),
		d.sheet.cancelButton(), d.sheet.mainButton(request.verb, func() error { d.submit(); return nil }))
	here, _ := os.Getwd() // if it is unknown, the dialog starts empty
	last := fyne.CurrentApp().Preferences().String(folderPreference)
	if _, err := os.Stat(last); err != nil {
		last = ""
	}
	d.enter(cmp.Or(last, here))
	d.name.offer(w)
}

func (d *pathDialog) fillRow(row widget.ListItemID, item fyne.CanvasObject) {
	parts, picture := item.(*fyne.Container).Objects, theme.DocumentIcon()
	if d.entries[row].enters {
		picture = theme.FolderIcon()
	}
	parts[0].(*widget.Icon).SetResource(picture)
	parts[1].(*widget.Label).SetText(d.entries[row].name)
}

func (d *pathDialog) enter(folder string) {
	d.folder, d.entries = folder, nil
	found, err := os.ReadDir(folder)
	for _, entry := range found {
		path := filepath.Join(folder, entry.Name())
		info, err := os.Stat(path)
		if err != nil || strings.HasPrefix(entry.Name(), ".") {
			continue
		}
		accepted := !info.IsDir() && strings.EqualFold(filepath.Ext(path), filepath.Ext(d.newName))
		if d.accepts != nil {
			accepted = d.accepts(path, info.IsDir())
		}
		if accepted || info.IsDir() {
			d.entries = append(d.entries, pathEntry{entry.Name(), !accepted})
		}
	}
	slices.SortFunc(d.entries, func(a, b pathEntry) int { return cmp.Compare(strings.ToLower(a.name), strings.ToLower(b.name)) })
	if setText(d.place, folder); err != nil {
		setText(d.place, err.Error())
	}
	d.list.UnselectAll()
	d.list.ScrollToTop()
	d.list.Refresh()
}

func (d *pathDialog) resolve(name string) string {
	if home, err := os.UserHomeDir(); err == nil && (name == "~" || strings.HasPrefix(name, "~/")) {
		return filepath.Join(home, name[1:])
	}
	if filepath.IsAbs(name) {
		return filepath.Clean(name)
	}
	return filepath.Join(d.folder, name)
}

func (d *pathDialog) submit() {
	path := d.resolve(strings.TrimSpace(d.name.Text))
	if info, err := os.Stat(path); err == nil && info.IsDir() && (d.accepts == nil || !d.accepts(path, true)) {
		d.enter(path)
		d.name.SetText(d.newName)
		return
	}
	if own := filepath.Ext(path); own == "" || d.insists && !strings.EqualFold(own, filepath.Ext(d.newName)) {
		path += filepath.Ext(d.newName)
	}
	finish := func() {
		fyne.CurrentApp().Preferences().SetString(folderPreference, filepath.Dir(path))
		d.sheet.close()
		d.chosen(path)
	}
	if _, err := os.Stat(path); err != nil || d.accepts != nil {
		finish()
		return
	}
	question := d.w.newSheet("Replace it?", 420, 0)
	question.set("", wrapped(plain(filepath.Base(path)+" exists already.")), question.cancelButton(), question.answer("Replace", widget.DangerImportance, finish))
}
