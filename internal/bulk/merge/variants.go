package merge

import (
	"cmp"
	"slices"
	"strings"

	"stratos/internal/bulk/record"
	"stratos/internal/bulk/value"
	"stratos/internal/catalog/product"
)

// variantRow is a record that describes a variant.
type variantRow struct {
	record  *record.Record
	values  []string // one for each of the product's options
	variant int      // index into the product's variants, or unpaired
}

const unpaired = -1

// hasAllOptions reports whether the row has a value for each option, and there are some.
func (row variantRow) hasAllOptions() bool {
	return len(row.values) > 0 && !slices.Contains(row.values, "")
}

func (b *builder) mergeVariants() {
	b.findVariantRows()
	errorsBefore := b.errorCount()
	b.mergeOptions()
	if b.errorCount() > errorsBefore {
		return
	}
	p := &b.after
	if len(p.Variants) > 0 {
		b.pairVariants()
	}
	firstRows := make([]int, len(p.Variants)+len(b.variantRows)) // of each variant, or 0
	for n := range b.variantRows {
		row := &b.variantRows[n]
		if row.variant == unpaired {
			if b.before != nil && len(p.Options) > 0 && !row.hasAllOptions() {
				b.failUnknownVariant(row.record)
				continue
			}
			row.variant = len(p.Variants)
			p.Variants = append(p.Variants, product.Variant{})
		}
		merged := b.mergeVariant(*row, p.Variants[row.variant])
		if first := firstRows[row.variant]; first == 0 {
			firstRows[row.variant] = row.record.Row
		} else if !merged.Equal(p.Variants[row.variant]) {
			b.parser.Fail(row.record, b.source.FirstOf(record.SKU, record.Handle),
				"Row %d is also for %s, with other values. Keep one of the two rows.",
				first, value.Quote(cmp.Or(merged.SKU, merged.Name(), p.Title)))
		}
		p.Variants[row.variant] = merged
	}
	if len(p.Variants) == 0 {
		p.Variants = []product.Variant{{}}
	}
}

// pictureRowKeys are the cells that make a picture's row a variant too. Stock and
// weight do not, because some tools fill them with zeros all the way down.
var pictureRowKeys = slices.DeleteFunc(slices.Clone(record.VariantKeys), func(k record.Key) bool {
	return k == record.Stock || k == record.Weight
})

func isPictureRow(r *record.Record) bool {
	return !r.Filled(record.Title) && r.Filled(record.Image, record.Images)
}

// findVariantRows leaves out the records that have only a picture or the product's own fields.
func (b *builder) findVariantRows() {
	var previous *record.Record
	for i, r := range b.records {
		keys := record.VariantKeys
		if i > 0 && isPictureRow(r) {
			keys = pictureRowKeys
			// Some tools repeat a variant's options on the rows of its pictures.
			if !r.Filled(keys...) && previous != nil && r.Combination() == previous.Combination() {
				continue
			}
		}
		if !r.ProductOnly && (r.HasOptions() || r.Filled(keys...)) {
			b.variantRows = append(b.variantRows, variantRow{record: r, variant: unpaired})
			previous = r
		}
	}
	// The row of a product's only variant is still its row when all its cells are emptied.
	first := b.records[0]
	if len(b.variantRows) == 0 && len(b.after.Variants) <= 1 && !first.ProductOnly && !isPictureRow(first) {
		b.variantRows = []variantRow{{record: first, variant: unpaired}}
	}
}

func (b *builder) failUnknownVariant(r *record.Record) {
	title := value.Quote(b.after.Title)
	options := strings.Join(b.after.Options, " and ")
	if r.Filled(record.SKU) {
		b.parser.Fail(r, record.SKU,
			"The SKU %s belongs to none, or to several, of the variants of %s. Add this row's %s to say which it is.",
			value.Quote(r.Get(record.SKU)), title, options)
		return
	}
	b.parser.FailColumn(r, b.optionColumn(r),
		"%s has several variants, and this row does not say which it is. Add its SKU, or its %s.", title, options)
}

// mergeVariant gives v with the row's cells applied.
func (b *builder) mergeVariant(row variantRow, v product.Variant) product.Variant {
	r := row.record
	if len(row.values) > 0 {
		v.Options = padded(slices.Clone(v.Options), len(row.values))
		for k, given := range row.values {
			v.Options[k] = cmp.Or(given, v.Options[k])
		}
	}
	v.SourceID = cmp.Or(v.SourceID, r.Get(record.VariantID))
	if b.dialect.AddsVariants {
		v.SourceID = r.Get(record.VariantID)
	}
	if r.Has(record.SKU) {
		v.SKU = r.Get(record.SKU)
	}
	if r.Has(record.Barcode, record.OtherBarcode) {
		v.Barcode = cmp.Or(r.Get(record.Barcode), r.Get(record.OtherBarcode))
	}
	b.mergePrices(r, &v)
	b.mergeStock(r, &v)
	b.mergeWeight(r, &v)
	return v
}

// mergeWeight leaves the stored weight alone if nothing names the new one's unit.
func (b *builder) mergeWeight(r *record.Record, v *product.Variant) {
	if !r.Has(record.Weight) {
		return
	}
	hints := value.UnitHints{
		Header:   b.source.WeightUnit,
		Row:      r.Get(record.WeightUnit),
		Usual:    b.dialect.WeightUnit,
		Platform: b.dialect.Name,
	}
	grams := value.Grams(r.Get(record.Weight), hints, b.source.Style(record.Weight))
	if grams.Warning != "" {
		b.weightWarnings = append(b.weightWarnings, grams.Warning)
	}
	if grams.Error != "" {
		b.parser.Fail(r, record.Weight, "%s", grams.Error)
	}
	if grams.Value != nil || !r.Filled(record.Weight) {
		v.WeightGrams = grams.Value
	}
}
