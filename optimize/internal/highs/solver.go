package highs

import (
	"bufio"
	"bytes"
	"context"
	"encoding/gob"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strings"
	"time"
)

// grace is how long a child may take to obey a stop before it is killed. Its
// last incumbent and bound are known by then.
const grace = 500 * time.Millisecond

// Solver is one instance of HiGHS, for one goroutine at a time.
type Solver struct {
	child *child
	known mirror
}

// Open starts a solver. It must be closed.
func Open() (*Solver, error) {
	c, err := startChild()
	if err != nil {
		return nil, err
	}
	return &Solver{child: c}, nil
}

// Close ends the solver's process. A later Solve starts another.
func (s *Solver) Close() {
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
	if o.TimeLimit != 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, o.TimeLimit)
		defer cancel()
	}
	result, err := s.exchange(ctx, m, o)
	if err != nil {
		s.Close()
		return Result{}, err
	}
	if result.Status == Interrupted && errors.Is(ctx.Err(), context.DeadlineExceeded) {
		result.Status = TimeLimit
	}
	return result, nil
}

// exchange sends a request and follows the replies.
func (s *Solver) exchange(ctx context.Context, m *Model, o Options) (known Result, err error) {
	known = Result{Objective: Inf, Bound: -Inf}
	if s.child == nil {
		if s.child, err = startChild(); err != nil {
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
	for {
		select {
		case <-stop:
			c.requests <- request{Number: r.Number, Stop: true}
			stop, overdue = nil, time.After(grace)
		case <-overdue:
			s.Close()
			return known, nil
		case answer, open := <-c.replies:
			switch {
			case !open && ctx.Err() != nil:
				s.Close()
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

// child is the parent's end of a process.
type child struct {
	process  *os.Process
	requests chan request
	replies  chan reply // closed once the process has ended
	ready    bool
	solves   int64

	// These may be read once replies is closed.
	stderr bytes.Buffer
	exit   error
}

func startChild() (*child, error) {
	if !Available() {
		return nil, ErrAbsent
	}
	self, err := executable()
	if err != nil {
		return nil, fmt.Errorf("starting HiGHS: %w", err)
	}
	c := &child{requests: make(chan request, 4), replies: make(chan reply)}
	command := exec.Command(self)
	command.Env, command.Stderr, command.SysProcAttr = append(os.Environ(), childVariable+"=1"), &c.stderr, processAttributes()
	in, inErr := command.StdinPipe()
	out, outErr := command.StdoutPipe()
	if err = errors.Join(inErr, outErr); err == nil {
		err = command.Start()
	}
	if err != nil {
		return nil, fmt.Errorf("starting HiGHS: %w", err)
	}
	c.process = command.Process
	go c.write(in)
	go c.read(command, out)
	return c, nil
}

// write leaves it to read to notice a dead child.
func (c *child) write(in io.WriteCloser) {
	encoder := gob.NewEncoder(in)
	for r := range c.requests {
		_ = encoder.Encode(r)
	}
	_ = in.Close()
}

func (c *child) read(command *exec.Cmd, out io.Reader) {
	decoder := gob.NewDecoder(bufio.NewReader(out))
	for {
		var answer reply
		if decoder.Decode(&answer) != nil {
			break
		}
		c.replies <- answer
	}
	_ = c.process.Kill()
	c.exit = command.Wait()
	close(c.replies)
}

func (c *child) crash() error {
	cause, _, _ := strings.Cut(strings.TrimSpace(c.stderr.String()), "\n")
	if cause == "" {
		cause = fmt.Sprint(c.exit)
	}
	return fmt.Errorf("HiGHS crashed: %s", cause)
}

// end kills the child. One that is still compiling first fills the cache, or
// short runs would never get past that step.
func (c *child) end() {
	close(c.requests)
	if c.ready {
		_ = c.process.Kill()
	}
	go func() {
		for range c.replies {
			_ = c.process.Kill()
		}
	}()
}
