package catalog

import (
	"context"
	"slices"
	"time"

	"github.com/google/uuid"

	"stratos/db"
	"stratos/db/store"
	"stratos/internal/access"
	"stratos/internal/catalog/product"
	"stratos/internal/support/money"
)

// Sizes of a page.
const (
	PageSize    = 50
	MaxPageSize = 250
)

// Row is a product in a list.
type Row struct {
	product.Totals
	ID       uuid.UUID
	Title    string
	Status   product.Status
	Brand    string
	Category string
	Image    string // the first, if any
	Held     bool

	sortKey string
}

// Page is a part of a list. Its cursors mark rows rather than count them, so
// paging neither skips nor repeats while products come and go.
type Page struct {
	Rows           []Row
	Previous, Next string // cursors; empty at either end
}

// Listing is the list page: the rows, and what its filters and notices need.
type Listing struct {
	Page
	Categories []string
	Meter      access.Meter
}

// List reads the page at a cursor, or the first for an empty one.
func List(ctx context.Context, actor access.Actor, filter Filter, position string) (l Listing, err error) {
	err = actor.Do(ctx, access.ViewProducts, func(tx *db.Tx) error {
		if l.Page, err = ReadPage(ctx, tx, filter, position, PageSize); err != nil {
			return err
		}
		if l.Categories, err = tx.Categories(ctx); err != nil {
			return err
		}
		l.Meter, err = access.ReadMeter(ctx, tx, access.Products)
		return err
	})
	return l, err
}

// Pick reads the first few products that the filter finds.
func Pick(ctx context.Context, actor access.Actor, filter Filter, size int) (page Page, err error) {
	err = actor.Do(ctx, access.ViewProducts, func(tx *db.Tx) error {
		page, err = ReadPage(ctx, tx, filter, "", size)
		return err
	})
	return page, err
}

// Categories lists the categories in use, for suggestions.
func Categories(ctx context.Context, actor access.Actor) (categories []string, err error) {
	err = actor.Do(ctx, access.ViewProducts, func(tx *db.Tx) error {
		categories, err = tx.Categories(ctx)
		return err
	})
	return categories, err
}

// Products reads a page of whole products, and the cursor of the next.
func Products(
	ctx context.Context, actor access.Actor, filter Filter, position string, size int,
) (products []product.Product, next string, err error) {
	err = actor.DoIn(ctx, db.Snapshot, access.ViewProducts, func(tx *db.Tx) error {
		products, next, err = ReadProducts(ctx, tx, filter, position, size)
		return err
	})
	return products, next, err
}

// ReadProducts is Products within another operation.
func ReadProducts(
	ctx context.Context, tx *db.Tx, filter Filter, position string, size int,
) ([]product.Product, string, error) {
	page, err := ReadPage(ctx, tx, filter, position, size)
	if err != nil {
		return nil, "", err
	}
	ids := make([]uuid.UUID, len(page.Rows))
	for i, row := range page.Rows {
		ids[i] = row.ID
	}
	products, err := Load(ctx, tx, ids)
	return products, page.Next, err
}

// ReadPage reads a page within another operation.
func ReadPage(ctx context.Context, tx *db.Tx, filter Filter, position string, size int) (page Page, err error) {
	if err := filter.Check(); err != nil {
		return page, err
	}
	params := filter.params()
	params.PageSize = int32(size + 1)
	var from cursor
	if position != "" {
		if from, err = parseCursor(position, filter.Sort); err != nil {
			return page, err
		}
		params.AfterKey = from.Key
		params.AfterID = &from.ID
		params.Descending = params.Descending != from.Back
	}
	read := readFiltered
	if filter == (Filter{Sort: Newest}) && !from.Back {
		read = readNewest
	}
	rows, err := read(ctx, tx, params)
	if err != nil || len(rows) == 0 {
		return page, err
	}
	hasPrevious := position != ""
	hasNext := len(rows) > size
	page.Rows = rows[:min(size, len(rows))]
	if from.Back {
		slices.Reverse(page.Rows)
		hasPrevious, hasNext = hasNext, hasPrevious
	}
	cursorAt := func(row Row, back bool) string {
		return cursor{Sort: filter.Sort, Key: row.sortKey, ID: row.ID, Back: back}.String()
	}
	if hasPrevious {
		page.Previous = cursorAt(page.Rows[0], true)
	}
	if hasNext {
		page.Next = cursorAt(page.Rows[len(page.Rows)-1], false)
	}
	return page, nil
}

func readFiltered(ctx context.Context, tx *db.Tx, p store.ProductPageParams) ([]Row, error) {
	found, err := tx.ProductPage(ctx, p)
	rows := make([]Row, len(found))
	for i, r := range found {
		rows[i] = Row{
			ID:       r.ID,
			Title:    r.Title,
			Status:   product.Status(r.Status),
			Brand:    r.Brand,
			Category: r.Category,
			Image:    r.Image,
			Held:     r.Held,
			Totals:   totals(r.VariantCount, r.MinPrice, r.MaxPrice, r.Stock),
			sortKey:  sortKeys[p.SortBy](r),
		}
	}
	return rows, err
}

// readNewest is a faster query for the list with no filter, as it first opens.
func readNewest(ctx context.Context, tx *db.Tx, p store.ProductPageParams) ([]Row, error) {
	before := uuid.Max
	if p.AfterID != nil {
		before = *p.AfterID
	}
	found, err := tx.NewestProducts(ctx, store.NewestProductsParams{BeforeID: before, PageSize: p.PageSize})
	rows := make([]Row, len(found))
	for i, r := range found {
		rows[i] = Row{
			ID:       r.ID,
			Title:    r.Title,
			Status:   product.Status(r.Status),
			Brand:    r.Brand,
			Category: r.Category,
			Image:    r.Image,
			Held:     r.Held,
			Totals:   totals(r.VariantCount, r.MinPrice, r.MaxPrice, r.Stock),
		}
	}
	return rows, err
}

func totals(variants int32, minPrice, maxPrice, stock *int64) product.Totals {
	return product.Totals{
		Variants: int(variants),
		MinPrice: (*money.Amount)(minPrice),
		MaxPrice: (*money.Amount)(maxPrice),
		Stock:    stock,
	}
}

// SettledUntil is a time before which no change is still to be committed. A list
// that is read afterwards has every change up to then.
func SettledUntil(ctx context.Context, actor access.Actor) (t time.Time, err error) {
	err = actor.Do(ctx, access.ViewShop, func(tx *db.Tx) error {
		t, err = tx.SettledUntil(ctx)
		return err
	})
	return t.UTC(), err
}
