package main

import (
	"context"
	"fmt"
	"os/exec"
	"strconv"
	"strings"
	"time"
)

// benchStart times a process from its launch until /readyz answers,
// and reads its memory once it has been used and left alone.
func benchStart(ctx context.Context, r *runner) error {
	m, err := r.market(ctx, largeMarket)
	if err != nil {
		return err
	}
	var times, sizes []float64
	for range repeats {
		start := time.Now()
		_, err := m.serve(ctx, func() error {
			if err := m.get(ctx, "/readyz")(); err != nil {
				return err
			}
			times = append(times, time.Since(start).Seconds())
			owner, err := m.as(ctx, "bench")
			if err != nil {
				return err
			}
			if _, err := owner.load(ctx, productList, connections, time.Second); err != nil {
				return err
			}
			time.Sleep(loadTime)
			out, err := exec.CommandContext(ctx, "ps", "-o", "rss=", "-p", fmt.Sprint(m.pid)).Output()
			if err != nil {
				return err
			}
			kilobytes, err := strconv.ParseFloat(strings.TrimSpace(string(out)), 64)
			sizes = append(sizes, kilobytes*1024/1e6)
			return err
		})
		if err != nil {
			return err
		}
	}
	r.atMost("ready on the large market's database (median of 3)", median(times), 1, "s")
	r.atMost("memory after some use and 5 idle seconds (median of 3)", median(sizes), 60, "MB")
	return nil
}
