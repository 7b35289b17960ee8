package platform

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"stratos/internal/bulk/dialect"
	"stratos/internal/bulk/record"
	"stratos/internal/bulk/value"
)

// continueRowAbove puts a row in the product of the row above it. The dialect's
// NamesAsParent must be rowNumberAsName.
func continueRowAbove(r, previous *record.Record) {
	r.Set(record.Parent, cmp.Or(previous.Get(record.Parent), strconv.Itoa(previous.Row)))
}

func rowNumberAsName(r *record.Record) []string {
	if r.Filled(record.Parent) {
		return nil
	}
	return []string{strconv.Itoa(r.Row)}
}

// recordsOfKind gives the records whose Kind cell is this one.
func recordsOfKind(records []*record.Record, kind string) []*record.Record {
	return slices.DeleteFunc(slices.Clone(records), func(r *record.Record) bool { return r.Get(record.Kind) != kind })
}

// inherit gives a variant its product's cells where it has no text of its own.
func inherit(variant, parent *record.Record, keys ...record.Key) {
	for _, key := range keys {
		if !variant.Filled(key) {
			variant.Set(key, parent.Get(key))
		}
	}
}

// keepOnlyVariantCells is for a row that repeats, or varies, what its product's row says.
func keepOnlyVariantCells(r *record.Record) {
	pictures := []string{r.Get(record.VariantImage), r.Get(record.Image), r.Get(record.Images)}
	r.Set(record.VariantImage, strings.TrimSpace(strings.Join(pictures, "\n")))
	r.Remove(record.ProductKeys...)
}

// leaveOutSharedStock is for a product whose stock is one count for all its variants.
func leaveOutSharedStock(p dialect.Product, parent *record.Record, variants []*record.Record) {
	stock := parent.Get(record.Stock)
	if len(variants) == 1 || isZero(stock) {
		for _, r := range variants {
			r.Set(record.Stock, stock)
		}
		return
	}
	p.Parser.Warn(parent, record.Stock,
		"The stock of %s is for all variants together, and Stratos counts each on its own, so it was left out. "+
			"Set each variant's stock after the import.", value.Quote(stock))
	for _, r := range variants {
		r.Remove(record.Stock)
	}
}

// isOff reads a yes or no, and reports an error for anything else.
func isOff(p dialect.Product, r *record.Record, key record.Key) bool {
	yes := p.Parser.YesNo(r, key)
	return yes != nil && !*yes
}

// stopSelling keeps a variant from being bought. It cannot be hidden, as only products have a status.
func stopSelling(p dialect.Product, r *record.Record, about record.Key) {
	p.Parser.Warn(r, about, "This is not for sale, but its product is shown, so its stock was set to 0. "+
		"To sell it, give it stock after the import.")
	r.Remove(record.Tracked, record.LocationStock, record.InStock)
	r.Set(record.Stock, "0")
}

// hideVariants moves each variant's own Published cell to its product, which is a
// draft if its own row, or every variant, says no. parent may be the first variant.
func hideVariants(p dialect.Product, parent *record.Record, variants []*record.Record) {
	parentIsVariant := slices.Contains(variants, parent)
	parentHidden := !parentIsVariant && value.IsNo(parent.Get(record.Published))
	var hidden []*record.Record
	given := false
	for _, r := range variants {
		given = given || r.Filled(record.Published)
		if isOff(p, r, record.Published) {
			hidden = append(hidden, r)
		}
		r.Remove(record.Published)
	}
	if parentHidden || len(hidden) == len(variants) {
		parent.Set(record.Published, "no")
		return
	}
	if parentIsVariant && given {
		parent.Set(record.Published, "yes")
	}
	for _, r := range hidden {
		stopSelling(p, r, record.Published)
	}
}

// nameVariants tells apart variants that have no options, by their names or else by their SKUs.
func nameVariants(variants []*record.Record, name record.Key) {
	label := func(r *record.Record) string { return cmp.Or(r.Get(name), r.Get(record.SKU)) }
	if !allDiffer(variants, label) {
		label = func(r *record.Record) string { return cmp.Or(r.Get(record.SKU), r.Get(record.VariantID)) }
	}
	for _, r := range variants {
		r.Options = variantOption(label(r))
	}
}

// warnOfChoices is for a product that offers choices, but has no row for each.
func warnOfChoices(p dialect.Product, r *record.Record, column string) {
	p.Parser.WarnColumn(r, column, "This product has choices, but the file has no variants for them, "+
		"so it was imported without options. Add its variants after the import.")
}
