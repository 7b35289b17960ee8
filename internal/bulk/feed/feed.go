// Package feed turns the rows of a catalog file into products, and products
// into files. It knows no database: what a shop already holds comes through Shop.
package feed

import (
	"context"
	"io"
	"time"

	"github.com/google/uuid"

	"stratos/internal/bulk/sheet"
	"stratos/internal/catalog/product"
	"stratos/internal/support/money"
)

// Limits on one file.
const (
	MaxBytes         = sheet.MaxBytes
	MaxRows          = sheet.MaxRows
	MaxColumns       = sheet.MaxColumns
	MaxCellBytes     = sheet.MaxCellBytes
	MaxUnpackedBytes = sheet.MaxUnpackedBytes
)

// File is a catalog file that can be read more than once.
type File = *io.SectionReader

// Options is what reading needs besides the file.
type Options struct {
	Currency money.Currency
	// Now decides which sale prices apply. It is in the shop's time zone.
	Now time.Time
	// Encoding names the text encoding; empty means detect it.
	Encoding string
	// Mapping is the seller's own choice of field for each column, in the
	// file's order. Nil means recognise the columns.
	Mapping []Field
	// Progress, if set, is told now and then how much is done, from 0 to 1.
	Progress func(done float64)
}

// Encoding is a choice for Options.Encoding.
type Encoding struct{ Name, Label string }

// Encodings lists the choices in menu order. Layout.Encoding is one's Name.
func Encodings() []Encoding {
	var out []Encoding
	for _, enc := range sheet.Encodings() {
		out = append(out, Encoding{Name: enc.Name, Label: enc.Label})
	}
	return out
}

// Field is what a column can be read as. Its values are stored.
type Field string

// Unused is the field of a column that is not read.
const Unused Field = ""

// Key is a way to find a stored product.
type Key int

// ByTitle looks up text.Fold of the title. BySourceID and BySKU also find a
// product through its variants.
const (
	ByHandle Key = iota
	BySourceID
	BySKU
	ByTitle
)

// Shop is the products that a file is read against.
type Shop interface {
	// Find gives, for each value that is in use, the products that have it,
	// oldest first and each once.
	Find(ctx context.Context, key Key, values []string) (map[string][]uuid.UUID, error)
	// Load gives the products, in any order.
	Load(ctx context.Context, ids []uuid.UUID) ([]product.Product, error)
}

// NoShop is a shop with no products.
type NoShop struct{}

// Find finds nothing.
func (NoShop) Find(context.Context, Key, []string) (map[string][]uuid.UUID, error) {
	return map[string][]uuid.UUID{}, nil
}

// Load loads nothing.
func (NoShop) Load(context.Context, []uuid.UUID) ([]product.Product, error) { return nil, nil }

// Effect is what importing does with one product's rows.
type Effect string

// Skipped rows are of a kind that Stratos does not sell, and carry a warning.
const (
	Created   Effect = "created"
	Updated   Effect = "updated"
	Unchanged Effect = "unchanged"
	Failed    Effect = "failed"
	Skipped   Effect = "skipped"
)

// Outcome is the result for one product. Every row that is not empty is in
// exactly one outcome, and no stored product is in two.
type Outcome struct {
	Effect Effect
	Rows   []int // as a spreadsheet numbers them, rising
	// Before is the stored product, with Updated and Unchanged.
	Before *product.Product
	// After is normalized, has no flaws, and has a handle that no other product
	// has. What is new in it has no id yet. It is not set with Failed or Skipped.
	After    product.Product
	Errors   []Problem // only with Failed
	Warnings []Problem
}

// Problem is an error or a warning. Row is 0 when it is about the whole file.
type Problem struct {
	Row     int    `json:"row"`
	Column  string `json:"column"`
	Message string `json:"message"` // names the value and the fix
}

// Layout is how a file was understood. Its JSON form is stored with the import.
type Layout struct {
	Format   string   `json:"format"`   // "CSV", "TSV", "XLSX", "XML"
	Encoding string   `json:"encoding"` // empty where there is no choice
	Dialect  string   `json:"dialect"`  // "Shopify"; empty for any other sheet
	Columns  []Column `json:"columns"`
	// Signature is the same for files whose headers differ only in case and spacing.
	Signature string `json:"signature"`
}

// Column is one column of a file.
type Column struct {
	Header  string   `json:"header"`
	Field   Field    `json:"field"`
	Samples []string `json:"samples"` // a few values, cut short
}

// Report is what reading found out about the file as a whole.
type Report struct {
	Layout Layout
	Rows   int
	// Errors are faults of the whole file. With any, no outcome may be applied.
	Errors   []Problem
	Warnings []Problem
}
