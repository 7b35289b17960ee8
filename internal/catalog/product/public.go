package product

import (
	"time"

	"github.com/google/uuid"

	"stratos/internal/support/money"
)

// Public is a product as the JSON routes and `stratos check` print it.
type Public struct {
	ID          string          `json:"id"`
	Handle      string          `json:"handle"`
	Title       string          `json:"title"`
	Description string          `json:"description"`
	Status      Status          `json:"status" enum:"active,draft,archived," doc:"Empty only in the reply to a key that may not read it."`
	Brand       string          `json:"brand"`
	Category    string          `json:"category"`
	Tags        []string        `json:"tags"`
	Images      []string        `json:"images"`
	Options     []string        `json:"options"`
	Variants    []PublicVariant `json:"variants"`
	Held        bool            `json:"held,omitempty" doc:"Off the storefront, because the shop is over its quota."`
	UpdatedAt   time.Time       `json:"updated_at,omitzero"`
}

// PublicVariant is a variant within Public. Prices are decimal strings.
type PublicVariant struct {
	ID          string   `json:"id"`
	SKU         string   `json:"sku"`
	Barcode     string   `json:"barcode"`
	Options     []string `json:"options"`
	Price       *string  `json:"price"`
	CompareAt   *string  `json:"compare_at_price"`
	Stock       *int32   `json:"stock"`
	WeightGrams *int32   `json:"weight_grams"`
}

// Public writes p's prices in the shop's currency. Lists are never null, and
// the id of something that was never stored is empty.
func (p Product) Public(c money.Currency) Public {
	out := Public{
		ID:          publicID(p.ID),
		Handle:      p.Handle,
		Title:       p.Title,
		Description: p.Description,
		Status:      p.Status,
		Brand:       p.Brand,
		Category:    p.Category,
		Tags:        list(p.Tags),
		Images:      list(p.Images),
		Options:     list(p.Options),
		Variants:    make([]PublicVariant, len(p.Variants)),
		UpdatedAt:   p.UpdatedAt.UTC(),
		Held:        p.Held,
	}
	for i, v := range p.Variants {
		out.Variants[i] = PublicVariant{
			ID:          publicID(v.ID),
			SKU:         v.SKU,
			Barcode:     v.Barcode,
			Options:     list(v.Options),
			Price:       decimal(c, v.Price),
			CompareAt:   decimal(c, v.CompareAt),
			Stock:       v.Stock,
			WeightGrams: v.WeightGrams,
		}
	}
	return out
}

func publicID(id uuid.UUID) string {
	if id == uuid.Nil {
		return ""
	}
	return id.String()
}

func list(items []string) []string {
	if items == nil {
		return []string{}
	}
	return items
}

func decimal(c money.Currency, a *money.Amount) *string {
	if a == nil {
		return nil
	}
	return new(c.Decimal(*a))
}
