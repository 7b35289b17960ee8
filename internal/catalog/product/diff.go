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
	copy  func(to *T, from T)
}

var productFields = []field[Product]{
	{
		label: "Title",
		show:  func(p Product, _ money.Currency) string { return p.Title },
		copy:  func(to *Product, p Product) { to.Title = p.Title },
	},
	{
		label: "Handle",
		show:  func(p Product, _ money.Currency) string { return p.Handle },
		copy:  func(to *Product, p Product) { to.Handle = p.Handle },
	},
	{
		label: "Status",
		show:  func(p Product, _ money.Currency) string { return string(p.Status) },
		copy:  func(to *Product, p Product) { to.Status = p.Status },
	},
	{
		label: "Description",
		show:  func(p Product, _ money.Currency) string { return p.Description },
		copy:  func(to *Product, p Product) { to.Description = p.Description },
	},
	{
		label: "Brand",
		show:  func(p Product, _ money.Currency) string { return p.Brand },
		copy:  func(to *Product, p Product) { to.Brand = p.Brand },
	},
	{
		label: "Category",
		show:  func(p Product, _ money.Currency) string { return p.Category },
		copy:  func(to *Product, p Product) { to.Category = p.Category },
	},
	{
		label: "Tags",
		show:  func(p Product, _ money.Currency) string { return text.JoinList(p.Tags) },
		copy:  func(to *Product, p Product) { to.Tags = p.Tags },
	},
	{
		label: "Pictures",
		show:  func(p Product, _ money.Currency) string { return strings.Join(p.Images, "\n") },
		copy:  func(to *Product, p Product) { to.Images = p.Images },
	},
	{
		label: "Options",
		show:  func(p Product, _ money.Currency) string { return text.JoinList(p.Options) },
		copy:  func(to *Product, p Product) { to.Options = p.Options },
	},
}

var variantFields = []field[Variant]{
	{
		label: "Option values",
		show:  func(v Variant, _ money.Currency) string { return text.JoinList(v.Options) },
		copy:  func(to *Variant, v Variant) { to.Options = v.Options },
	},
	{
		label: "Price",
		show:  func(v Variant, c money.Currency) string { return showPrice(c, v.Price) },
		copy:  func(to *Variant, v Variant) { to.Price = v.Price },
	},
	{
		label: "Compare-at price",
		show:  func(v Variant, c money.Currency) string { return showPrice(c, v.CompareAt) },
		copy:  func(to *Variant, v Variant) { to.CompareAt = v.CompareAt },
	},
	{
		label: "Stock",
		show:  func(v Variant, _ money.Currency) string { return showCount(v.Stock, "") },
		copy:  func(to *Variant, v Variant) { to.Stock = v.Stock },
	},
	{
		label: "SKU",
		show:  func(v Variant, _ money.Currency) string { return v.SKU },
		copy:  func(to *Variant, v Variant) { to.SKU = v.SKU },
	},
	{
		label: "Barcode",
		show:  func(v Variant, _ money.Currency) string { return v.Barcode },
		copy:  func(to *Variant, v Variant) { to.Barcode = v.Barcode },
	},
	{
		label: "Weight",
		show:  func(v Variant, _ money.Currency) string { return showCount(v.WeightGrams, " g") },
		copy:  func(to *Variant, v Variant) { to.WeightGrams = v.WeightGrams },
	},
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

func differences[T Product | Variant](
	fields []field[T], variant string, before, after T, c money.Currency,
) (diffs []Difference) {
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

// Merge makes the change from base to changed in current, which may have its own
// changes since base. Where both changed a value differently,
// current's stays, and a conflict has its value as Old and changed's as New.
// The result may not be valid.
func Merge(base, changed, current Product, c money.Currency) (merged Product, conflicts []Difference) {
	merged = current.Clone()
	conflicts = merge(productFields, "", base, changed, &merged, c)
	if current.SourceID == base.SourceID {
		merged.SourceID = changed.SourceID
	}
	merged.Variants = slices.DeleteFunc(merged.Variants, func(v Variant) bool {
		old := base.Variant(v)
		if old == nil || changed.Variant(v) != nil {
			return false
		}
		if !old.Equal(v) {
			conflicts = append(conflicts, Difference{Field: "Variant", Variant: v.Name(), Old: v.describe(c)})
		}
		return old.Equal(v)
	})
	for i, v := range changed.Variants {
		old := base.Variant(v)
		now := merged.Variant(v)
		switch {
		case old == nil && now == nil:
			merged.Variants = slices.Insert(merged.Variants, min(i, len(merged.Variants)), v)
		case old != nil && now != nil:
			conflicts = append(conflicts, merge(variantFields, now.Name(), *old, v, now, c)...)
			if now.SourceID == old.SourceID {
				now.SourceID = v.SourceID
			}
		case old != nil && !old.Equal(v):
			conflicts = append(conflicts, Difference{Field: "Removed variant", Variant: v.Name(), New: v.describe(c)})
		}
	}
	return merged, conflicts
}

func merge[T Product | Variant](
	fields []field[T], variant string, base, changed T, current *T, c money.Currency,
) (conflicts []Difference) {
	for _, f := range fields {
		old := f.show(base, c)
		wanted := f.show(changed, c)
		now := f.show(*current, c)
		switch {
		case wanted == old || wanted == now:
		case now == old:
			f.copy(current, changed)
		default:
			conflicts = append(conflicts, Difference{Field: f.label, Variant: variant, Old: now, New: wanted})
		}
	}
	return conflicts
}
