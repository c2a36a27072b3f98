package highs

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"strconv"
)

// WriteMPS writes the model in free MPS format. The offset is the negated
// right-hand side of the objective row, as HiGHS, CBC, SCIP and Gurobi read it.
func (m *Model) WriteMPS(w io.Writer, name string) error {
	out := &mpsWriter{Model: m, out: bufio.NewWriter(w)}
	out.printf("NAME %s FREE\n", name)
	out.writeRows()
	out.writeColumns()
	out.writeSides()
	out.writeBounds()
	if len(m.quadratic) > 0 {
		out.printf("QUADOBJ\n")
		for _, p := range m.hessian() {
			out.printf(" %s %s %v\n", out.name(p.low), out.name(p.high), p.coef)
		}
	}
	out.printf("ENDATA\n")
	return out.out.Flush()
}

type mpsWriter struct {
	*Model
	out *bufio.Writer
}

// printf leaves errors to Flush.
func (w *mpsWriter) printf(format string, args ...any) { _, _ = fmt.Fprintf(w.out, format, args...) }

func (w *mpsWriter) name(col int) string {
	if name, ok := w.names[col]; ok {
		return name
	}
	return "c" + strconv.Itoa(col)
}

// kind returns a row's MPS type and right-hand side.
func (r interval) kind() (string, float64) {
	switch {
	case r.lower == r.upper:
		return "E", r.lower
	case !math.IsInf(r.lower, -1):
		return "G", r.lower
	case !math.IsInf(r.upper, 1):
		return "L", r.upper
	}
	return "N", 0
}

func (w *mpsWriter) writeRows() {
	w.printf("ROWS\n N objective\n")
	for i, row := range w.rows {
		kind, _ := row.kind()
		w.printf(" %s r%d\n", kind, i)
	}
}

func (w *mpsWriter) writeColumns() {
	type entry struct{ row, at int32 }
	entries := make([][]entry, len(w.columns))
	for row, end := range w.ends {
		for at := w.begin(row); at < end; at++ {
			entries[w.index[at]] = append(entries[w.index[at]], entry{int32(row), at})
		}
	}
	w.printf("COLUMNS\n")
	for col, c := range w.columns {
		if c.integer && (col == 0 || !w.columns[col-1].integer) {
			w.printf(" marker 'MARKER' 'INTORG'\n")
		}
		name := w.name(col)
		if c.cost != 0 || len(entries[col]) == 0 {
			w.printf(" %s objective %v\n", name, c.cost)
		}
		for _, e := range entries[col] {
			w.printf(" %s r%d %v\n", name, e.row, w.value[e.at])
		}
		if c.integer && (col+1 == len(w.columns) || !w.columns[col+1].integer) {
			w.printf(" marker 'MARKER' 'INTEND'\n")
		}
	}
}

func (w *mpsWriter) writeSides() {
	w.printf("RHS\n")
	if w.Offset != 0 {
		w.printf(" rhs objective %v\n", -w.Offset)
	}
	for i, row := range w.rows {
		if _, side := row.kind(); side != 0 {
			w.printf(" rhs r%d %v\n", i, side)
		}
	}
	heading := "RANGES\n"
	for i, row := range w.rows {
		if kind, _ := row.kind(); kind == "G" && !math.IsInf(row.upper, 1) {
			w.printf("%s range r%d %v\n", heading, i, row.upper-row.lower)
			heading = ""
		}
	}
}

// writeBounds states both sides, because readers differ in an integer's defaults.
func (w *mpsWriter) writeBounds() {
	w.printf("BOUNDS\n")
	for col, c := range w.columns {
		name := w.name(col)
		if math.IsInf(c.lower, -1) {
			w.printf(" MI bound %s\n", name)
		} else {
			w.printf(" LO bound %s %v\n", name, c.lower)
		}
		if math.IsInf(c.upper, 1) {
			w.printf(" PL bound %s\n", name)
		} else {
			w.printf(" UP bound %s %v\n", name, c.upper)
		}
	}
}
