package highs

import "time"

// Options say how to solve. The zero value works.
type Options struct {
	// TimeLimit is 0 for none. The end of the context stops a solve as well.
	TimeLimit time.Duration
	// Start is a MIP's first solution, one value a column. HiGHS completes
	// those that are NaN.
	Start []float64
	// Gap and AbsoluteGap say when a MIP counts as optimal. An AbsoluteGap of 0
	// stands for 10⁻⁶.
	Gap, AbsoluteGap float64
	// Relax ignores integrality.
	Relax bool
	// Interior solves an LP by the interior-point method.
	Interior bool
	Seed     int
	// StopAtImproving ends a MIP at the first solution better than Start. It
	// stands in for lazy constraints, which this build of HiGHS lacks.
	StopAtImproving bool
	// Progress is called during a MIP, on the goroutine of Solve.
	Progress func(Progress)
	// Pulse is called five times a second, on the same goroutine, even while
	// HiGHS has nothing to tell.
	Pulse func()
	// Set holds further options by their names in HiGHS.
	Set map[string]string
}

// Progress is the state of a MIP.
type Progress struct {
	Objective, Bound float64
	Nodes            int64
	Values           []float64 // only for a new incumbent; the receiver may keep but not change them
}

// Status says why a solve ended.
type Status uint8

// The statuses.
const (
	Interrupted Status = iota
	TimeLimit
	Optimal
	Infeasible
	Unbounded
)

func (s Status) String() string {
	return [...]string{"interrupted", "time limit", "optimal", "infeasible", "unbounded"}[s]
}

// Result is what a solve found.
type Result struct {
	Status    Status
	Values    []float64 // the best feasible point, or nil
	Objective float64   // +Inf without such a point
	Bound     float64   // −Inf if none is proven
	// RowDuals and ColumnDuals of an optimal LP or QP are the objective's
	// derivatives by the active bounds.
	RowDuals, ColumnDuals []float64
	// Ray proves an LP infeasible. A positive multiplier takes a row's lower
	// side, and a negative one its upper side.
	Ray   []float64
	Nodes int64
}
