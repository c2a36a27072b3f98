package window

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"marey/app/internal/session"
	"marey/model"
	"marey/widgets/scene"
)

// gridForm edits a copy of the grid, one substation and one conductor at a time.
type gridForm struct {
	grid     *model.Grid
	nodes    []string
	complain func(error)

	source, low, high *numberEntry

	substation        int
	substations, node *chooser
	name              *entry
	substationOhm     *numberEntry
	on                *widget.Check

	conductor            int
	conductors           *chooser
	conductorOhm, factor *numberEntry
}

const milliohms = 1000

// edit opens the grid's dialog on a substation and a conductor.
func (p *gridPage) edit(substation, conductor int) {
	w, s := p.w, p.w.session.Study
	session.Background(fyne.Do, func() (*scene.GridPlan, error) { return scene.NewGridPlan(s), nil }, func(plan *scene.GridPlan, err error) {
		if err != nil {
			w.showError(err)
		} else if w.working() && w.session.Study == s {
			f := newGridForm(s.Grid.Clone(), plan, substation, conductor)
			f.complain = w.ask("Edit the grid", "Apply", 760, f.content(), func() error {
				grid, err := f.result()
				if err != nil || reflect.DeepEqual(grid, s.Grid) {
					return err
				}
				return w.replaceGrid("edit the grid", grid)
			}).fail
		}
	})
}

func newGridForm(g *model.Grid, plan *scene.GridPlan, substation, conductor int) *gridForm {
	f := &gridForm{grid: g, name: newEntry(""), on: widget.NewCheck("Switched on", nil), node: newChooser(func(int) {}),
		source: newNumberEntry("Source, V", 1, g.SourceVoltage), low: newNumberEntry("Minimum, V", 1, g.MinVoltage), high: newNumberEntry("Maximum, V", 1, g.MaxVoltage),
		substationOhm: newNumberEntry("Resistance, mΩ", milliohms, 0), conductorOhm: newNumberEntry("Resistance, mΩ", milliohms, 0), factor: newNumberEntry("Multiply all by", 1, 1)}
	f.nodes = slices.SortedFunc(maps.Keys(g.Islands()), func(a, b string) int { return cmp.Compare(plan.NodeName(a), plan.NodeName(b)) })
	var nodes, conductors []string
	for _, node := range f.nodes {
		nodes = append(nodes, plan.NodeName(node))
	}
	for i := range g.Conductors {
		conductors = append(conductors, plan.ConductorName(i))
	}
	f.substations = newChooser(func(i int) { f.step(func() { f.substation = i }) })
	f.conductors = newChooser(func(i int) { f.step(func() { f.conductor = i }) })
	f.node.set(nodes, 0)
	f.conductors.set(conductors, 0)
	f.substation, f.conductor = substation, conductor
	f.fill()
	return f
}

func (f *gridForm) content() fyne.CanvasObject {
	buttons := container.NewHBox(widget.NewButton("Add one", func() { f.step(f.add) }), widget.NewButton("Remove this one", f.remove))
	return container.NewGridWithColumns(2,
		container.NewVBox(caption("Substations"), widget.NewForm(widget.NewFormItem("Substation", f.substations.Select), widget.NewFormItem("Name", f.name),
			widget.NewFormItem("Feeds at", f.node.Select), f.substationOhm.item(), widget.NewFormItem("", f.on), widget.NewFormItem("", buttons))),
		container.NewVBox(caption("Voltages"), widget.NewForm(f.source.item(), f.low.item(), f.high.item()),
			caption("Conductors"), widget.NewForm(widget.NewFormItem("Conductor", f.conductors.Select), f.conductorOhm.item(), f.factor.item())))
}

// fill shows the chosen substation and conductor.
func (f *gridForm) fill() {
	var names []string
	for _, sub := range f.grid.Substations {
		names = append(names, sub.Label()+map[bool]string{true: " (off)"}[sub.Off])
	}
	sub := f.grid.Substations[f.substation]
	f.substations.set(names, f.substation)
	f.node.set(f.node.Options, slices.Index(f.nodes, sub.Node))
	f.name.SetText(sub.Name)
	f.substationOhm.put(sub.ResistanceOhm)
	f.on.SetChecked(!sub.Off)
	f.conductors.set(f.conductors.Options, f.conductor)
	f.conductorOhm.put(f.grid.Conductors[f.conductor].ResistanceOhm)
}

// keep stores what the fields say of the chosen substation and conductor.
func (f *gridForm) keep() error {
	sub := &f.grid.Substations[f.substation]
	sub.Name, sub.Node, sub.Off = strings.TrimSpace(f.name.Text), f.nodes[f.node.SelectedIndex()], !f.on.Checked
	return cmp.Or(f.substationOhm.take(&sub.ResistanceOhm), f.conductorOhm.take(&f.grid.Conductors[f.conductor].ResistanceOhm))
}

// step goes on to another part, unless a field of the present one cannot be read.
func (f *gridForm) step(move func()) {
	err := f.keep()
	if f.complain(err); err != nil {
		f.substations.set(f.substations.Options, f.substation)
		f.conductors.set(f.conductors.Options, f.conductor)
		return
	}
	move()
	f.fill()
}

func (f *gridForm) add() {
	added := f.grid.Substations[f.substation]
	for n := len(f.grid.Substations) + 1; slices.ContainsFunc(f.grid.Substations, func(s model.Substation) bool { return s.ID == added.ID }); n++ {
		added.ID = fmt.Sprint("S", n)
	}
	added.Name, added.Off = "New substation "+added.ID, false
	f.substation, f.grid.Substations = len(f.grid.Substations), append(f.grid.Substations, added)
}

func (f *gridForm) remove() {
	if len(f.grid.Substations) == 1 {
		f.complain(errors.New("a grid needs a substation"))
		return
	}
	f.step(func() {
		f.grid.Substations = slices.Delete(f.grid.Substations, f.substation, f.substation+1)
		f.substation = max(0, f.substation-1)
	})
}

func (f *gridForm) result() (*model.Grid, error) {
	var factor float64
	if err := cmp.Or(f.keep(), f.source.take(&f.grid.SourceVoltage), f.low.take(&f.grid.MinVoltage), f.high.take(&f.grid.MaxVoltage), f.factor.take(&factor)); err != nil {
		return nil, err
	}
	grid := f.grid.Clone()
	for i := range grid.Conductors {
		grid.Conductors[i].ResistanceOhm *= factor
	}
	return grid, nil
}
