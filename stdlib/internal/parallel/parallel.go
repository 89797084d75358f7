// Package parallel spreads a loop over goroutines, with an outcome that does
// not depend on their number. It is not offered as a Go API.
package parallel

import (
	"context"
	"sync"
	"sync/atomic"
)

// A goroutine claims up to maxBatch indices at once, so that short jobs do not
// contend for the counter, but at most 1/batchShare of its share of what is
// left, so that all goroutines finish together.
const (
	maxBatch   = 16
	batchShare = 32
)

// For calls work(i) once for each i in [0, n), on up to workers goroutines, one
// of which is the caller's. Each goroutine calls start once for its own work.
//
// If work fails, For returns the error of the lowest failing i, after every
// lower i has run. It also stops when start fails or ctx ends. A panic in any
// goroutine is raised again in the caller's, after the others have stopped.
func For(ctx context.Context, workers, n int, start func() (work func(i int) error, err error)) error {
	if n <= 0 {
		return ctx.Err()
	}
	l := &loop{workers: int64(max(1, min(workers, n)))}
	l.limit.Store(int64(n))
	var others sync.WaitGroup
	for range l.workers - 1 {
		others.Go(func() { l.run(ctx, start) })
	}
	l.run(ctx, start)
	others.Wait()
	if l.panicked != nil {
		panic(l.panicked)
	}
	if l.err != nil && ctx.Err() != nil {
		return ctx.Err()
	}
	return l.err
}

type loop struct {
	next atomic.Int64 // the lowest unclaimed index
	_    [120]byte    // keeps the counter's cache lines apart from what is only read

	workers int64
	limit   atomic.Int64 // indices from here on are not run

	mutex    sync.Mutex
	err      error
	panicked any
}

func (l *loop) run(ctx context.Context, start func() (func(int) error, error)) {
	defer func() {
		if value := recover(); value != nil {
			l.mutex.Lock()
			defer l.mutex.Unlock()
			l.panicked = value
			l.limit.Store(-1)
		}
	}()
	work, err := start()
	if err != nil {
		l.fail(-1, err)
		return
	}
	for {
		size := max(1, min(maxBatch, (l.limit.Load()-l.next.Load())/(batchShare*l.workers)))
		end := l.next.Add(size)
		for i := end - size; i < end; i++ {
			if i >= l.limit.Load() {
				return
			}
			if err = ctx.Err(); err == nil {
				err = work(int(i))
			}
			if err != nil {
				l.fail(i, err)
				return
			}
		}
	}
}

func (l *loop) fail(i int64, err error) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	if i < l.limit.Load() {
		l.limit.Store(i)
		l.err = err
	}
}
