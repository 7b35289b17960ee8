package order

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"stratos/db"
	"stratos/db/store"
	"stratos/internal/support/mail"
	"stratos/internal/support/money"
)

// Path is the buyer's private link.
func (t Token) Path() string { return "/orders/" + string(t) }

// mailNewOrder tells the owners of a new order, and sends the buyer their receipt.
func mailNewOrder(ctx context.Context, tx *db.Tx, shop store.Seller, o Order) error {
	c := money.Currency(shop.Currency)
	var lines []string
	for _, l := range o.Lines {
		name := strings.TrimSpace(l.Title + " " + l.Variant)
		lines = append(lines, fmt.Sprintf("%d × %s: %s", l.Quantity, name, c.Format(l.Amount())))
	}
	items := strings.Join(append(lines, "Total: "+c.Format(o.Total)), "\n")
	err := mail.ToOwners(ctx, tx, shop.ID, mail.Notice{
		Subject:    fmt.Sprintf("New order #%d for %s", o.Number, c.Format(o.Total)),
		Paragraphs: []string{o.Name + " has ordered from " + shop.Name + ".", items},
		Button:     "Open the order",
		Path:       "/seller/orders/" + o.ID.String(),
		ReplyTo:    o.Email,
	})
	if err != nil {
		return err
	}
	replyTo, err := shopAddress(ctx, tx, shop)
	if err != nil {
		return err
	}
	return mail.Send(ctx, tx, mail.Notice{
		Subject: fmt.Sprintf("Your order #%d from %s", o.Number, shop.Name),
		Paragraphs: []string{
			"Thank you for your order.",
			items,
			cmp.Or(shop.HowToPay, "The seller will write to you about payment."),
		},
		Button:  "Follow your order",
		Path:    o.Token.Path(),
		ReplyTo: replyTo,
	}, o.Email)
}

// shopAddress is where a buyer's answer goes: to the shop's contact address, or else to an owner.
func shopAddress(ctx context.Context, tx *db.Tx, shop store.Seller) (string, error) {
	if shop.ContactEmail != "" {
		return shop.ContactEmail, nil
	}
	owners, err := tx.OwnerEmails(ctx, shop.ID)
	if err != nil || len(owners) == 0 {
		return "", err
	}
	return slices.Min(owners), nil
}
