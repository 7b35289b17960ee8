package card_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"stratos/db/dbtest"
	"stratos/internal/access"
	"stratos/internal/billing"
	"stratos/internal/billing/card"
	"stratos/internal/billing/card/cardtest"
	"stratos/internal/shoptest"
	"stratos/internal/support/money"
	"stratos/internal/support/stripe/stripetest"
	"stratos/internal/tier"
)

func TestMain(m *testing.M) { dbtest.Main(m) }

const (
	email = "shop@example.com"
	day   = 24 * time.Hour
)

// fixture is one shop on Basic, in a market that takes cards. No job runs unless a test settles.
type fixture struct {
	*shoptest.Market
	*cardtest.Cards
	t     *testing.T
	owner access.Actor
}

func newFixture(t *testing.T, adjust ...func(*card.Config)) *fixture {
	t.Helper()
	t.Parallel()
	m := shoptest.New(t)
	return &fixture{m, cardtest.New(t, m, stripetest.New(t), adjust...), t, m.Shop("shop", "basic")}
}

// paying is a fixture whose shop has just paid for a month of the tier.
func paying(t *testing.T, key string) *fixture {
	t.Helper()
	f := newFixture(t)
	f.Subscribe(f.owner, key)
	return f
}

func (f *fixture) check(err error) {
	f.t.Helper()
	shoptest.Check(f.t, err)
}

func (f *fixture) actor() access.Actor { return f.Again(f.owner) }

func (f *fixture) overview() billing.Overview {
	f.t.Helper()
	o, err := billing.Review(f.t.Context(), f.actor(), access.ViewPlan)
	f.check(err)
	return o
}

func (f *fixture) has(key string) {
	f.t.Helper()
	shoptest.Equal(f.t, "the tier", f.actor().Tier, key)
}

// charged compares all that the card has paid, in cents.
func (f *fixture) charged(amounts ...int64) {
	f.t.Helper()
	shoptest.Equal(f.t, "the charges", fmt.Sprint(f.Stripe.Charges(email)), fmt.Sprint(amounts))
}

// atStripe is the shop's one subscription.
func (f *fixture) atStripe() stripetest.Subscription {
	f.t.Helper()
	subs := f.Stripe.Subscriptions(email)
	if len(subs) != 1 {
		f.t.Fatalf("the shop has the subscriptions %+v", subs)
	}
	return subs[0]
}

func (f *fixture) pay(url string) {
	f.t.Helper()
	_, err := f.Stripe.Pay(url, stripetest.Payment{})
	f.check(err)
}

func (f *fixture) renew() {
	f.t.Helper()
	f.Stripe.Renew(email)
	f.Deliver()
}

// passHalfThePeriod makes prorated amounts round.
func (f *fixture) passHalfThePeriod() {
	f.Stripe.Advance(f.atStripe().PeriodEnd.Sub(f.Stripe.Now()) / 2)
}

// agreed is a move as the owner confirms it, having seen what it costs.
func (f *fixture) agreed(key string, interval tier.Interval) card.Move {
	f.t.Helper()
	move := card.Move{Tier: key, Interval: interval}
	preview, err := f.PreviewChange(f.t.Context(), f.actor(), move)
	f.check(err)
	move.Price = &preview.Price
	if preview.Quote != nil {
		move.Due = &preview.Quote.Due
	}
	return move
}

func (f *fixture) move(key string, interval tier.Interval) *billing.CardSubscription {
	f.t.Helper()
	after, err := f.Change(f.t.Context(), f.actor(), f.agreed(key, interval))
	f.check(err)
	return after
}

func (f *fixture) sellByTheYear() {
	for key, price := range map[string]money.Amount{"growth": 500_00, "scale": 1000_00} {
		f.EditTier(key, tier.Rollout{}, func(t *tier.Tier) { t.YearlyPrice = &price })
	}
}

func (f *fixture) count(query string) int {
	f.t.Helper()
	return dbtest.Value[int](f.t, f.Database, "SELECT count(*) FROM "+query)
}

// adminsTold counts the notices for admins whose subject contains the words.
func (f *fixture) adminsTold(words string) int {
	f.t.Helper()
	return dbtest.Value[int](f.t, f.Database, `SELECT count(*) FROM river.river_job
		WHERE kind = 'mail_admins' AND strpos(args -> 'notice' ->> 'subject', $1) > 0`, words)
}

// problems are those on the console's page, a line each.
func (f *fixture) problems() string {
	f.t.Helper()
	status, err := f.Check(f.t.Context(), f.Admin, time.Minute)
	f.check(err)
	lines := status.Warnings()
	for _, problem := range status.Problems {
		lines = append(lines, problem.Text)
	}
	return strings.Join(lines, "\n")
}

func (f *fixture) flagged(words string) {
	f.t.Helper()
	if problems := f.problems(); !strings.Contains(problems, words) {
		f.t.Errorf("%q is not among the problems:\n%s", words, problems)
	}
}

func (f *fixture) sound() {
	f.t.Helper()
	shoptest.Equal(f.t, "the problems", f.problems(), "")
}

func sameTime(t *testing.T, what string, got *time.Time, want time.Time) {
	t.Helper()
	if got == nil || !got.Equal(want) {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}
