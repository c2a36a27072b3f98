package report

import (
	"fmt"
	"path/filepath"
	"slices"
	"testing"

	"marey/app/internal/demo"
	"marey/app/internal/figures"
	"marey/app/internal/session"
	"marey/model"
)

// cities lays copies of the demo side by side, without rules and grid.
func cities(n int) Request {
	one := demo.Study()
	s := &model.Study{Name: fmt.Sprint(n, " cities"), Profiles: one.Profiles, Tariff: one.Tariff}
	for _, day := range one.Days {
		s.Days = append(s.Days, model.Day{ID: day.ID, Deviations: slices.Repeat(day.Deviations, n)})
	}
	for city := range n {
		for _, leg := range one.Legs {
			leg.ID, leg.Train, leg.Track, leg.From, leg.To = len(s.Legs), leg.Train+len(s.Trains), leg.Track+len(s.Tracks), leg.From+len(s.Stations), leg.To+len(s.Stations)
			s.Legs = append(s.Legs, leg)
		}
		for _, track := range one.Tracks {
			track.ID, track.Subnet = len(s.Tracks), track.Subnet+len(s.Subnets)
			s.Tracks = append(s.Tracks, track)
		}
		for _, station := range one.Stations {
			station.ID, station.Lat, station.Lon = len(s.Stations), station.Lat+0.07*float64(city/5), station.Lon+0.25*float64(city%5)
			s.Stations = append(s.Stations, station)
		}
		for range one.Subnets {
			s.Subnets = append(s.Subnets, model.Subnet{ID: len(s.Subnets) + 1})
		}
		s.Trains = append(s.Trains, one.Trains...)
	}
	s.Link()
	d := session.NewDocument(s).With("First options", make(model.Timetable, len(s.Legs)))
	return Request{Document: d, State: d.FirstView(), Corridors: MainCorridors(d.Corridors), PageLength: model.Hour}
}

// BenchmarkGrowth gives the time for each leg at 10,920 and at 218,400 legs. It is level where growth is linear.
func BenchmarkGrowth(b *testing.B) {
	for _, n := range []int{1, 20} {
		r, folder := cities(n), b.TempDir()
		legs := len(r.Document.Study.Legs)
		run := func(name string, work func(r Request) error) {
			b.Run(fmt.Sprintf("%s/%d", name, legs), func(b *testing.B) {
				for b.Loop() {
					if err := work(r); err != nil {
						b.Fatal(err)
					}
				}
				b.ReportMetric(float64(b.Elapsed().Microseconds())/float64(b.N*legs), "µs/leg")
			})
		}
		run("report", func(r Request) error {
			_, err := WritePDF(b.Context(), filepath.Join(folder, "report.pdf"), r, nil)
			return err
		})
		run("workbook", func(r Request) error { return WriteWorkbook(b.Context(), filepath.Join(folder, "book.xlsx"), r) })
		run("sorting", func(r Request) error {
			f := r.figure(figures.Legs)
			f.Legs.SortBy = "from"
			f.LegTable()
			return f.Cache.Err()
		})
	}
}
