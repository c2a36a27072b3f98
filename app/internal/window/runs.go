package window

import (
	"fmt"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"marey/app/internal/session"
	"marey/model"
	"marey/widgets"
	"marey/widgets/paint"
	"marey/widgets/scene"
)

// runsPanel shows the runs under way. Their cards are kept between refreshes,
// so that a button does not vanish under a click.
type runsPanel struct {
	runs    func() []*session.Run
	content *fyne.Container
	cards   []*runCard
}

type runCard struct {
	run     *session.Run
	content fyne.CanvasObject
	state   *widget.RichText
	curve   *widgets.Surface
	bar     *widget.ProgressBar
}

func newRunsPanel(runs func() []*session.Run) *runsPanel {
	return &runsPanel{runs: runs, content: container.NewVBox()}
}

func (p *runsPanel) refresh() {
	runs := p.runs()
	if !slices.EqualFunc(p.cards, runs, func(c *runCard, run *session.Run) bool { return c.run == run }) {
		p.cards, p.content.Objects = nil, nil
		for i, run := range runs {
			if i == 0 {
				p.content.Add(caption("Runs"))
			}
			p.cards = append(p.cards, newRunCard(run))
			p.content.Add(p.cards[i].content)
		}
		p.content.Refresh()
	}
	for _, c := range p.cards {
		c.refresh()
	}
}

func newRunCard(run *session.Run) *runCard {
	c := &runCard{run: run, state: muted("Starting…"), curve: widgets.NewSurface(fyne.NewSize(100, 56)), bar: widget.NewProgressBar()}
	c.content = card(container.NewVBox(rows(clipped(plain(run.Name)), clipped(c.state)), c.curve, c.bar, widget.NewButton("Stop and keep best", run.Stop)))
	return c
}

func (c *runCard) refresh() {
	history := c.run.History
	if len(history) == 0 {
		return
	}
	now := history[len(history)-1]
	setText(c.state, fmt.Sprintf("%.0f s of %.0f s · best %s", now.Elapsed.Seconds(), c.run.TimeLimit.Seconds(), scene.Energy(model.KWh(now.Best))))
	c.bar.SetValue(now.Done)
	const maxPoints = 200
	var curve scene.Sparkline
	for i := 0; i < len(history); i += 1 + len(history)/maxPoints {
		curve.Points = append(curve.Points, paint.Point{X: history[i].Done, Y: float64(history[i].Best)})
	}
	c.curve.SetScene(curve)
}
