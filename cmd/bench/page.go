package main

import (
	"context"
	"errors"
	"os"
	"slices"
	"time"
)

const productList = "/seller/products"

// benchPage alternates between the list of 50 products and its floor, then loads the page at 200 connections.
func benchPage(ctx context.Context, r *runner) error {
	return r.withMarket(ctx, largeMarket, func(m *market) error {
		var rates, floors []float64
		for range rounds {
			run, err := m.load(ctx, productList, connections, loadTime)
			if err != nil {
				return err
			}
			floor, err := m.floor(ctx, productList, connections, loadTime)
			if err != nil {
				return err
			}
			rates = append(rates, run.rate)
			floors = append(floors, floor)
		}
		noteWithFloor("the product list, 16 connections (median of 9)", median(rates), median(floors), "/s")
		r.atLeast("share of the floor's rate", 100*median(rates)/median(floors), 50, "%")

		peak, err := m.load(ctx, productList, 200, 2*loadTime)
		if err != nil {
			return err
		}
		note("at 200 connections, with no failure", peak.rate, "/s")
		note("median", median(peak.times), "ms")
		note("99th percentile", percentile(peak.times, 99), "ms")
		r.atMost("times the median", percentile(peak.times, 99)/median(peak.times), 5, "x")
		return nil
	})
}

// benchNeighbours loads another seller's list for 2 seconds in every 8,
// from the upload until the import is applied.
func benchNeighbours(ctx context.Context, r *runner) error {
	const sample, pause = 2 * time.Second, 6 * time.Second
	path, products, err := r.catalog(largeImport)
	if err != nil {
		return err
	}
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	defer delete(r.markets, largeMarket) // it is no longer the size that it says
	return r.withMarket(ctx, largeMarket, func(m *market) error {
		importer, errImporter := m.as(ctx, "importer")
		neighbour, errNeighbour := m.as(ctx, "shop-1")
		if err := errors.Join(errImporter, errNeighbour); err != nil {
			return err
		}
		alone, err := neighbour.load(ctx, productList, connections, loadTime)
		if err != nil {
			return err
		}
		floor, err := neighbour.floor(ctx, productList, connections, loadTime)
		if err != nil {
			return err
		}
		imported := make(chan error, 1)
		go func() { imported <- importer.importFile(ctx, file, products) }()
		var rates []float64
		for {
			run, err := neighbour.load(ctx, productList, connections, sample)
			rates = append(rates, run.rate)
			if err != nil {
				return err
			}
			select {
			case <-time.After(pause):
			case err := <-imported:
				noteWithFloor("another seller's list, 16 connections", alone.rate, floor, "/s")
				note("during an import of 1,000,000 rows, median", median(rates), "/s")
				share := 100 * slices.Min(rates) / alone.rate
				r.atLeast("share of the rate that the worst sample keeps", share, 100.0/3, "%")
				return err
			}
		}
	})
}
