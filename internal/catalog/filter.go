package catalog

import (
	"encoding/base64"
	"encoding/json"
	"math"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/google/uuid"

	"stratos/db/search"
	"stratos/db/store"
	"stratos/internal/catalog/product"
	"stratos/internal/support/fault"
	"stratos/internal/support/text"
)

// LowStock is the most that still counts as running low.
const LowStock = 5

// Filter picks and orders products. The list and the export share it, and the
// tags name the parameters of both.
type Filter struct {
	Search   string         `query:"q" doc:"Words that must all occur in the title, handle, brand, category, tags, SKUs or barcodes."`
	Status   product.Status `query:"status" enum:"active,draft,archived,held"`
	Category string         `query:"category"`
	Stock    StockLevel     `query:"stock" enum:"in,low,out,reorder,untracked" doc:"Low is 1 to 5, and reorder is low or out."`
	Sort     Sort           `query:"sort" enum:"created,-created,updated,-updated,title,-title,price,-price,stock,-stock" doc:"A leading minus reverses the order. The default is created."`

	UpdatedSince time.Time `query:"updated_since" doc:"Only products changed at or after this time. For a sync, pass the as_of of the last one."`
}

// OnHold is the status with which a Filter picks the products that are held, whatever their status.
const OnHold product.Status = "held"

// StockLevel is a range of a product's total stock.
type StockLevel string

// Untracked products sort as if their stock were infinite.
const (
	InStock    StockLevel = "in"
	RunningLow StockLevel = "low"
	OutOfStock StockLevel = "out"
	ToReorder  StockLevel = "reorder" // low or out
	Untracked  StockLevel = "untracked"
)

var stockRanges = map[StockLevel][2]int64{
	InStock:    {1, math.MaxInt64 - 1},
	RunningLow: {1, LowStock},
	OutOfStock: {math.MinInt64, 0},
	ToReorder:  {math.MinInt64, LowStock},
	Untracked:  {math.MaxInt64, math.MaxInt64},
}

// Sort is a key to order by, with a minus before it for descending order.
type Sort string

// Newest is the list's own order.
const Newest Sort = "-created"

// sortKeys gives a row's place in each order, for a cursor.
var sortKeys = map[string]func(store.ProductPageRow) string{
	"":        func(store.ProductPageRow) string { return "" },
	"created": func(store.ProductPageRow) string { return "" },
	"updated": func(r store.ProductPageRow) string { return strconv.FormatInt(r.UpdatedAt.UnixMicro(), 10) },
	"title":   func(r store.ProductPageRow) string { return r.TitleKey },
	"price":   func(r store.ProductPageRow) string { return strconv.FormatInt(valueOr(r.MinPrice, -1), 10) },
	"stock":   func(r store.ProductPageRow) string { return strconv.FormatInt(valueOr(r.Stock, math.MaxInt64), 10) },
}

// Narrows reports whether f leaves any product out.
func (f Filter) Narrows() bool { return f != Filter{Sort: f.Sort} }

// Query is f as the parameters of a URL.
func (f Filter) Query() url.Values {
	values := url.Values{}
	set := func(name, value string) {
		if value != "" {
			values.Set(name, value)
		}
	}
	set("q", f.Search)
	set("status", string(f.Status))
	set("category", f.Category)
	set("stock", string(f.Stock))
	set("sort", string(f.Sort))
	if !f.UpdatedSince.IsZero() {
		values.Set("updated_since", f.UpdatedSince.Format(time.RFC3339Nano))
	}
	return values
}

// Check refuses a status, stock level or sort that does not exist.
func (f Filter) Check() error {
	problems := fault.Fields{}
	if f.Status != "" && f.Status != OnHold && !slices.Contains(product.Statuses, f.Status) {
		problems.Add("status", "Choose active, draft or archived.")
	}
	if _, known := stockRanges[f.Stock]; f.Stock != "" && !known {
		problems.Add("stock", "Choose in, low, out, reorder or untracked.")
	}
	if sortKeys[strings.TrimPrefix(string(f.Sort), "-")] == nil {
		problems.Add("sort", "Sort by created, updated, title, price or stock.")
	}
	return problems.Err()
}

func (f Filter) params() store.ProductPageParams {
	p := store.ProductPageParams{
		Status:   string(f.Status),
		Category: text.Line(f.Category),
		Patterns: search.Patterns(f.Search),
	}
	p.SortBy, p.Descending = strings.CutPrefix(string(f.Sort), "-")
	if !f.UpdatedSince.IsZero() {
		p.UpdatedSince = &f.UpdatedSince
	}
	if bounds, ok := stockRanges[f.Stock]; ok {
		p.StockFrom = bounds[0]
		p.StockTo = &bounds[1]
	}
	return p
}

// ErrCursor refuses a cursor that no page of the list gave.
var ErrCursor = fault.Field("cursor", "This is not a cursor of this list. Start again from the first page.")

// cursor is a place in an order: just after a row or, going back, just before it.
type cursor struct {
	Sort Sort      `json:"s,omitempty"`
	Key  string    `json:"k,omitempty"`
	ID   uuid.UUID `json:"i"`
	Back bool      `json:"b,omitempty"`
}

func (c cursor) String() string {
	encoded, _ := json.Marshal(c) // strings and an id always encode
	return base64.RawURLEncoding.EncodeToString(encoded)
}

func parseCursor(s string, sort Sort) (c cursor, err error) {
	encoded, err := base64.RawURLEncoding.DecodeString(s)
	if err != nil {
		return c, ErrCursor
	}
	if err := json.Unmarshal(encoded, &c); err != nil {
		return c, ErrCursor
	}
	if c.Sort != sort || strings.ContainsRune(c.Key, 0) {
		return c, ErrCursor
	}
	switch strings.TrimPrefix(string(sort), "-") {
	case "updated":
		micros, err := strconv.ParseInt(c.Key, 10, 56)
		if err != nil {
			return c, ErrCursor
		}
		c.Key = time.UnixMicro(micros).UTC().Format(time.RFC3339Nano)
	case "price", "stock":
		if _, err := strconv.ParseInt(c.Key, 10, 64); err != nil {
			return c, ErrCursor
		}
	}
	return c, nil
}
