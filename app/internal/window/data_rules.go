package window

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/widget"

	"marey/app/internal/charts"
	"marey/app/internal/figures"
	"marey/app/internal/intake"
	"marey/model"
	"marey/widgets"
	"marey/widgets/scene"
)

// rulesEditor lists, changes, adds and deletes rules. Each change is an edit of
// the study, which Undo takes back.
type rulesEditor struct {
	w     *window
	sheet *sheet

	filter   intake.RuleFilter
	listed   []int // rules
	firstRow int
	chosen   int // the rule in the form, or −1
	board    *widgets.Board
	status   *widget.RichText

	kind                        *chooser
	first, second, least, most  *entry
	change, remove, all, nobody *widget.Button

	sections []intake.Section
	single   map[intake.Section]bool
	tracks   *widget.List
	meetings *widget.RichText
}

func (w *window) showRulesEditor() {
	e := &rulesEditor{w: w, sheet: w.newSheet("Rules and single tracks", 1120, 690), chosen: -1, status: clipped(muted(""))}
	tabs := container.NewAppTabs(container.NewTabItem("Rules", e.rulesTab()), container.NewTabItem("Single tracks", e.singleTracksTab()))
	e.sheet.set("", container.NewBorder(nil, e.status, nil, nil, tabs), widget.NewButton("Undo", func() { w.undo(); e.edited() }), widget.NewButton("Close", e.sheet.close))
	e.edited()
}

func (e *rulesEditor) rulesTab() fyne.CanvasObject {
	e.board = widgets.NewBoard(fyne.NewSize(400, 160))
	kinds := newChooser(func(index int) {
		if e.filter.Kinds = nil; index > 0 {
			e.filter.Kinds = []model.RuleKind{model.RuleKind(index - 1)}
		}
		e.relist()
	})
	kinds.set(append([]string{"all kinds"}, intake.RuleKindNames...), 0)
	search := newEntry("")
	search.PlaceHolder, search.OnChanged = "Train, line or stations", func(words string) { e.filter.Text = words; e.relist() }
	selected := widget.NewCheck("Only the selected legs", func(on bool) {
		if e.filter.Legs = nil; on {
			e.filter.Legs = e.w.selected
		}
		e.relist()
	})
	setEnabled(selected, len(e.w.selected) > 0)

	e.first, e.second, e.least, e.most = newEntry(""), newEntry(""), newEntry(""), newEntry("")
	e.first.PlaceHolder, e.second.PlaceHolder, e.least.PlaceHolder, e.most.PlaceHolder = "leg id", "leg id", "seconds", "seconds"
	e.kind = newChooser(func(int) { e.enableFields() })
	e.kind.set(intake.RuleKindNames, int(model.Headway))
	for i, leg := range e.w.selected[:min(2, len(e.w.selected))] {
		[]*entry{e.first, e.second}[i].Text = strconv.Itoa(e.w.session.Study.Legs[leg].ID)
	}
	selected.Checked = len(e.w.selected) > 0
	e.filter.Legs = e.w.selected
	button := func(label string, do func() error) *widget.Button {
		return widget.NewButton(label, func() { e.sheet.fail(do()) })
	}
	e.change, e.remove = button("Change", func() error { return e.store(e.chosen) }), button("Delete", func() error { return e.delete([]int{e.chosen}) })
	e.all, e.nobody = button("Give all listed this minimum", e.setMinimum), button("Delete all listed", func() error { return e.delete(e.listed) })
	field := func(label string, typed *entry) fyne.CanvasObject {
		return container.NewHBox(muted(label), fixedWidth(90, typed))
	}
	return container.NewBorder(container.NewBorder(nil, nil, kinds.labelled("Show", 190), selected, search), container.NewVBox(
		container.NewHBox(e.kind.labelled("Rule", 190), field("First leg", e.first), field("Second leg", e.second), field("At least", e.least), field("At most", e.most)),
		container.NewHBox(button("Add", func() error { return e.store(-1) }), e.change, e.remove, layout.NewSpacer(), e.all, e.nobody),
	), nil, nil, card(e.board))
}

func (e *rulesEditor) enableFields() {
	kind := model.RuleKind(e.kind.SelectedIndex())
	setEnabled(e.least, kind != model.SingleTrack)
	setEnabled(e.most, intake.HasMax(kind))
	setEnabled(e.change, e.chosen >= 0)
	setEnabled(e.remove, e.chosen >= 0)
	// One minimum makes no sense for several kinds.
	setEnabled(e.all, len(e.listed) > 0 && len(e.filter.Kinds) == 1 && e.filter.Kinds[0] != model.SingleTrack)
	setEnabled(e.nobody, len(e.listed) > 0)
}

// edited follows a change of the study.
func (e *rulesEditor) edited() {
	e.sections, e.single = intake.Sections(e.w.session.Study)
	e.tracks.Refresh()
	setEnabled(e.sheet.buttons[0], e.w.canUndo())
	row := e.firstRow
	e.relist()
	e.firstRow = row
	e.draw()
}

func (e *rulesEditor) relist() {
	s := e.w.session
	e.listed, e.chosen, e.firstRow = e.filter.Rules(s.Study), -1, 0
	setText(e.status, fmt.Sprintf("%s of %s listed. “%s” breaks %s.", scene.Number(float64(len(e.listed)), 0), figures.Count(len(s.Study.Rules), "rule"),
		s.Current.Name, figures.Count(len(s.Current.Violations), "rule")))
	e.draw()
}

func (e *rulesEditor) draw() {
	s, t, listed, chosen := e.w.session.Study, e.w.session.Current.Timetable, e.listed, e.chosen
	name := func(leg int) string {
		l := &s.Legs[leg]
		return fmt.Sprintf("%s, %s → %s", s.Trains[l.Train].Name, s.Stations[l.From].Name, s.Stations[l.To].Name)
	}
	e.board.SetScene(charts.Table{
		Columns: []charts.TableColumn{{Title: "Kind", Ems: 7.5}, {Title: "Departs", Ems: 5.5, Right: true}, {Title: "First leg", Ems: 5.5, Right: true}, {Share: 1},
			{Title: "Second leg", Ems: 6.5, Right: true}, {Share: 1}, {Title: "At least", Ems: 5, Right: true}, {Title: "At most", Ems: 5, Right: true}, {Title: "To spare", Ems: 6, Right: true}},
		Rows: len(listed), First: e.firstRow, Empty: "No rule passes the filter.",
		Row: func(row int) []charts.TableCell {
			r, slack := s.Rules[listed[row]], s.Slack(t, listed[row])
			cells := charts.TableCells(intake.RuleKindNames[r.Kind], s.Option(t, r.First).Departure.Clock(), strconv.Itoa(s.Legs[r.First].ID), name(r.First),
				strconv.Itoa(s.Legs[r.Second].ID), name(r.Second), fmt.Sprintf("%d s", r.Min), "", fmt.Sprintf("%d s", slack))
			if intake.HasMax(r.Kind) {
				cells[7].Text = fmt.Sprintf("%d s", r.Max)
			}
			if slack < 0 {
				cells[8].Ink, cells[8].Bold = scene.InkAlarm, true
			}
			return cells
		},
		Marked:   func(row int) bool { return listed[row] == chosen },
		OnScroll: func(first int) { e.firstRow = first; e.draw() },
		OnRow:    func(row int) { e.choose(listed[row]) },
	})
	e.enableFields()
}

func (e *rulesEditor) choose(rule int) {
	s := e.w.session.Study
	r := s.Rules[rule]
	e.chosen = rule
	e.kind.set(intake.RuleKindNames, int(r.Kind))
	for typed, value := range map[*entry]int{e.first: s.Legs[r.First].ID, e.second: s.Legs[r.Second].ID, e.least: int(r.Min), e.most: int(r.Max)} {
		typed.SetText(strconv.Itoa(value))
	}
	e.draw()
}

func (e *rulesEditor) seconds(label string, typed *entry) (model.Seconds, error) {
	if typed.Disabled() {
		return 0, nil
	}
	return parseNumber[model.Seconds](label, typed.Text)
}

func (e *rulesEditor) edit(label string, change func(*model.Study)) error {
	err := e.w.session.EditStudy(label, change)
	e.edited()
	return err
}

// store puts the form's rule in the place of another, or with −1 adds it.
func (e *rulesEditor) store(at int) error {
	first, errFirst := parseNumber[int]("The first leg's id", e.first.Text)
	second, errSecond := parseNumber[int]("The second leg's id", e.second.Text)
	least, errLeast := e.seconds("“At least”", e.least)
	most, errMost := e.seconds("“At most”", e.most)
	if err := cmp.Or(errFirst, errSecond, errLeast, errMost); err != nil {
		return err
	}
	rules := slices.Clone(e.w.session.Study.Rules)
	rule, err := intake.NewRule(e.w.session.Study, model.RuleKind(e.kind.SelectedIndex()), first, second, least, most)
	if err != nil {
		return err
	} else if slices.Contains(rules, rule) {
		return errors.New("the study has this rule already")
	}
	label := "change rule"
	if at < 0 {
		label, at, rules = "add rule", len(rules), append(rules, rule)
	}
	rules[at] = rule
	err = e.edit(label, func(s *model.Study) { s.Rules = rules })
	if row := slices.Index(e.listed, at); row >= 0 && label == "add rule" {
		e.firstRow = row
	}
	e.choose(at)
	return err
}

func (e *rulesEditor) delete(rules []int) error {
	return e.edit("delete "+figures.Count(len(rules), "rule"), func(s *model.Study) { s.Rules = intake.Without(s, rules) })
}

func (e *rulesEditor) setMinimum() error {
	least, err := parseNumber[model.Seconds]("“At least”", e.least.Text)
	if err != nil {
		return err
	}
	rules, err := intake.WithMinimum(e.w.session.Study, e.listed, least)
	if err != nil {
		return err
	}
	return e.edit("change "+figures.Count(len(e.listed), "rule"), func(s *model.Study) { s.Rules = rules })
}

func (e *rulesEditor) singleTracksTab() fyne.CanvasObject {
	e.meetings = wrapped(plain(""))
	e.tracks = widget.NewList(func() int { return len(e.sections) }, func() fyne.CanvasObject { return widget.NewCheck("", nil) },
		func(row widget.ListItemID, item fyne.CanvasObject) {
			check, section := item.(*widget.Check), e.sections[row]
			check.Text, check.Checked, check.OnChanged = section.Name(e.w.session.Study), e.single[section], func(on bool) { e.mark(section, on) }
			check.Refresh()
		})
	e.tracks.OnSelected = func(row widget.ListItemID) {
		e.tracks.UnselectAll()
		e.mark(e.sections[row], !e.single[e.sections[row]])
	}
	advice := wrapped(muted("Tick the sections on which trains cannot pass each other. Opposing trains then keep the order of the draft: " +
		"one departs only when the other has arrived."))
	return container.NewBorder(nil, nil, nil, fixedWidth(400, container.NewBorder(advice, nil, nil, nil, container.NewVScroll(e.meetings))), card(e.tracks))
}

func (e *rulesEditor) mark(section intake.Section, single bool) {
	var meetings model.Note
	before := len(e.w.session.Study.Rules)
	e.sheet.fail(e.edit("single track", func(s *model.Study) { meetings = intake.SetSingleTrack(s, section, single) }))
	s := e.w.session.Study
	report := fmt.Sprintf("%s: %s added.", section.Name(s), figures.Count(len(s.Rules)-before, "rule"))
	if !single {
		report = fmt.Sprintf("%s: %s deleted.", section.Name(s), figures.Count(before-len(s.Rules), "rule"))
	} else if meetings.Count > 0 {
		report += "\n\n" + meetings.String() + "."
	}
	setText(e.meetings, report)
}
