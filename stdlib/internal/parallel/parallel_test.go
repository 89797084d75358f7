package parallel

import (
	"context"
	"errors"
	"fmt"
	"sync/atomic"
	"testing"
)

func each(work func(int) error) func() (func(int) error, error) {
	return func() (func(int) error, error) { return work, nil }
}

func TestEveryIndexRunsOnce(t *testing.T) {
	for _, workers := range []int{0, 1, 2, 7} {
		for _, n := range []int{0, 1, 3, 5000} {
			calls := make([]int, n)
			if err := For(t.Context(), workers, n, each(func(i int) error { calls[i]++; return nil })); err != nil {
				t.Fatal(err)
			}
			for i, count := range calls {
				if count != 1 {
					t.Fatalf("%d workers, n = %d: index %d ran %d times", workers, n, i, count)
				}
			}
		}
	}
}

func TestTheLowestErrorWins(t *testing.T) {
	for range 200 {
		err := For(t.Context(), 4, 5000, each(func(i int) error {
			if i >= 1007 {
				return fmt.Errorf("at %d", i)
			}
			return nil
		}))
		if err == nil || err.Error() != "at 1007" {
			t.Fatalf("got %v", err)
		}
	}
}

func TestAFailedStartIsReported(t *testing.T) {
	refusal := errors.New("no machine")
	err := For(t.Context(), 3, 10, func() (func(int) error, error) { return nil, refusal })
	if !errors.Is(err, refusal) {
		t.Fatalf("got %v", err)
	}
}

func TestCancellationStopsTheLoop(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var calls atomic.Int64
	err := For(ctx, 3, 1000, each(func(int) error { calls.Add(1); cancel(); return nil }))
	if !errors.Is(err, context.Canceled) || calls.Load() > 3 {
		t.Fatalf("got %v after %d calls", err, calls.Load())
	}
}

func TestAPanicReachesTheCaller(t *testing.T) {
	defer func() {
		if got := recover(); got != "broken" {
			t.Fatalf("recovered %v", got)
		}
	}()
	t.Error(For(t.Context(), 3, 100, each(func(int) error { panic("broken") })))
}
