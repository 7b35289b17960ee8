// Bench measures a Stratos binary against its speed and memory targets, on
// loopback and a private PostgreSQL that it throws away. It exits with 1 when a
// target is missed.
//
//	bench BINARY [NAME...]
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"runtime"
	"slices"
	"time"
)

// timeLimit ends a run that hangs.
const timeLimit = 45 * time.Minute

var benchmarks = []struct {
	name string
	run  func(context.Context, *runner) error
}{
	{"page", benchPage},
	{"growth", benchGrowth},
	{"analytics", benchAnalytics},
	{"start", benchStart},
	{"neighbours", benchNeighbours},
	{"writers", benchWriters},
	{"keys", benchKeys},
	{"import", benchImport},
	{"large-import", benchLargeImport},
}

func main() {
	if len(os.Args) < 2 {
		fmt.Fprintln(os.Stderr, "usage: bench BINARY [NAME...]")
		os.Exit(2)
	}
	if err := run(os.Args[1], os.Args[2:]); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func run(binary string, names []string) error {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	ctx, cancel := context.WithTimeout(ctx, timeLimit)
	defer cancel()
	r, err := newRunner(ctx, binary)
	if err != nil {
		return err
	}
	defer r.close()
	fmt.Printf("%d cores, %s/%s\n", runtime.NumCPU(), runtime.GOOS, runtime.GOARCH)
	for _, b := range benchmarks {
		if len(names) == 0 || slices.Contains(names, b.name) {
			fmt.Printf("\n%s\n", b.name)
			if err := b.run(ctx, r); err != nil {
				return fmt.Errorf("%s: %w", b.name, err)
			}
		}
	}
	if r.missed {
		return errors.New("a target was missed")
	}
	return nil
}
