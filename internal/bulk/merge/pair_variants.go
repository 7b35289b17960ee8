package merge

import (
	"slices"
	"strings"

	"stratos/internal/bulk/record"
	"stratos/internal/catalog/product"
)

// variantKey is one way to tell which stored variant a row is. An empty key matches nothing.
type variantKey struct {
	ofVariant func(product.Variant) string
	ofRow     func(variantRow) string
	// shareable lets a row have a variant that another row already has. Without
	// it, only a row that lacks some options can.
	shareable bool
}

// variantKeys are tried in this order: options, the platform's id, the SKU.
var variantKeys = []variantKey{
	{
		ofVariant: product.Variant.Combination,
		ofRow: func(row variantRow) string {
			if !row.hasAllOptions() {
				return ""
			}
			return product.Variant{Options: row.values}.Combination()
		},
		shareable: true,
	},
	{
		ofVariant: func(v product.Variant) string { return v.SourceID },
		ofRow:     func(row variantRow) string { return row.record.Get(record.VariantID) },
	},
	{
		ofVariant: func(v product.Variant) string { return v.SKU },
		ofRow:     func(row variantRow) string { return row.record.Get(record.SKU) },
	},
}

// pairVariants finds each row's stored variant by each key in turn, and then among those left.
func (b *builder) pairVariants() {
	taken := make([]bool, len(b.after.Variants))
	for _, key := range variantKeys {
		b.pairBy(key, taken)
	}
	for n := range b.variantRows {
		row := &b.variantRows[n]
		for i, v := range b.after.Variants {
			if row.variant == unpaired && !taken[i] && b.fitsLeftover(*row, v) {
				row.variant = i
				taken[i] = true
			}
		}
	}
}

func (b *builder) pairBy(key variantKey, taken []bool) {
	var index map[string][]int // made when the first row needs it
	for n := range b.variantRows {
		row := &b.variantRows[n]
		if row.variant != unpaired {
			continue
		}
		wanted := key.ofRow(*row)
		if wanted == "" {
			continue
		}
		if index == nil {
			index = indexVariants(b.after.Variants, key)
		}
		fits := index[wanted]
		if len(fits) == 1 && (!taken[fits[0]] || key.shareable || !row.hasAllOptions()) {
			row.variant = fits[0]
			taken[fits[0]] = true
		}
	}
}

func indexVariants(variants []product.Variant, key variantKey) map[string][]int {
	index := make(map[string][]int, len(variants))
	for i, v := range variants {
		own := key.ofVariant(v)
		index[own] = append(index[own], i)
	}
	return index
}

// fitsLeftover reports whether a row that matched nothing is the product's only
// variant, or a stored variant that is getting a new option.
func (b *builder) fitsLeftover(row variantRow, v product.Variant) bool {
	switch {
	case len(b.after.Options) == 0:
		return true
	case b.dialect.AddsVariants && len(b.before.Options) == 0:
		return true
	case v.SKU != "" && row.record.Filled(record.SKU):
		return false
	case !row.hasAllOptions():
		return len(b.after.Variants) == 1 && len(b.variantRows) == 1
	}
	agree := func(stored, given string) bool { return stored == "" || strings.EqualFold(stored, given) }
	return slices.Contains(v.Options, "") && slices.EqualFunc(v.Options, row.values, agree)
}
