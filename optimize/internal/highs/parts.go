package highs

import (
	"context"
	"slices"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"
)

// part is a piece of a model that shares no row with the rest.
type part struct {
	Model
	original []int // by column
	bound    float64
	optimal  bool
}

// split returns the model's connected parts, smallest first.
func (m *Model) split() (parts []*part) {
	parent := make([]int32, len(m.columns))
	for col := range parent {
		parent[col] = int32(col)
	}
	root := func(col int32) int32 {
		for ; parent[col] != col; col = parent[col] {
			parent[col] = parent[parent[col]]
		}
		return col
	}
	for row, end := range m.ends {
		for at := m.begin(row) + 1; at < end; at++ {
			parent[root(m.index[at])] = root(m.index[at-1])
		}
	}
	byRoot, renamed := map[int32]*part{}, make([]int32, len(m.columns))
	for col, c := range m.columns {
		p := byRoot[root(int32(col))]
		if p == nil {
			p = &part{bound: -Inf}
			byRoot[root(int32(col))], parts = p, append(parts, p)
		}
		renamed[col], p.columns, p.original = int32(len(p.columns)), append(p.columns, c), append(p.original, col)
	}
	if len(parts) <= 1 {
		return parts
	}
	for row, end := range m.ends {
		p := parts[0] // an empty row may still be infeasible
		for at := m.begin(row); at < end; at++ {
			p = byRoot[root(m.index[at])]
			p.index, p.value = append(p.index, renamed[m.index[at]]), append(p.value, m.value[at])
		}
		p.rows, p.ends = append(p.rows, m.rows[row]), append(p.ends, int32(len(p.index)))
	}
	slices.SortStableFunc(parts, func(a, b *part) int { return len(a.index) - len(b.index) })
	return parts
}

// SolveParts is Solve for a MIP with a start that may fall into independent
// parts. HiGHS would search the product of their trees; here each is solved on
// its own, in up to the given number of processes. The callbacks come from one
// goroutine at a time, and Values keep the start's NaNs until a part is solved.
func (s *Solver) SolveParts(ctx context.Context, m *Model, o Options, processes int) (Result, error) {
	var parts []*part
	if len(o.Start) == len(m.columns) && !o.StopAtImproving && len(m.quadratic) == 0 {
		parts = m.split()
	}
	if len(parts) <= 1 {
		return s.Solve(ctx, m, o)
	}
	ctx, cancel := limited(ctx, o.TimeLimit)
	defer cancel()
	w := &whole{model: m, parts: parts, options: o, values: o.Start, status: Optimal, cancel: cancel}
	w.options.AbsoluteGap /= float64(len(parts))
	lanes := make([][]*part, max(1, min(processes, len(parts))))
	for i, p := range parts {
		lanes[i%len(lanes)] = append(lanes[i%len(lanes)], p)
	}
	s.Close() // so that a lane can take its process
	var group errgroup.Group
	for _, lane := range lanes {
		group.Go(func() error { return w.solve(ctx, lane) })
	}
	if err := group.Wait(); err != nil {
		return Result{}, err
	}
	if w.status != Optimal {
		return Result{Status: w.status, Objective: Inf, Bound: -Inf}, nil
	}
	if slices.ContainsFunc(parts, func(p *part) bool { return !p.optimal }) {
		w.status = stopped(ctx)
	}
	return Result{Status: w.status, Values: w.values, Objective: m.Objective(w.values), Bound: w.bound()}, nil
}

// whole joins what is known of the parts.
type whole struct {
	model   *Model
	parts   []*part
	options Options
	cancel  context.CancelFunc

	mutex  sync.Mutex
	values []float64 // replaced, never changed
	status Status
}

func (w *whole) bound() float64 {
	sum := w.model.Offset
	for _, p := range w.parts {
		sum += p.bound
	}
	return sum
}

// solve shares the time among the open parts, and again if any is left.
func (w *whole) solve(ctx context.Context, open []*part) error {
	var s Solver
	defer s.Close()
	for len(open) > 0 && ctx.Err() == nil {
		for i, p := range open {
			o := w.optionsFor(p)
			if deadline, has := ctx.Deadline(); has && i+1 < len(open) {
				o.TimeLimit = max(1, time.Until(deadline)/time.Duration(len(open)-i))
			}
			result, err := s.Solve(ctx, &p.Model, o)
			if err != nil || result.Status == Infeasible || result.Status == Unbounded {
				w.mutex.Lock()
				w.status = result.Status
				w.mutex.Unlock()
				w.cancel()
				return err
			}
			w.note(p, Progress{Bound: result.Bound, Values: result.Values})
			p.optimal = result.Status == Optimal
		}
		open = slices.DeleteFunc(open, func(p *part) bool { return p.optimal })
	}
	return nil
}

func (w *whole) optionsFor(p *part) Options {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	o := w.options
	o.TimeLimit, o.Start = 0, nil
	for _, col := range p.original {
		o.Start = append(o.Start, w.values[col])
	}
	o.Progress = func(progress Progress) { w.note(p, progress) }
	if pulse := o.Pulse; pulse != nil {
		o.Pulse = func() {
			w.mutex.Lock()
			defer w.mutex.Unlock()
			pulse()
		}
	}
	return o
}

func (w *whole) note(p *part, progress Progress) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	p.bound = max(p.bound, progress.Bound)
	if progress.Values != nil {
		w.values = slices.Clone(w.values)
		for col, value := range progress.Values {
			w.values[p.original[col]] = value
		}
		progress.Values = w.values
	}
	if w.options.Progress != nil {
		w.options.Progress(Progress{Objective: w.model.Objective(w.values), Bound: w.bound(), Values: progress.Values})
	}
}
