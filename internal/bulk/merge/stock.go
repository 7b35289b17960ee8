package merge

import (
	"cmp"
	"strings"

	"github.com/google/uuid"

	"stratos/internal/bulk/record"
	"stratos/internal/bulk/value"
	"stratos/internal/catalog/product"
)

// mergeStock prefers a count to a yes or no for "in stock".
func (b *builder) mergeStock(r *record.Record, v *product.Variant) {
	b.dropDashForStock(r, v)
	if r.Has(record.Stock, record.LocationStock, record.NewStock) {
		v.Stock = b.countedStock(r)
		if v.Stock != nil {
			return
		}
	}
	if !r.Filled(record.InStock) {
		return
	}
	if b.source.CountsInStock {
		v.Stock = b.parser.Count(r, record.InStock, r.Get(record.InStock))
		return
	}
	available := b.parser.YesNo(r, record.InStock)
	if available != nil && !*available {
		v.Stock = new(int32(0))
	} else if v.Stock != nil && *v.Stock <= 0 {
		v.Stock = nil // there is some again, and the file does not say how much
	}
}

// dropDashForStock makes a dash absent, as it may mean 0 or that nobody counted.
func (b *builder) dropDashForStock(r *record.Record, v *product.Variant) {
	for _, key := range []record.Key{record.Stock, record.InStock} {
		cell := r.Get(key)
		if cell == "" || !value.IsPlaceholder(cell) {
			continue
		}
		r.Remove(key)
		effect := "the stored stock stays"
		if v.ID == uuid.Nil {
			b.found.NewWithDashForStock = true
			effect = "this new product's stock is not counted"
			if b.source.DashIsZero {
				v.Stock = new(int32(0))
				effect = "this new product is sold out, as you chose"
			}
		}
		b.parser.Warn(r, key, "%s is no count, so %s. Write a number to set the stock.", value.Quote(cell), effect)
	}
}

// countedStock is nil for stock that is not tracked.
func (b *builder) countedStock(r *record.Record) *int32 {
	result := value.Stock(r.Get(record.Stock), b.source.Style(record.Stock))
	total := record.Report(&b.parser, r, record.Stock, result)
	atLocations := b.sumLocations(r)
	if value.IsNo(r.Get(record.Tracked)) {
		return nil
	}
	return cmp.Or(total, atLocations)
}

// sumLocations takes each location's new quantity, or else its current one.
func (b *builder) sumLocations(r *record.Record) *int32 {
	const tooMany = product.MaxQuantity + 1 // a sum stops here, before it can overflow
	if !r.Filled(record.LocationStock, record.NewStock) {
		return nil
	}
	current := strings.Split(r.Get(record.LocationStock), "\n")
	changed := padded(strings.Split(r.Get(record.NewStock), "\n"), len(current))
	current = padded(current, len(changed))
	var sum *int32
	for i, cell := range changed {
		key := record.NewStock
		if cell == "" {
			key = record.LocationStock
			cell = current[i]
		}
		if strings.EqualFold(cell, "no") || value.IsPlaceholder(cell) {
			continue // not tracked there
		}
		count := b.parser.Count(r, key, cell)
		switch {
		case count == nil:
		case sum == nil:
			sum = count
		default:
			*sum = max(-tooMany, min(*sum+*count, tooMany))
		}
	}
	return sum
}
