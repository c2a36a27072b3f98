package job

import (
	"fmt"
	"runtime/debug"
	"sync"
	"sync/atomic"
)

// Each calls work(0) to work(n−1) at once and waits for them. A panic in any of
// them is raised again on the caller's goroutine, where it can be recovered.
func Each(n int, work func(i int)) {
	var group sync.WaitGroup
	var failure atomic.Pointer[string]
	guarded := func(i int) {
		defer func() {
			if cause := recover(); cause != nil {
				failure.Store(new(fmt.Sprintf("%v\n%s", cause, debug.Stack())))
			}
		}()
		work(i)
	}
	for i := 1; i < n; i++ {
		group.Go(func() { guarded(i) })
	}
	if n > 0 {
		guarded(0)
	}
	group.Wait()
	if cause := failure.Load(); cause != nil {
		panic(*cause)
	}
}
