package window

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"marey/app/internal/charts"
	"marey/app/internal/periodicwork"
	"marey/widgets"
	"marey/widgets/scene"
)

func newPeriodicBoard() *widgets.Board { return widgets.NewBoard(fyne.NewSize(480, 340)) }

// periodicActivitiesPage lists activities with their slack.
type periodicActivitiesPage struct {
	p             *periodicWorkspace
	board         *widgets.Board
	listing       *chooser
	total         *widget.RichText
	table         charts.Table
	column, first int
	descending    bool
}

func newPeriodicActivitiesPage(p *periodicWorkspace) *periodicActivitiesPage {
	a := &periodicActivitiesPage{p: p, board: newPeriodicBoard(), total: muted(""), column: periodicwork.CostColumn, descending: true}
	a.listing = newChooser(func(i int) { p.view.Listing, a.first = periodicwork.Listing(i), 0; a.refresh() })
	return a
}

func (a *periodicActivitiesPage) tab() *container.TabItem {
	return container.NewTabItem("Activities", container.NewBorder(container.NewBorder(nil, nil, a.listing.labelled("List", 220), nil, clipped(a.total)), nil, nil, nil, a.board))
}

func (a *periodicActivitiesPage) shownScene() scene.Scene {
	table, _ := a.p.ActivityTable(a.p.view.Listing, a.column, a.descending)
	table.First = a.first
	return table
}

func (a *periodicActivitiesPage) refresh() {
	p := a.p
	a.listing.set(periodicwork.ListingNames, int(p.view.Listing))
	var activities []int
	a.table, activities = p.ActivityTable(p.view.Listing, a.column, a.descending)
	setText(a.total, scene.Number(float64(len(activities)), 0)+" of "+scene.Number(float64(len(p.Network.Activities)), 0)+". Time lost is slack times passengers.")
	a.table.First = a.first
	a.table.Marked = func(row int) bool { return p.selected != nil && p.selected.Activity == activities[row] }
	a.table.OnRow = func(row int) { p.selectTarget(new(p.ActivityTarget(activities[row], 0))) }
	a.table.OnSort = func(column int) {
		a.column, a.descending, a.first = column, column == a.column && !a.descending, 0
		a.refresh()
	}
	a.table.OnScroll = func(first int) {
		a.first, a.table.First = first, first
		a.board.SetScene(a.table)
	}
	a.board.SetScene(a.table)
}

// periodicSupplementsPage shows where supplements lie and where they moved.
type periodicSupplementsPage struct {
	p     *periodicWorkspace
	board *widgets.Board
}

func newPeriodicSupplementsPage(p *periodicWorkspace) *periodicSupplementsPage {
	return &periodicSupplementsPage{p, newPeriodicBoard()}
}

func (s *periodicSupplementsPage) tab() *container.TabItem {
	return container.NewTabItem("Supplements", s.board)
}
func (s *periodicSupplementsPage) shownScene() scene.Scene { return s.p.Supplements() }
func (s *periodicSupplementsPage) refresh()                { s.board.SetScene(s.shownScene()) }

// periodicTradeoffPage sets the versions' travel time against their delay.
type periodicTradeoffPage struct {
	p         *periodicWorkspace
	board     *widgets.Board
	scenarios *chooser
	state     *widget.RichText
}

func newPeriodicTradeoffPage(p *periodicWorkspace) *periodicTradeoffPage {
	t := &periodicTradeoffPage{p: p, board: newPeriodicBoard(), state: muted("")}
	t.scenarios = newChooser(func(i int) { p.view.Trained = i == 1; t.refresh() })
	return t
}

func (t *periodicTradeoffPage) tab() *container.TabItem {
	controls := container.NewBorder(nil, nil, t.scenarios.labelled("Large delays", 280), nil, clipped(t.state))
	return container.NewTabItem("Travel time and delay", container.NewBorder(controls, nil, nil, nil, t.board))
}

func (t *periodicTradeoffPage) ratings() (ratings []periodicwork.Rating) {
	for _, v := range t.p.Rated() {
		ratings = append(ratings, periodicwork.Rating{Version: v, Everyday: t.p.Everyday(v), Recovery: t.p.Recovery(v, t.p.RatedOn(t.p.view))})
	}
	return ratings
}

func (t *periodicTradeoffPage) shownScene() scene.Scene { return t.p.Tradeoff(t.ratings(), nil) }

func (t *periodicTradeoffPage) refresh() {
	p, options := t.p, []string{"10 fresh scenarios of 4 periods"}
	if p.Training != nil {
		options = append(options, "Those of the latest recoverable run")
	}
	t.scenarios.set(options, map[bool]int{true: 1}[p.RatedOn(p.view) != nil])
	ratings, state := t.ratings(), "No optimiser has seen these delays."
	if p.RatedOn(p.view) != nil {
		state = "They favour the version that was planned for them."
	}
	for _, r := range ratings {
		if !r.Everyday.Ready || !r.Recovery.Ready {
			state = "Simulating…"
		}
	}
	setText(t.state, state)
	t.board.SetScene(p.Tradeoff(ratings, p.Show))
}
