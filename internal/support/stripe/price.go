package stripe

import (
	"context"
	"fmt"
	"strings"

	sdk "github.com/stripe/stripe-go/v86"

	"stratos/internal/support/money"
)

// Price is a recurring price.
type Price struct {
	ID       string
	Product  string
	Amount   money.Amount
	Currency money.Currency
	Interval string // day, week, month or year; empty for a multiple of those
	Metadata map[string]string
}

func newPrice(p *sdk.Price) Price {
	price := Price{ID: p.ID, Currency: currencyOf(p.Currency), Metadata: p.Metadata}
	price.Amount = fromStripe(p.UnitAmount, price.Currency)
	if p.Product != nil {
		price.Product = p.Product.ID
	}
	if p.Recurring != nil && p.Recurring.IntervalCount <= 1 {
		price.Interval = string(p.Recurring.Interval)
	}
	return price
}

// EnsurePrice gives the id of an active price like the wanted one, and makes it and its product if
// need be. The price is found again by its product, its edition and its amount, so nothing has to be
// stored, and one that was archived or belongs to another account or mode is simply made anew.
func (c *Client) EnsurePrice(ctx context.Context, wanted Price, edition, productName string) (string, error) {
	ctx, cancel := c.limit(ctx)
	defer cancel()
	amount, err := toStripe(wanted.Amount, wanted.Currency)
	if err != nil {
		return "", failure("making the price", err)
	}
	product, err := c.ensureProduct(ctx, wanted.Product, productName)
	if err != nil {
		return "", err
	}
	currency := strings.ToLower(string(wanted.Currency))
	key := fmt.Sprintf("%s_%s_%s_%d_%s", wanted.Product, edition, wanted.Interval, amount, currency)
	search := &sdk.PriceListParams{Active: new(true), LookupKeys: []*string{&key}}
	for found, err := range c.api.V1Prices.List(ctx, search).All(ctx) {
		if err != nil {
			return "", failure("looking for the price", err)
		}
		if found.LookupKey == key {
			return found.ID, nil
		}
	}
	made, err := c.api.V1Prices.Create(ctx, &sdk.PriceCreateParams{
		Params:            once(),
		Product:           &product,
		Currency:          &currency,
		UnitAmount:        &amount,
		Recurring:         &sdk.PriceCreateRecurringParams{Interval: &wanted.Interval},
		LookupKey:         &key,
		TransferLookupKey: new(true),
		Metadata:          wanted.Metadata,
	})
	if err != nil {
		return "", failure("making the price", err)
	}
	return made.ID, nil
}

// ensureProduct leaves the product active, and with the name that Checkout and invoices are to show.
func (c *Client) ensureProduct(ctx context.Context, id, name string) (string, error) {
	product, err := c.api.V1Products.Retrieve(ctx, id, nil)
	if Missing(failure("", err)) {
		product, err = c.api.V1Products.Create(ctx, &sdk.ProductCreateParams{Params: once(), ID: &id, Name: &name})
		if Refused(failure("", err)) { // another request has just made it
			product, err = c.api.V1Products.Retrieve(ctx, id, nil)
		}
	}
	if err != nil {
		return "", failure("making the product", err)
	}
	if product.Name != name || !product.Active {
		update := &sdk.ProductUpdateParams{Params: once(), Name: &name, Active: new(true)}
		_, err = c.api.V1Products.Update(ctx, product.ID, update)
	}
	return product.ID, failure("renaming the product", err)
}

// Price reads one.
func (c *Client) Price(ctx context.Context, id string) (Price, error) {
	ctx, cancel := c.limit(ctx)
	defer cancel()
	price, err := c.api.V1Prices.Retrieve(ctx, id, nil)
	if err != nil {
		return Price{}, failure("reading a price", err)
	}
	return newPrice(price), nil
}
