package highs

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
)

// request goes from parent to child, and asks it to solve or to stop.
type request struct {
	Number int64 // counts the solves
	Stop   bool

	Update  update
	Options [][2]string
	MIP     bool
	Start   []float64
	// Restricted is set if Start leaves integers open. HiGHS completes it by a
	// smaller MIP, whose progress looks like the model's but proves no bound.
	Restricted bool
	StopBelow  float64 // the objective below which a solution ends the solve
}

// reply goes from child to parent. At most one field is set.
type reply struct {
	Ready    bool
	Progress *Progress
	Result   *Result
	Failure  *failure
}

type failure struct {
	Text        string
	OutOfMemory bool
}

// update turns the child's model into the parent's.
type update struct {
	Replace bool
	Offset  float64

	AddedColumns int
	Columns      boundSet // added or changed
	Costs        []float64
	Integer      []int32

	AddedRows matrix
	Rows      boundSet // added or changed
	Hessian   *matrix
}

type boundSet struct {
	Index        []int32
	Lower, Upper []float64
}

func (b *boundSet) add(index int, bounds interval) {
	b.Index, b.Lower, b.Upper = append(b.Index, int32(index)), append(b.Lower, bounds.lower), append(b.Upper, bounds.upper)
}

// matrix is in compressed form, by rows or by columns.
type matrix struct {
	Starts, Index []int32
	Value         []float64
}

// mirror is what the child knows of a model.
type mirror struct {
	model     *Model
	columns   []column
	rows      []interval
	quadratic int
}

// advance returns what the child lacks of the model, and takes it as sent.
func (k *mirror) advance(m *Model) update {
	u := update{Replace: k.model != m, Offset: m.Offset}
	if u.Replace {
		*k = mirror{model: m}
	}
	u.AddedColumns = len(m.columns) - len(k.columns)
	for i, c := range m.columns {
		if i >= len(k.columns) || c != k.columns[i] {
			u.Columns.add(i, c.interval)
			u.Costs, u.Integer = append(u.Costs, c.cost), append(u.Integer, 0)
			if c.integer {
				u.Integer[len(u.Integer)-1] = 1
			}
		}
	}
	first := m.begin(len(k.rows))
	u.AddedRows = matrix{Index: m.index[first:], Value: m.value[first:]}
	for i, row := range m.rows {
		if i >= len(k.rows) {
			u.AddedRows.Starts = append(u.AddedRows.Starts, m.begin(i)-first)
		}
		if i >= len(k.rows) || row != k.rows[i] {
			u.Rows.add(i, row)
		}
	}
	if len(m.quadratic) > 0 && (len(m.quadratic) != k.quadratic || u.AddedColumns > 0) {
		u.Hessian = compress(m.hessian(), len(m.columns))
	}
	k.columns, k.rows, k.quadratic = append(k.columns[:0], m.columns...), append(k.rows[:0], m.rows...), len(m.quadratic)
	return u
}

func compress(entries []product, columns int) *matrix {
	packed := &matrix{}
	for col := range columns {
		packed.Starts = append(packed.Starts, int32(len(packed.Index)))
		for ; len(entries) > 0 && entries[0].low == col; entries = entries[1:] {
			packed.Index, packed.Value = append(packed.Index, int32(entries[0].high)), append(packed.Value, entries[0].coef)
		}
	}
	return packed
}

// newRequest holds all but the model.
func newRequest(m *Model, o Options) request {
	r := request{StopBelow: -Inf}
	r.MIP = !o.Relax && slices.ContainsFunc(m.columns, func(c column) bool { return c.integer })
	gap := cmp.Or(o.AbsoluteGap, 1e-6)
	r.Options = [][2]string{
		{"mip_rel_gap", fmt.Sprint(o.Gap)},
		{"mip_abs_gap", fmt.Sprint(gap)},
		{"solve_relaxation", strconv.FormatBool(o.Relax)},
		{"random_seed", strconv.Itoa(o.Seed & math.MaxInt32)},
	}
	if o.Interior && !r.MIP {
		r.Options = append(r.Options, [2]string{"solver", "ipm"})
	}
	for _, name := range slices.Sorted(maps.Keys(o.Set)) {
		r.Options = append(r.Options, [2]string{name, o.Set[name]})
	}
	if r.MIP {
		r.Start = o.Start
		for col, value := range o.Start {
			r.Restricted = r.Restricted || m.columns[col].integer && !(math.Abs(value-math.Round(value)) < 1e-6)
		}
	}
	if o.StopAtImproving {
		r.StopBelow = Inf
		if o.Start != nil && !math.IsNaN(m.Objective(o.Start)) {
			r.StopBelow = m.Objective(o.Start) - gap
		}
	}
	return r
}
