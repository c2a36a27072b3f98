package window

import (
	"errors"
	"math"
	"slices"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"marey/app/internal/figures"
	"marey/app/internal/periodicwork"
	"marey/app/internal/session"
	"marey/model/periodic/scenario"
	"marey/optimize"
	"marey/optimize/delay"
	"marey/widgets/scene"
)

func (p *periodicWorkspace) showRenameDialog(v *periodicwork.Version) {
	p.w.askName(v.Name, func(name string) { p.Rename(v, name) })
}

// showDelayDialog asks for a delay at an event, a run or a dwell, and then shows it spreading.
func (p *periodicWorkspace) showDelayDialog(target scene.PeriodicTarget) {
	const mostMinutes = 24 * 60
	minutes := max(p.Minutes(1), min(10, math.Round(p.Minutes(float64(p.Network.Period))/4)))
	source := p.SourceAt(target, 0)
	f, when := newForm(), newChooser(func(int) {})
	var times []string
	for period := range p.Disruption.Periods {
		times = append(times, p.RolloutClock(target.Event, period))
	}
	when.set(times, min(max(target.Period, 0), len(times)-1))
	late := field(f, "the delay in minutes", &minutes, 1, p.Minutes(1), mostMinutes)
	f.Append("At", clipped(plain(p.TargetName(p.TargetOf(source)))))
	f.Append("Planned for", when.Select)
	f.row("Minutes late", fixedWidth(shortField, late.entry), muted("rounded to steps of "+p.Length(1)))
	p.w.ask("Enter a delay", "Watch it spread", 480, f.Form, func() error {
		if err := f.read(); err != nil {
			return err
		}
		source.Delay, source.Period, p.selected = max(1, p.Units(60*minutes)), when.SelectedIndex(), nil
		p.SetDelay(source)
		p.delays.watch()
		return nil
	})
	late.offer(p.w)
}

// showManageDialog decides waits and train orders in the background, for the planner's delays or for new ones.
func (p *periodicWorkspace) showManageDialog() {
	var rules []alternative
	for _, rule := range delay.Rules {
		rules = append(rules, alternative{string(rule), p.RuleName(rule)})
	}
	f, fresh := newForm(), newForm()
	rule, seconds, periods, which := string(delay.Search), optimize.DefaultTimeLimit.Seconds(), p.Disruption.Periods, 1
	replace := len(p.Disruption.Sources) == 0
	f.Append("In", clipped(plain(p.Current.Name+", with "+figures.Count(len(p.Disruption.Sources), "delay")+" entered")))
	f.Append("Decisions", newChoice(&rule, nil, rules...).Select)
	f.row("Roll-out", f.whole("the number of periods", &periods, 1, periodicwork.MaxPeriods), muted("periods; the exact model may take"), f.number("the time limit", &seconds, 0.1, 86400), muted("seconds"))
	source := p.askDelaySource(fresh)
	fresh.row("Scenario", fresh.whole("the scenario", &which, 1, 1000), muted("Its number, among those drawn or in the file"))
	room := &canvas.Rectangle{} // keeps the dialog's size while the scenario's fields are hidden
	room.SetMinSize(fresh.MinSize())
	fresh.Hidden = !replace
	replacing := &widget.Check{Text: "Replace the delays by a scenario", Checked: replace, OnChanged: func(on bool) { replace = on; setShown(fresh.Form, on) }}
	content := container.NewVBox(f.Form, widget.NewSeparator(), replacing, container.NewStack(room, fresh.Form))
	p.w.ask("Manage delays", "Start", 600, content, func() error {
		if err := f.read(); err != nil {
			return err
		}
		start := func(sources []scenario.Source) {
			p.SetDisruption("delays", func(d *periodicwork.Disruption) {
				if d.Sources, d.Periods, d.Rule = sources, periods, delay.Rule(rule); !slices.Contains(periodicwork.QuickRules, d.Rule) {
					d.Rule = delay.Search // until the run has decided, and after the next edit
				}
			})
			p.Manage(delay.Rule(rule), time.Duration(seconds*float64(time.Second)))
			p.delays.watch()
		}
		if !replace && len(p.Disruption.Sources) == 0 {
			return errors.New("there are no delays yet: enter one in the diagram, or take a scenario")
		} else if !replace {
			start(p.Disruption.Sources)
			return nil
		} else if err := fresh.read(); err != nil {
			return err
		}
		layout, generator := p.Layout, p.generator(source, which, periods)
		session.Background(fyne.Do, func() ([]scenario.Source, error) { return layout.LastScenario(generator, source.file) }, func(sources []scenario.Source, err error) {
			if err != nil {
				p.OnError(err)
			} else if p.w.periodic() == p {
				start(sources)
			}
		})
		return nil
	})
}
