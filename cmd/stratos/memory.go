package main

import (
	"context"
	"os"
	"runtime/debug"
	"runtime/metrics"
	"time"
)

const (
	// gcPercent is twice Go's own, with which so small a heap is collected every 50 pages.
	gcPercent = 200

	// A process is quiet when it has allocated less than this in so long.
	quietBytes = 1 << 20
	quietFor   = 2 * time.Second
	// worthReturning is less than one password's hash takes.
	worthReturning = 8 << 20
)

// manageMemory gives back what a burst of work took, once that is over. Go would keep it for minutes.
func manageMemory(ctx context.Context) {
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(gcPercent)
	}
	sample := []metrics.Sample{{Name: "/gc/heap/allocs:bytes"}}
	var atLastSample, atLastReturn uint64
	for {
		select {
		case <-ctx.Done():
			return
		case <-time.After(quietFor):
		}
		metrics.Read(sample)
		allocated := sample[0].Value.Uint64()
		if allocated-atLastSample < quietBytes && allocated-atLastReturn > worthReturning {
			debug.FreeOSMemory()
			atLastReturn = allocated
		}
		atLastSample = allocated
	}
}
