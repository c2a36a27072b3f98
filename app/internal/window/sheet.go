package window

import (
	"context"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/dialog"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"marey/app/internal/session"
)

// sheet is the window's one kind of dialog, of one or more steps. It shows a fault
// in place, so that nothing the planner has entered is lost, and does slow work in
// the background. Escape closes it, and Return presses its main button.
type sheet struct {
	w                    *window
	frame                *dialog.CustomDialog
	size                 fyne.Size
	heading, fault, busy *widget.RichText
	body                 *fyne.Container
	buttons              []*widget.Button
	cancel               context.CancelFunc // of the work under way
	overlay              fyne.CanvasObject
	onClosed             func()
}

// newSheet shows an empty sheet. It grows beyond the given size if its content needs that.
func (w *window) newSheet(title string, width, height float32) *sheet {
	s := &sheet{w: w, heading: clipped(muted("")), fault: wrapped(text("", theme.ColorNameError, false)), body: container.NewStack(),
		busy: text("Working…", theme.ColorNamePrimary, true), cancel: func() {}, onClosed: func() {}, size: fyne.NewSize(width, height)}
	s.frame = dialog.NewCustomWithoutButtons(title, container.NewBorder(s.heading, container.NewVBox(s.fault, s.busy), nil, nil, s.body), w)
	s.set("", layout.NewSpacer(), s.cancelButton())
	s.frame.Show()
	s.overlay, w.sheets = w.Canvas().Overlays().Top(), append(w.sheets, s)
	return s
}

// tell shows something that needs no answer.
func (w *window) tell(title string, width float32, content fyne.CanvasObject) {
	w.newSheet(title, width, 0).set("", content)
}

// ask shows a sheet of one step, which stays open with the fault until apply succeeds.
func (w *window) ask(title, verb string, width float32, content fyne.CanvasObject, apply func() error) *sheet {
	s := w.newSheet(title, width, 0)
	s.set("", content, s.cancelButton(), s.mainButton(verb, func() error {
		err := apply()
		if err == nil {
			s.close()
		}
		return err
	}))
	return s
}

// askName asks for a version's new name.
func (w *window) askName(old string, rename func(name string)) {
	name := newEntry(old)
	w.ask("Rename the version", "Rename", 440, widget.NewForm(widget.NewFormItem("Name", name)), func() error { rename(name.Text); return nil })
	name.offer(w)
}

// showError shows the whole message, with its file names as they are.
func (w *window) showError(err error) { w.tell("This did not work", 620, passage(err.Error())) }

// passage is a text that scrolls if it is long.
func passage(words string) fyne.CanvasObject {
	scroll := container.NewVScroll(wrapped(plain(words)))
	scroll.SetMinSize(fyne.NewSize(0, min(60+20*float32(len(words)/80+strings.Count(words, "\n")), 360)))
	return scroll
}

// close first takes the focus from the sheet's entries. The cursor of one that
// keeps it goes on blinking unseen, and each blink repaints the whole window.
func (s *sheet) close() {
	at := slices.Index(s.w.sheets, s)
	if at < 0 {
		return
	}
	s.w.sheets = slices.Delete(s.w.sheets, at, at+1)
	// Fyne would take away all that lies above a dialog with it, so that is lifted and put back.
	canvas, focused := s.w.Canvas(), s.w.Canvas().Focused()
	covers := canvas.Overlays()
	above := slices.Clone(covers.List()[slices.Index(covers.List(), s.overlay)+1:])
	if len(above) > 0 {
		canvas.Unfocus()
		covers.Remove(above[0])
	}
	canvas.Unfocus()
	s.rest()
	s.frame.Hide()
	for _, cover := range above {
		covers.Add(cover)
	}
	if len(above) > 0 && focused != nil {
		canvas.Focus(focused)
	}
	s.onClosed()
}

// topSheet is the sheet in front of all else, or nil.
func (w *window) topSheet() *sheet {
	if n := len(w.sheets); n > 0 && w.sheets[n-1].overlay == w.Canvas().Overlays().Top() {
		return w.sheets[n-1]
	}
	return nil
}

func (s *sheet) typedKey(e *fyne.KeyEvent) {
	if e.Name == fyne.KeyEscape {
		s.close()
	} else if main := slices.IndexFunc(s.buttons, isMain); isReturn(e) && main >= 0 && !s.buttons[main].Disabled() {
		s.buttons[main].OnTapped()
	}
}

func isMain(b *widget.Button) bool { return b.Importance == widget.HighImportance }

func (s *sheet) cancelButton() *widget.Button { return widget.NewButton("Cancel", s.close) }

// mainButton shows the error of what it does, if there is one.
func (s *sheet) mainButton(label string, do func() error) *widget.Button {
	return &widget.Button{Text: label, Importance: widget.HighImportance, OnTapped: func() { s.fail(do()) }}
}

// answer is a button that closes the sheet before it acts.
func (s *sheet) answer(label string, importance widget.Importance, then func()) *widget.Button {
	return &widget.Button{Text: label, Importance: importance, OnTapped: func() { s.close(); then() }}
}

// set shows a step. With no buttons it has one that closes the sheet.
func (s *sheet) set(heading string, content fyne.CanvasObject, buttons ...*widget.Button) {
	if len(buttons) == 0 {
		buttons = append(buttons, widget.NewButton("Close", s.close))
	}
	if s.w.topSheet() == s {
		s.w.Canvas().Unfocus()
	}
	s.rest()
	s.buttons, s.body.Objects = buttons, []fyne.CanvasObject{content}
	s.heading.Hidden = heading == ""
	setText(s.heading, heading)
	objects := make([]fyne.CanvasObject, len(buttons))
	for i, button := range buttons {
		objects[i] = button
	}
	s.frame.SetButtons(objects)
	s.fail(nil)
}

// fieldWords turns the keys by which errors name the values of a file into the words of the forms.
var fieldWords = strings.NewReplacer("min_voltage", "minimum", "source_voltage", "source", "max_voltage", "maximum",
	"resistance_ohm", "resistance, in Ω,", "days_per_year", "the days in a year")

// sentence words an error for a form. A file's name at its start stays as it is.
func sentence(err error) string {
	words := fieldWords.Replace(err.Error())
	if opening, _, _ := strings.Cut(words, " "); !strings.ContainsAny(opening, `./\`) {
		first, size := utf8.DecodeRuneInString(words)
		words = string(unicode.ToUpper(first)) + words[size:]
	}
	return strings.TrimSuffix(words, ".") + "."
}

// fail shows an error, or with nil takes it away.
func (s *sheet) fail(err error) {
	if s.fault.Hidden = err == nil; err != nil {
		setText(s.fault, sentence(err))
	}
	s.frame.Resize(s.size)
	s.frame.Resize(s.size) // wrapped text knows its height only once it has its width
}

// rest drops the work under way.
func (s *sheet) rest() {
	s.cancel()
	s.busy.Hide()
	for _, button := range s.buttons {
		setEnabled(button, true)
	}
}

// work runs do in the background, and then what it returns, unless the sheet
// has moved on by then.
func (s *sheet) work(do func(context.Context) (finish func(), err error)) {
	s.cancel()
	ctx, cancel := context.WithCancel(context.Background())
	s.cancel = cancel
	for _, button := range s.buttons {
		setEnabled(button, !isMain(button))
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
