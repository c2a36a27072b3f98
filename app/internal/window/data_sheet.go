package window

import (
	"context"
	"fmt"
	"math"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/dialog"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"marey/app/internal/intake"
	"marey/app/internal/session"
	"marey/model"
)

// dataSheet is a dialog of one or more steps. It shows a fault in place, so that
// nothing the planner has entered is lost, and does slow work in the background.
type dataSheet struct {
	*dialog.CustomDialog
	size                 fyne.Size
	heading, fault, busy *widget.RichText
	body                 *fyne.Container
	buttons              []*widget.Button
	cancel               context.CancelFunc // of the work under way
}

func (w *window) newDataSheet(title string, width, height float32) *dataSheet {
	s := &dataSheet{heading: clipped(muted("")), fault: wrapped(text("", theme.ColorNameError, false)), body: container.NewStack(),
		busy: text("Working…", theme.ColorNamePrimary, true), cancel: func() {}, size: fyne.NewSize(width, height)}
	s.CustomDialog = dialog.NewCustomWithoutButtons(title, container.NewBorder(s.heading, container.NewVBox(s.fault, s.busy), nil, nil, s.body), w)
	s.SetOnClosed(s.rest)
	s.set("", layout.NewSpacer(), s.cancelButton())
	s.Show()
	s.Resize(s.size)
	return s
}

func (s *dataSheet) cancelButton() *widget.Button { return widget.NewButton("Cancel", s.Hide) }

// mainButton shows the error of what it does, if there is one.
func (s *dataSheet) mainButton(label string, do func() error) *widget.Button {
	return &widget.Button{Text: label, Importance: widget.HighImportance, OnTapped: func() { s.fail(do()) }}
}

// set shows a step. With no buttons it has one that closes the sheet.
func (s *dataSheet) set(heading string, content fyne.CanvasObject, buttons ...*widget.Button) {
	if len(buttons) == 0 {
		buttons = append(buttons, widget.NewButton("Close", s.Hide))
	}
	s.rest()
	s.buttons, s.body.Objects = buttons, []fyne.CanvasObject{content}
	s.heading.Hidden = heading == ""
	setText(s.heading, heading)
	objects := make([]fyne.CanvasObject, len(buttons))
	for i, button := range buttons {
		objects[i] = button
	}
	s.SetButtons(objects)
	s.fail(nil)
}

// fail shows an error, or with nil takes it away.
func (s *dataSheet) fail(err error) {
	if s.fault.Hidden = err == nil; err != nil {
		setText(s.fault, err.Error())
	}
	s.Refresh()
	s.Resize(s.size)
}

// rest drops the work under way.
func (s *dataSheet) rest() {
	s.cancel()
	s.busy.Hide()
	for _, button := range s.buttons {
		setEnabled(button, true)
	}
}

// work runs do in the background, and then what it returns, unless the sheet
// has moved on by then.
func (s *dataSheet) work(do func(context.Context) (finish func(), err error)) {
	s.cancel()
	ctx, cancel := context.WithCancel(context.Background())
	s.cancel = cancel
	for _, button := range s.buttons {
		setEnabled(button, button.Importance != widget.HighImportance)
	}
	s.busy.Show()
	s.fail(nil)
	session.Background(fyne.Do, func() (func(), error) { return do(ctx) }, func(finish func(), err error) {
		if ctx.Err() != nil {
			return
		}
		s.rest()
		if s.fail(err); err == nil {
			finish()
		}
	})
}

// dataForm is a form of numbers, which it stores only when it is read.
type dataForm struct {
	*fyne.Container
	readers []func() error
}

func newDataForm() *dataForm { return &dataForm{Container: container.New(layout.NewFormLayout())} }

func (f *dataForm) addRow(label string, control fyne.CanvasObject) {
	f.Objects = append(f.Objects, plain(label), control)
}

type dataNumber interface {
	~int | ~int32 | ~uint64 | ~float64
}

func formatDataNumber[T dataNumber](value T) string {
	return strconv.FormatFloat(float64(value), 'g', 10, 64)
}

// parseDataNumber takes a decimal comma too.
func parseDataNumber[T dataNumber](label, typed string) (T, error) {
	x, err := strconv.ParseFloat(strings.Replace(strings.TrimSpace(typed), ",", ".", 1), 64)
	if err != nil || !(math.Abs(x) < 1e9) {
		return 0, fmt.Errorf("%s must be a number, not “%s”", label, typed)
	} else if float64(T(x)) != x {
		return 0, fmt.Errorf("%s must be a whole number, not %s", label, typed)
	}
	return T(x), nil
}

func addDataNumber[T dataNumber](f *dataForm, label, unit string, value *T) *widget.Entry {
	entry := widget.NewEntry()
	entry.Text = formatDataNumber(*value)
	f.addRow(label, container.NewHBox(fixedWidth(90, entry), muted(unit)))
	f.readers = append(f.readers, func() error {
		x, err := parseDataNumber[T](label, entry.Text)
		if err == nil {
			*value = x
		}
		return err
	})
	return entry
}

func (f *dataForm) read() error {
	for _, read := range f.readers {
		if err := read(); err != nil {
			return err
		}
	}
	return nil
}

// newNotesView lists notes under their kind. Their cases unfold.
func newNotesView(notes []model.Note) fyne.CanvasObject {
	list, kind := container.NewVBox(), model.NoteKind("")
	for _, note := range intake.SortedNotes(notes) {
		if note.Kind != kind {
			kind = note.Kind
			list.Add(caption(map[model.NoteKind]string{model.Assumption: "Assumptions", model.Oddity: "Oddities"}[kind]))
		}
		statement := wrapped(plain(note.Text + "."))
		if len(note.Cases) == 0 {
			list.Add(statement)
			continue
		}
		lines := strings.Join(note.Cases, "\n")
		if more := note.Count - len(note.Cases); more > 0 {
			lines += fmt.Sprintf("\nand %d more", more)
		}
		entry := container.NewVBox()
		unfold := flatButton(count(note.Count, "case"), nil)
		unfold.Icon, unfold.IconPlacement = theme.MenuDropDownIcon(), widget.ButtonIconTrailingText
		unfold.OnTapped = func() {
			if len(entry.Objects) > 1 {
				entry.Remove(entry.Objects[1])
			} else {
				entry.Add(wrapped(muted(lines)))
			}
			list.Refresh()
		}
		entry.Add(container.NewBorder(nil, nil, nil, container.NewVBox(unfold), statement))
		list.Add(entry)
	}
	if len(notes) == 0 {
		list.Add(wrapped(muted("This study records no assumptions or oddities. An imported one lists them here.")))
	}
	return card(container.NewVScroll(list))
}

func describeStudySize(s *model.Study) string {
	return strings.Join([]string{count(len(s.Trains), "train"), count(len(s.Legs), "leg"), count(len(s.Stations), "station"), count(len(s.Rules), "rule")}, ", ")
}
