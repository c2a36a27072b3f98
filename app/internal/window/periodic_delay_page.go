package window

import (
	"fmt"
	"math"
	"slices"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"marey/app/internal/charts"
	"marey/app/internal/periodicwork"
	"marey/model/periodic"
	"marey/optimize/delay"
	"marey/widgets"
	"marey/widgets/scene"
)

// periodicDelayPage shows the planner's delays spreading through the roll-out.
type periodicDelayPage struct {
	p                    *periodicWorkspace
	board                *widgets.Board
	shown                *scene.PeriodicDiagram
	rule, limit, periods *chooser
	play, clear          *widget.Button

	until     float64         // the second up to which the spread shows
	animation *fyne.Animation // nil unless it plays
	autoplay  bool            // as soon as the spread is known
}

func newPeriodicDelayPage(p *periodicWorkspace) *periodicDelayPage {
	d := &periodicDelayPage{p: p, board: widgets.NewBoard(fyne.NewSize(480, 380)), until: math.Inf(1)}
	d.rule = newChooser(func(i int) {
		p.SetDisruption("rule for waiting", func(x *periodicwork.Disruption) { x.Rule = periodicwork.QuickRules[i] })
	})
	d.limit = newChooser(func(i int) {
		p.SetDisruption("rule for waiting", func(x *periodicwork.Disruption) { x.Limit = d.limits()[i] })
	})
	d.periods = newChooser(func(i int) {
		p.view.Rollout = scene.View{}
		p.SetDisruption("length of the roll-out", func(x *periodicwork.Disruption) { x.Periods = d.horizons()[i] })
	})
	d.play = widget.NewButtonWithIcon("Play", theme.MediaPlayIcon(), d.toggle)
	d.clear = flatButton("Clear", func() { p.SetDisruption("clear delays", func(x *periodicwork.Disruption) { x.Sources = nil }) })
	return d
}

func (d *periodicDelayPage) tab() *container.TabItem {
	controls := container.NewBorder(nil, nil, nil, container.NewHBox(d.clear, widget.NewButton("Manage…", d.p.showManageDialog), fixedWidth(84, d.play)),
		container.NewHBox(d.rule.labelled("Connections", 190), fixedWidth(84, d.limit.Select), d.periods.labelled("Periods", 64)))
	return container.NewTabItem("Delays", container.NewBorder(controls, nil, nil, nil, d.board))
}

func (d *periodicDelayPage) limits() []periodic.Time {
	limits := []periodic.Time{d.p.Disruption.Limit}
	for _, minutes := range []float64{0.5, 1, 2, 3, 5, 10, 15} {
		limits = append(limits, max(1, d.p.Units(60*minutes)))
	}
	return slices.Compact(slices.Sorted(slices.Values(limits)))
}

func (d *periodicDelayPage) horizons() []int {
	return slices.Compact(slices.Sorted(slices.Values([]int{1, 2, 3, 4, 6, 8, 12, 24, d.p.Disruption.Periods})))
}

// spread is that of the current version, or nil if there is none yet.
func (d *periodicDelayPage) spread() *periodicwork.Spread {
	if len(d.p.Disruption.Sources) == 0 {
		return nil
	}
	return d.p.Spread(d.p.Current).Value
}

// picture is a diagram under the spread's figures, or under what stands in for them.
func (d *periodicDelayPage) picture(diagram *scene.PeriodicDiagram) scene.Scene {
	p := d.p
	var head scene.Scene = scene.Notice("Click an event or a run in the diagram and choose “Enter a delay”.\n“Manage…” also draws delays at random or reads them from a file.")
	if spread := d.spread(); spread != nil {
		var other *periodicwork.Spread
		if p.Other() != nil && p.Planned(p.Other()) {
			other = p.Spread(p.Other()).Value
		}
		head = p.SpreadTiles(spread, other)
	} else if len(p.Disruption.Sources) > 0 {
		if head = scene.Notice("Following the delays…"); p.Spread(p.Current).Err != nil {
			head = charts.Paragraph{Text: p.Spread(p.Current).Err.Error(), Ink: scene.InkAlarm}
		}
	}
	return charts.Stack{{Scene: head, Ems: charts.TilesEms}, {Scene: diagram, Share: 1}}
}

func (d *periodicDelayPage) shownScene() scene.Scene {
	return d.picture(d.p.DelayDiagram(d.p.view, d.spread(), d.until))
}

func (d *periodicDelayPage) refresh() {
	p := d.p
	var rules, limits []string
	for _, rule := range periodicwork.QuickRules {
		rules = append(rules, rule.Title())
	}
	for _, limit := range d.limits() {
		limits = append(limits, p.Length(limit))
	}
	d.rule.set(rules, slices.Index(periodicwork.QuickRules, p.Disruption.Rule))
	d.limit.set(limits, slices.Index(d.limits(), p.Disruption.Limit))
	d.periods.set(periodicCounts(d.horizons()), slices.Index(d.horizons(), p.Disruption.Periods))
	setEnabled(d.limit, p.Disruption.Rule == delay.WaitUpTo)
	setEnabled(d.clear, len(p.Disruption.Sources) > 0)
	setEnabled(d.play, d.spread() != nil)
	if d.autoplay && d.spread() != nil {
		d.stop()
		d.toggle()
	}
	d.draw()
}

func (d *periodicDelayPage) draw() {
	p, spread := d.p, d.spread()
	d.shown = p.live(p.DelayDiagram(p.view, spread, d.until))
	d.shown.OnCursor = func(seconds float64) {
		d.stop()
		if d.until = seconds; seconds < p.span().From || seconds > p.span().To {
			p.setSpan(p.span().Pan(seconds - (p.span().From+p.span().To)/2))
		}
		d.draw()
	}
	d.shown.Tip = func(target scene.PeriodicTarget) string {
		tip := p.Tip(p.Current.Timetable, target)
		if spread == nil || target.Period < 0 || target.Period >= len(spread.Delays) {
			return tip
		}
		if late := spread.Delays[target.Period][target.Event]; late > 0 && target.Activity < 0 {
			return tip + "\n" + p.Length(late) + " late"
		}
		for _, c := range spread.Connections {
			if fate, _ := p.Fate(c); c.Activity == target.Activity && c.Period == target.Period {
				return fmt.Sprintf("%s\nThe feeder is %s late: %s", tip, p.Length(spread.Delays[c.Period][target.Event]), fate)
			}
		}
		return tip
	}
	d.board.SetScene(d.picture(d.shown))
}

// firstDelay is the second at which the earliest delay arises.
func (d *periodicDelayPage) firstDelay() float64 {
	p, first := d.p, d.p.Horizon()
	for _, source := range p.Disruption.Sources {
		first = min(first, p.Seconds(p.Current.Timetable[p.TargetOf(source).Event])+float64(source.Period)*p.Seconds(p.Network.Period))
	}
	return first
}

// watch shows this page from just before the first delay, and plays the spread.
func (d *periodicDelayPage) watch() {
	p, period := d.p, d.p.Seconds(d.p.Network.Period)
	p.view.Rollout = scene.View{From: d.firstDelay() - period/4, To: d.firstDelay() + 1.5*period}
	if len(p.Disruption.Sources) > 1 {
		p.view.Rollout.To = p.Horizon()
	}
	d.autoplay = true
	p.tabs.SelectIndex(slices.Index(p.pages, periodicPage(d)))
	p.refresh()
}

// toggle plays the spread from the first delay to its end, or pauses it.
func (d *periodicDelayPage) toggle() {
	if d.animation != nil {
		d.stop()
		return
	}
	const playTime = 4 * time.Second
	from, to := d.firstDelay(), d.spread().Over
	if !d.autoplay && d.until > from && d.until < to {
		from = d.until
	}
	d.animation = &fyne.Animation{Duration: playTime, Curve: fyne.AnimationLinear}
	own := d.animation
	own.Tick = func(share float32) {
		if d.animation != own {
			return
		}
		if d.until = from + float64(share)*(to-from); share >= 1 {
			d.stop()
			d.until = math.Inf(1)
		}
		d.draw()
	}
	d.autoplay, d.until, d.play.Text = false, from, "Pause"
	d.play.SetIcon(theme.MediaPauseIcon())
	own.Start()
}

func (d *periodicDelayPage) stop() {
	if d.animation != nil {
		d.animation.Stop()
		d.animation, d.play.Text = nil, "Play"
		d.play.SetIcon(theme.MediaPlayIcon())
	}
}
