package window

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"marey/app/internal/derive"
	"marey/app/internal/intake"
	"marey/model"
	"marey/model/traction"
)

// assumptionsForm edits the settings under which a study is derived.
type assumptionsForm struct {
	w              *window
	sheet          *sheet
	settings       derive.Settings
	options, rules *form
	vehicle        *chooser
	tracks         *widget.RichText
	content        fyne.CanvasObject
}

func (w *window) newAssumptionsForm(sheet *sheet, settings derive.Settings) *assumptionsForm {
	f := &assumptionsForm{w: w, sheet: sheet, settings: settings, options: newForm(), rules: newForm(), tracks: clipped(plain(""))}
	s := &f.settings
	for i, d := range s.Durations() {
		form := f.rules
		if i < 3 {
			form = f.options
		}
		addNumber(form, d.Label, "s", d.Value)
	}
	addNumber(f.options, "Running times", "at most", &s.RunningTimes)
	f.vehicle = newChooser(func(index int) {
		if presets := traction.Presets(); index == 0 {
			s.Vehicle = nil
		} else if index <= len(presets) {
			s.Vehicle = &presets[index-1]
		}
		f.show()
	})
	oneSubnet := widget.NewCheck("All lines exchange energy, not only those that share track", func(on bool) { s.OneSubnet = on })
	oneSubnet.Checked = s.OneSubnet
	physics := newForm()
	physics.Append("Vehicle", container.NewBorder(nil, nil, nil,
		container.NewHBox(widget.NewButton("Edit…", f.editVehicle), widget.NewButton("Train file…", f.chooseVehicle)), f.vehicle.Select))
	physics.Append("Tracks", container.NewBorder(nil, nil, nil,
		container.NewHBox(widget.NewButton("Clear", func() { s.Lines = nil; f.show() }), widget.NewButton("Track file…", f.chooseLine)), f.tracks))
	physics.Append("Subnets", oneSubnet)
	f.content = container.NewVScroll(container.NewVBox(
		container.NewGridWithColumns(2, container.NewVBox(caption("Options of each leg"), f.options.Form), container.NewVBox(caption("Dwell and rules"), f.rules.Form)),
		wrapped(muted("The hidden dwell is taken out of the running time where the source shows none. A rule never demands more than the draft leaves.")),
		caption("Physics"), physics.Form))
	f.show()
	return f
}

func (f *assumptionsForm) show() {
	names, chosen := append([]string{"By the kind of route"}, intake.PresetNames()...), 0
	if v := f.settings.Vehicle; v != nil {
		if chosen = slices.Index(traction.Presets(), *v) + 1; chosen == 0 {
			names, chosen = append(names, v.Name), len(names)
		}
	}
	f.vehicle.set(names, chosen)
	var lines []string
	for _, line := range f.settings.Lines {
		lines = append(lines, line.Name)
	}
	setText(f.tracks, cmp.Or(strings.Join(lines, ", "), "Level, with no speed limits"))
}

func (f *assumptionsForm) read() (derive.Settings, error) {
	if err := cmp.Or(f.options.read(), f.rules.read()); err != nil {
		return f.settings, err
	}
	return f.settings, f.settings.Validate()
}

// chooseFile reads a TTOBench file in the background. read returns what then takes it into the settings.
func (f *assumptionsForm) chooseFile(title string, read func(path string) (func(), error)) {
	f.w.choosePath(pathRequest{title: title, verb: "Open", accepts: func(path string, isDir bool) bool { return !isDir && hasExtensionOf(path, ".json") }}, func(path string) {
		f.sheet.work(func(context.Context) (func(), error) {
			take, err := read(path)
			return func() { take(); f.show() }, err
		})
	})
}

func (f *assumptionsForm) chooseVehicle() {
	f.chooseFile("Choose a TTOBench train file", func(path string) (func(), error) {
		v, err := traction.ReadVehicle(path)
		return func() { f.settings.Vehicle = &v }, err
	})
}

func (f *assumptionsForm) chooseLine() {
	f.chooseFile("Choose a TTOBench track file", func(path string) (func(), error) {
		line, err := traction.ReadLine(path)
		return func() { f.settings.Lines = append(slices.Clip(f.settings.Lines), line) }, err
	})
}

func (f *assumptionsForm) editVehicle() {
	v, _ := traction.Preset("metro")
	if f.settings.Vehicle != nil {
		v = *f.settings.Vehicle
	}
	before, forms := v, [2]*form{newForm(), newForm()}
	quantities := v.Quantities()
	for i, q := range quantities {
		addNumber(forms[2*i/len(quantities)], q.Label, q.Unit, q.Value)
	}
	sheet := f.w.newSheet("Vehicle “"+v.Name+"”", 760, 460)
	sheet.set("Forces and powers are at the wheel. An acceleration limit of 0 does not bind.",
		container.NewVScroll(container.NewGridWithColumns(2, forms[0].Form, forms[1].Form)), sheet.cancelButton(), sheet.mainButton("Use it", func() error {
			if err := cmp.Or(forms[0].read(), forms[1].read(), v.Validate()); err != nil {
				return err
			}
			if v != before {
				v.Name = strings.TrimSuffix(v.Name, ", edited") + ", edited"
			}
			f.settings.Vehicle = &v
			f.show()
			sheet.close()
			return nil
		}))
}

// The size of the sheets that import and review a study.
const importWidth, importHeight = 860, 620

// reviewStudy is the last step of an import.
func (w *window) reviewStudy(sheet *sheet, heading string, s *model.Study, content fyne.CanvasObject, back func()) {
	sheet.set(heading+": "+describeStudySize(s), content, sheet.cancelButton(), widget.NewButton("Back", back), sheet.mainButton("Open the study", func() error {
		sheet.close()
		w.load(s.Name, func() (*model.Study, error) { return s, nil })
		return nil
	}))
}

// showAssumptions lists the open study's notes, and lets an imported study be
// derived again.
func (w *window) showAssumptions() {
	const title = "Assumptions and oddities"
	study := w.session.PinnedStudy()
	recipe, err := intake.RecipeOf(study)
	if err != nil && len(study.Notes) == 0 {
		w.tell(title, 0, plain("This study records none. An imported one lists them here."))
		return
	}
	sheet := w.newSheet(title, importWidth, importHeight)
	if err != nil {
		sheet.set(describeStudySize(study), newNotesView(study.Notes))
		return
	}
	form := w.newAssumptionsForm(sheet, recipe.Assumptions)
	var change func()
	change = func() {
		sheet.set("This opens a new study. Your rules, pins, grid, days and tariff carry over; versions do not.", form.content,
			sheet.cancelButton(), sheet.mainButton("Derive again", func() error {
				settings, err := form.read()
				if err == nil {
					sheet.work(func(ctx context.Context) (func(), error) {
						s, err := intake.Rederive(ctx, study, settings)
						return func() { w.reviewStudy(sheet, "Derived again", s, newNotesView(s.Notes), change) }, err
					})
				}
				return err
			}))
	}
	sheet.set("From "+study.Source.Name+": "+describeStudySize(study), newNotesView(study.Notes), widget.NewButton("Close", sheet.close),
		widget.NewButton("Rules and single tracks…", func() { sheet.close(); w.showRulesEditor() }), widget.NewButton("Change the assumptions…", change))
}
