package scene

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/mds"

	"marey/model"
	"marey/widgets/paint"
)

// places returns a position for each station that legs serve, in any unit with
// north up. Unless all have coordinates, they come from distances along the tracks.
func places(s *model.Study) map[int]paint.Point {
	at := map[int]paint.Point{}
	located := true
	shrink := math.Cos(s.Stations[s.Legs[0].From].Lat * math.Pi / 180)
	for _, leg := range s.Legs {
		for _, i := range []int{leg.From, leg.To} {
			at[i], located = paint.Point{X: s.Stations[i].Lon * shrink, Y: -s.Stations[i].Lat}, located && s.Stations[i].Located()
		}
	}
	if !located {
		spread(s, at)
	}
	return at
}

// spread places the stations so that their distances resemble the numbers of
// stops between them: classical scaling, then stress majorisation.
func spread(s *model.Study, at map[int]paint.Point) {
	neighbours := make([][]int, len(s.Stations))
	for _, leg := range s.Legs {
		if !slices.Contains(neighbours[leg.From], leg.To) {
			neighbours[leg.From], neighbours[leg.To] = append(neighbours[leg.From], leg.To), append(neighbours[leg.To], leg.From)
		}
	}
	n := len(s.Stations)
	stops := mat.NewSymDense(n, nil)
	apart := 2 * math.Sqrt(float64(n)) // between stations that no track joins
	for from := range n {
		hops := slices.Repeat([]float64{-1}, n)
		hops[from] = 0
		for queue := []int{from}; len(queue) > 0; queue = queue[1:] {
			for _, next := range neighbours[queue[0]] {
				if hops[next] < 0 {
					hops[next], queue = hops[queue[0]]+1, append(queue, next)
				}
			}
		}
		for to, count := range hops {
			if count < 0 {
				count = apart
			}
			stops.SetSym(from, to, count)
		}
	}
	var scaled mat.Dense
	dimensions, _ := mds.TorgersonScaling(&scaled, nil, stops)
	points := make([]paint.Point, n)
	for i := range points {
		points[i].Y = 0.1 * math.Sin(float64(i)) // parts branches that scaling lays on one another
		if dimensions > 0 {
			points[i].X = scaled.At(i, 0)
		}
		if dimensions > 1 {
			points[i].Y += scaled.At(i, 1)
		}
	}
	const rounds = 60
	for range rounds {
		for i, p := range points {
			var sum paint.Point
			var weights float64
			for j, q := range points {
				if want := stops.At(i, j); want > 0 {
					weight, stretch := 1/(want*want), want/max(math.Hypot(p.X-q.X, p.Y-q.Y), 1e-6)
					sum = paint.Point{X: sum.X + weight*(q.X+stretch*(p.X-q.X)), Y: sum.Y + weight*(q.Y+stretch*(p.Y-q.Y))}
					weights += weight
				}
			}
			if weights > 0 {
				points[i] = paint.Point{X: sum.X / weights, Y: sum.Y / weights}
			}
		}
	}
	for station := range at {
		at[station] = points[station]
	}
}
