package catalog

import (
	"context"
	"math"
	"slices"
	"strings"

	"stratos/db"
	"stratos/db/search"
	"stratos/db/store"
	"stratos/internal/catalog/product"
	"stratos/internal/support/text"
)

// HandleConstraint is what Write violates when a handle is taken.
const HandleConstraint = "products_handle_key"

// Change is a product to store. After is valid, and has its ids.
type Change struct {
	Before *product.Product // as Lock gave it; nil for a new product
	After  product.Product
}

// Write is the one way that products get into the database, in three
// statements however many there are.
func Write(ctx context.Context, tx *db.Tx, changes []Change) error {
	if len(changes) == 0 {
		return nil
	}
	var products store.SaveProductsParams
	var variants store.SaveVariantsParams
	var removed store.DeleteVariantsParams
	for _, c := range changes {
		addProduct(&products, c.After)
		var old []product.Variant
		if c.Before != nil {
			old = c.Before.Variants
		}
		for i, v := range c.After.Variants {
			if i >= len(old) || old[i].ID != v.ID || old[i].SourceID != v.SourceID || !old[i].Equal(v) {
				addVariant(&variants, c.After, i)
			}
		}
		for _, v := range old {
			if c.After.Variant(v) == nil {
				removed.Products = append(removed.Products, c.After.ID)
				removed.Ids = append(removed.Ids, v.ID)
			}
		}
	}
	if err := tx.SaveProducts(ctx, products); err != nil {
		return err
	}
	if len(removed.Ids) > 0 {
		if err := tx.DeleteVariants(ctx, removed); err != nil {
			return err
		}
	}
	if len(variants.Ids) == 0 {
		return nil
	}
	return tx.SaveVariants(ctx, variants)
}

func addProduct(to *store.SaveProductsParams, p product.Product) {
	to.Ids = append(to.Ids, p.ID)
	to.Handles = append(to.Handles, p.Handle)
	to.Titles = append(to.Titles, p.Title)
	to.Descriptions = append(to.Descriptions, p.Description)
	to.Statuses = append(to.Statuses, string(p.Status))
	to.Brands = append(to.Brands, p.Brand)
	to.Categories = append(to.Categories, p.Category)
	to.Tags = append(to.Tags, strings.Join(p.Tags, "\n"))
	to.Images = append(to.Images, strings.Join(p.Images, "\n"))
	to.Options = append(to.Options, strings.Join(p.Options, "\n"))
	to.Sources = append(to.Sources, p.SourceID)
	to.TitleKeys = append(to.TitleKeys, TitleKey(p.Title))
	to.Searches = append(to.Searches, searchText(p))

	totals := p.Totals()
	to.VariantCounts = append(to.VariantCounts, int32(totals.Variants))
	to.MinPrices = append(to.MinPrices, int64(valueOr(totals.MinPrice, -1)))
	to.MaxPrices = append(to.MaxPrices, int64(valueOr(totals.MaxPrice, -1)))
	to.Stocks = append(to.Stocks, valueOr(totals.Stock, math.MinInt64))
	available := slices.ContainsFunc(p.Variants, func(v product.Variant) bool { return v.Has(1) })
	to.Available = append(to.Available, available)
	to.HasUpload = append(to.HasUpload, slices.ContainsFunc(p.Images, product.Uploaded))
}

func addVariant(to *store.SaveVariantsParams, p product.Product, position int) {
	v := p.Variants[position]
	to.Products = append(to.Products, p.ID)
	to.Ids = append(to.Ids, v.ID)
	to.Positions = append(to.Positions, int32(position))
	to.Skus = append(to.Skus, v.SKU)
	to.Barcodes = append(to.Barcodes, v.Barcode)
	to.Options = append(to.Options, strings.Join(v.Options, "\n"))
	to.Prices = append(to.Prices, int64(valueOr(v.Price, -1)))
	to.CompareAtPrices = append(to.CompareAtPrices, int64(valueOr(v.CompareAt, -1)))
	to.Stocks = append(to.Stocks, valueOr(v.Stock, math.MinInt32))
	to.Weights = append(to.Weights, valueOr(v.WeightGrams, -1))
	to.Sources = append(to.Sources, v.SourceID)
}

// valueOr is *n or, for nil, the number that the queries read as null.
func valueOr[N text.Integer](n *N, null N) N {
	if n == nil {
		return null
	}
	return *n
}

// TitleKey is what products are sorted by. Titles that are equal under text.Fold have the same key.
func TitleKey(title string) string { return search.SortKey(text.Fold(title)) }

func searchText(p product.Product) string {
	words := slices.Concat([]string{p.Title, p.Brand, p.Category}, p.Tags)
	if p.Handle != text.Slug(p.Title) {
		words = append(words, p.Handle)
	}
	for _, v := range p.Variants {
		words = append(words, v.SKU, v.Barcode)
	}
	return search.Text(strings.Join(words, " "))
}
