package feed

import (
	"io"
	"math"

	"stratos/internal/catalog/product"
	"stratos/internal/support/money"
)

// WriteTemplate writes a small example: a product with two variants, and one
// with no options.
func WriteTemplate(w io.Writer, format Format, currency money.Currency) error {
	out, err := NewWriter(w, format, currency)
	if err != nil {
		return err
	}
	defer out.Discard()
	whole := func(n float64) *money.Amount { return new(money.Amount(n * math.Pow10(currency.Digits()))) }
	for _, p := range []product.Product{{
		Handle: "linen-shirt", Title: "Linen shirt", Description: "<p>A light shirt for warm days.</p>", Status: product.Active,
		Brand: "Your brand", Category: "Clothing", Tags: []string{"linen", "summer"}, Images: []string{"https://example.com/linen-shirt.jpg"},
		Options: []string{"Size", "Color"},
		Variants: []product.Variant{
			{Options: []string{"M", "Blue"}, SKU: "SHIRT-M-BLUE", Price: whole(39), CompareAt: whole(49), Stock: new(int32(12)), WeightGrams: new(int32(180))},
			{Options: []string{"L", "Blue"}, SKU: "SHIRT-L-BLUE", Price: whole(39), CompareAt: whole(49), Stock: new(int32(8)), WeightGrams: new(int32(200))},
		},
	}, {
		Handle: "stoneware-mug", Title: "Stoneware mug", Description: "Holds 350 ml.", Status: product.Draft, Category: "Kitchen",
		Variants: []product.Variant{{SKU: "MUG", Price: whole(14), WeightGrams: new(int32(320))}},
	}} {
		if err := out.Write(p); err != nil {
			return err
		}
	}
	return out.Close()
}
