// Package parallel shares numbered jobs among goroutines.
package parallel

import (
	"sync"
	"sync/atomic"
)

// Each calls job for 0 to n − 1, in any order, on up to workers goroutines. The caller's is one of
// them, so with one worker none is started.
func Each(workers, n int, job func(i int)) {
	var next atomic.Int64
	work := func() {
		for i := int(next.Add(1)) - 1; i < n; i = int(next.Add(1)) - 1 {
			job(i)
		}
	}
	var others sync.WaitGroup
	for range min(workers, n) - 1 {
		others.Go(work)
	}
	work()
	others.Wait()
}
