package scene

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"

	"marey/model"
	"marey/widgets/paint"
)

// GridMap shows the tracks by subnet, with the stations and the substations.
type GridMap struct {
	study  *model.Study
	places map[int]paint.Point
	ends   map[int][2]int   // a track's stations
	fed    map[int][]string // the substations at a station
}

// NewGridMap lays the study's network out.
func NewGridMap(s *model.Study) *GridMap {
	m := &GridMap{study: s, places: places(s), ends: map[int][2]int{}, fed: map[int][]string{}}
	byID := map[int][2]int{}
	for _, leg := range s.Legs {
		m.ends[leg.Track], byID[s.Tracks[leg.Track].ID] = [2]int{leg.From, leg.To}, [2]int{leg.From, leg.To}
	}
	if s.Grid == nil {
		return m
	}
	stationAt := map[string]int{}
	for _, c := range s.Grid.Conductors {
		if ends, used := byID[c.TrackID]; used {
			stationAt[c.FromNode], stationAt[c.ToNode] = ends[0], ends[1]
		}
	}
	for _, sub := range s.Grid.Substations {
		if station, known := stationAt[sub.Node]; known {
			m.fed[station] = append(m.fed[station], sub.ID)
		}
	}
	return m
}

// fit maps the places into an area, keeping their proportions.
func (m *GridMap) fit(area paint.Rect) func(station int) paint.Point {
	box := paint.Rect{Left: math.Inf(1), Top: math.Inf(1), Right: math.Inf(-1), Bottom: math.Inf(-1)}
	for _, p := range m.places {
		box = paint.Rect{Left: min(box.Left, p.X), Top: min(box.Top, p.Y), Right: max(box.Right, p.X), Bottom: max(box.Bottom, p.Y)}
	}
	scale := min(area.Width()/max(box.Width(), 1e-9), area.Height()/max(box.Height(), 1e-9))
	return func(station int) paint.Point {
		p := m.places[station]
		return paint.Point{X: area.Centre().X + (p.X-box.Centre().X)*scale, Y: area.Centre().Y + (p.Y-box.Centre().Y)*scale}
	}
}

// Draw implements Scene.
func (m *GridMap) Draw(c paint.Canvas, area paint.Rect, style Style) {
	s, em := m.study, style.TextSize
	title := "No DC grid: the study has no grid.json. Trains exchange energy within a subnet."
	var keys []key
	if g := s.Grid; g != nil {
		title = fmt.Sprintf("%s V DC, %d substations, %d conductors", Number(g.SourceVoltage, 0), len(g.Substations), len(g.Conductors))
		keys = append(keys, key{paint.Pen{Colour: style.Text, Width: 1.4 * em}, "substation"})
	}
	for i, subnet := range s.Subnets[:min(len(s.Subnets), len(style.Series))] {
		keys = append(keys, key{paint.Pen{Colour: style.Series[i], Width: 3}, fmt.Sprint("subnet ", subnet.ID)})
	}
	c.Text(paint.Point{X: area.Left + em, Y: area.Top + 1.3*em}, style.heading(paint.Left), title)
	drawLegend(c, paint.Point{X: area.Right - 2*em, Y: area.Bottom - 1.5*em}, style, keys...)

	at := m.fit(paint.Rect{Left: area.Left + 7*em, Top: area.Top + 5*em, Right: area.Right - 7*em, Bottom: area.Bottom - 5*em})
	var taken []paint.Rect
	for _, track := range slices.Sorted(maps.Keys(m.ends)) {
		a, b := at(m.ends[track][0]), at(m.ends[track][1])
		length := max(math.Hypot(b.X-a.X, b.Y-a.Y), 1e-9)
		dx, dy := 2.2*(a.Y-b.Y)/length, 2.2*(b.X-a.X)/length // each direction keeps to its right
		c.Line(paint.Pen{Colour: style.Series[s.Tracks[track].Subnet%len(style.Series)], Width: 2.4}, paint.Point{X: a.X + dx, Y: a.Y + dy}, paint.Point{X: b.X + dx, Y: b.Y + dy})
		for along := 0.0; along < length; along += em / 2 {
			taken = append(taken, paint.Around(paint.Point{X: a.X + (b.X-a.X)*along/length, Y: a.Y + (b.Y-a.Y)*along/length}, 2))
		}
	}
	stations := slices.Sorted(maps.Keys(m.places))
	slices.SortStableFunc(stations, func(a, b int) int { return cmp.Compare(len(m.fed[b]), len(m.fed[a])) })
	for _, station := range stations {
		p := at(station)
		if taken = append(taken, paint.Around(p, 7)); m.fed[station] != nil {
			drawSubstation(c, p, style)
		} else {
			c.Dot(p, 5, style.Muted)
			c.Dot(p, 3.4, style.Surface)
		}
	}
	for _, station := range stations {
		font := style.label(paint.Left)
		if m.fed[station] != nil {
			font = style.name(paint.Left)
		}
		taken = drawLabel(c, area, taken, at(station), font, s.Stations[station].Name)
	}
}

func drawSubstation(c paint.Canvas, p paint.Point, style Style) {
	c.Dot(p, 8.5, style.Text)
	bolt := []paint.Point{{X: 1.6, Y: -6}, {X: -3.6, Y: 1}, {X: -0.5, Y: 1}, {X: -1.6, Y: 6}, {X: 3.6, Y: -1}, {X: 0.5, Y: -1}}
	for i := range bolt {
		bolt[i] = paint.Point{X: p.X + bolt[i].X, Y: p.Y + bolt[i].Y}
	}
	c.Polygon(style.Surface, bolt...)
}

// drawLabel writes a text beside a point where it covers nothing, if there is
// such a place, and returns what is covered then.
func drawLabel(c paint.Canvas, area paint.Rect, taken []paint.Rect, p paint.Point, font paint.Font, text string) []paint.Rect {
	for _, gap := range []float64{12, 12 + font.Size} {
		for _, way := range []paint.Point{{X: 1}, {X: -1}, {Y: -1.4}, {Y: 1.4}, {X: 0.6, Y: -1.2}, {X: -0.6, Y: 1.2}, {X: 0.6, Y: 1.2}, {X: -0.6, Y: -1.2}} {
			font.Align = paint.Align(1 - cmp.Compare(way.X, 0))
			at := paint.Point{X: p.X + gap*way.X, Y: p.Y + gap*way.Y}
			if box := font.Box(at, text); box.Left > area.Left && box.Right < area.Right && !slices.ContainsFunc(taken, box.Overlaps) {
				c.Text(at, font, text)
				return append(taken, box.Inset(-2))
			}
		}
	}
	return taken
}
