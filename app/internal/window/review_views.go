package window

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"marey/app/internal/figures"
	"marey/app/internal/session"
)

func newViewEntries() (name, note *entry) {
	name, note = newEntry(""), newEntry("")
	note.MultiLine, note.Wrapping, note.PlaceHolder = true, fyne.TextWrapWord, "What the meeting should see here"
	note.SetMinRowsVisible(5)
	return name, note
}

func (w *window) showSaveViewDialog() {
	kind := w.shownFigure().Kind
	if kind.Tab() == "" {
		w.tell("This view cannot be saved", 0, plain("Trade-offs are not kept in the project. Adopt a timetable as a version and\nsave a view of that, or choose File › Export › This view as a picture…"))
		return
	}
	state, title := w.viewState(), kind.Title()
	name, note := newViewEntries()
	name.Text = title
	w.ask("Save this view for review", "Save", 540, widget.NewForm(widget.NewFormItem("Name", name), widget.NewFormItem("Note", note)), func() error {
		view := session.SavedView{Name: cmp.Or(strings.TrimSpace(name.Text), title), Note: note.Text, State: state}
		w.session.SetViews("save a view", append(slices.Clip(w.session.Views), view))
		return nil
	})
	name.offer(w)
}

// savedViewsDialog orders and annotates the saved views. Each change can be undone.
type savedViewsDialog struct {
	w          *window
	chosen     int
	list       *widget.List
	name, note *entry
	shows      *widget.RichText
}

func (w *window) showSavedViews() {
	if len(w.session.Views) == 0 {
		w.tell("No view is saved yet", 0, plain("Set up any tab, and choose Review › Save this view…\nSaved views are the slides of the review and pages of the report."))
		return
	}
	d := &savedViewsDialog{w: w, shows: wrapped(muted(""))}
	d.name, d.note = newViewEntries()
	d.name.OnSubmitted = func(string) { d.keep(); d.list.Refresh() }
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
	frame := w.newSheet("Saved views", 760, 440)
	edit := func(label, undo string, change func(views []session.SavedView) (edited []session.SavedView, chosen int)) fyne.CanvasObject {
		return widget.NewButton(label, func() {
			d.keep()
			views, chosen := change(slices.Clone(w.session.Views))
			if chosen < 0 || chosen >= max(len(views), 1) {
				return
			}
			if w.session.SetViews(undo, views); len(views) == 0 {
				frame.close()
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
	frame.onClosed = d.keep
	frame.set("", container.NewBorder(nil, nil, fixedWidth(270, left), nil, right), widget.NewButton("Close", frame.close),
		frame.answer("Go to this view", widget.MediumImportance, func() { w.restoreView(w.session.Views[d.chosen].State) }),
		frame.answer("Review from here", widget.HighImportance, func() { w.startReview(d.chosen) }))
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
	if d.chosen >= len(views) {
		return
	}
	view := &views[d.chosen]
	if name := cmp.Or(strings.TrimSpace(d.name.Text), view.Name); name != view.Name || d.note.Text != view.Note {
		view.Name, view.Note = name, d.note.Text
		d.w.session.SetViews("edit a view", views)
	}
}
