package window

import (
	"fmt"
	"slices"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"marey/app/internal/charts"
	"marey/app/internal/session"
	"marey/model"
	"marey/widgets"
	"marey/widgets/paint"
	"marey/widgets/scene"
)

// runsPanel shows the run under way and those that wait.
type runsPanel struct {
	runs    func() []*session.Run
	content *fyne.Container
	heading fyne.CanvasObject
	cards   []*runCard

	shown []*session.Run
	drawn time.Time
	due   bool // whether news is waiting to be drawn
}

type runCard struct {
	run          *session.Run
	content      fyne.CanvasObject
	body         *fyne.Container
	facts        *factList
	curve, meter *widgets.Surface
	chart        fyne.CanvasObject
	stop         *widget.Button
}

func newRunsPanel(runs func() []*session.Run) *runsPanel {
	return &runsPanel{runs: runs, content: container.NewVBox(), heading: caption("Runs")}
}

// refresh draws mere progress five times a second at most, since every frame
// takes time from the run.
func (p *runsPanel) refresh() {
	const interval = 200 * time.Millisecond
	runs := p.runs()
	if wait := interval - time.Since(p.drawn); slices.Equal(runs, p.shown) && (wait > 0 || len(runs) == 0) {
		if !p.due && len(runs) > 0 {
			p.due = true
			time.AfterFunc(wait, func() { fyne.Do(func() { p.due = false; p.refresh() }) })
		}
		return
	}
	p.shown, p.drawn = slices.Clone(runs), time.Now()
	var parts []fyne.CanvasObject
	for i, run := range runs {
		if i == 0 {
			parts = append(parts, p.heading)
		}
		if i == len(p.cards) {
			p.cards = append(p.cards, newRunCard())
		}
		p.cards[i].show(run)
		parts = append(parts, p.cards[i].content)
	}
	for _, spare := range p.cards[len(runs):] {
		spare.run = nil
	}
	arrange(p.content, parts...)
}

func newRunCard() *runCard {
	c := &runCard{body: container.NewVBox(), facts: newFactList(), curve: widgets.NewSurface(fyne.NewSize(100, 56)), meter: widgets.NewSurface(fyne.NewSize(100, 6))}
	c.stop = widget.NewButton("", func() {
		if c.run != nil {
			c.run.Stop()
		}
	})
	c.chart, c.content = container.NewPadded(container.NewVBox(c.curve, c.meter)), card(c.body)
	return c
}

func (c *runCard) show(run *session.Run) {
	c.run = run
	facts := []fact{{name: phrase{text: run.Name}}}
	if run.Waiting {
		c.facts.set(append(facts, fact{name: mutedPhrase("Waiting its turn")})...)
		setLabel(c.stop, "Cancel this run")
		arrange(c.body, c.facts, c.stop)
		return
	}
	var now session.Progress
	var curves charts.Convergence
	if len(run.History) > 0 {
		now = run.History[len(run.History)-1]
	}
	for _, p := range run.History {
		x := float64(p.Elapsed) / float64(max(now.Elapsed, 1))
		if p.Best != 0 {
			curves.Best = append(curves.Best, paint.Point{X: x, Y: p.Best})
		}
		if p.Bound != 0 {
			curves.Bound = append(curves.Bound, paint.Point{X: x, Y: p.Bound})
		}
	}
	c.facts.set(append(facts, progressFacts(run, now)...)...)
	c.curve.SetScene(curves)
	c.meter.SetScene(charts.Meter(now.Done))
	setLabel(c.stop, "Stop and keep best")
	arrange(c.body, c.facts, c.chart, c.stop)
}

// progressFacts always takes three lines, so that the button below stays in place.
func progressFacts(run *session.Run, now session.Progress) []fact {
	value := func(x float64, colour fyne.ThemeColorName) phrase {
		if x == 0 {
			return mutedPhrase("none yet")
		} else if run.Format != nil {
			return phrase{text: run.Format(x), colour: colour}
		}
		return phrase{text: scene.Energy(model.KWh(x)), colour: colour}
	}
	clock := fmt.Sprintf("%.0f s", now.Elapsed.Seconds())
	if run.TimeLimit > 0 {
		clock += fmt.Sprintf(" of %.0f s", run.TimeLimit.Seconds())
	}
	state := fact{name: mutedPhrase(clock)}
	if now.Stage != "" {
		state = fact{mutedPhrase(now.Stage), mutedPhrase(clock)}
	}
	return []fact{state, {mutedPhrase("Best"), value(now.Best, theme.ColorNamePrimary)}, {mutedPhrase("Bound"), value(now.Bound, theme.ColorNameSuccess)}}
}
