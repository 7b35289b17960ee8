package product

import "stratos/internal/support/money"

// Totals sums up a product's variants, for lists.
type Totals struct {
	Variants           int
	MinPrice, MaxPrice *money.Amount // nil when no variant has a price
	Stock              *int64        // nil when no variant is tracked
}

// Totals computes p's totals from its variants.
func (p Product) Totals() Totals {
	t := Totals{Variants: len(p.Variants)}
	for _, v := range p.Variants {
		if v.Price != nil && (t.MinPrice == nil || *v.Price < *t.MinPrice) {
			t.MinPrice = v.Price
		}
		if v.Price != nil && (t.MaxPrice == nil || *v.Price > *t.MaxPrice) {
			t.MaxPrice = v.Price
		}
		if v.Stock != nil {
			if t.Stock == nil {
				t.Stock = new(int64)
			}
			*t.Stock += int64(*v.Stock)
		}
	}
	return t
}

// Cover is the product's first picture, if it has any.
func (p Product) Cover() string {
	if len(p.Images) == 0 {
		return ""
	}
	return p.Images[0]
}
