package reshape

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"stratos/internal/bulk/dialect"
	"stratos/internal/bulk/record"
	"stratos/internal/bulk/value"
)

// ContinueRowAbove puts a row in the product of the row above it. The dialect's
// NamesAsParent must be rowNumberAsName.
func ContinueRowAbove(r, previous *record.Record) {
	r.Set(record.Parent, cmp.Or(previous.Get(record.Parent), strconv.Itoa(previous.Row)))
}

// RowNumberAsName lets the rows that continue a product refer to its first row by that row's number.
func RowNumberAsName(r *record.Record) []string {
	if r.Filled(record.Parent) {
		return nil
	}
	return []string{strconv.Itoa(r.Row)}
}

// RecordsOfKind gives the records whose Kind cell is this one.
func RecordsOfKind(records []*record.Record, kind string) []*record.Record {
	return slices.DeleteFunc(slices.Clone(records), func(r *record.Record) bool { return r.Get(record.Kind) != kind })
}

// Inherit gives a variant its product's cells where it has no text of its own.
func Inherit(variant, parent *record.Record, keys ...record.Key) {
	for _, key := range keys {
		if !variant.Filled(key) {
			variant.Set(key, parent.Get(key))
		}
	}
}

// KeepOnlyVariantCells is for a row that repeats, or varies, what its product's row says.
func KeepOnlyVariantCells(r *record.Record) {
	pictures := []string{r.Get(record.VariantImage), r.Get(record.Image), r.Get(record.Images)}
	r.Set(record.VariantImage, strings.TrimSpace(strings.Join(pictures, "\n")))
	r.Remove(record.ProductKeys...)
}

// LeaveOutSharedStock is for a product whose stock is one count for all its variants.
func LeaveOutSharedStock(p dialect.Product, parent *record.Record, variants []*record.Record) {
	stock := parent.Get(record.Stock)
	if len(variants) == 1 || IsZero(stock) {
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

// IsOff reads a yes or no, and reports an error for anything else.
func IsOff(p dialect.Product, r *record.Record, key record.Key) bool {
	yes := p.Parser.YesNo(r, key)
	return yes != nil && !*yes
}

// StopSelling keeps a variant from being bought. It cannot be hidden, as only products have a status.
func StopSelling(p dialect.Product, r *record.Record, about record.Key) {
	p.Parser.Warn(r, about, "This is not for sale, but its product is shown, so its stock was set to 0. "+
		"To sell it, give it stock after the import.")
	r.Remove(record.Tracked, record.LocationStock, record.InStock)
	r.Set(record.Stock, "0")
}

// HideVariants moves each variant's own Published cell to its product, which is a
// draft if its own row, or every variant, says no. parent may be the first variant.
func HideVariants(p dialect.Product, parent *record.Record, variants []*record.Record) {
	parentIsVariant := slices.Contains(variants, parent)
	parentHidden := !parentIsVariant && value.IsNo(parent.Get(record.Published))
	var hidden []*record.Record
	given := false
	for _, r := range variants {
		given = given || r.Filled(record.Published)
		if IsOff(p, r, record.Published) {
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
		StopSelling(p, r, record.Published)
	}
}

// NameVariants tells apart variants that have no options, by their names or else by their SKUs.
func NameVariants(variants []*record.Record, name record.Key) {
	label := func(r *record.Record) string { return cmp.Or(r.Get(name), r.Get(record.SKU)) }
	if !AllDiffer(variants, label) {
		label = func(r *record.Record) string { return cmp.Or(r.Get(record.SKU), r.Get(record.VariantID)) }
	}
	for _, r := range variants {
		r.Options = VariantOption(label(r))
	}
}

// WarnOfChoices is for a product that offers choices, but has no row for each.
func WarnOfChoices(p dialect.Product, r *record.Record, column string) {
	p.Parser.WarnColumn(r, column, "This product has choices, but the file has no variants for them, "+
		"so it was imported without options. Add its variants after the import.")
}

// AllDiffer reports whether no two items have the same text, whatever its case.
func AllDiffer(items []*record.Record, textOf func(*record.Record) string) bool {
	seen := map[string]bool{}
	for _, r := range items {
		seen[strings.ToLower(textOf(r))] = true
	}
	return len(seen) == len(items)
}
