package window

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/dialog"
	"fyne.io/fyne/v2/widget"

	"marey/app/internal/figures"
	"marey/app/internal/session"
)

func newViewEntries() (name, note *widget.Entry) {
	name, note = widget.NewEntry(), widget.NewMultiLineEntry()
	note.Wrapping, note.PlaceHolder = fyne.TextWrapWord, "What the meeting should see here"
	note.SetMinRowsVisible(5)
	return name, note
}

func (w *window) showSaveViewDialog() {
	state, title := w.viewState(), w.shownFigure().Kind.Title()
	name, note := newViewEntries()
	name.Text = title
	form := dialog.NewForm("Save this view for review", "Save", "Cancel", []*widget.FormItem{widget.NewFormItem("Name", fixedWidth(420, name)), widget.NewFormItem("Note", note)}, func(confirmed bool) {
		if confirmed {
			view := session.SavedView{Name: cmp.Or(strings.TrimSpace(name.Text), title), Note: note.Text, State: state}
			w.session.SetViews("save a view", append(slices.Clip(w.session.Views), view))
		}
	}, w)
	name.OnSubmitted = func(string) { form.Submit() }
	form.Show()
	w.Canvas().Focus(name)
	name.TypedShortcut(&fyne.ShortcutSelectAll{})
}

// savedViewsDialog orders and annotates the saved views. Each change can be undone.
type savedViewsDialog struct {
	w          *window
	chosen     int
	list       *widget.List
	name, note *widget.Entry
	shows      *widget.RichText
}

func (w *window) showSavedViews() {
	if len(w.session.Views) == 0 {
		dialog.ShowInformation("No view is saved yet", "Set up any tab, and choose Review › Save this view…\nSaved views are the slides of the review and pages of the report.", w)
		return
	}
	d := &savedViewsDialog{w: w, shows: wrapped(muted(""))}
	d.name, d.note = newViewEntries()
	d.list = widget.NewList(func() int { return len(w.session.Views) }, func() fyne.CanvasObject { return clipped(plain("")) },
		func(row widget.ListItemID, item fyne.CanvasObject) {
			if label, is := item.(*widget.RichText); is && row < len(w.session.Views) {
				setText(label, fmt.Sprintf("%d. %s", row+1, w.session.Views[row].Name))
			}
		})
	d.list.OnSelected = func(row widget.ListItemID) {
		d.keep()
		d.choose(row)
	}
	var frame *dialog.CustomDialog
	edit := func(label, undo string, change func(views []session.SavedView) (edited []session.SavedView, chosen int)) fyne.CanvasObject {
		return widget.NewButton(label, func() {
			d.keep()
			views, chosen := change(slices.Clone(w.session.Views))
			if chosen < 0 || chosen >= max(len(views), 1) {
				return
			}
			if w.session.SetViews(undo, views); len(views) == 0 {
				frame.Hide()
				return
			}
			d.choose(chosen)
			d.list.Select(chosen)
		})
	}
	move := func(label string, by int) fyne.CanvasObject {
		return edit(label, "move a view", func(views []session.SavedView) ([]session.SavedView, int) {
			if to := d.chosen + by; 0 <= to && to < len(views) {
				views[d.chosen], views[to] = views[to], views[d.chosen]
			}
			return views, d.chosen + by
		})
	}
	remove := edit("Delete", "delete a view", func(views []session.SavedView) ([]session.SavedView, int) {
		return slices.Delete(views, d.chosen, d.chosen+1), max(0, d.chosen-1)
	})
	replace := edit("Replace by the view in sight", "replace a view", func(views []session.SavedView) ([]session.SavedView, int) {
		views[d.chosen].State = w.viewState()
		return views, d.chosen
	})
	left := container.NewBorder(nil, container.NewHBox(move("Up", -1), move("Down", 1), remove), nil, nil, d.list)
	right := container.NewBorder(d.name, container.NewVBox(d.shows, container.NewHBox(replace)), nil, nil, d.note)
	frame = dialog.NewCustomWithoutButtons("Saved views", container.NewBorder(nil, nil, fixedWidth(270, left), nil, right), w)
	leave := func(then func()) func() {
		return func() {
			d.keep()
			frame.Hide()
			then()
		}
	}
	frame.SetButtons([]fyne.CanvasObject{widget.NewButton("Close", leave(func() {})),
		widget.NewButton("Go to this view", leave(func() { w.restoreView(w.session.Views[d.chosen].State) })),
		&widget.Button{Text: "Review from here", Importance: widget.HighImportance, OnTapped: leave(func() { w.startReview(d.chosen) })}})
	frame.Resize(fyne.NewSize(760, 440))
	frame.Show()
	d.choose(0)
	d.list.Select(0)
}

func (d *savedViewsDialog) choose(row int) {
	view := d.w.session.Views[row]
	d.chosen = row
	d.name.SetText(view.Name)
	d.note.SetText(view.Note)
	setText(d.shows, figures.Of(d.w.session.Document, view.State, nil).Caption()+figures.Gone(d.w.session.Document, view.State))
	d.list.Refresh()
}

// keep stores the name and the note of the chosen view.
func (d *savedViewsDialog) keep() {
	views := slices.Clone(d.w.session.Views)
	view := &views[d.chosen]
	if name := cmp.Or(strings.TrimSpace(d.name.Text), view.Name); name != view.Name || d.note.Text != view.Note {
		view.Name, view.Note = name, d.note.Text
		d.w.session.SetViews("edit a view", views)
	}
}
