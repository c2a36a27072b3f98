package gridmip

import "marey/model"

const kilo = 1000

// network is a study's grid by numbers.
type network struct {
	source, low, high float64 // kV
	islands           []island
	conductors        []conductor // in the grid's order
	conductorOf       []int       // by track
}

type island struct {
	nodes       int
	conductors  []int // ascending
	substations []substation
}

type conductor struct {
	island, from, to int
	ohm              float64
}

type substation struct {
	index, node int
	siemens     float64
}

func newNetwork(s *model.Study) network {
	grid := s.Grid
	n := network{source: grid.SourceVoltage / kilo, low: grid.MinVoltage / kilo, high: grid.MaxVoltage / kilo}
	islandOf, numbers, byTrack := grid.Islands(), map[string]int{}, map[int]int{}
	node := func(name string) int {
		if _, known := numbers[name]; !known {
			numbers[name] = n.islands[islandOf[name]].nodes
			n.islands[islandOf[name]].nodes++
		}
		return numbers[name]
	}
	for i, c := range grid.Conductors {
		at := islandOf[c.FromNode]
		if at == len(n.islands) {
			n.islands = append(n.islands, island{})
		}
		n.conductors = append(n.conductors, conductor{at, node(c.FromNode), node(c.ToNode), c.ResistanceOhm})
		n.islands[at].conductors, byTrack[c.TrackID] = append(n.islands[at].conductors, i), i
	}
	for i, sub := range grid.Substations {
		if is := &n.islands[islandOf[sub.Node]]; !sub.Off {
			is.substations = append(is.substations, substation{i, node(sub.Node), 1 / sub.ResistanceOhm})
		}
	}
	for _, track := range s.Tracks {
		n.conductorOf = append(n.conductorOf, byTrack[track.ID])
	}
	return n
}
