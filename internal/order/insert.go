package order

import (
	"context"
	"fmt"
	"strconv"
	"strings"

	"github.com/google/uuid"

	"stratos/db"
	"stratos/db/search"
	"stratos/db/store"
	"stratos/internal/support/fault"
	"stratos/internal/support/money"
	"stratos/internal/support/text"
)

// Limits on one order. The one on its total keeps every sum of totals inside an int64.
const (
	MaxQuantity              = 1_000_000
	maxTotal    money.Amount = 1e13
	maxLine                  = 255
	maxBlock                 = 1000
)

// clean puts the buyer's details into their stored form. Prefix starts the names of the fields.
func (b *Buyer) clean(problems fault.Fields, prefix string) {
	b.Name = text.Line(b.Name)
	b.Email = text.Email(b.Email)
	b.Country = countryName(text.Line(b.Country))
	b.Address = text.Block(b.Address)
	b.Note = text.Block(b.Note)
	problems.CheckLength(prefix+"name", b.Name, maxLine)
	problems.CheckLength(prefix+"country", b.Country, maxLine)
	problems.CheckLength(prefix+"address", b.Address, maxBlock)
	problems.CheckLength(prefix+"note", b.Note, maxBlock)
	if b.Email != "" {
		problems.CheckEmail(prefix+"email", b.Email)
	}
}

// computeTotals sets the order's total and units, and reports whether they are within bounds.
func (o *Order) computeTotals() bool {
	o.Total = 0
	o.Units = 0
	for _, l := range o.Lines {
		o.Total += l.Amount()
		o.Units += int64(l.Quantity)
		if o.Total > maxTotal {
			return false
		}
	}
	return true
}

// insert numbers the orders and stores them. The caller must have called LockOrders.
func insert(ctx context.Context, tx *db.Tx, orders []Order) error {
	number, err := tx.LastOrderNumber(ctx)
	if err != nil || len(orders) == 0 {
		return err
	}
	var p store.AddOrdersParams
	for i := range orders {
		o := &orders[i]
		number++
		o.ID = uuid.Must(uuid.NewV7())
		o.Number = number
		p.Ids = append(p.Ids, o.ID)
		p.Numbers = append(p.Numbers, number)
		p.Kinds = append(p.Kinds, string(o.Kind))
		p.Statuses = append(p.Statuses, string(o.Status))
		p.ExternalIds = append(p.ExternalIds, o.ExternalID)
		p.Tokens = append(p.Tokens, string(o.Token))
		p.Buyers = append(p.Buyers, o.CustomerRef)
		p.Names = append(p.Names, o.Name)
		p.Emails = append(p.Emails, o.Email)
		p.Addresses = append(p.Addresses, o.Address)
		p.Countries = append(p.Countries, o.Country)
		p.Notes = append(p.Notes, o.Note)
		p.Totals = append(p.Totals, int64(o.Total))
		p.Units = append(p.Units, o.Units)
		p.Placed = append(p.Placed, o.PlacedAt)
		words := []string{"#" + strconv.FormatInt(number, 10), o.ExternalID, o.Name, o.Email, o.CustomerRef}
		for position, l := range o.Lines {
			p.LineOrders = append(p.LineOrders, o.ID)
			p.Positions = append(p.Positions, int32(position))
			p.Items = append(p.Items, Item(l.ProductID, l.SKU, l.Title))
			p.Products = append(p.Products, l.ProductID)
			p.VariantIds = append(p.VariantIds, l.VariantID)
			p.Promotions = append(p.Promotions, l.PromotionID)
			p.Skus = append(p.Skus, l.SKU)
			p.Titles = append(p.Titles, l.Title)
			p.Variants = append(p.Variants, l.Variant)
			p.Quantities = append(p.Quantities, l.Quantity)
			p.UnitPrices = append(p.UnitPrices, int64(l.UnitPrice))
			p.TookStock = append(p.TookStock, l.tookStock)
			words = append(words, l.SKU, l.Title)
		}
		p.Searches = append(p.Searches, search.Text(strings.Join(words, " ")))
	}
	if err := tx.AddOrders(ctx, p); err != nil {
		return fmt.Errorf("storing orders: %w", err)
	}
	return nil
}
