// Package highstest helps tests that need the solver.
package highstest

import (
	"context"
	"sync"
	"testing"

	"marey/optimize/internal/highs"
)

// compiled fills the compilation cache, so that no test's time limit pays for it.
var compiled = sync.OnceValue(func() error {
	_, err := highs.Solve(context.Background(), &highs.Model{}, highs.Options{})
	return err
})

// Need skips the test in a build without HiGHS.
func Need(t testing.TB) {
	t.Helper()
	if !highs.Available() {
		t.Skip(highs.ErrAbsent)
	}
	if err := compiled(); err != nil {
		t.Fatal(err)
	}
}
