package feed

import (
	"context"
	"slices"

	"github.com/google/uuid"
)

// warnAboutSKUs points out a SKU that an earlier row or another product has.
func (b *builder) warnAboutSKUs(ctx context.Context, batch []*draft) error {
	type use struct {
		d *draft
		r *record
	}
	var uses []use
	var codes []string
	for _, d := range batch {
		if !d.sound() {
			continue
		}
		for _, o := range d.offers {
			r, code := o.row, o.row.cells[sku]
			if code == "" {
				continue
			}
			if first := b.skus.add(keyOf(code), int32(r.number)); int(first) != r.number {
				d.warn(r, sku, "The SKU %s is also in row %d. Orders and updates by SKU cannot tell the two apart; give each its own.", quote(code), first)
			} else if d.before == nil && d.flags&sharedSKU == 0 && r.cells[handle] == "" && d.flags&named == 0 {
				continue // byCode has found that no product has it
			} else if d.before == nil || o.variant >= len(d.before.Variants) || d.before.Variants[o.variant].SKU != code {
				uses, codes = append(uses, use{d, r}), append(codes, code)
			}
		}
	}
	stored, err := findAll(ctx, b.shop, BySKU, codes)
	for _, u := range uses {
		if code := u.r.cells[sku]; slices.ContainsFunc(stored[code], func(id uuid.UUID) bool { return id != u.d.id }) {
			u.d.warn(u.r, sku, "Another product in your shop has the SKU %s. Orders and updates by SKU cannot tell the two apart; give each its own.", quote(code))
		}
	}
	return err
}
