package api

import (
	"context"

	"stratos/handlers/guard"
	"stratos/internal/catalog"
	"stratos/internal/catalog/product"
	"stratos/internal/support/fault"
	"stratos/internal/support/money"
)

// BatchInput is updates to variants.
type BatchInput struct {
	Variants    []SKUInput `json:"variants" minItems:"1" maxItems:"1000"`
	SkipUnknown bool       `json:"skip_unknown,omitempty" doc:"Pass over SKUs that no variant has, and list them, rather than refuse the batch."`
}

// SKUInput is the values to set in the variant that has a SKU.
type SKUInput struct {
	SKU       string            `json:"sku"`
	Price     Optional[*string] `json:"price,omitzero"`
	CompareAt Optional[*string] `json:"compare_at_price,omitzero"`
	Stock     Optional[*int32]  `json:"stock,omitzero" doc:"Null stops tracking it."`
}

func updateVariants(ctx context.Context, in *Body[BatchInput]) (*Body[catalog.BatchResult], error) {
	actor := guard.Actor(ctx)
	problems := fault.Fields{}
	edits := make([]catalog.SKUEdit, len(in.Body.Variants))
	for i, given := range in.Body.Variants {
		price, compareAt := parsePrices(i, given.Price, given.CompareAt, actor.Currency, problems)
		edits[i] = catalog.SKUEdit{SKU: given.SKU, Edit: func(v *product.Variant) {
			price.setIn(&v.Price)
			compareAt.setIn(&v.CompareAt)
			given.Stock.setIn(&v.Stock)
		}}
	}
	if len(problems) > 0 {
		return nil, problems.Err()
	}
	result, err := catalog.UpdateBySKU(ctx, actor, edits, in.Body.SkipUnknown)
	if err != nil {
		return nil, err
	}
	return &Body[catalog.BatchResult]{result}, nil
}

type optionalAmount = Optional[*money.Amount]

// parsePrices reads those of the request's variant at index i.
func parsePrices(
	i int, price, compareAt Optional[*string], currency money.Currency, problems fault.Fields,
) (optionalAmount, optionalAmount) {
	read := func(field string, given Optional[*string]) optionalAmount {
		if given.Value == nil {
			return optionalAmount{Given: given.Given}
		}
		path := product.FieldError{Variant: i, Field: field}.Path()
		amount := parseAmount(path, *given.Value, currency, problems)
		return optionalAmount{Given: true, Value: &amount}
	}
	return read("price", price), read("compare_at_price", compareAt)
}
