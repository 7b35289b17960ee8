package order

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/google/uuid"

	"stratos/db"
	"stratos/db/store"
	"stratos/internal/access"
	"stratos/internal/catalog"
	"stratos/internal/support/fault"
	"stratos/internal/support/money"
	"stratos/internal/support/text"
)

var nextStatuses = map[Status][]Status{
	New:     {Paid, Shipped, Cancelled},
	Paid:    {Shipped, Cancelled, Refunded},
	Shipped: {Refunded},
}

// CanBecome reports whether the order may go on to the status.
func (o Order) CanBecome(status Status) bool { return slices.Contains(nextStatuses[o.Status], status) }

// Change is what to do to an order. What is empty or nil stays as it is.
type Change struct {
	// Version, unless it is catalog.AnyVersion, must be the stored one.
	Version           int32
	Status            Status
	Carrier, Tracking *string
	// Refunded is the total refunded so far, so a repeat refunds nothing more.
	Refunded *money.Amount
	// RefundMore, if above 0, takes the place of Refunded: it is added to what has gone back so far.
	RefundMore money.Amount
	// Restock puts the goods back with the refund that completes the order.
	// Cancelling always does.
	Restock bool
}

// Update makes a change, and notes it in the order's history.
func Update(ctx context.Context, actor access.Actor, id uuid.UUID, change Change) (o Order, err error) {
	err = actor.Do(ctx, access.EditOrders, func(tx *db.Tx) error {
		before, err := readOrder(ctx, tx, tx.LockOrder, id)
		if err != nil {
			return err
		}
		if change.Version != catalog.AnyVersion && change.Version != before.Version {
			return fault.New(fault.Conflict,
				"This order has changed since you opened it, so nothing was done. Look at it again.")
		}
		if o, err = before.withChange(change, actor.Currency); err != nil {
			return err
		}
		restock := o.Status != before.Status && (o.Status == Cancelled || o.Status == Refunded && change.Restock)
		what := describe(before, o, restock, actor.Currency)
		if what == "" {
			return nil
		}
		if err := save(ctx, tx, before, o, restock); err != nil {
			return err
		}
		err = tx.AddOrderEvent(ctx, store.AddOrderEventParams{OrderID: id, Actor: actor.By.Name, What: what})
		if err != nil {
			return err
		}
		o, err = readOrder(ctx, tx, tx.OrderByID, id)
		return err
	})
	return o, err
}

func (o Order) withChange(c Change, currency money.Currency) (Order, error) {
	after := o
	problems := fault.Fields{}
	after.Status = cmp.Or(c.Status, o.Status)
	if c.Carrier != nil {
		after.Carrier = text.Line(*c.Carrier)
	}
	if c.Tracking != nil {
		after.Tracking = text.Line(*c.Tracking)
	}
	if c.RefundMore > 0 {
		c.Refunded = new(o.Refunded + c.RefundMore)
	}
	if c.Refunded != nil {
		after.Refunded = *c.Refunded
	}
	problems.CheckLength("carrier", after.Carrier, maxLine)
	problems.CheckLength("tracking_number", after.Tracking, maxLine)
	if after.Refunded > o.Total {
		problems.Add("refunded", "Only "+currency.Format(o.Total-o.Refunded)+" is left to refund.")
	} else if after.Refunded < o.Refunded {
		problems.Add("refunded",
			currency.Format(o.Refunded)+" has been refunded already, and that cannot be taken back.")
	}
	refunds := after.Refunded > o.Refunded
	markedRefunded := after.Status == Refunded && o.Status != Refunded
	switch {
	case len(problems) > 0:
		return o, problems.Err()
	case refunds && (!o.CanBecome(Refunded) || after.Status == Cancelled):
		return o, fault.New(fault.Conflict, "Only a paid or shipped order can be refunded, and this one is %s.",
			after.Status)
	case after.Status != o.Status && !o.CanBecome(after.Status):
		return o, fault.New(fault.Conflict, "An order that is %s cannot become %s.", o.Status, after.Status)
	case markedRefunded && c.Refunded != nil && after.Refunded < o.Total:
		return o, fault.Field("refunded", "For a refund in part, leave the status out.")
	case markedRefunded, refunds && after.Refunded == o.Total:
		after.Status = Refunded
		after.Refunded = o.Total
	}
	return after, nil
}

func describe(before, after Order, restock bool, currency money.Currency) string {
	var sentences []string
	if after.Status != before.Status && after.Status != Refunded {
		sentences = append(sentences, "Marked as "+string(after.Status)+".")
	}
	if after.Carrier != before.Carrier || after.Tracking != before.Tracking {
		tracking := cmp.Or(text.Line(after.Carrier+" "+after.Tracking), "none")
		sentences = append(sentences, "Tracking: "+tracking+".")
	}
	if after.Refunded > before.Refunded || after.Status == Refunded && before.Status != Refunded {
		sentences = append(sentences, "Refunded "+currency.Format(after.Refunded-before.Refunded)+".")
	}
	if restock && slices.ContainsFunc(after.Lines, func(l Line) bool { return l.tookStock }) {
		sentences = append(sentences, "The stock was put back.")
	}
	return strings.Join(sentences, " ")
}

func save(ctx context.Context, tx *db.Tx, before, o Order, restock bool) error {
	if restock {
		if err := restoreStock(ctx, tx, o.Lines); err != nil {
			return err
		}
	}
	if amount := o.Refunded - before.Refunded; amount > 0 {
		refund := store.AddRefundParams{ID: uuid.Must(uuid.NewV7()), Sale: o.ID, Amount: int64(amount)}
		if err := tx.AddRefund(ctx, refund); err != nil {
			return err
		}
	}
	if o.Status == Cancelled {
		if err := tx.CancelRefunds(ctx, o.ID); err != nil {
			return err
		}
	}
	return tx.UpdateOrder(ctx, store.UpdateOrderParams{
		ID:       o.ID,
		Status:   string(o.Status),
		Refunded: int64(o.Refunded),
		Carrier:  o.Carrier,
		Tracking: o.Tracking,
	})
}

// restoreStock returns what the lines took, to the variants that still exist.
func restoreStock(ctx context.Context, tx *db.Tx, lines []Line) error {
	ids := make([]uuid.UUID, len(lines))
	for i, l := range lines {
		ids[i] = l.ProductID
	}
	reserved, err := catalog.Reserve(ctx, tx, ids)
	if err != nil {
		return err
	}
	for _, l := range lines {
		if at, exists := reserved.ByID[l.VariantID]; exists && l.tookStock {
			at.AddStock(l.Quantity)
		}
	}
	return reserved.Save(ctx, tx)
}
