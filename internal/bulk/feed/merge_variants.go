package feed

import (
	"cmp"
	"slices"
	"strings"

	"stratos/internal/catalog/product"
)

// offer is a row that is a variant.
type offer struct {
	row     *record
	values  []string
	variant int // index into the product's variants, or -1
}

func (o offer) complete() bool { return len(o.values) > 0 && !slices.Contains(o.values, "") }

func (d *draft) mergeVariants() {
	d.findOffers()
	faults := len(d.faults)
	if d.mergeOptions(); len(d.faults) > faults {
		return
	}
	if len(d.after.Variants) > 0 {
		d.matchVariants()
	}
	firstRows := make([]int, len(d.after.Variants), len(d.after.Variants)+len(d.offers))
	for n := range d.offers {
		o := &d.offers[n]
		if o.variant < 0 && d.before != nil && len(d.after.Options) > 0 && !o.complete() {
			d.refuseUnplaced(o.row)
			continue
		}
		if o.variant < 0 {
			o.variant, firstRows = len(d.after.Variants), append(firstRows, 0)
			d.after.Variants = append(d.after.Variants, product.Variant{})
		}
		v := d.mergeVariant(*o, d.after.Variants[o.variant])
		if first := firstRows[o.variant]; first != 0 && !v.Equal(d.after.Variants[o.variant]) {
			d.fail(o.row, d.either(sku, handle), "Row %d is also for %s, with other values. Keep one of the two rows.", first, quote(cmp.Or(v.SKU, v.Name(), d.after.Title)))
		}
		d.after.Variants[o.variant], firstRows[o.variant] = v, cmp.Or(firstRows[o.variant], o.row.number)
	}
	if len(d.after.Variants) == 0 {
		d.after.Variants = []product.Variant{{}}
	}
}

// findOffers leaves out rows that hold only a picture or the product's own fields.
func (d *draft) findOffers() {
	pictured := func(r *record) bool { return r.cells[title] == "" && r.fills(1<<image|1<<images) }
	for i, r := range d.rows {
		telling := variantSlots
		if i > 0 && pictured(r) {
			// Some tools fill these with zeros all the way down, or repeat a variant's options.
			telling &^= 1<<stock | 1<<weight
			if !r.fills(telling) && len(d.offers) > 0 && r.combination() == d.offers[len(d.offers)-1].row.combination() {
				continue
			}
		}
		if !r.heading && (r.hasOptions() || r.fills(telling)) {
			d.offers = append(d.offers, offer{row: r, variant: -1})
		}
	}
	// A lone variant's row is still its row with every cell of it emptied.
	if r := d.rows[0]; len(d.offers) == 0 && len(d.after.Variants) <= 1 && !r.heading && !pictured(r) {
		d.offers = []offer{{row: r, variant: -1}}
	}
}

// matchVariants goes by options, then by id and SKU, then by what is left.
func (d *draft) matchVariants() {
	variants := d.after.Variants
	taken := make([]bool, len(variants))
	// round offers each unplaced row the variants with its key. Only a row that
	// does not say which options it has can share a variant with another.
	round := func(ofVariant func(product.Variant) string, ofOffer func(offer) string, share bool) {
		var index map[string][]int
		for n, o := range d.offers {
			k := ""
			if o.variant < 0 {
				k = ofOffer(o)
			}
			if k == "" {
				continue
			}
			if index == nil {
				index = make(map[string][]int, len(variants))
				for i, v := range variants {
					own := ofVariant(v)
					index[own] = append(index[own], i)
				}
			}
			if fits := index[k]; len(fits) == 1 && (!taken[fits[0]] || share || !o.complete()) {
				d.offers[n].variant, taken[fits[0]] = fits[0], true
			}
		}
	}
	round(product.Variant.Combination, func(o offer) string {
		if !o.complete() {
			return ""
		}
		return product.Variant{Options: o.values}.Combination()
	}, true)
	round(func(v product.Variant) string { return v.SourceID }, func(o offer) string { return o.row.cells[variantID] }, false)
	round(func(v product.Variant) string { return v.SKU }, func(o offer) string { return o.row.cells[sku] }, false)

	for n, o := range d.offers {
		for i, v := range variants {
			if d.offers[n].variant < 0 && !taken[i] && d.standsFor(o, v) {
				d.offers[n].variant, taken[i] = i, true
			}
		}
	}
}

// standsFor reports whether a row that matched nothing is the product's only
// variant, or a stored variant that is getting a new option.
func (d *draft) standsFor(o offer, v product.Variant) bool {
	if len(d.after.Options) == 0 {
		return true
	}
	if v.SKU != "" && o.row.cells[sku] != "" {
		return false
	}
	if !o.complete() {
		return len(d.after.Variants) == 1 && len(d.offers) == 1
	}
	return slices.Contains(v.Options, "") &&
		slices.EqualFunc(v.Options, o.values, func(stored, given string) bool { return stored == "" || strings.EqualFold(stored, given) })
}

func (d *draft) refuseUnplaced(r *record) {
	options := strings.Join(d.after.Options, " and ")
	if code := r.cells[sku]; code != "" {
		d.fail(r, sku, "The SKU %s belongs to none, or to several, of the variants of %s. Add this row's %s to say which it is.", quote(code), quote(d.after.Title), options)
	} else {
		d.failIn(r, d.optionColumn(r), "%s has several variants, and this row does not say which it is. Add its SKU, or its %s.", quote(d.after.Title), options)
	}
}

func (d *draft) mergeVariant(o offer, v product.Variant) product.Variant {
	r := o.row
	if len(o.values) > 0 {
		v.Options = padded(slices.Clone(v.Options), len(o.values))
		for k, value := range o.values {
			v.Options[k] = cmp.Or(value, v.Options[k])
		}
	}
	v.SourceID = cmp.Or(v.SourceID, r.cells[variantID])
	if r.has.has(sku) {
		v.SKU = r.cells[sku]
	}
	if r.has&(1<<barcode|1<<otherBarcode) != 0 {
		v.Barcode = cmp.Or(r.cells[barcode], r.cells[otherBarcode])
	}
	d.mergePrices(r, &v)
	d.mergeStock(r, &v)
	if r.has.has(weight) {
		if grams, known := d.grams(r); known {
			v.WeightGrams = grams
		}
	}
	return v
}
