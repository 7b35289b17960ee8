package main

import (
	"context"
	_ "embed"
	"fmt"
	"io"
	"net/http"
	"os"
	"time"

	"github.com/jackc/pgx/v5"

	"stratos/handlers/api"
	"stratos/internal/bulk"
)

const (
	smallImport = 100_000
	largeImport = 1_000_000
)

//go:embed import_floor.sql
var importFloor string

// benchImport alternates between Stratos and the floor, each on a fresh database.
func benchImport(ctx context.Context, r *runner) error {
	file, products, err := r.catalog(smallImport)
	if err != nil {
		return err
	}
	var floors, imports []float64
	for range repeats {
		floor, err := r.timeFloor(ctx, file)
		if err != nil {
			return err
		}
		result, err := r.timeImport(ctx, file, products)
		if err != nil {
			return err
		}
		floors = append(floors, floor)
		imports = append(imports, result.seconds)
	}
	noteWithFloor("upload to applied, 100,000 rows (median of 3)", median(imports), median(floors), "s")
	r.atMost("times the floor", median(imports)/median(floors), 2.5, "x")
	return nil
}

func benchLargeImport(ctx context.Context, r *runner) error {
	var results []imported
	for _, rows := range []int{smallImport, largeImport} {
		file, products, err := r.catalog(rows)
		if err != nil {
			return err
		}
		result, err := r.timeImport(ctx, file, products)
		if err != nil {
			return err
		}
		results = append(results, result)
	}
	small, large := results[0], results[1]
	note("upload to applied, 100,000 rows", small.seconds, "s")
	note("upload to applied, 1,000,000 rows", large.seconds, "s")
	r.atMost("times as long", large.seconds/small.seconds, 12, "x")
	r.atMost("peak memory of the import", large.peak, 300, "MB")
	for _, format := range []string{"csv", "xlsx", "shopify"} {
		var took time.Duration
		peak, err := large.shop.serve(ctx, func() error {
			start := time.Now()
			defer func() { took = time.Since(start) }()
			path := "/api/seller/products/bulk-export?format=" + format
			return large.shop.send(ctx, http.MethodGet, path, nil, io.Discard)
		})
		if err != nil {
			return err
		}
		note("export of 1,000,000 rows as "+format, took.Seconds(), "s")
		r.atMost("its peak memory", peak, 100, "MB")
	}
	return nil
}

type imported struct {
	shop          *shop
	seconds, peak float64
}

func (r *runner) timeImport(ctx context.Context, path string, products int) (result imported, err error) {
	if result.shop, err = r.newShop(ctx); err != nil {
		return result, err
	}
	file, err := os.Open(path)
	if err != nil {
		return result, err
	}
	defer file.Close()
	result.peak, err = result.shop.serve(ctx, func() error {
		start := time.Now()
		defer func() { result.seconds = time.Since(start).Seconds() }()
		return result.shop.importFile(ctx, file, products)
	})
	return result, err
}

// importFile returns once the file has been applied, with so many new products.
func (s *shop) importFile(ctx context.Context, file io.Reader, products int) error {
	i, err := call[api.Import](ctx, s, http.MethodPost, "/api/seller/products/bulk-import", file)
	for err == nil && (i.Status == bulk.Queued || i.Status == bulk.Running) {
		time.Sleep(50 * time.Millisecond)
		i, err = call[api.Import](ctx, s, http.MethodGet, "/api/seller/imports/"+i.ID, nil)
	}
	if err == nil && (i.Status != bulk.Applied || int(i.Created) != products) {
		return fmt.Errorf("want %d products applied, got %+v", products, i)
	}
	return err
}

// timeFloor loads the file as the owner, whom no policy slows down.
func (r *runner) timeFloor(ctx context.Context, path string) (seconds float64, err error) {
	s, err := r.newShop(ctx)
	if err != nil {
		return 0, err
	}
	file, err := os.Open(path)
	if err != nil {
		return 0, err
	}
	defer file.Close()
	conn, err := pgx.Connect(ctx, s.database)
	if err != nil {
		return 0, err
	}
	defer conn.Close(ctx)
	start := time.Now()
	err = pgx.BeginFunc(ctx, conn, func(tx pgx.Tx) error {
		_, err := tx.Exec(ctx, `CREATE TEMPORARY TABLE file (
			handle text COLLATE "C", title text, description text, status text, brand text, category text,
			tags text, images text, option_name text, option_value text, sku text, barcode text,
			price numeric, compare_at numeric, stock integer, weight integer)`)
		if err != nil {
			return err
		}
		if _, err := conn.PgConn().CopyFrom(ctx, file, "COPY file FROM STDIN (FORMAT csv, HEADER)"); err != nil {
			return err
		}
		_, err = tx.Exec(ctx, importFloor)
		return err
	})
	return time.Since(start).Seconds(), err
}
