package figures

import (
	"fmt"
	"slices"
	"strings"

	"marey/app/internal/charts"
	"marey/app/internal/session"
	"marey/model"
	"marey/power"
	"marey/widgets/paint"
	"marey/widgets/scene"
)

// Count writes a number with its noun.
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return scene.Number(float64(n), 0) + " " + noun
}

// Basis says where a view's energies come from.
func (f Figure) Basis() string {
	basis := "Lossless model"
	if f.Model == power.DC && f.Study.Grid != nil {
		basis = "DC grid"
	}
	if f.Study.Modelled {
		basis += "; the power profiles are modelled, not measured"
	}
	return basis + "."
}

func (f Figure) dayName() string {
	if f.Day == 0 {
		return "as planned"
	}
	return fmt.Sprint("day ", f.Study.Days[f.Day-1].ID)
}

func (f Figure) recoveryName() string { return strings.ToLower(session.RecoveryNames[f.Recovery]) }

// noted puts a line of small print below a picture.
func noted(picture scene.Scene, note string) scene.Scene {
	return charts.Stack{{Scene: picture, Share: 1}, {Scene: charts.Paragraph{Text: note, Ink: scene.InkMuted, Scale: 0.92}, Ems: 1.6}}
}

// percent writes the change from before to now, of which less is better.
func percent(before, now float64) charts.TableCell {
	switch before {
	case now:
		return charts.TableCell{Text: "same", Ink: scene.InkMuted}
	case 0:
		return charts.TableCell{Text: "from 0", Ink: scene.InkWarning}
	}
	change, decimals := 100*(now-before)/before, 1
	if change >= 1000 {
		decimals = 0
	}
	cell := signed(change, decimals)
	cell.Text += "%"
	return cell
}

func signed(change float64, decimals int) charts.TableCell {
	cell := charts.TableCell{Text: scene.Signed(change, decimals), Ink: scene.InkWarning}
	if strings.Trim(cell.Text, "+0.") == "" {
		cell = charts.TableCell{Text: cell.Text[1:], Ink: scene.InkMuted}
	} else if change < 0 {
		cell.Ink = scene.InkGood
	}
	return cell
}

// measure is one figure for each side, the shown one last.
type measure struct {
	name         string
	values       []float64
	format       func(float64) string
	unit         string // of the values, where format may write another
	moreIsBetter bool
}

func (m measure) change() charts.TableCell {
	cell := percent(m.values[0], m.values[1])
	if m.moreIsBetter {
		cell.Ink = percent(m.values[1], m.values[0]).Ink
	}
	return cell
}

func measureOf[T any](name string, items []T, format func(float64) string, value func(T) float64) measure {
	m := measure{name: name, format: format}
	for _, item := range items {
		m.values = append(m.values, value(item))
	}
	return m
}

func (f Figure) tile(m measure) charts.Tile {
	now := m.values[len(m.values)-1]
	tile := charts.Tile{Caption: m.name, Value: m.format(now), Note: f.Shown.Name}
	if f.Other != nil {
		change := m.change()
		tile.Change, tile.ChangeInk, tile.Note = change.Text, change.Ink, f.Other.Name+": "+m.format(m.values[0])
	}
	return tile
}

func (f Figure) tiles(measures ...measure) (tiles charts.Tiles) {
	for _, m := range measures {
		tiles = append(tiles, f.tile(m))
	}
	return tiles
}

// comparison is a table with a row for each measure and a column for each side.
func (f Figure) comparison(title string, measures []measure) charts.Table {
	table := charts.Table{Title: title, Columns: []charts.TableColumn{{Ems: 12.5, Share: 1}}, Rows: len(measures)}
	for _, side := range f.sides() {
		table.Columns = append(table.Columns, charts.TableColumn{Title: side.Name, Ems: 8, Share: 1, Right: true})
	}
	if f.Other != nil {
		table.Columns = append(table.Columns, charts.TableColumn{Title: "Change", Ems: 5.5, Right: true})
	}
	table.Row = func(row int) []charts.TableCell {
		m := measures[row]
		cells := charts.TableCells(m.name)
		for _, value := range m.values {
			cells = append(cells, charts.TableCell{Text: m.format(value)})
		}
		if f.Other != nil {
			cells = append(cells, m.change())
		}
		return cells
	}
	return table
}

// bars has a label for each measure and a series for each side.
func (f Figure) bars(title string, measures []measure) charts.BarChart {
	chart, sides := charts.BarChart{Title: title}, f.sides()
	for i, side := range sides {
		chart.Series = append(chart.Series, charts.BarSeries{Name: side.Name, Ink: ink(i, len(sides))})
	}
	for _, m := range measures {
		chart.Labels, chart.Format = append(chart.Labels, m.name), m.format
		for i, value := range m.values {
			chart.Series[i].Values = append(chart.Series[i].Values, value)
		}
	}
	return chart
}

// energyOf is a measure in kWh, written in one unit for all sides.
func energyOf[T any](name string, items []T, kwh func(T) float64) measure {
	m := measureOf(name, items, nil, kwh)
	m.format, m.unit = energyLike(model.KWh(slices.Max(m.values))), "kWh"
	return m
}

func unit(name string, decimals int) func(float64) string {
	return func(value float64) string { return strings.TrimSpace(scene.Number(value, decimals) + " " + name) }
}

// energyLike writes all energies in the unit that suits the given one.
func energyLike(largest model.KWh) func(float64) string {
	if largest < 10_000 {
		return unit("kWh", 1)
	}
	return func(kwh float64) string { return scene.Number(kwh/1000, 2) + " MWh" }
}

// Caption names the picture and its versions.
func (f Figure) Caption() string {
	title := f.Kind.Title()
	if f.Kind != Timetable {
		return title + " · " + f.Versions()
	}
	if title = f.Corridor.Name + " · " + f.Versions(); f.Study.Modelled {
		title += " · modelled power" // the other pictures say so themselves
	}
	return title
}

// Titled puts the study's name and the figure's caption above a picture that leaves the program.
func (f Figure) Titled(picture scene.Scene) scene.Scene {
	title := f.Study.Name + ": " + f.Caption()
	return charts.Stack{{Ems: 0.6}, {Scene: charts.Paragraph{Text: title, Bold: true, Scale: 1.2}, Ems: 2}, {Scene: picture, Share: 1}}
}

// WithNote puts a saved view's note above its picture. A long note gets smaller type.
func WithNote(picture scene.Scene, note string) scene.Scene {
	if note = strings.TrimSpace(note); note == "" {
		return picture
	}
	return scene.Func(func(c paint.Canvas, area paint.Rect, style scene.Style) {
		const mostShare = 0.3
		em, text := style.TextSize, charts.Paragraph{Text: note}
		var ems float64
		for _, text.Scale = range []float64{1.25, 1, 0.8} {
			if ems = 1.4 * text.Scale * float64(len(paint.Font{Size: text.Scale * em}.Wrap(note, area.Width()-2*em))); ems*em < mostShare*area.Height()/2 {
				break
			}
		}
		charts.Stack{{Ems: 0.3}, {Scene: text, Ems: min(ems, mostShare*area.Height()/em)}, {Ems: 0.3}, {Scene: picture, Share: 1}}.Draw(c, area, style)
	})
}
