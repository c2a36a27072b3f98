package window

import (
	"cmp"
	"context"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/widget"

	"marey/app/internal/figures"
	"marey/app/internal/intake"
	"marey/model"
	"marey/model/records"
	"marey/widgets"
	"marey/widgets/scene"
)

// recordsWizard leads from a log to operating days, or to a study of its own.
type recordsWizard struct {
	w      *window
	sheet  *sheet
	file   *records.File
	recipe intake.Recipe

	target      *chooser // a new study, or the open one
	outlier     *form
	firstStep   fyne.CanvasObject
	assumptions *assumptionsForm
}

func (w *window) showRecordsWizard(path string) {
	z := &recordsWizard{w: w, recipe: intake.DefaultRecipe(), sheet: w.newSheet("Import operating records", importWidth+80, importHeight+60)}
	z.sheet.set("Reading "+filepath.Base(path), layout.NewSpacer(), z.sheet.cancelButton())
	z.sheet.work(func(context.Context) (_ func(), err error) {
		z.file, err = records.Open(path)
		return z.begin, err
	})
}

// newColumnChooser offers a file's columns, and none.
func newColumnChooser(titles []string, title string, chosen func(column int)) *chooser {
	c := newChooser(func(index int) { chosen(index - 1) })
	options := []string{"(none)"}
	for _, t := range titles {
		options = append(options, cmp.Or(t, "(untitled)"))
	}
	if title == "" {
		c.set(options, 0)
	} else {
		c.set(options, slices.Index(titles, title)+1)
	}
	return c
}

func (z *recordsWizard) begin() {
	z.recipe.Columns = records.Mapping{}
	columns := newForm()
	for _, field := range records.Fields() {
		sample := clipped(muted(""))
		choose := func(column int) {
			z.recipe.Columns[field] = ""
			if setText(sample, ""); column >= 0 {
				z.recipe.Columns[field] = z.file.Titles[column]
				setText(sample, z.file.Sample[column])
			}
		}
		c := newColumnChooser(z.file.Titles, z.file.Recognised[field], choose)
		choose(c.SelectedIndex() - 1)
		label := strings.ReplaceAll(string(field), "_", " ")
		columns.Append(strings.ToUpper(label[:1])+label[1:], container.NewBorder(nil, nil, fixedWidth(210, c.Select), nil, sample))
	}
	targets := []string{"A new study of the planned times"}
	if z.w.hasStudy() {
		targets = append(targets, "Operating days of the open study")
	}
	z.target = newChooser(func(int) {})
	if z.target.set(targets, 0); z.w.hasStudy() && intake.NamesTrainOf(z.w.session.Study, z.file) {
		z.target.set(targets, 1)
	}
	z.outlier = newForm()
	addNumber(z.outlier, "Outliers from", "s off the plan", &z.recipe.Outlier)
	z.firstStep = container.NewBorder(nil, nil, nil, fixedWidth(310, container.NewVBox(caption("Make"), z.target.Select, z.outlier.Form,
		wrapped(muted("A row is either a leg, with a from and a to station, or a stop, with one station.\n\nEach date becomes an operating day. "+
			"Records are matched by the names or codes of train and stations, and replace the study's operating days.")))),
		container.NewVScroll(container.NewVBox(caption("Columns, with the first row's values"), columns.Form)))
	z.assumptions = z.w.newAssumptionsForm(z.sheet, z.recipe.Assumptions)
	z.chooseColumns()
}

func (z *recordsWizard) chooseColumns() {
	z.sheet.set("The columns of "+z.file.Name(), z.firstStep, z.sheet.cancelButton(), z.sheet.mainButton("Next", func() error {
		err := z.outlier.read()
		if err == nil && z.target.SelectedIndex() == 1 {
			z.match()
		} else if err == nil {
			z.chooseAssumptions()
		}
		return err
	}))
}

// currentRecipe shares nothing with the form, so that background work may read it.
func (z *recordsWizard) currentRecipe() intake.Recipe {
	recipe := z.recipe
	recipe.Columns = maps.Clone(recipe.Columns)
	return recipe
}

func (z *recordsWizard) chooseAssumptions() {
	z.sheet.set("What the records do not say. You can change all of it later.", z.assumptions.content,
		z.sheet.cancelButton(), widget.NewButton("Back", z.chooseColumns), z.sheet.mainButton("Import", func() (err error) {
			recipe := z.currentRecipe()
			if recipe.Assumptions, err = z.assumptions.read(); err != nil {
				return err
			}
			z.sheet.work(func(ctx context.Context) (func(), error) {
				s, result, err := intake.FromRecords(ctx, z.file, recipe)
				if err != nil {
					return nil, err
				}
				chart, err := intake.RecordsChart(s, result)
				return func() { z.w.reviewStudy(z.sheet, s.Name, s, newRecordsReview(chart, s.Notes), z.chooseAssumptions) }, err
			})
			return nil
		}))
}

func (z *recordsWizard) match() {
	w, study, recipe := z.w, z.w.session.Study, z.currentRecipe()
	z.sheet.work(func(context.Context) (func(), error) {
		result, err := intake.MatchRecords(study, z.file, recipe)
		if err != nil {
			return nil, err
		}
		chart, err := intake.RecordsChart(study, result)
		return func() {
			z.sheet.set(figures.Count(len(result.Days), "operating day")+" for "+study.Name, newRecordsReview(chart, result.Notes),
				z.sheet.cancelButton(), widget.NewButton("Back", z.chooseColumns), z.sheet.mainButton("Use these days", func() error {
					z.sheet.close()
					return w.useDays("import records", result.Days, result.Notes...)
				}))
		}, err
	})
}

// useDays gives the open study other operating days, and lays the first over the plan.
func (w *window) useDays(label string, days []model.Day, notes ...model.Note) error {
	w.actual = true
	return w.session.EditStudy(label, func(s *model.Study) { intake.SetDays(s, days, notes...) })
}

func newRecordsReview(chart scene.Scene, notes []model.Note) fyne.CanvasObject {
	board := widgets.NewBoard(fyne.NewSize(400, 240))
	board.SetScene(chart)
	return container.NewAppTabs(container.NewTabItem("Planned against actual", card(board)), container.NewTabItem("Assumptions, misses and outliers", newNotesView(notes)))
}
