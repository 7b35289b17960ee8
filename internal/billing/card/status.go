package card

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/google/uuid"

	"stratos/db"
	"stratos/db/store"
	"stratos/internal/access"
	"stratos/internal/billing"
	"stratos/internal/support/stripe"
)

// Status is how card payments are doing. The console and the doctor both show it.
type Status struct {
	On          bool
	Live        bool
	TakesEvents bool   // there is a webhook secret
	Account     string // empty when Stripe cannot be reached
	Unreachable string // why
	NotCompared string // why the sellers were not compared with Stripe, though it could be reached
	LastEvent   *Event
	Payers      int
	Problems    []Problem
}

// Event is one that Stripe has sent.
type Event struct {
	ID, Type   string
	ReceivedAt time.Time
}

// Problem is something about a seller that needs an admin's eye.
type Problem struct {
	Slug, Name string // the slug is empty for a seller whom this database does not link to Stripe
	Text       string
}

// Mode is "live" or "test".
func (s Status) Mode() string { return modeName(s.Live) }

func modeName(live bool) string {
	if live {
		return "live"
	}
	return "test"
}

// Warnings are about the set-up as a whole.
func (s Status) Warnings() (warnings []string) {
	if !s.On {
		return nil
	}
	if s.Unreachable != "" {
		warnings = append(warnings, "Stripe cannot be reached, so payment is unavailable. "+s.Unreachable)
	}
	if s.NotCompared != "" {
		warnings = append(warnings, "The sellers could not be compared with Stripe. "+s.NotCompared)
	}
	if !s.TakesEvents {
		warnings = append(warnings, "STRATOS_STRIPE_WEBHOOK_SECRET is not set, so every event is refused.")
	} else if s.LastEvent == nil && s.Payers > 0 {
		warnings = append(warnings,
			"Sellers pay by card, and no event has come. Check the webhook's URL and its secret.")
	}
	return warnings
}

// Check asks Stripe for every subscription, and compares them with the mirror. It changes nothing.
// Stripe is given as long as patience allows.
func (p *Payments) Check(ctx context.Context, admin access.Admin, patience time.Duration) (Status, error) {
	status := Status{On: p.On()}
	var atStripe []stripe.Subscription
	if p.On() {
		status.Live = p.stripe.Live()
		status.TakesEvents = p.stripe.TakesEvents()
		atStripe = p.ask(ctx, patience, &status)
	}
	var customers []store.AllStripeCustomersRow
	var rows []store.StripeSubscription
	err := admin.Do(ctx, func(tx *db.Tx) (err error) {
		if customers, err = tx.AllStripeCustomers(ctx); err != nil {
			return err
		}
		if rows, err = tx.AllStripeSubscriptions(ctx); err != nil {
			return err
		}
		last, err := tx.LastStripeEvent(ctx, status.Live)
		if db.NoRows(err) {
			return nil
		}
		status.LastEvent = &Event{ID: last.ID, Type: last.Type, ReceivedAt: last.ReceivedAt}
		return err
	})
	status.compare(customers, rows, atStripe)
	return status, err
}

func (p *Payments) ask(ctx context.Context, patience time.Duration, status *Status) []stripe.Subscription {
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	account, err := p.stripe.Ping(ctx)
	if err != nil {
		status.Unreachable = err.Error()
		return nil
	}
	status.Account = account
	subs, err := p.stripe.AllSubscriptions(ctx)
	if err != nil {
		status.NotCompared = err.Error()
	}
	return subs
}

func (s *Status) compare(
	customers []store.AllStripeCustomersRow, rows []store.StripeSubscription, atStripe []stripe.Subscription,
) {
	type key struct {
		seller  uuid.UUID
		account string
		live    bool
	}
	mirrored := map[key][]store.StripeSubscription{}
	for _, row := range rows {
		k := key{row.SellerID, row.Account, row.Livemode}
		mirrored[k] = append(mirrored[k], row)
		if row.Main {
			s.Payers++
		}
	}
	byCustomer := map[string][]stripe.Subscription{}
	for _, sub := range atStripe {
		byCustomer[sub.Customer] = append(byCustomer[sub.Customer], sub)
	}
	linked := map[string]bool{}
	for _, shop := range customers {
		c := shop.StripeCustomer
		linked[c.CustomerID] = true
		own := mirrored[key{c.SellerID, c.Account, c.Livemode}]
		for _, text := range s.problemsOf(shop, own, byCustomer[c.CustomerID]) {
			s.Problems = append(s.Problems, Problem{Slug: shop.Slug, Name: shop.Name, Text: text})
		}
	}
	for _, sub := range atStripe {
		if seller := sub.Metadata[sellerKey]; seller != "" && !linked[sub.Customer] {
			text := "Stripe has the subscription " + sub.ID + " for this seller, and this database does not know of it."
			s.Problems = append(s.Problems, Problem{Name: "Seller " + seller, Text: text})
		}
	}
}

func (s *Status) problemsOf(
	shop store.AllStripeCustomersRow, rows []store.StripeSubscription, atStripe []stripe.Subscription,
) (problems []string) {
	c := shop.StripeCustomer
	if !s.On || c.Livemode != s.Live || s.Account != "" && c.Account != s.Account {
		if len(rows) > 0 {
			problems = append(problems, fmt.Sprintf("Pays in %s mode of the account %s, for which there is no key. "+
				"Stratos can neither follow nor change that subscription.", modeName(c.Livemode), c.Account))
		}
		return problems
	}
	if c.LastError != "" {
		problems = append(problems, "The last sync failed, and is being tried again. "+c.LastError)
	}
	if count := max(len(rows), len(atStripe)); count > 1 {
		problems = append(problems, fmt.Sprintf("Has %d subscriptions. Cancel all but one in Stripe.", count))
	}
	if s.Account != "" && s.NotCompared == "" {
		problems = append(problems, differences(rows, atStripe)...)
	}
	for _, row := range rows {
		if problem := problemOfRow(shop, row); problem != "" {
			problems = append(problems, problem)
		}
	}
	return problems
}

func problemOfRow(shop store.AllStripeCustomersRow, row store.StripeSubscription) string {
	passed := func(t *time.Time) bool { return t != nil && !t.After(shop.Now) }
	paidUp := row.Status == string(stripe.Active) || row.Status == string(stripe.Trialing)
	switch {
	case row.Charging == billing.StopNow || billing.StopIsDue(row):
		return "An admin has stopped the charging, and Stripe has not been told yet."
	case row.Tier == "":
		return "The subscription " + row.ID + " has a price that Stratos did not make, so it gives no tier."
	case !row.Main:
		return ""
	case (shop.Suspended || shop.Direct) && row.Charging == "" && row.CancelAt == nil:
		return "Is suspended or direct, and is still being charged."
	case paidUp && shop.CardTier != row.Tier && !passed(row.CancelAt) && !passed(row.MoveAt):
		return "Differs from Stripe: pays for the tier " + row.Tier + ", and the card does not give that here."
	}
	return ""
}

func differences(rows []store.StripeSubscription, atStripe []stripe.Subscription) (found []string) {
	for _, row := range rows {
		if !slices.ContainsFunc(atStripe, func(sub stripe.Subscription) bool { return sub.ID == row.ID }) {
			found = append(found, "Differs from Stripe: the subscription "+row.ID+" has ended there.")
		}
	}
	for _, sub := range atStripe {
		i := slices.IndexFunc(rows, func(row store.StripeSubscription) bool { return row.ID == sub.ID })
		what := "is not known here"
		if i >= 0 {
			what = difference(rows[i], sub)
		}
		if what != "" {
			found = append(found, "Differs from Stripe: the subscription "+sub.ID+" "+what+".")
		}
	}
	return found
}

func difference(row store.StripeSubscription, sub stripe.Subscription) string {
	switch {
	case row.Status != string(sub.Status):
		return "is " + string(sub.Status) + " there and " + row.Status + " here"
	case row.PriceID != sub.Price.ID:
		return "has another price there"
	case (row.CancelAt == nil) != (sub.CancelAt == nil):
		return "is to be cancelled in only one of the two"
	case row.MoveAt != nil && sub.Schedule == nil:
		return "has no move scheduled there"
	case !row.PeriodEnd.Equal(sub.PeriodEnd):
		return "renews on another day there"
	}
	return ""
}

// SyncAll makes every shop due.
func SyncAll(ctx context.Context, admin access.Admin) error {
	return admin.Do(ctx, func(tx *db.Tx) error { return tx.MarkAllCardsDue(ctx) })
}
