package feed

import (
	"cmp"
	"strings"

	"stratos/internal/catalog/product"
	"stratos/internal/support/text"
)

const (
	inStockWords = "in stock|in_stock|instock|low stock|available|available for order|limited availability|limited_availability|preorder|pre-order|backorder|onbackorder|" +
		"auf lager|vorrätig|lieferbar|vorbestellt|en stock|disponible|disponibile|em estoque|em stock|disponível|op voorraad|в наличии"
	soldOutWords = "out of stock|out_of_stock|outofstock|not in stock|not available|sold out|discontinued|" +
		"nicht auf lager|nicht vorrätig|ausverkauft|vergriffen|rupture de stock|en rupture de stock|non disponible|épuisé|agotado|no disponible|" +
		"esaurito|non disponibile|esgotado|fora de estoque|indisponível|niet op voorraad|нет в наличии"
)

// stockWords may stand in place of a count. True is for stock that is not counted.
var stockWords = spellings(map[bool]string{true: "unlimited|infinite|∞|not tracked|untracked|unbegrenzt|illimité|ilimitado|illimitato", false: soldOutWords})

// quantity reads the stock column's number, or its word for one.
func (d *draft) quantity(r *record) *int32 {
	cell := r.cells[stock]
	if allDigits(cell) {
		return d.count(r, stock, cell)
	}
	switch unlimited, isWord := stockWords[text.Fold(cell)]; {
	case !isWord:
		return d.count(r, stock, cell)
	case unlimited:
		return nil
	}
	return new(int32(0))
}

func (d *draft) mergeStock(r *record, v *product.Variant) {
	counted := r.has&(1<<stock|1<<locationStock|1<<newStock) != 0
	if counted {
		v.Stock = cmp.Or(d.quantity(r), d.sumLocations(r))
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
