package report

import (
	"maps"
	"slices"

	"marey/model"
	"marey/widgets/scene"
)

// sheet is a page of a corridor's diagram, with the trains that run on it.
type sheet struct {
	corridor model.Corridor
	span     model.Span
	trains   []int
}

// sheetsOf sorts the trains onto pages in one pass over the legs, so that no
// page has to look at the whole study. Pages without trains are left out.
func sheetsOf(d *scene.Diagram, corridors []model.Corridor, length model.Seconds) (sheets []sheet) {
	through := map[[2]int][]int{} // corridors, by two neighbouring stations
	pages := make([]map[model.Seconds][]int, len(corridors))
	for i, c := range corridors {
		pages[i] = map[model.Seconds][]int{}
		for k := 1; k < len(c.Stations); k++ {
			for _, hop := range [][2]int{{c.Stations[k-1], c.Stations[k]}, {c.Stations[k], c.Stations[k-1]}} {
				through[hop] = append(through[hop], i)
			}
		}
	}
	for train := range d.Study.Trains {
		var before model.Span
		for _, leg := range d.Study.Trains[train].Legs {
			span := model.Span{From: d.Shown.Runs[leg].Departure, To: d.Shown.Runs[leg].Arrival()}
			if d.Ghost.Runs != nil {
				span = span.Union(model.Span{From: d.Ghost.Runs[leg].Departure, To: d.Ghost.Runs[leg].Arrival()})
			}
			from := span.From
			if before.Len() > 0 {
				from = min(from, before.To) // the dwell is drawn too
			}
			before = span
			for _, corridor := range through[[2]int{d.Study.Legs[leg].From, d.Study.Legs[leg].To}] {
				for start := from.Floor(length); start < span.To; start += length {
					if trains := pages[corridor][start]; len(trains) == 0 || trains[len(trains)-1] != train {
						pages[corridor][start] = append(trains, train)
					}
				}
			}
		}
	}
	limits := scene.Limits(d.Study)
	for i, c := range corridors {
		for _, start := range slices.Sorted(maps.Keys(pages[i])) {
			span := model.Span{From: start, To: start + length}
			if limits.Len() < float64(length) { // a short study fills one page
				span = model.Span{From: model.Seconds(limits.From), To: model.Seconds(limits.To)}
				sheets = append(sheets, sheet{c, span, slices.Compact(slices.Sorted(slices.Values(slices.Concat(slices.Collect(maps.Values(pages[i]))...))))})
				break
			}
			sheets = append(sheets, sheet{c, span, pages[i][start]})
		}
	}
	return sheets
}

// diagram narrows a diagram of the whole study to the sheet.
func (s sheet) diagram(d scene.Diagram) *scene.Diagram {
	d.Corridor, d.View = s.corridor, scene.ViewOf(s.span)
	return &d
}
