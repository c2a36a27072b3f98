package window

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"marey/app/internal/appraisal"
	"marey/app/internal/figures"
	"marey/app/internal/session"
	"marey/model"
	"marey/optimize"
	"marey/power"
)

// optimiseForm is what the dialogs for one run and for a series have in common.
type optimiseForm struct {
	w *window

	objective, model, delays, recovery, heldOut *widget.Select
	punctual, sync, fresh, bound                *widget.Check
	journey, rolling, limit, seed               *entry
	scope                                       *scopeSection
	note                                        *widget.RichText

	columns  *fyne.Container
	scroll   *container.Scroll
	onChange func()
}

// optimiseFormWidth is that of both columns together.
const optimiseFormWidth = 880

func newOptimiseForm(w *window) *optimiseForm {
	s := w.session.Study
	f := &optimiseForm{w: w, scope: newScopeSection(w), note: wrapped(muted("")), onChange: func() {}}
	choose := func(selected int, options ...string) *widget.Select {
		return &widget.Select{Options: options, Selected: options[min(selected, len(options)-1)], OnChanged: func(string) { f.changed() }}
	}
	check := func(label string, checked bool) *widget.Check {
		return &widget.Check{Text: label, Checked: checked, OnChanged: func(bool) { f.changed() }}
	}
	heldOut := []string{"None"}
	for n := 1; n < len(s.Days) && n <= max(len(s.Days)/2, 4); n += 1 + n/10 {
		heldOut = append(heldOut, figures.Count(n, "day")+", the last")
	}
	f.objective, f.model = choose(0, appraisal.ObjectiveNames...), choose(int(w.model), "Lossless", "DC grid")
	f.delays, f.recovery = choose(0, "As planned", "Under delays"), choose(int(w.recovery), session.RecoveryNames...)
	f.heldOut = choose(min((len(s.Days)+2)/4, 10), heldOut...)
	f.punctual, f.fresh = check("No more late departures than the draft", false), check("Draw fresh days to train on", true)
	f.sync, f.bound = check("Change alike the trains that run alike", false), check("Prove a lower bound", true)
	f.journey, f.rolling = newEntry(""), newEntry("")
	f.journey.PlaceHolder, f.rolling.PlaceHolder = "No cap", "Off"
	f.limit, f.seed = newEntry(fmt.Sprint(optimize.DefaultTimeLimit.Seconds())), newEntry("1")
	setEnabled(f.model, s.Grid != nil)
	setEnabled(f.delays, len(s.Days) > 0)
	return f
}

func (f *optimiseForm) delayed() bool { return f.delays.SelectedIndex() == 1 }

// changed offers only what applies, and says what the choices come to.
func (f *optimiseForm) changed() {
	setEnabled(f.recovery, f.delayed())
	setEnabled(f.heldOut, f.delayed())
	setEnabled(f.punctual, f.delayed())
	setEnabled(f.fresh, f.delayed() && !f.sync.Checked)
	setEnabled(f.bound, !f.delayed() && f.objective.SelectedIndex() == 0 && f.model.SelectedIndex() == 0)
	r, notes := f.goal(), []string(nil)
	switch {
	case f.delayed():
		notes = append(notes, r.Basis())
	case len(r.Problem.Study.Days) == 0:
		notes = append(notes, "The study has no operating days, so it can be optimised only as planned.")
	default:
		notes = append(notes, "A saving as planned shrinks once trains run late. Choose “Under delays” for what the meter will show.")
	}
	if r.Problem.Study.Grid == nil {
		notes = append(notes, "It has no DC grid.")
	}
	setText(f.note, strings.Join(append(notes, r.DefaultTariffNote()), " "))
	f.onChange()
	f.columns.Refresh() // a form greys the labels of what is disabled
}

// goal is the part of the request that needs no typing.
func (f *optimiseForm) goal() appraisal.Request {
	r := appraisal.Request{Problem: f.w.session.Problem()}
	p := &r.Problem
	p.Objective, p.Scoring.Model, p.Sync = optimize.Objective(f.objective.SelectedIndex()), power.Model(f.model.SelectedIndex()), f.sync.Checked
	r.Settings.Bound, r.Settings.GivenDaysOnly = f.bound.Checked && !f.bound.Disabled(), !f.fresh.Checked
	r.Settings.Threads = session.Cores()
	if f.delayed() {
		p.Scoring.Days, p.Scoring.Recovery, p.KeepPunctuality = p.Study.Days, model.Recovery(f.recovery.SelectedIndex()), f.punctual.Checked
		held := 0
		_, _ = fmt.Sscanf(f.heldOut.Selected, "%d", &held) // "None" leaves 0
		_ = r.HoldOut(held)                                // only counts that leave a day are offered
	}
	return r
}

func (f *optimiseForm) request() (r appraisal.Request, err error) {
	r = f.goal()
	if r.Settings.TimeLimit, err = parseTimeLimit(f.limit.Text); err != nil {
		return r, err
	}
	if r.Settings.Seed, err = strconv.ParseUint(strings.TrimSpace(f.seed.Text), 10, 64); err != nil {
		return r, errors.New("the seed must be a whole number")
	}
	if text := strings.TrimSpace(f.journey.Text); text != "" {
		seconds, err := strconv.ParseUint(text, 10, 16)
		if err != nil {
			return r, errors.New("journeys longer by: give whole seconds, or nothing for no cap")
		}
		r.Problem.JourneyCap = new(model.Seconds(seconds))
	}
	if text := strings.TrimSpace(f.rolling.Text); text != "" {
		minutes, err := strconv.ParseUint(text, 10, 16)
		if err != nil || minutes == 0 {
			return r, errors.New("rolling window: give whole minutes, or nothing for the whole day at once")
		}
		r.Settings.Rolling = model.Seconds(minutes) * model.Minute
	}
	return r, f.scope.apply(&r.Problem)
}

// show opens the dialog. The rows go below those of the run, and below goes under both columns.
func (f *optimiseForm) show(title string, start func(appraisal.Request) error, below fyne.CanvasObject, rows ...*widget.FormItem) {
	item, s := widget.NewFormItem, f.w.session
	unit := func(e *entry, words string) fyne.CanvasObject {
		return container.NewHBox(fixedWidth(84, e), muted(words))
	}
	goal := widget.NewForm(item("Minimise", f.objective), item("Model", f.model), item("Trains run", f.delays), item("Recovery", f.recovery),
		item("Held-out days", f.heldOut), item("", f.fresh), item("Punctuality", f.punctual), item("Synchronise", f.sync))
	run := widget.NewForm(append([]*widget.FormItem{
		item("Start from", clipped(plain(fmt.Sprintf("%s, with %s", s.Current.Name, figures.Count(len(s.Pins), "pin"))))),
		item("Legs to move", f.scope.content), item("Journeys", unit(f.journey, "seconds longer at most")), item("Rolling window", unit(f.rolling, "minutes")),
		item("Time limit", unit(f.limit, "seconds a run; you can stop sooner")), item("Seed", unit(f.seed, "")),
	}, rows...)...)
	f.columns = container.NewBorder(nil, nil, fixedWidth(410, goal), fixedWidth(8, container.NewStack()), run)
	f.scroll = container.NewVScroll(container.NewVBox(f.columns, f.note, below))
	f.changed()
	f.makeRoom(0)
	f.w.ask(title, "Start", optimiseFormWidth, f.scroll, func() error {
		r, err := f.request()
		if err != nil {
			return err
		}
		return start(r)
	})
	f.w.Canvas().Focus(f.limit)
	f.limit.TypedKey(&fyne.KeyEvent{Name: fyne.KeyEnd})
}

// makeRoom sizes the form for its columns, their note, one line and so much more, as far as the window allows.
func (f *optimiseForm) makeRoom(more float32) {
	const frame, noteAndLine = 170, 92
	f.scroll.SetMinSize(fyne.NewSize(optimiseFormWidth, min(f.columns.MinSize().Height+noteAndLine+more, f.w.Canvas().Size().Height-frame)))
	if popUp := f.w.Canvas().Overlays().Top(); popUp != nil {
		popUp.Refresh()
	}
}

// collapsed puts content under a heading that opens it.
func (f *optimiseForm) collapsed(heading string, content fyne.CanvasObject) fyne.CanvasObject {
	const openHeight = 140
	content.Hide()
	toggle := &widget.Button{Text: heading, Icon: theme.MenuExpandIcon(), Importance: widget.LowImportance}
	toggle.OnTapped = func() {
		if content.Visible() {
			content.Hide()
			toggle.SetIcon(theme.MenuExpandIcon())
		} else {
			content.Show()
			toggle.SetIcon(theme.MenuDropDownIcon())
			f.makeRoom(openHeight)
		}
		f.scroll.Refresh()
	}
	return container.NewVBox(container.NewHBox(toggle), content)
}

func (w *window) showOptimiseDialog() {
	f, name, advanced := newOptimiseForm(w), newEntry(""), newAdvancedSection(w)
	f.onChange = func() { name.SetPlaceHolder(optimisedName(f.goal().Problem)) }
	f.show("Optimise", func(r appraisal.Request) error {
		if err := advanced.apply(&r.Problem, &r.Settings); err != nil {
			return err
		}
		if err := optimize.Check(r.Problem, r.Settings); err != nil {
			return err
		}
		job := r.Job(cmp.Or(strings.TrimSpace(name.Text), optimisedName(r.Problem)))
		recordMethod(&job.Origin, r.Problem, r.Settings)
		w.session.Start(job)
		return nil
	}, f.collapsed("Advanced", advanced.content), widget.NewFormItem("New version", name), widget.NewFormItem("", f.bound))
}

// optimisedName says in a few words how a version came about.
func optimisedName(p optimize.Problem) string {
	name := [...]string{"Optimised", "Least peak", "Least one-second peak", "Least cost"}[p.Objective]
	if p.Scoring.Model != power.Lossless {
		name += ", DC"
	}
	switch {
	case p.KeepPunctuality:
		return name + ", punctual"
	case len(p.Scoring.Days) > 0:
		return name + ", under delays"
	}
	return name + ", as planned"
}

func parseTimeLimit(typed string) (time.Duration, error) {
	seconds, err := parseNumber[float64]("the time limit", typed)
	if err == nil && (seconds < 0.1 || seconds > 86400) {
		err = errors.New("the time limit must lie from 0.1 to 86400 seconds")
	}
	return time.Duration(seconds * float64(time.Second)), err
}
