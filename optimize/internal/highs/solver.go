package highs

import (
	"context"
	"errors"
	"fmt"
	"time"
)

// grace is how long a child may take to obey a stop before it is killed. Its
// last incumbent and bound are known by then.
const grace = 500 * time.Millisecond

const pulseInterval = 200 * time.Millisecond

// Solver is one instance of HiGHS, for one goroutine at a time. The zero value works.
type Solver struct {
	child *child
	known mirror
}

// Open starts a solver. It must be closed.
func Open() (*Solver, error) {
	c, err := hire()
	if err != nil {
		return nil, err
	}
	return &Solver{child: c}, nil
}

// Close gives up the solver's process. A later Solve takes another.
func (s *Solver) Close() {
	if s.child != nil {
		s.child.idle()
	}
	*s = Solver{}
}

// kill ends a process that cannot be used again.
func (s *Solver) kill() {
	if s.child != nil {
		s.child.end()
	}
	*s = Solver{}
}

// Solve solves one model in a solver of its own.
func Solve(ctx context.Context, m *Model, o Options) (Result, error) {
	var s Solver
	defer s.Close()
	return s.Solve(ctx, m, o)
}

// Solve minimises the model. Given the same model as last time, it sends only
// what changed, and an LP restarts from its basis. The end of the context stops
// it within a second and is no error.
func (s *Solver) Solve(ctx context.Context, m *Model, o Options) (Result, error) {
	if err := m.Size().Check(); err != nil {
		return Result{}, err
	}
	if o.Start != nil && len(o.Start) != len(m.columns) {
		return Result{}, fmt.Errorf("the start has %d values for %d columns", len(o.Start), len(m.columns))
	}
	ctx, cancel := limited(ctx, o.TimeLimit)
	defer cancel()
	result, err := s.exchange(ctx, m, o)
	if err != nil {
		s.kill()
		return Result{}, err
	}
	if result.Status == Interrupted {
		result.Status = stopped(ctx)
	}
	return result, nil
}

func limited(ctx context.Context, limit time.Duration) (context.Context, context.CancelFunc) {
	if limit == 0 {
		return context.WithCancel(ctx)
	}
	return context.WithTimeout(ctx, limit)
}

// stopped says why a solve ended early.
func stopped(ctx context.Context) Status {
	if errors.Is(ctx.Err(), context.DeadlineExceeded) {
		return TimeLimit
	}
	return Interrupted
}

// exchange sends a request and follows the replies.
func (s *Solver) exchange(ctx context.Context, m *Model, o Options) (known Result, err error) {
	known = Result{Objective: Inf, Bound: -Inf}
	if s.child == nil {
		if s.child, err = hire(); err != nil {
			return known, err
		}
	}
	if ctx.Err() != nil {
		return known, nil
	}
	c, r := s.child, newRequest(m, o)
	c.solves++
	r.Number, r.Update = c.solves, s.known.advance(m)
	c.requests <- r
	stop, overdue := ctx.Done(), (<-chan time.Time)(nil)
	pulse := time.NewTicker(pulseInterval)
	defer pulse.Stop()
	for {
		select {
		case <-pulse.C:
			if o.Pulse != nil {
				o.Pulse()
			}
		case <-stop:
			c.requests <- request{Number: r.Number, Stop: true}
			stop, overdue = nil, time.After(grace)
		case <-overdue:
			s.kill()
			return known, nil
		case answer, open := <-c.replies:
			switch {
			case !open && ctx.Err() != nil:
				s.kill()
				return known, nil
			case !open:
				return known, c.crash()
			case answer.Ready:
				c.ready = true
			case answer.Failure != nil && answer.Failure.OutOfMemory:
				return known, ErrTooLarge
			case answer.Failure != nil:
				return known, fmt.Errorf("HiGHS failed: %s", answer.Failure.Text)
			case answer.Result != nil:
				return answer.Result.orElse(known), nil
			case answer.Progress != nil:
				known.note(*answer.Progress)
				if o.Progress != nil && (stop != nil || answer.Progress.Values != nil) {
					o.Progress(*answer.Progress)
				}
			}
		}
	}
}

func (r *Result) note(p Progress) {
	r.Bound, r.Nodes = max(r.Bound, p.Bound), p.Nodes
	if p.Values != nil {
		r.Values, r.Objective = p.Values, p.Objective
	}
}

// orElse fills what a stopped solve left out with what its progress told.
func (r Result) orElse(known Result) Result {
	if r.Status == Interrupted {
		if known.Objective < r.Objective {
			r.Values, r.Objective = known.Values, known.Objective
		}
		r.Bound = min(max(r.Bound, known.Bound), r.Objective)
	}
	return r
}
