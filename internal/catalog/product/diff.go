package product

import (
	"slices"
	"strconv"
	"strings"

	"stratos/internal/support/money"
	"stratos/internal/support/text"
)

// field is one value of a T that people can see. Two values are the same when
// they are shown the same.
type field[T Product | Variant] struct {
	label string
	show  func(T, money.Currency) string
	take  func(to *T, from T)
}

var productFields = []field[Product]{
	{"Title", func(p Product, _ money.Currency) string { return p.Title }, func(to *Product, p Product) { to.Title = p.Title }},
	{"Handle", func(p Product, _ money.Currency) string { return p.Handle }, func(to *Product, p Product) { to.Handle = p.Handle }},
	{"Status", func(p Product, _ money.Currency) string { return string(p.Status) }, func(to *Product, p Product) { to.Status = p.Status }},
	{"Description", func(p Product, _ money.Currency) string { return p.Description }, func(to *Product, p Product) { to.Description = p.Description }},
	{"Brand", func(p Product, _ money.Currency) string { return p.Brand }, func(to *Product, p Product) { to.Brand = p.Brand }},
	{"Category", func(p Product, _ money.Currency) string { return p.Category }, func(to *Product, p Product) { to.Category = p.Category }},
	{"Tags", func(p Product, _ money.Currency) string { return text.JoinList(p.Tags) }, func(to *Product, p Product) { to.Tags = p.Tags }},
	{"Pictures", func(p Product, _ money.Currency) string { return strings.Join(p.Images, "\n") }, func(to *Product, p Product) { to.Images = p.Images }},
	{"Options", func(p Product, _ money.Currency) string { return text.JoinList(p.Options) }, func(to *Product, p Product) { to.Options = p.Options }},
}

var variantFields = []field[Variant]{
	{"Option values", func(v Variant, _ money.Currency) string { return text.JoinList(v.Options) }, func(to *Variant, v Variant) { to.Options = v.Options }},
	{"Price", func(v Variant, c money.Currency) string { return showPrice(c, v.Price) }, func(to *Variant, v Variant) { to.Price = v.Price }},
	{"Compare-at price", func(v Variant, c money.Currency) string { return showPrice(c, v.CompareAt) }, func(to *Variant, v Variant) { to.CompareAt = v.CompareAt }},
	{"Stock", func(v Variant, _ money.Currency) string { return showCount(v.Stock, "") }, func(to *Variant, v Variant) { to.Stock = v.Stock }},
	{"SKU", func(v Variant, _ money.Currency) string { return v.SKU }, func(to *Variant, v Variant) { to.SKU = v.SKU }},
	{"Barcode", func(v Variant, _ money.Currency) string { return v.Barcode }, func(to *Variant, v Variant) { to.Barcode = v.Barcode }},
	{"Weight", func(v Variant, _ money.Currency) string { return showCount(v.WeightGrams, " g") }, func(to *Variant, v Variant) { to.WeightGrams = v.WeightGrams }},
}

func showPrice(c money.Currency, a *money.Amount) string {
	if a == nil {
		return ""
	}
	return c.Format(*a)
}

func showCount(n *int32, unit string) string {
	if n == nil {
		return ""
	}
	return strconv.Itoa(int(*n)) + unit
}

// Difference is one value that is not the same in two states of a product.
// An empty value is one that is not set.
type Difference struct {
	Field    string
	Variant  string // its name, for a product with options
	Old, New string
}

// Label names the value: "Price (M / Blue)".
func (d Difference) Label() string {
	if d.Variant == "" {
		return d.Field
	}
	return d.Field + " (" + d.Variant + ")"
}

// Diff lists what changes from before to after. Variants are paired by id.
func Diff(before, after Product, c money.Currency) []Difference {
	diffs := differences(productFields, "", before, after, c)
	for _, v := range after.Variants {
		if old := before.Variant(v); old != nil {
			diffs = append(diffs, differences(variantFields, v.Name(), *old, v, c)...)
		} else {
			diffs = append(diffs, Difference{Field: "New variant", New: v.describe(c)})
		}
	}
	for _, v := range before.Variants {
		if after.Variant(v) == nil {
			diffs = append(diffs, Difference{Field: "Removed variant", Old: v.describe(c)})
		}
	}
	return diffs
}

func differences[T Product | Variant](fields []field[T], variant string, before, after T, c money.Currency) (diffs []Difference) {
	for _, f := range fields {
		if old, updated := f.show(before, c), f.show(after, c); old != updated {
			diffs = append(diffs, Difference{Field: f.label, Variant: variant, Old: old, New: updated})
		}
	}
	return diffs
}

func (v Variant) describe(c money.Currency) string {
	parts := []string{v.Name(), v.SKU, showPrice(c, v.Price), showCount(v.Stock, " in stock")}
	return strings.Join(slices.DeleteFunc(parts, func(s string) bool { return s == "" }), " · ")
}

// Variant is p's variant with the id of like, or nil.
func (p Product) Variant(like Variant) *Variant {
	for i := range p.Variants {
		if p.Variants[i].ID == like.ID {
			return &p.Variants[i]
		}
	}
	return nil
}

// Merge makes the change from base to changed in current, which may have moved
// on from base in its own way. Where both changed a value differently,
// current's stays, and a clash tells its value as Old and changed's as New.
// The result may have flaws.
func Merge(base, changed, current Product, c money.Currency) (merged Product, clashes []Difference) {
	merged = current.Clone()
	clashes = merge(productFields, "", base, changed, &merged, c)
	if current.SourceID == base.SourceID {
		merged.SourceID = changed.SourceID
	}
	merged.Variants = slices.DeleteFunc(merged.Variants, func(v Variant) bool {
		old := base.Variant(v)
		if old == nil || changed.Variant(v) != nil {
			return false
		}
		if !old.Equal(v) {
			clashes = append(clashes, Difference{Field: "Variant", Variant: v.Name(), Old: v.describe(c)})
		}
		return old.Equal(v)
	})
	for i, v := range changed.Variants {
		switch old, now := base.Variant(v), merged.Variant(v); {
		case old == nil && now == nil:
			merged.Variants = slices.Insert(merged.Variants, min(i, len(merged.Variants)), v)
		case old != nil && now != nil:
			clashes = append(clashes, merge(variantFields, now.Name(), *old, v, now, c)...)
			if now.SourceID == old.SourceID {
				now.SourceID = v.SourceID
			}
		case old != nil && !old.Equal(v):
			clashes = append(clashes, Difference{Field: "Removed variant", Variant: v.Name(), New: v.describe(c)})
		}
	}
	return merged, clashes
}

func merge[T Product | Variant](fields []field[T], variant string, base, changed T, current *T, c money.Currency) (clashes []Difference) {
	for _, f := range fields {
		switch old, wanted, now := f.show(base, c), f.show(changed, c), f.show(*current, c); {
		case wanted == old || wanted == now:
		case now == old:
			f.take(current, changed)
		default:
			clashes = append(clashes, Difference{Field: f.label, Variant: variant, Old: now, New: wanted})
		}
	}
	return clashes
}
