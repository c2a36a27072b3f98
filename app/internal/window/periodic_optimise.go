package window

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"strings"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"marey/app/internal/figures"
	"marey/app/internal/periodicwork"
	"marey/model/periodic/scenario"
	"marey/optimize"
	"marey/optimize/cyclic"
	"marey/optimize/pesp"
)

// The aims of an optimisation, in the order of the dialog's tabs.
const (
	periodicTravelTime = iota
	periodicRobust
	periodicRecoverable
)

// periodicAim is a tab of the Optimise dialog.
type periodicAim struct {
	title, summary, name string
	form                 *form
	start                func(periodicwork.Request) error
}

func (p *periodicWorkspace) showOptimiseDialog(first int) {
	aims := []periodicAim{p.travelTimeAim(), p.robustAim(), p.recoverableAim()}
	name, tabs := newEntry(""), container.NewAppTabs()
	for _, aim := range aims {
		tabs.Append(container.NewTabItem(aim.title, container.NewVBox(muted(aim.summary), aim.form.Form)))
	}
	tabs.SelectIndex(first)
	name.PlaceHolder = aims[first].name
	tabs.OnSelected = func(*container.TabItem) { name.SetPlaceHolder(aims[tabs.SelectedIndex()].name) }
	common, seconds, seed := newForm(), optimize.DefaultTimeLimit.Seconds(), 1
	common.Append("Start from", clipped(plain(fmt.Sprintf("%s, with %s", p.Current.Name, figures.Count(len(p.Pins), "pin")))))
	common.Append("New version", name)
	common.row("Time limit", common.number("the time limit", &seconds, 0.1, 86400), muted("seconds, with seed"), common.whole("the seed", &seed, 0, periodicwork.MaxSeed),
		muted("You can stop sooner and keep the best."))
	p.w.ask("Optimise", "Start", 660, container.NewVBox(tabs, widget.NewSeparator(), common.Form), func() error {
		aim := aims[tabs.SelectedIndex()]
		if err := cmp.Or(aim.form.read(), common.read()); err != nil {
			return err
		}
		return aim.start(periodicwork.Request{Name: cmp.Or(strings.TrimSpace(name.Text), aim.name), TimeLimit: time.Duration(seconds * float64(time.Second)), Seed: uint64(seed)})
	})
}

func (p *periodicWorkspace) travelTimeAim() periodicAim {
	var methods []alternative
	for _, m := range pesp.Methods() {
		methods = append(methods, alternative{m.Name, m.Summary})
	}
	f, method, local := newForm(), "", false
	near := newCheck("Stay near the version it starts from", &local)
	offer := func() { setEnabled(near, method == methods[0].value && p.Planned(p.Current)) }
	f.Append("Method", newChoice(&method, offer, methods...).Select)
	f.Append("", near)
	f.Append("", muted("The integer programmes prove a bound, and suit small networks."))
	offer()
	return periodicAim{"Travel time", "Keeps every activity and pin, and shortens the passengers' rides and waits (PESP).", "Shortest travel time", f,
		func(r periodicwork.Request) error {
			r.Method = method
			p.Solve(r, local && !near.Disabled())
			return nil
		}}
}

func (p *periodicWorkspace) robustAim() periodicAim {
	f, r, method, propagate := newForm(), periodicwork.RobustRequest{Model: cyclic.DefaultModel(), Limits: cyclic.DefaultLimits()}, "", true
	rules := []*chooser{
		newChoice(&r.Branch.Node, nil, alternative{"dfs", "Depth first"}, alternative{"bbs", "Best bound"}),
		newChoice(&r.Branch.Variable, nil, alternative{"r", "Latest event"}, alternative{"g", "Widest interval"}, alternative{"a", "Arrivals first"}),
		newChoice(&r.Branch.Children, nil, alternative{"lb", "By lower bound"}, alternative{"ub", "By upper bound"}, alternative{"value", "By shift"}),
	}
	propagation := newCheck("Propagate", &propagate)
	offer := func() {
		for _, control := range []fyne.Disableable{rules[0], rules[1], rules[2], propagation} {
			setEnabled(control, method == cyclic.Branch)
		}
	}
	f.Append("Method", newChoice(&method, offer, alternative{cyclic.Cuts, "Marey's own minimum cuts"}, alternative{cyclic.Branch, "Branch and bound"}).Select)
	f.row("Branching", fixedWidth(130, rules[0].Select), fixedWidth(145, rules[1].Select), fixedWidth(150, rules[2].Select), propagation)
	f.row("Each event", f.number("an event's shift", &r.Limits.ShiftMinutes, p.Minutes(1), 1440), muted("min either way; each train"), f.number("a train's extension", &r.Limits.ServiceMinutes, 0, 1440),
		muted("min longer, all"), f.number("the extension of all trains", &r.Limits.TotalMinutes, 0, 1e6), muted("min"))
	f.row("Disturbance", f.percent("the disturbance", &r.Model.Disturbance, 0, 1000), muted("% of the least time; a late train makes up"), f.percent("the reserve", &r.Model.Reserve, 0, 100), muted("%"))
	f.row("Penalty", f.number("the penalty", &r.Model.Alpha, 0, 1e6), muted("a minute late, and"), f.number("the extra penalty", &r.Model.Beta, 0, 1e6), muted("more beyond"),
		f.number("the threshold", &r.Model.GammaMinutes, 0, 1440), muted("min"))
	f.row("Sample", f.whole("the number of days", &r.Model.Days, 1, 100_000), muted("days of"), f.number("the length of a day", &r.Model.Hours, 0.01, 168), muted("hours"))
	offer()
	return periodicAim{"Robust", "Moves supplements to where they absorb most of the small delays of every day.", "Robust", f,
		func(common periodicwork.Request) error {
			r.Request, r.Branch.NoPropagation = common, !propagate
			r.Method = method
			p.Robust(r)
			return nil
		}}
}

// periodicDelaySource is the part of a dialog that draws delays or names their file.
type periodicDelaySource struct {
	share, least, most float64 // the last two in minutes
	file               string
}

func (p *periodicWorkspace) askDelaySource(f *form) *periodicDelaySource {
	s, name := &periodicDelaySource{share: 0.01, least: 1, most: 15}, clipped(muted("None: the delays are drawn"))
	f.row("Drawn on", f.percent("the share of delays", &s.share, 0.0001, 100), muted("% of events, runs and dwells, from"), f.number("the least delay", &s.least, 0, 1440),
		muted("to"), f.number("the greatest delay", &s.most, 0, 1440), muted("min"))
	f.readers = append(f.readers, func() error {
		if s.least > s.most {
			return errors.New("the least delay lies above the greatest")
		}
		return nil
	})
	choose := widget.NewButton("Choose…", func() {
		p.w.choosePath(pathRequest{title: "Choose a file of delay scenarios", verb: "Choose", accepts: periodicFileOf(".csv")}, func(path string) {
			s.file = path
			setText(name, filepath.Base(path))
		})
	})
	f.Append("Or from a file", container.NewBorder(nil, nil, choose, nil, name))
	return s
}

func (p *periodicWorkspace) generator(s *periodicDelaySource, scenarios, periods int) scenario.Generator {
	return scenario.Generator{Scenarios: scenarios, Periods: periods, Share: s.share, Least: max(1, p.Units(60*s.least)), Most: max(1, p.Units(60*s.most))}
}

func (p *periodicWorkspace) recoverableAim() periodicAim {
	f, method, reduced, scenarios, periods := newForm(), "", false, 10, 4
	reduce := newCheck("The reduced variant", &reduced)
	offer := func() { setEnabled(reduce, method != "search") }
	f.Append("Method", newChoice(&method, offer, alternative{"search", "Marey's own search"}, alternative{"assignment", "Integer programme by assignment (RRPT-a)"},
		alternative{"event", "Integer programme on the events' times (RRPT-pe)"}, alternative{"cycle", "Integer programme on a cycle base (RRPT-cb)"}).Select)
	f.Append("", reduce)
	f.row("Scenarios", f.whole("the number of scenarios", &scenarios, 1, 1000), muted("of"), f.whole("the number of periods", &periods, 1, periodicwork.MaxPeriods), muted("periods"))
	source := p.askDelaySource(f)
	offer()
	return periodicAim{"Recoverable", "Weighs planned travel time against the delay that the worst scenario leaves after delay management.", "Recoverable", f,
		func(r periodicwork.Request) error {
			r.Method = method
			p.Recoverable(periodicwork.RecoverableRequest{Request: r, Reduced: reduced && !reduce.Disabled(), Generator: p.generator(source, scenarios, periods), File: source.file})
			return nil
		}}
}
