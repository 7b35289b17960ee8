package merge

import (
	"slices"

	"stratos/internal/bulk/record"
	"stratos/internal/catalog/product"
)

// GoesFree reports whether a change puts a variant on sale at 0 that was not. before is nil for a new product.
func GoesFree(before *product.Product, after product.Product) bool {
	return slices.ContainsFunc(after.Variants, func(v product.Variant) bool {
		return variantGoesFree(before, after, v)
	})
}

func variantGoesFree(before *product.Product, after product.Product, v product.Variant) bool {
	if after.Status != product.Active || !isFree(&v) {
		return false
	}
	return before == nil || before.Status != product.Active || !isFree(before.Variant(v))
}

func isFree(v *product.Variant) bool { return v != nil && v.Price != nil && *v.Price == 0 }

// warnIfFree singles out each variant that goes on sale at 0, at its row if it has one.
func (b *builder) warnIfFree() {
	for i, v := range b.after.Variants {
		if !variantGoesFree(b.before, b.after, v) {
			continue
		}
		r := b.records[0]
		if n := slices.IndexFunc(b.variantRows, func(row variantRow) bool { return row.variant == i }); n >= 0 {
			r = b.variantRows[n].record
		}
		if v.CompareAt != nil && r.Filled(record.SalePrice) {
			b.parser.Warn(r, record.SalePrice, "The sale makes this free. If it is not on sale, empty the cell.")
			continue
		}
		b.parser.Warn(r, record.Price,
			"This would go on sale at 0, so buyers could order it for free. Give it a price, or make it a draft.")
	}
}
