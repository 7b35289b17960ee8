// Package product says what a product is and what makes one valid. It knows no
// database, so forms, the JSON routes and the file reader share its rules.
package product

import (
	"slices"
	"strings"
	"time"

	"github.com/google/uuid"

	"stratos/internal/support/money"
)

// Status says whether buyers can see a product.
type Status string

// An archived product does not count against the products quota.
const (
	Active   Status = "active"
	Draft    Status = "draft"
	Archived Status = "archived"
)

// Statuses lists every status.
var Statuses = []Status{Active, Draft, Archived}

// Product is one thing for sale. Its JSON form is stored with imports for their
// undo, so the tags must keep reading what earlier releases wrote. Public is
// the form that the outside sees.
type Product struct {
	ID          uuid.UUID `json:"id"`
	Handle      string    `json:"handle"`
	Title       string    `json:"title"`
	Description string    `json:"description,omitempty"` // HTML as given; sanitize before showing
	Status      Status    `json:"status"`
	Brand       string    `json:"brand,omitempty"`
	Category    string    `json:"category,omitempty"`
	Tags        []string  `json:"tags,omitempty"`
	Images      []string  `json:"images,omitempty"`
	Options     []string  `json:"options,omitempty"`
	Variants    []Variant `json:"variants"`
	// SourceID is the id on the platform that it was imported from, such as
	// "woocommerce:44".
	SourceID string `json:"source_id,omitempty"`
	// Version goes up with every stored change.
	Version   int32     `json:"version,omitempty"`
	UpdatedAt time.Time `json:"-"`
	// Held is off the storefront, whatever its status, while the shop is over its quota.
	Held bool `json:"-"`
}

// Variant is one combination of a product's options. A product without options
// has exactly one.
type Variant struct {
	ID          uuid.UUID     `json:"id"`
	SKU         string        `json:"sku,omitempty"`
	Barcode     string        `json:"barcode,omitempty"`
	Options     []string      `json:"options,omitempty"`
	Price       *money.Amount `json:"price,omitempty"` // never nil in an active product
	CompareAt   *money.Amount `json:"compare_at_price,omitempty"`
	Stock       *int32        `json:"stock,omitempty"` // nil when not tracked; may be negative
	WeightGrams *int32        `json:"weight_grams,omitempty"`
	SourceID    string        `json:"source_id,omitempty"`
}

// Name is the variant's option values as people read them: "M / Blue".
func (v Variant) Name() string { return strings.Join(v.Options, " / ") }

// Has reports whether a buyer can order that quantity.
func (v Variant) Has(quantity int32) bool { return v.Stock == nil || *v.Stock >= quantity }

// Combination is equal for two variants whose options differ only in case.
func (v Variant) Combination() string { return strings.ToLower(strings.Join(v.Options, "\n")) }

// OnSale reports whether buyers can see p.
func (p Product) OnSale() bool { return p.Status == Active && !p.Held }

// Clone copies p's slices. The numbers behind a variant's pointers stay shared:
// replace the pointer, never the number.
func (p Product) Clone() Product {
	p.Tags = slices.Clone(p.Tags)
	p.Images = slices.Clone(p.Images)
	p.Options = slices.Clone(p.Options)
	p.Variants = slices.Clone(p.Variants)
	for i := range p.Variants {
		p.Variants[i].Options = slices.Clone(p.Variants[i].Options)
	}
	return p
}

// AssignIDs gives an id to p and to each variant that has none. The ids rise
// with time, which keeps indexes compact and orders products by age.
func (p *Product) AssignIDs() {
	if p.ID == uuid.Nil {
		p.ID = uuid.Must(uuid.NewV7())
	}
	for i := range p.Variants {
		if p.Variants[i].ID == uuid.Nil {
			p.Variants[i].ID = uuid.Must(uuid.NewV7())
		}
	}
}

// Equal compares what a seller can see, leaving out ids and versions.
func (p Product) Equal(q Product) bool {
	return p.Handle == q.Handle && p.Title == q.Title && p.Description == q.Description &&
		p.Status == q.Status && p.Brand == q.Brand && p.Category == q.Category &&
		slices.Equal(p.Tags, q.Tags) && slices.Equal(p.Images, q.Images) && slices.Equal(p.Options, q.Options) &&
		slices.EqualFunc(p.Variants, q.Variants, Variant.Equal)
}

// Equal compares what a seller can see, leaving out ids.
func (v Variant) Equal(w Variant) bool {
	return v.SKU == w.SKU && v.Barcode == w.Barcode && slices.Equal(v.Options, w.Options) &&
		same(v.Price, w.Price) && same(v.CompareAt, w.CompareAt) &&
		same(v.Stock, w.Stock) && same(v.WeightGrams, w.WeightGrams)
}

func same[T comparable](a, b *T) bool {
	return a == b || a != nil && b != nil && *a == *b
}
