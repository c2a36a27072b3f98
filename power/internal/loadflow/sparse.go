package loadflow

import (
	"maps"
	"slices"
)

// pattern is the symbolic LDLᵀ factorisation of a symmetric matrix.
type pattern struct {
	rank    []int32 // position of each given node in the elimination order
	start   []int32 // column k has the entries start[k] to start[k+1]
	row     []int32 // of each entry, below the diagonal
	targets []int32 // the entry that each pair of a column's entries updates, in turn
}

// analyse orders the nodes by minimum degree. On railway grids, which are
// nearly trees, that leaves almost no fill.
func analyse(nodes int, edges [][2]int32) pattern {
	neighbours := make([]map[int32]bool, nodes)
	for i := range neighbours {
		neighbours[i] = map[int32]bool{}
	}
	join := func(a, b int32) {
		if a != b {
			neighbours[a][b], neighbours[b][a] = true, true
		}
	}
	for _, e := range edges {
		join(e[0], e[1])
	}
	p := pattern{rank: make([]int32, nodes), start: []int32{0}}
	for k := range nodes {
		pivot := -1
		for i, set := range neighbours {
			if set != nil && (pivot < 0 || len(set) < len(neighbours[pivot])) {
				pivot = i
			}
		}
		column := slices.Collect(maps.Keys(neighbours[pivot]))
		for i, a := range column {
			delete(neighbours[a], int32(pivot))
			for _, b := range column[:i] {
				join(a, b)
			}
		}
		neighbours[pivot], p.rank[pivot] = nil, int32(k)
		p.row = append(p.row, column...)
		p.start = append(p.start, int32(len(p.row)))
	}
	for i, node := range p.row {
		p.row[i] = p.rank[node]
	}
	for k := range nodes {
		slices.Sort(p.row[p.start[k]:p.start[k+1]])
	}
	for k := range nodes {
		column := p.row[p.start[k]:p.start[k+1]]
		for i, a := range column {
			for _, b := range column[i+1:] {
				p.targets = append(p.targets, p.entry(a, b))
			}
		}
	}
	return p
}

// entry finds the off-diagonal entry of two nodes, or −1 for a node and itself.
func (p *pattern) entry(a, b int32) int32 {
	if a == b {
		return -1
	}
	a, b = min(a, b), max(a, b)
	return p.start[a] + int32(slices.Index(p.row[p.start[a]:p.start[a+1]], b))
}

// tinyPivot, in siemens, is where a matrix stops counting as positive definite.
const tinyPivot = 1e-7

// solve overwrites x, the right-hand side, with the solution, and off with the
// factor. It gives up unless the matrix is positive definite.
func (p *pattern) solve(diagonal, off, x []float64) bool {
	next := 0
	for k := range diagonal {
		if diagonal[k] < tinyPivot {
			return false
		}
		inverse, end := 1/diagonal[k], p.start[k+1]
		for e := p.start[k]; e < end; e++ {
			factor, row := off[e]*inverse, p.row[e]
			diagonal[row] -= factor * off[e]
			x[row] -= factor * x[k]
			for other := e + 1; other < end; other++ {
				off[p.targets[next]] -= factor * off[other]
				next++
			}
			off[e] = factor
		}
		x[k] *= inverse
	}
	for k := len(diagonal) - 1; k >= 0; k-- {
		for e := p.start[k]; e < p.start[k+1]; e++ {
			x[k] -= off[e] * x[p.row[e]]
		}
	}
	return true
}
