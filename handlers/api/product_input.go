package api

import (
	"slices"
	"strings"

	"stratos/internal/catalog/product"
	"stratos/internal/support/fault"
	"stratos/internal/support/money"
	"stratos/internal/support/text"
)

// ProductInput is the fields to set in a product. What is left out stays.
type ProductInput struct {
	ID        string `json:"id,omitempty" doc:"Ignored, so that a product can be sent back as it was read."`
	UpdatedAt string `json:"updated_at,omitempty" doc:"Ignored."`
	Held      bool   `json:"held,omitempty" doc:"Ignored."`

	Handle      Optional[string]         `json:"handle,omitzero" doc:"Made from the title when empty."`
	Title       Optional[string]         `json:"title,omitzero"`
	Description Optional[string]         `json:"description,omitzero"`
	Status      product.Status           `json:"status,omitempty" enum:"active,draft,archived"`
	Brand       Optional[string]         `json:"brand,omitzero"`
	Category    Optional[string]         `json:"category,omitzero"`
	Tags        Optional[[]string]       `json:"tags,omitzero"`
	Images      Optional[[]string]       `json:"images,omitzero"`
	Options     Optional[[]string]       `json:"options,omitzero"`
	Variants    Optional[[]VariantInput] `json:"variants,omitzero" doc:"All of the product's variants: one that is not listed is removed."`
}

// VariantInput is the fields to set in a variant. It finds the stored one by
// id, else by options, else by SKU, and is new if there is none.
type VariantInput struct {
	ID          string             `json:"id,omitempty"`
	SKU         Optional[string]   `json:"sku,omitzero"`
	Barcode     Optional[string]   `json:"barcode,omitzero"`
	Options     Optional[[]string] `json:"options,omitzero"`
	Price       Optional[*string]  `json:"price,omitzero" doc:"A decimal in the shop's currency, such as \"19.99\"."`
	CompareAt   Optional[*string]  `json:"compare_at_price,omitzero"`
	Stock       Optional[*int32]   `json:"stock,omitzero" doc:"Null when not tracked."`
	WeightGrams Optional[*int32]   `json:"weight_grams,omitzero"`
}

func (in ProductInput) applyTo(p *product.Product, currency money.Currency) error {
	in.Handle.setIn(&p.Handle)
	in.Title.setIn(&p.Title)
	in.Description.setIn(&p.Description)
	in.Brand.setIn(&p.Brand)
	in.Category.setIn(&p.Category)
	in.Tags.setIn(&p.Tags)
	in.Images.setIn(&p.Images)
	in.Options.setIn(&p.Options)
	if in.Status != "" {
		p.Status = in.Status
	}
	if !in.Variants.Given {
		return nil
	}
	if len(in.Variants.Value) > product.MaxVariants {
		return fault.Field("variants", "Use at most %s variants.", text.Number(product.MaxVariants))
	}
	problems := fault.Fields{}
	variants := in.storedVariants(p.Variants, problems)
	for i, given := range in.Variants.Value {
		v := &variants[i]
		given.SKU.setIn(&v.SKU)
		given.Barcode.setIn(&v.Barcode)
		given.Options.setIn(&v.Options)
		given.Stock.setIn(&v.Stock)
		given.WeightGrams.setIn(&v.WeightGrams)
		price, compareAt := parsePrices(i, given.Price, given.CompareAt, currency, problems)
		price.setIn(&v.Price)
		compareAt.setIn(&v.CompareAt)
	}
	p.Variants = variants
	return problems.Err()
}

// variantMatchers are the ways to find the stored variant that an input means, the surest first.
var variantMatchers = []func(VariantInput, product.Variant) bool{
	func(in VariantInput, v product.Variant) bool { return in.ID != "" && in.ID == v.ID.String() },
	func(in VariantInput, v product.Variant) bool {
		return in.ID == "" && slices.EqualFunc(in.Options.Value, v.Options, strings.EqualFold)
	},
	func(in VariantInput, v product.Variant) bool {
		return in.ID == "" && v.SKU != "" && in.SKU.Value == v.SKU
	},
}

// storedVariants gives, for each variant of the request, the stored one that it
// means or an empty one. Each matcher is tried on all of them before the next.
func (in ProductInput) storedVariants(stored []product.Variant, problems fault.Fields) []product.Variant {
	inputs := in.Variants.Value
	found := make([]product.Variant, len(inputs))
	matched := make([]bool, len(inputs))
	unmatched := slices.Clone(stored)
	for _, matches := range variantMatchers {
		for i, input := range inputs {
			if matched[i] {
				continue
			}
			n := slices.IndexFunc(unmatched, func(v product.Variant) bool { return matches(input, v) })
			if n >= 0 {
				found[i] = unmatched[n]
				matched[i] = true
				unmatched = slices.Delete(unmatched, n, n+1)
			}
		}
	}
	isNewProduct := len(stored) == 0
	for i, input := range inputs {
		if input.ID != "" && !matched[i] && !isNewProduct {
			path := product.FieldError{Variant: i, Field: "id"}.Path()
			problems.Add(path, "This product has no such variant, or it is listed twice.")
		}
	}
	return found
}
