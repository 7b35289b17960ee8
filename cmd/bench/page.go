package main

import (
	"context"
	"errors"
	"os"
	"slices"
	"time"
)

const productList = "/seller/products"

// benchPage takes turns between the list of 50 products and its floor, then crowds the page.
func benchPage(ctx context.Context, l *lab) error {
	return l.withMarket(ctx, largeMarket, func(m *market) error {
		var rates, floors []float64
		for range rounds {
			run, err := m.load(ctx, productList, connections, span)
			if err != nil {
				return err
			}
			floor, err := m.floor(ctx, productList, connections, span)
			if err != nil {
				return err
			}
			rates, floors = append(rates, run.rate), append(floors, floor)
		}
		beside("the product list, 16 connections (median of 9)", median(rates), median(floors), "/s")
		l.atLeast("share of the floor's rate", 100*median(rates)/median(floors), 50, "%")

		crowd, err := m.load(ctx, productList, 200, 2*span)
		if err != nil {
			return err
		}
		note("at 200 connections, with no failure", crowd.rate, "/s")
		note("median", median(crowd.times), "ms")
		note("99th percentile", percentile(crowd.times, 99), "ms")
		l.atMost("times the median", percentile(crowd.times, 99)/median(crowd.times), 5, "x")
		return nil
	})
}

// benchNeighbours loads another seller's list for 2 seconds in every 8, from the upload until the import is applied.
func benchNeighbours(ctx context.Context, l *lab) error {
	const sample, pause = 2 * time.Second, 6 * time.Second
	path, products, err := l.catalog(largeImport)
	if err != nil {
		return err
	}
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	defer delete(l.markets, largeMarket) // it is no longer the size that it says
	return l.withMarket(ctx, largeMarket, func(m *market) error {
		importer, errImporter := m.as(ctx, "importer")
		neighbour, errNeighbour := m.as(ctx, "shop-1")
		if err := errors.Join(errImporter, errNeighbour); err != nil {
			return err
		}
		alone, err := neighbour.load(ctx, productList, connections, span)
		if err != nil {
			return err
		}
		floor, err := neighbour.floor(ctx, productList, connections, span)
		if err != nil {
			return err
		}
		imported := make(chan error, 1)
		go func() { imported <- importer.importFile(ctx, file, products) }()
		for rates := []float64(nil); ; {
			run, err := neighbour.load(ctx, productList, connections, sample)
			if rates = append(rates, run.rate); err != nil {
				return err
			}
			select {
			case <-time.After(pause):
			case err := <-imported:
				beside("another seller's list, 16 connections", alone.rate, floor, "/s")
				note("during an import of 1,000,000 rows, median", median(rates), "/s")
				l.atLeast("share of the rate that the worst sample keeps", 100*slices.Min(rates)/alone.rate, 100.0/3, "%")
				return err
			}
		}
	})
}
