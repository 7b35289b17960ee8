// Package merge applies each product's records to what the shop has stored, and
// says what importing them would do. It changes nothing itself.
package merge

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/google/uuid"

	"stratos/internal/bulk/dialect"
	"stratos/internal/bulk/digest"
	"stratos/internal/bulk/match"
	"stratos/internal/bulk/record"
	"stratos/internal/bulk/value"
	"stratos/internal/catalog/product"
)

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
	// After is normalized and valid, and has a handle that no other product
	// has. What is new in it has no id yet. It is not set with Failed or Skipped.
	After    product.Product
	Errors   []record.Problem // only with Failed
	Warnings []record.Problem
}

// Options is what merging needs to know about one file.
type Options struct {
	Source  *record.Source
	Dialect *dialect.Dialect
	Shop    match.Shop
	// Now decides which sale prices apply. It is in the shop's time zone.
	Now time.Time
	// Handles are those in the file, from match.Result. The Merger adds to them.
	Handles *digest.Map
	// Rows is about how many records the file has.
	Rows int
}

// Merger merges the products of one file, a batch at a time.
type Merger struct {
	dialect *dialect.Dialect
	source  *record.Source
	shop    match.Shop
	clock   *value.Clock
	// handles are those that a new product may not get, each with the next number to try after it.
	handles *digest.Map
	// firstRowWithSKU finds the SKUs that recur in the file.
	firstRowWithSKU digest.Map
	warnings        []record.Problem
	found           record.Findings
}

// New starts on a file.
func New(opts Options) *Merger {
	return &Merger{
		dialect:         opts.Dialect,
		source:          opts.Source,
		shop:            opts.Shop,
		clock:           value.NewClock(opts.Now),
		handles:         opts.Handles,
		firstRowWithSKU: digest.NewMap(opts.Rows),
	}
}

// Warnings are about whole columns of the products merged so far.
func (m *Merger) Warnings() []record.Problem { return m.warnings }

// Findings are about the products merged so far.
func (m *Merger) Findings() record.Findings { return m.found }

// Merge emits an outcome for each product, in order. It may change their records.
func (m *Merger) Merge(ctx context.Context, products []match.Product, emit func(Outcome) error) error {
	stored, err := m.loadStored(ctx, products)
	if err != nil {
		return err
	}
	// One row may expand into many variants, so a batch may be emitted in parts.
	var pending []*builder
	records := 0
	for i, p := range products {
		b := m.newBuilder(p, stored[p.ID])
		b.build()
		m.warnAboutWeights(b.weightWarnings)
		pending = append(pending, b)
		records += len(b.records)
		if records < match.BatchRecords && i < len(products)-1 {
			continue
		}
		if err := m.finish(ctx, pending, emit); err != nil {
			return err
		}
		pending = nil
		records = 0
	}
	return nil
}

func (m *Merger) loadStored(ctx context.Context, products []match.Product) (map[uuid.UUID]*product.Product, error) {
	var ids []uuid.UUID
	for _, p := range products {
		if p.ID != uuid.Nil {
			ids = append(ids, p.ID)
		}
	}
	if len(ids) == 0 {
		return nil, nil
	}
	loaded, err := m.shop.Load(ctx, ids)
	if err != nil {
		return nil, fmt.Errorf("load products: %w", err)
	}
	stored := make(map[uuid.UUID]*product.Product, len(loaded))
	for i := range loaded {
		stored[loaded[i].ID] = &loaded[i]
	}
	return stored, nil
}

// finish does what needs the shop and the other products, and emits the outcomes.
func (m *Merger) finish(ctx context.Context, built []*builder, emit func(Outcome) error) error {
	if err := m.chooseHandles(ctx, built); err != nil {
		return err
	}
	if err := m.warnAboutSKUs(ctx, built); err != nil {
		return err
	}
	for _, b := range built {
		if err := emit(b.outcome()); err != nil {
			return err
		}
	}
	return nil
}

func (m *Merger) warnAboutWeights(messages []string) {
	for _, message := range messages {
		warning := record.Problem{Column: m.source.Header(record.Weight), Message: message}
		if !slices.Contains(m.warnings, warning) {
			m.warnings = append(m.warnings, warning)
		}
	}
}
