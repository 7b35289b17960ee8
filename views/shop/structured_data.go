// Package shop is the storefront's pages.
package shop

import (
	"stratos/internal/catalog/product"
	"stratos/internal/storefront"
	"stratos/views/layouts"
)

// These are schema.org's types, for search engines.
type (
	thing struct {
		Type string `json:"@type"`
		Name string `json:"name,omitempty"`
	}
	offer struct {
		thing
		SKU          string `json:"sku,omitempty"`
		Price        string `json:"price"`
		Currency     string `json:"priceCurrency"`
		Availability string `json:"availability"`
		URL          string `json:"url"`
		Seller       thing  `json:"seller"`
	}
	structuredProduct struct {
		Context string `json:"@context"`
		thing
		Description string   `json:"description,omitempty"`
		Images      []string `json:"image,omitempty"`
		Brand       *thing   `json:"brand,omitempty"`
		Category    string   `json:"category,omitempty"`
		Offers      []offer  `json:"offers"`
	}
)

func structuredData(pageData layouts.PageData, shop storefront.Shop, p product.Product) structuredProduct {
	const vocabulary = "https://schema.org"
	data := structuredProduct{
		Context:     vocabulary,
		thing:       thing{"Product", p.Title},
		Description: storefront.PlainText(p.Description),
		Category:    p.Category,
	}
	if p.Brand != "" {
		data.Brand = &thing{"Brand", p.Brand}
	}
	for _, image := range p.Images {
		data.Images = append(data.Images, pageData.Absolute(image))
	}
	for _, v := range p.Variants {
		o := offer{
			thing:        thing{"Offer", v.Name()},
			SKU:          v.SKU,
			Price:        shop.Currency.Decimal(*v.Price),
			Currency:     string(shop.Currency),
			Availability: vocabulary + "/OutOfStock",
			URL:          pageData.Absolute(shop.ProductPath(p.Handle)),
			Seller:       thing{"Organization", shop.Name},
		}
		if v.Has(1) {
			o.Availability = vocabulary + "/InStock"
		}
		data.Offers = append(data.Offers, o)
	}
	return data
}
