package order

import (
	"context"
	"fmt"
	"strconv"
	"strings"

	"github.com/google/uuid"

	"stratos/db"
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
	b.Name, b.Email, b.Country = text.Line(b.Name), text.Email(b.Email), countryName(text.Line(b.Country))
	b.Address, b.Note = text.Block(b.Address), text.Block(b.Note)
	limit(problems, prefix+"name", b.Name, maxLine)
	limit(problems, prefix+"country", b.Country, maxLine)
	limit(problems, prefix+"address", b.Address, maxBlock)
	limit(problems, prefix+"note", b.Note, maxBlock)
	if b.Email != "" && !text.IsEmail(b.Email) {
		problems.Add(prefix+"email", "Enter an e-mail address, such as you@example.com.")
	}
}

func limit(problems fault.Fields, field, value string, most int) {
	if text.Len(value) > most {
		problems.Add(field, "Shorten this to "+text.Count(most, "character")+".")
	}
}

// sum sets the order's total and units, and reports whether they are within bounds.
func (o *Order) sum() bool {
	o.Total, o.Units = 0, 0
	for _, l := range o.Lines {
		if o.Total, o.Units = o.Total+l.Amount(), o.Units+int64(l.Quantity); o.Total > maxTotal {
			return false
		}
	}
	return true
}

// insert numbers the orders and stores them. The caller holds LockOrders.
func insert(ctx context.Context, tx *db.Tx, orders []Order) error {
	number, err := tx.LastOrderNumber(ctx)
	if err != nil || len(orders) == 0 {
		return err
	}
	var p store.AddOrdersParams
	for i := range orders {
		o := &orders[i]
		number++
		o.ID, o.Number = uuid.Must(uuid.NewV7()), number
		p.Ids, p.Numbers = append(p.Ids, o.ID), append(p.Numbers, number)
		p.Kinds, p.Statuses = append(p.Kinds, string(o.Kind)), append(p.Statuses, string(o.Status))
		p.ExternalIds, p.Tokens = append(p.ExternalIds, o.ExternalID), append(p.Tokens, string(o.Token))
		p.Buyers, p.Names, p.Emails = append(p.Buyers, o.CustomerRef), append(p.Names, o.Name), append(p.Emails, o.Email)
		p.Addresses, p.Countries, p.Notes = append(p.Addresses, o.Address), append(p.Countries, o.Country), append(p.Notes, o.Note)
		p.Totals, p.Units, p.Placed = append(p.Totals, int64(o.Total)), append(p.Units, o.Units), append(p.Placed, o.PlacedAt)
		words := []string{"#" + strconv.FormatInt(number, 10), o.ExternalID, o.Name, o.Email, o.CustomerRef}
		for position, l := range o.Lines {
			p.LineOrders, p.Positions = append(p.LineOrders, o.ID), append(p.Positions, int32(position))
			p.Items, p.Products = append(p.Items, Item(l.ProductID, l.SKU, l.Title)), append(p.Products, l.ProductID)
			p.VariantIds, p.Promotions = append(p.VariantIds, l.VariantID), append(p.Promotions, l.PromotionID)
			p.Skus, p.Titles, p.Variants = append(p.Skus, l.SKU), append(p.Titles, l.Title), append(p.Variants, l.Variant)
			p.Quantities, p.UnitPrices = append(p.Quantities, l.Quantity), append(p.UnitPrices, int64(l.UnitPrice))
			p.TookStock, words = append(p.TookStock, l.tookStock), append(words, l.SKU, l.Title)
		}
		p.Searches = append(p.Searches, text.Fold(strings.Join(words, " ")))
	}
	if err := tx.AddOrders(ctx, p); err != nil {
		return fmt.Errorf("storing orders: %w", err)
	}
	return nil
}
