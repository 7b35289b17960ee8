package feed

import (
	"cmp"
	"strings"

	"stratos/internal/product"
	"stratos/internal/text"
)

func (d *draft) mergeStock(r *record, v *product.Variant) {
	counted := r.has&(1<<stock|1<<locationStock|1<<newStock) != 0
	if counted {
		v.Stock = cmp.Or(d.count(r, stock, r.cells[stock]), d.sumLocations(r))
		if yes, known := answers[text.Fold(r.cells[tracked])]; known && !yes {
			v.Stock = nil
		}
	}
	if r.cells[inStock] == "" || counted && v.Stock != nil {
		return
	}
	if d.countsInStock {
		v.Stock = d.count(r, inStock, r.cells[inStock])
	} else if available := d.answer(r, inStock); available != nil && !*available {
		v.Stock = new(int32(0))
	} else if v.Stock != nil && *v.Stock <= 0 {
		v.Stock = nil // there is some again, and the file does not say how much
	}
}

// sumLocations takes each location's new quantity, or else its current one.
func (d *draft) sumLocations(r *record) *int32 {
	if !r.fills(1<<locationStock | 1<<newStock) {
		return nil
	}
	current, changed := strings.Split(r.cells[locationStock], "\n"), strings.Split(r.cells[newStock], "\n")
	current, changed = padded(current, len(changed)), padded(changed, len(current))
	var sum *int32
	for i := range current {
		s, cell := newStock, changed[i]
		if cell == "" {
			s, cell = locationStock, current[i]
		}
		if strings.EqualFold(cell, "no") {
			continue // not tracked there
		}
		if n := d.count(r, s, cell); n != nil {
			if sum != nil {
				*n = max(-product.MaxQuantity-1, min(*n+*sum, product.MaxQuantity+1))
			}
			sum = n
		}
	}
	return sum
}
