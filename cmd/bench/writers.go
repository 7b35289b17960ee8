package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"os"
	"strings"
	"sync"
	"sync/atomic"
	"time"
)

const stalledWriters = 40

// benchWriters has 40 writers wait behind their own shop's import, and times other pages until it is applied.
func benchWriters(ctx context.Context, r *runner) error {
	path, products, err := r.catalog(100_000)
	if err != nil {
		return err
	}
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	s, err := r.newShop(ctx)
	if err != nil {
		return err
	}
	_, err = s.serve(ctx, func() error {
		neighbour, err := s.signUp(ctx, "neighbour")
		if err != nil {
			return err
		}
		importing, imported := context.WithCancel(ctx)
		var work sync.WaitGroup
		failures := make([]error, stalledWriters+1)
		var longestWrite atomic.Int64
		work.Go(func() {
			defer imported()
			failures[stalledWriters] = s.importFile(ctx, file, products)
		})
		for i := range stalledWriters {
			work.Go(func() { failures[i] = s.keepWriting(ctx, importing, i, &longestWrite) })
		}
		slowest, err := slowestOfEach(importing,
			neighbour.get(ctx, productList), s.get(ctx, productList), s.get(ctx, "/readyz"))
		work.Wait()
		if err := errors.Join(err, errors.Join(failures...)); err != nil {
			return err
		}
		r.atLeast("the writers' longest wait, to show that they stalled", float64(longestWrite.Load()), 1000, "ms")
		r.atMost("a neighbour's slowest page", slowest[0], 1000, "ms")
		note("the importing shop's own slowest page", slowest[1], "ms")
		note("the slowest /readyz", slowest[2], "ms")
		return nil
	})
	return err
}

// signUp opens another shop in the same process.
func (s *shop) signUp(ctx context.Context, slug string) (*shop, error) {
	form := strings.NewReader("shop_name=" + slug + "&email=" + slug + "@example.com&password=" + password)
	if err := s.withBearer("").send(ctx, http.MethodPost, "/signup", form, io.Discard); err != nil {
		return nil, err
	}
	return s.as(ctx, slug)
}

// keepWriting adds products until the other context ends. A 503 is the right answer after a long wait.
func (s *shop) keepWriting(ctx, until context.Context, writer int, longest *atomic.Int64) error {
	for n := 0; until.Err() == nil; n++ {
		body := fmt.Sprintf(`{"title": "Writer %d number %d", "variants": [{"price": "5"}]}`, writer, n)
		took, err := timed(func() error {
			return s.send(ctx, http.MethodPost, "/api/seller/products", strings.NewReader(body), io.Discard)
		})
		if err != nil && (took < 10_000 || !strings.Contains(err.Error(), "503 Service Unavailable")) {
			return err
		}
		if int64(took) > longest.Load() {
			longest.Store(int64(took))
		}
		time.Sleep(500 * time.Millisecond)
	}
	return nil
}

// slowestOfEach makes the calls in turn until ctx ends, and gives the most milliseconds that each took.
func slowestOfEach(ctx context.Context, calls ...func() error) ([]float64, error) {
	slowest := make([]float64, len(calls))
	for ctx.Err() == nil {
		for i, call := range calls {
			took, err := timed(call)
			if err != nil {
				return nil, err
			}
			slowest[i] = max(slowest[i], took)
		}
		time.Sleep(50 * time.Millisecond)
	}
	return slowest, nil
}
