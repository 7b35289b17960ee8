package main

import (
	"context"
	"sync"
	"sync/atomic"
	"time"
)

// rate repeats call on several connections for a while, and gives the calls a
// second. The first failure ends it.
func rate(ctx context.Context, connections int, span time.Duration, call func() error) (float64, error) {
	var calls atomic.Int64
	var workers sync.WaitGroup
	ctx, fail := context.WithCancelCause(ctx)
	defer fail(nil)
	start := time.Now()
	for range connections {
		workers.Go(func() {
			for time.Since(start) < span && ctx.Err() == nil {
				if err := call(); err != nil {
					fail(err)
				}
				calls.Add(1)
			}
		})
	}
	workers.Wait()
	return float64(calls.Load()) / time.Since(start).Seconds(), context.Cause(ctx)
}
