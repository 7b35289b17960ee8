package merge

import (
	"cmp"
	"slices"

	"stratos/internal/bulk/record"
	"stratos/internal/bulk/value"
	"stratos/internal/catalog/product"
)

// checkIdentity reports whether the records lead to one stored product or can make a new one.
func (b *builder) checkIdentity() bool {
	r := b.records[0]
	hasTitle := slices.ContainsFunc(b.records, func(r *record.Record) bool { return r.Filled(record.Title) })
	switch {
	case b.matched.Ambiguous && r.Filled(record.SKU):
		b.parser.Fail(r, record.SKU,
			"Several products in your shop have the SKU %s. Add a handle column to say which one this is.",
			value.Quote(r.Get(record.SKU)))
	case b.matched.Ambiguous:
		b.parser.Fail(r, record.Title,
			"Several products in your shop are called %s. Add a handle or sku column to say which one this is.",
			value.Quote(r.Get(record.Title)))
	case b.before != nil || hasTitle:
		return true
	case b.errorCount() == 0: // or else the cell with the error may be the one that identifies it
		b.failUnknownProduct(r)
	}
	return false
}

// failUnknownProduct is for a record that matches no product and has no title for a new one.
func (b *builder) failUnknownProduct(r *record.Record) {
	sku := value.Quote(r.Get(record.SKU))
	switch {
	case r.Filled(record.Handle):
		b.parser.Fail(r, b.source.FirstOf(record.Title, record.Handle),
			"No product has the handle %s, and a new one needs a title. Correct the handle, or add a title.",
			value.Quote(r.Get(record.Handle)))
	case r.Filled(record.SKU) && r.Filled(record.Description) && !b.source.Has(record.Title):
		b.parser.Fail(r, record.SKU,
			"No product has the SKU %s, and a new one needs a title. "+
				"If the column %s contains the titles, rename it or match it to Title.",
			sku, value.Quote(b.source.Header(record.Description)))
	case r.Filled(record.SKU):
		b.parser.Fail(r, record.SKU,
			"No product has the SKU %s, and a new one needs a title. Correct the SKU, or add a title.", sku)
	case r.Filled(record.SourceID, record.VariantID):
		id := cmp.Or(r.Get(record.SourceID), r.Get(record.VariantID))
		b.parser.Fail(r, b.source.FirstOf(record.SourceID, record.VariantID),
			"No product was imported with the ID %s, and a new one needs a title. Correct the ID, or add a title.",
			value.Quote(id))
	default:
		b.parser.Fail(r, b.source.FirstOf(record.Title, record.Handle, record.SKU),
			"This row has no title, handle or SKU, so it belongs to no product. Fill one in, or delete the row.")
	}
}

// makeDraftIfUnpriced keeps a product with a variant that has no price from being sold.
func (b *builder) makeDraftIfUnpriced() {
	const message = "There is no price, so the product is a draft that buyers cannot see. " +
		"Add a price, and make it active."
	unpriced := func(v product.Variant) bool { return v.Price == nil }
	if b.after.Status == product.Archived || !slices.ContainsFunc(b.after.Variants, unpriced) {
		return
	}
	if b.before == nil {
		b.found.NewWithoutPrice = true
	}
	warned := false
	for _, row := range b.variantRows {
		if unpriced(b.after.Variants[row.variant]) && (row.record.Has(record.Price) || b.before == nil) {
			b.parser.Warn(row.record, record.Price, message)
			warned = true
		}
	}
	if !warned && b.after.Status == product.Active {
		b.parser.Warn(b.records[0], record.Price, message)
	}
	b.after.Status = product.Draft
}

// validate reports each invalid field of the merged product at the cell that caused it.
func (b *builder) validate() {
	invalid := b.after.Validate()
	if len(invalid) == 0 {
		return
	}
	recordOfVariant := map[int]*record.Record{}
	for _, row := range b.variantRows {
		recordOfVariant[row.variant] = row.record
	}
	for _, problem := range invalid {
		key := record.Field(problem.Field).Key()
		r := cmp.Or(recordOfVariant[problem.Variant], b.origins[key], b.records[0])
		ofVariant := problem.Variant != product.OfProduct
		ofStoredVariant := ofVariant && b.before != nil && problem.Variant < len(b.before.Variants)
		switch {
		case ofStoredVariant && recordOfVariant[problem.Variant] == nil:
			stored := b.before.Variants[problem.Variant]
			b.parser.FailColumn(r, b.optionColumn(r),
				"The stored variant %s is not in the file, and does not fit the file's options. "+
					"Add its row with its SKU, or delete it first.",
				value.Quote(cmp.Or(stored.Name(), stored.SKU, b.before.Title)))
		case problem.Field == "options":
			b.parser.FailColumn(r, b.optionColumn(r), "%s", problem.Message)
		case r.Filled(key) && key != record.Images:
			b.parser.Fail(r, key, "%s does not fit. %s", value.Quote(r.Get(key)), problem.Message)
		default:
			b.parser.Fail(r, key, "%s", problem.Message)
		}
	}
}
