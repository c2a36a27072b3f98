// Package loadflow finds the voltages of a DC traction grid in one second.
//
// The unknowns are the voltages at the grid's nodes and at the trains. Diodes
// and voltage clamps make the equations piecewise smooth, and they are solved by
// Newton's method with an active set. The trains on a conductor are eliminated
// in series first, so the sparse matrix has the grid's own pattern whatever the
// traffic, and its ordering and fill are worked out once.
package loadflow

import "marey/model"

// Circuit is a grid prepared for solving. It is never changed, so several
// solvers may share it.
type Circuit struct {
	source, low, high float64 // volts
	islands           []island
	conductors        []place // by index in the grid
	substations       []place // one that is switched off has the index −1 − its node
}

// place locates a part of the grid within its island.
type place struct{ island, index int }

// island is a connected part of the grid, with its nodes in elimination order.
type island struct {
	pattern
	conductors  []conductor
	substations []substation
}

type conductor struct {
	from, to int32
	entry    int32 // in the matrix, or −1 if it begins and ends at one node
	siemens  float64
}

type substation struct {
	node    int32
	siemens float64
}

// NewCircuit prepares a grid that has passed its Validate.
func NewCircuit(grid *model.Grid) *Circuit {
	c := &Circuit{source: grid.SourceVoltage, low: grid.MinVoltage, high: grid.MaxVoltage}
	islandOf := grid.Islands()
	number := map[string]int32{}
	var sizes []int32
	var edges [][][2]int32
	for _, line := range grid.Conductors {
		at := islandOf[line.FromNode]
		if at == len(sizes) {
			sizes, edges = append(sizes, 0), append(edges, nil)
		}
		for _, node := range []string{line.FromNode, line.ToNode} {
			if _, known := number[node]; !known {
				number[node] = sizes[at]
				sizes[at]++
			}
		}
		edges[at] = append(edges[at], [2]int32{number[line.FromNode], number[line.ToNode]})
	}
	c.islands = make([]island, len(sizes))
	for i := range c.islands {
		c.islands[i].pattern = analyse(int(sizes[i]), edges[i])
	}
	for _, line := range grid.Conductors {
		at := islandOf[line.FromNode]
		is := &c.islands[at]
		from, to := is.rank[number[line.FromNode]], is.rank[number[line.ToNode]]
		c.conductors = append(c.conductors, place{at, len(is.conductors)})
		is.conductors = append(is.conductors, conductor{from, to, is.entry(from, to), 1 / line.ResistanceOhm})
	}
	for _, sub := range grid.Substations {
		at := islandOf[sub.Node]
		is := &c.islands[at]
		if sub.Off {
			c.substations = append(c.substations, place{at, -1 - int(is.rank[number[sub.Node]])})
			continue
		}
		c.substations = append(c.substations, place{at, len(is.substations)})
		is.substations = append(is.substations, substation{is.rank[number[sub.Node]], 1 / sub.ResistanceOhm})
	}
	return c
}
