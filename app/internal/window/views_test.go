package window

import (
	"fmt"
	"image/color"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"fyne.io/fyne/v2"

	"marey/app/internal/figures"
	"marey/model"
	"marey/model/eetlib"
	"marey/optimize"
	"marey/widgets"
	"marey/widgets/paint"
	"marey/widgets/scene"
)

// boardReader is a canvas that only looks for a text.
type boardReader struct {
	paint.Canvas
	prefix string
	found  []paint.Point
}

func (*boardReader) Bounds() paint.Rect                    { return paint.Rect{} }
func (*boardReader) Clip(paint.Rect)                       {}
func (*boardReader) Fill(paint.Rect, color.NRGBA)          {}
func (*boardReader) Line(paint.Pen, ...paint.Point)        {}
func (*boardReader) Polygon(color.NRGBA, ...paint.Point)   {}
func (*boardReader) Dot(paint.Point, float64, color.NRGBA) {}

func (r *boardReader) Text(at paint.Point, font paint.Font, text string) {
	if strings.HasPrefix(text, r.prefix) {
		r.found = append(r.found, font.Box(at, text).Centre())
	}
}

// seeDrawn waits until a board draws a text, and returns where it last does.
func (d *driver) seeDrawn(board *widgets.Board, prefix string) fyne.Position {
	d.Helper()
	reader := &boardReader{prefix: prefix}
	d.until(fmt.Sprintf("%q is drawn", prefix), func() bool {
		if size := board.Size(); board.Scene() != nil {
			board.Scene().Draw(&scene.Live{Canvas: reader}, paint.Rect{Right: float64(size.Width), Bottom: float64(size.Height)}, widgets.CurrentStyle())
		}
		return reader.found != nil
	})
	at := reader.found[len(reader.found)-1]
	return fyne.NewPos(float32(at.X), float32(at.Y))
}

func (d *driver) clickDrawn(board *widgets.Board, prefix string) {
	d.Helper()
	d.moveTo(board, d.seeDrawn(board, prefix))
	d.xdotool("click", "1")
}

// retype replaces the text of the field that shows old.
func (d *driver) retype(old, text string) {
	d.Helper()
	d.click(old)
	d.xdotool("key", "ctrl+a")
	d.xdotool("type", "--delay", "2", text)
}

func pageOf[T page](w *window) T {
	return w.pages[slices.IndexFunc(w.pages, func(p page) bool { _, is := p.(T); return is })].(T)
}

// openCompared shows the demo with an optimised version against the draft.
func openCompared(t *testing.T) *driver {
	t.Helper()
	d := openWindow(t)
	result, err := optimize.Solve(t.Context(), optimize.Problem{Study: read(func() *model.Study { return d.w.session.Study })}, optimize.Settings{Sweeps: 2, Threads: 1})
	if err != nil {
		t.Fatal(err)
	}
	fyne.DoAndWait(func() {
		err = d.w.session.EditStudy("keep two days", func(s *model.Study) { s.Days = s.Days[:2] })
		d.w.session.AddVersion("Optimised, as planned", result.Timetable)
	})
	if err != nil {
		t.Fatal(err)
	}
	return d
}

func TestTheGridPlaysAndShowsTheEffectOfAnOutage(t *testing.T) {
	d := openCompared(t)
	p := pageOf[*gridPage](d.w)
	grid := func() *model.Grid { return d.w.session.Study.Grid }
	d.click("Power grid")
	d.seeDrawn(p.board, "lowest of the day")
	start := read(func() float64 { return d.w.cursor })
	d.click("Play")
	d.until("the shared cursor moves", func() bool { return d.w.cursor > start+3 })
	d.click("Pause")
	paused := read(func() model.Seconds { return p.figure().Cursor })
	d.xdotool("key", "Right")
	d.until("an arrow key steps by a second", func() bool { return p.figure().Cursor == paused+1 })
	d.moveTo(p.board, d.seeDrawn(p.board, "18:00").SubtractXY(0, 20))
	d.xdotool("click", "1")
	d.until("the diagram follows the scrubber", func() bool {
		return max(d.w.cursor-18*3600, 18*3600-d.w.cursor) < 300 && d.w.view.From <= d.w.cursor && d.w.cursor <= d.w.view.To
	})
	d.shoot("views-grid")

	d.click("Substations")
	d.seeDrawn(p.board, "None. The lowest")
	d.clickDrawn(p.board, "Heath End")
	d.click("Switch off Heath End")
	d.seeDrawn(p.board, "Switched off: Heath End. Against")
	d.shoot("views-substations")
	d.clickDrawn(p.board, "Heath End → ")
	d.until("a click on an under-voltage shows it on the map", func() bool { return p.figure().Kind == figures.GridLive && len(d.w.selected) == 1 })
	d.shoot("views-outage")

	d.click("Edit…")
	d.retype("750", "950")
	d.click("Apply")
	d.see("The voltages must rise")
	d.shoot("views-grid-dialog")
	d.retype("950", "800")
	d.retype("16", "20,5")
	d.click("Apply")
	d.until("the grid is edited", func() bool { return grid().SourceVoltage == 800 && grid().Substations[0].ResistanceOhm == 0.0205 })
	d.choose("Undo")
	d.choose("Undo")
	d.until("both edits are undone", func() bool { return grid().SourceVoltage == 750 && !grid().Substations[0].Off })
}

func TestEnergyPunctualityAndLegsCompareTwoVersions(t *testing.T) {
	d := openCompared(t)
	energy, late, legs := pageOf[*energyPage](d.w), pageOf[*punctualityPage](d.w), pageOf[*legsPage](d.w)
	d.click("Energy")
	d.seeDrawn(energy.board, "range of all days")
	first := read(func() scene.View { return d.w.view })
	d.moveTo(energy.board, d.seeDrawn(energy.board, "Draft, each second").AddXY(200, 40))
	d.xdotool("click", "4")
	d.until("scrolling zooms the shared view", func() bool { return d.w.view.Len() < first.Len() })
	d.shoot("views-power")
	d.click("Balance and cost")
	d.click("Tariff…")
	d.retype(strconv.FormatFloat(read(func() float64 { return d.w.session.Study.Tariff.DaysPerYear }), 'g', -1, 64), "400")
	d.click("Apply")
	d.see("The days in a year must")
	d.shoot("views-tariff")
	d.retype("400", "250")
	d.click("Apply")
	d.seeDrawn(energy.board, "A year of 250 days")
	d.seeDrawn(energy.board, "Highest day")
	d.shoot("views-balance")

	d.click("Punctuality")
	d.click("No recovery")
	d.click("Dwell recovery")
	d.seeDrawn(late.board, "Departures a day, of 10,920: the mean of 2 operating days, dwell recovery.")
	d.shoot("views-punctuality")

	d.click("Legs")
	d.clickDrawn(legs.board, "Runs")
	d.seeDrawn(legs.board, "Runs ↑")
	d.clickDrawn(legs.board, "Runs")
	d.seeDrawn(legs.board, "Runs ↓")
	d.click("Find a train")
	d.xdotool("type", "dunes")
	d.clickDrawn(legs.board, "Dunes")
	d.until("a click selects the leg", func() bool {
		return len(d.w.selected) == 1 && strings.Contains(d.w.session.Study.LegName(d.w.selected[0]), "Dunes")
	})
	d.shoot("views-legs")
	d.xdotool("click", "5")
	d.until("the table scrolls", func() bool { return legs.figure().First[0] > 0 })
}

func TestSavedViewsAreReviewedAndExported(t *testing.T) {
	d, folder := openCompared(t), t.TempDir()
	for i, tab := range []string{"Timetable", "Power grid", "Energy"} {
		d.click(tab)
		d.choose("Save this view…")
		d.click("What the meeting")
		d.xdotool("type", "--delay", "2", fmt.Sprint("Note ", i))
		d.click("Save")
	}
	d.choose("Saved views…")
	d.click("Down")
	d.shoot("views-saved")
	d.click("Close")

	r := read(func() *reviewWindow { return d.w.newReview(0) })
	fyne.DoAndWait(r.Show)
	d.xdotool("search", "--sync", "--onlyvisible", "--name", "Review of", "windowmove", "0", "0", "windowfocus", "--sync")
	for i, shows := range [][2]string{{"Note 1", "lowest of the day"}, {"Note 0", "accelerating"}, {"Note 2", "Draft: actual"}} {
		d.seeDrawn(r.board, shows[0])
		d.seeDrawn(r.board, shows[1])
		d.seeDrawn(r.board, fmt.Sprint(i+1, " of 3"))
		d.shoot(fmt.Sprint("views-review-", i))
		d.xdotool("key", "Right")
	}
	d.xdotool("key", "Escape")
	d.until("the review ends", func() bool { return !slices.Contains(fyne.CurrentApp().Driver().AllWindows(), r.Window) })
	d.xdotool("search", "--sync", "--onlyvisible", "--name", "Marey", "windowfocus", "--sync")

	fyne.DoAndWait(func() { fyne.CurrentApp().Preferences().SetString(folderPreference, folder) })
	written := func(name, begins string) {
		t.Helper()
		d.see("Home")
		d.enter(name)
		d.until(name+" is written", func() bool {
			data, _ := os.ReadFile(filepath.Join(folder, name))
			return strings.HasPrefix(string(data), begins) && d.w.working()
		})
	}
	d.choose("This view as a picture…")
	d.shoot("views-export")
	d.click("SVG")
	written("view.svg", "<?xml")
	d.choose("Report as PDF…")
	d.click("All corridors")
	d.click("None")
	d.shoot("views-report")
	d.click("Choose a file…")
	written("report.pdf", "%PDF")
	d.choose("Changes and timetable for Excel…")
	written("changes.xlsx", "PK")
	d.choose("Version as an EETLib study…")
	written("study.zip", "PK")
	if s, err := eetlib.Read(filepath.Join(folder, "study.zip")); err != nil || !slices.Equal(s.Draft(), read(func() model.Timetable { return d.w.session.Current.Timetable })) {
		t.Errorf("the exported study's draft is not the version: %v", err)
	}
}

func TestAStudyWithoutAGridIsOfferedOneAndKeepsItsLastSubstationOn(t *testing.T) {
	d := openWindow(t)
	p := pageOf[*gridPage](d.w)
	if err := read(func() error {
		return d.w.session.EditStudy("strip", func(s *model.Study) { s.Grid, s.Days = nil, nil })
	}); err != nil {
		t.Fatal(err)
	}
	d.click("Power grid")
	d.seeDrawn(p.board, "subnet 2")
	d.shoot("views-no-grid")
	d.click("Build a grid…")
	d.click("Use this grid")
	d.click("Power grid")
	d.seeDrawn(p.board, "Voltage along")

	before := read(func() *model.Grid { return d.w.session.Study.Grid })
	d.click("Edit…")
	d.click("Add one")
	d.retype("1", "2")
	d.click("Apply")
	d.until("a substation is added and the resistances doubled", func() bool {
		g := d.w.session.Study.Grid
		return len(g.Substations) == len(before.Substations)+1 && g.Conductors[5].ResistanceOhm == 2*before.Conductors[5].ResistanceOhm
	})

	sparse, islands := before.Clone(), before.Islands()
	for i, sub := range sparse.Substations {
		sparse.Substations[i].Off = i > 0 && islands[sub.Node] == islands[sparse.Substations[0].Node]
	}
	if err := read(func() error { return d.w.replaceGrid("switch off all but one", sparse) }); err != nil {
		t.Fatal(err)
	}
	d.moveTo(p.board, d.seeDrawn(p.board, "Current").AddXY(0, 21)) // the first row of the substations
	d.xdotool("click", "1")
	d.click("Switch off")
	d.see("This did not work")
	d.shoot("views-last-substation")
	if read(func() bool { return d.w.session.Study.Grid.Substations[0].Off }) {
		t.Error("the last substation of its island is off")
	}
}
