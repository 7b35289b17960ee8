package export

import (
	"io"
	"math"

	"stratos/internal/catalog/product"
	"stratos/internal/support/money"
)

// WriteTemplate writes a small example: a product with two variants, and one
// with no options.
func WriteTemplate(to io.Writer, format Format, currency money.Currency) error {
	w, err := NewWriter(to, format, currency)
	if err != nil {
		return err
	}
	for _, p := range exampleProducts(currency) {
		if err := w.Write(p); err != nil {
			return err
		}
	}
	return w.Close()
}

func exampleProducts(currency money.Currency) []product.Product {
	price := func(whole float64) *money.Amount { return new(money.Amount(whole * math.Pow10(currency.Digits()))) }
	shirtIn := func(size string, stock, grams int32) product.Variant {
		return product.Variant{
			Options:     []string{size, "Blue"},
			SKU:         "SHIRT-" + size + "-BLUE",
			Price:       price(39),
			CompareAt:   price(49),
			Stock:       &stock,
			WeightGrams: &grams,
		}
	}
	shirt := product.Product{
		Handle:      "linen-shirt",
		Title:       "Linen shirt",
		Description: "<p>A light shirt for warm days.</p>",
		Status:      product.Active,
		Brand:       "Your brand",
		Category:    "Clothing",
		Tags:        []string{"linen", "summer"},
		Images:      []string{"https://example.com/linen-shirt.jpg"},
		Options:     []string{"Size", "Color"},
		Variants:    []product.Variant{shirtIn("M", 12, 180), shirtIn("L", 8, 200)},
	}
	mug := product.Product{
		Handle:      "stoneware-mug",
		Title:       "Stoneware mug",
		Description: "Holds 350 ml.",
		Status:      product.Draft,
		Category:    "Kitchen",
		Variants:    []product.Variant{{SKU: "MUG", Price: price(14), WeightGrams: new(int32(320))}},
	}
	return []product.Product{shirt, mug}
}
