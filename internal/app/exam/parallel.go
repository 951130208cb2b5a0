package exam

import (
	"context"
	"fmt"
	"runtime"
	"sync"

	"github.com/gusset/gusset/internal/lang"
)

// inOrder runs work for 0 to n-1 on every core, and passes each result to use in that order. Only a
// few results are held at a time. It stops at the first error, which does not depend on timing.
func inOrder[T any](ctx context.Context, n int, work func(i int) (T, error), use func(i int, result T) error) error {
	type outcome struct {
		result T
		err    error
	}
	workers := runtime.GOMAXPROCS(0)
	slots := make([]chan outcome, min(n, 16*workers))
	jobs := make(chan int, len(slots))
	for i := range slots {
		slots[i] = make(chan outcome, 1)
		jobs <- i
	}
	var running sync.WaitGroup
	defer running.Wait()
	defer close(jobs)
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	run := func(i int) (o outcome) {
		defer func() {
			if bug := recover(); bug != nil { // nothing above a goroutine could catch it
				o.err = lang.M("cli.bug", fmt.Sprint(bug))
			}
		}()
		o.err = ctx.Err()
		if o.err == nil {
			o.result, o.err = work(i)
		}
		return o
	}
	for range workers {
		running.Go(func() {
			for i := range jobs {
				slots[i%len(slots)] <- run(i)
			}
		})
	}
	for i := range n {
		o := <-slots[i%len(slots)]
		if next := i + len(slots); next < n {
			jobs <- next
		}
		if o.err == nil {
			o.err = use(i, o.result)
		}
		if o.err != nil {
			return o.err
		}
	}
	return nil
}
