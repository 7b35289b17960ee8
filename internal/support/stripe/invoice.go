package stripe

import (
	"cmp"
	"context"
	"time"

	sdk "github.com/stripe/stripe-go/v86"

	"stratos/internal/support/money"
)

// InvoiceStatus is where an invoice stands.
type InvoiceStatus string

// The statuses of an invoice that has been issued.
const (
	Open          InvoiceStatus = "open"
	Paid          InvoiceStatus = "paid"
	Void          InvoiceStatus = "void"
	Uncollectible InvoiceStatus = "uncollectible"
)

// Invoice is one that has been issued.
type Invoice struct {
	ID           string
	Number       string
	Subscription string
	Status       InvoiceStatus
	Total        money.Amount // negative for a credit
	Currency     money.Currency
	IssuedAt     time.Time
	URL          string // of the page on which it is shown and paid
}

// invoicesRead is two years of monthly invoices. The portal has the older ones.
const invoicesRead = 24

// Invoices lists a customer's latest, newest first. A deleted customer has none.
func (c *Client) Invoices(ctx context.Context, customer string) (invoices []Invoice, err error) {
	ctx, cancel := c.limit(ctx)
	defer cancel()
	params := &sdk.InvoiceListParams{Customer: &customer}
	params.Limit = new(int64(invoicesRead))
	page := c.api.V1Invoices.List(ctx, params)
	err = failure("reading invoices", page.Err())
	if Missing(err) {
		return nil, nil
	}
	if err != nil {
		return nil, err
	}
	for _, i := range page.Data() {
		if i.Status != sdk.InvoiceStatusDraft {
			invoices = append(invoices, newInvoice(i))
		}
	}
	return invoices, nil
}

func newInvoice(i *sdk.Invoice) Invoice {
	invoice := Invoice{
		ID:       i.ID,
		Number:   i.Number,
		Status:   InvoiceStatus(i.Status),
		Currency: currencyOf(i.Currency),
		IssuedAt: moment(i.Created),
		URL:      i.HostedInvoiceURL,
	}
	invoice.Total = fromStripe(i.Total, invoice.Currency)
	if i.StatusTransitions != nil {
		invoice.IssuedAt = moment(cmp.Or(i.StatusTransitions.FinalizedAt, i.Created))
	}
	if i.Parent != nil && i.Parent.SubscriptionDetails != nil && i.Parent.SubscriptionDetails.Subscription != nil {
		invoice.Subscription = i.Parent.SubscriptionDetails.Subscription.ID
	}
	return invoice
}

// NextCharge is what the card is to pay at the next renewal, with tax, discounts and credit.
// It is nil when Stripe cannot say, as for a subscription that ends first.
func (c *Client) NextCharge(ctx context.Context, sub Subscription) (*money.Amount, error) {
	ctx, cancel := c.limit(ctx)
	defer cancel()
	params := &sdk.InvoiceCreatePreviewParams{Params: once(), Subscription: &sub.ID}
	invoice, err := c.api.V1Invoices.CreatePreview(ctx, params)
	err = failure("working out the next charge", err)
	if Refused(err) {
		return nil, nil
	}
	if err != nil {
		return nil, err
	}
	return new(fromStripe(invoice.AmountDue, sub.Price.Currency)), nil
}

// Void makes sure that an invoice can never be paid.
func (c *Client) Void(ctx context.Context, invoice string) error {
	ctx, cancel := c.limit(ctx)
	defer cancel()
	_, err := c.api.V1Invoices.VoidInvoice(ctx, invoice, &sdk.InvoiceVoidInvoiceParams{Params: once()})
	return failure("voiding an invoice", err)
}
