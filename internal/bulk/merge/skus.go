package merge

import (
	"context"
	"slices"

	"github.com/google/uuid"

	"stratos/internal/bulk/digest"
	"stratos/internal/bulk/match"
	"stratos/internal/bulk/record"
	"stratos/internal/bulk/value"
)

// warnAboutSKUs points out a SKU that an earlier row or another product has.
func (m *Merger) warnAboutSKUs(ctx context.Context, built []*builder) error {
	const advice = "Orders and updates by SKU cannot tell the two apart; give each its own."
	type use struct {
		builder *builder
		record  *record.Record
	}
	var uses []use
	var skus []string
	for _, b := range built {
		if !b.valid() {
			continue
		}
		for _, row := range b.variantRows {
			r := row.record
			sku := r.Get(record.SKU)
			if sku == "" {
				continue
			}
			if first := m.firstRowWithSKU.Add(digest.Of(sku), int32(r.Row)); int(first) != r.Row {
				b.parser.Warn(r, record.SKU, "The SKU %s is also in row %d. "+advice, value.Quote(sku), first)
			} else if b.mustLookUpSKU(row) {
				uses = append(uses, use{b, r})
				skus = append(skus, sku)
			}
		}
	}
	stored, err := match.FindAll(ctx, m.shop, match.BySKU, skus)
	if err != nil {
		return err
	}
	for _, u := range uses {
		sku := u.record.Get(record.SKU)
		isOther := func(id uuid.UUID) bool { return id != u.builder.matched.ID }
		if slices.ContainsFunc(stored[sku], isOther) {
			u.builder.parser.Warn(u.record, record.SKU,
				"Another product in your shop has the SKU %s. "+advice, value.Quote(sku))
		}
	}
	return nil
}

// mustLookUpSKU is false for a SKU that the variant already had, and for one that
// the match stage has looked up and not found.
func (b *builder) mustLookUpSKU(row variantRow) bool {
	if b.before == nil {
		return b.matched.SharedSKU || b.matched.Named || row.record.Filled(record.Handle)
	}
	isNewVariant := row.variant >= len(b.before.Variants)
	return isNewVariant || b.before.Variants[row.variant].SKU != row.record.Get(record.SKU)
}
