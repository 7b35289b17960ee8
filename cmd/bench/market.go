package main

import (
	"context"
	_ "embed"
	"fmt"
	"strings"
	"time"
)

// The large market has 10,000 sellers. Of those, "bench" has 250,000 products,
// "busy" has 1,000,000 order lines, and "importer" has nothing. The small one has a tenth of each figure.
const (
	smallMarket = 1
	largeMarket = 10
)

//go:embed market.sql
var marketSQL string

type market struct {
	*shop
	products int // of "bench"
}

// market is built once in a run.
func (r *runner) market(ctx context.Context, size int) (*market, error) {
	if m := r.markets[size]; m != nil {
		return m, nil
	}
	start := time.Now()
	s, err := r.newShop(ctx)
	if err != nil {
		return nil, err
	}
	m := &market{s, 25_000 * size}
	array := func(words []string) string { return "'{" + strings.Join(words, ",") + "}'::text[]" }
	sizes := fmt.Sprintf("CREATE TEMPORARY TABLE size (sellers, products, sold, adjectives, materials, nouns) "+
		"AS VALUES (%d, %d, %d, %s, %s, %s);",
		1000*size, m.products, soldProducts, array(adjectives), array(materials), array(nouns))
	if err := execute(ctx, s.database, "BEGIN;"+sizes+marketSQL+"COMMIT"); err != nil {
		return nil, err
	}
	if _, err := s.serve(ctx, func() error { return s.sell(ctx, 100_000*size) }); err != nil {
		return nil, err
	}
	// A marketplace that grew over years has given autovacuum the time for this.
	if err := execute(ctx, s.database, "VACUUM (ANALYZE)"); err != nil {
		return nil, err
	}
	note(fmt.Sprint("building a market of ", 1000*size, " sellers"), time.Since(start).Seconds(), "s")
	r.markets[size] = m
	return m, nil
}

func (r *runner) withMarket(ctx context.Context, size int, fn func(*market) error) error {
	m, err := r.market(ctx, size)
	if err == nil {
		_, err = m.serve(ctx, func() error { return fn(m) })
	}
	return err
}

func (r *runner) withBothMarkets(ctx context.Context, fn func(small, large *market) error) error {
	return r.withMarket(ctx, smallMarket, func(small *market) error {
		return r.withMarket(ctx, largeMarket, func(large *market) error { return fn(small, large) })
	})
}
