package main

import (
	"context"
	"slices"
	"sync"
	"time"
)

// A rate is the median of so many runs, of this length and at so many connections.
const (
	repeats     = 3
	span        = 5 * time.Second
	connections = 16
)

func percentile(values []float64, p int) float64 {
	return slices.Sorted(slices.Values(values))[len(values)*p/100]
}

func median(values []float64) float64 { return percentile(values, 50) }

// timed gives the milliseconds that a call takes.
func timed(call func() error) (float64, error) {
	start := time.Now()
	err := call()
	return time.Since(start).Seconds() * 1000, err
}

type loadRun struct {
	rate  float64 // calls a second
	times []float64
}

// load repeats call on several connections for a while. The first failure ends it.
func load(ctx context.Context, connections int, span time.Duration, call func() error) (loadRun, error) {
	times := make([][]float64, connections)
	var workers sync.WaitGroup
	ctx, fail := context.WithCancelCause(ctx)
	defer fail(nil)
	start := time.Now()
	for i := range connections {
		workers.Go(func() {
			for time.Since(start) < span && ctx.Err() == nil {
				took, err := timed(call)
				if times[i] = append(times[i], took); err != nil {
					fail(err)
				}
			}
		})
	}
	workers.Wait()
	all := slices.Concat(times...)
	return loadRun{float64(len(all)) / time.Since(start).Seconds(), all}, context.Cause(ctx)
}
