package demo

import (
	"context"
	"math/rand/v2"
	"slices"
	"strings"
	"time"

	"github.com/google/uuid"

	"stratos/db"
	"stratos/db/store"
	"stratos/internal/access"
	"stratos/internal/account"
	"stratos/internal/billing"
	"stratos/internal/support/text"
	"stratos/internal/tier"
)

// backgroundShops is how many shops the demo has besides those that one can sign in to.
const backgroundShops = 150

var (
	places = strings.Fields("Alder Amber Ashgrove Birch Bramble Cedar Clover Copper Dune Ember Foxglove Granite " +
		"Hazel Heron Indigo Juniper Kestrel Larch Linden Marlow Meadow Oakwell Pebble Quill Rowan Saffron " +
		"Tidewater Umber Willow Yarrow")
	trades = []string{
		"Apothecary", "Bakery", "Books", "Candles", "Ceramics", "Cycles", "Knitwear", "Leather Goods", "Linens",
		"Pantry", "Paper Co", "Plants", "Prints", "Records", "Tea House", "Toys", "Woodworks",
	}
	homes = []struct{ currency, timezone string }{
		{"USD", "America/New_York"},
		{"USD", "America/Chicago"},
		{"USD", "America/Los_Angeles"},
		{"CAD", "America/Toronto"},
		{"GBP", "Europe/London"},
		{"EUR", "Europe/Amsterdam"},
		{"AUD", "Australia/Sydney"},
	}
)

// backgroundShop is there for the console. It has no products, so the storefront leaves it out.
type backgroundShop struct {
	id          uuid.UUID
	name, email string
	story
}

// addMarketplace gives the console a year to show. It writes the rows itself, because no
// operation can change the past, and so it sends no mail and hashes no password. The story
// starts from the price list of a new installation, so nothing is added once that has changed.
func addMarketplace(ctx context.Context, operator access.Admin) error {
	admins, err := account.Admins(ctx, operator)
	if err != nil {
		return err
	}
	var added []backgroundShop
	err = operator.Do(ctx, func(tx *db.Tx) error {
		tiers, err := tier.ReadTiers(ctx, tx)
		if err != nil || slices.ContainsFunc(tiers, func(t tier.Tier) bool { return t.Version > 1 }) {
			return err
		}
		now, err := tx.Clock(ctx)
		if err != nil {
			return err
		}
		if err := addPastPrices(ctx, tx, tiers, now); err != nil {
			return err
		}
		added, err = addBackgroundShops(ctx, tx, now, admins[0].ID)
		return err
	})
	if err != nil {
		return err
	}
	for _, shop := range added {
		if err := shop.addWishes(ctx, operator); err != nil {
			return err
		}
	}
	return nil
}

func addPastPrices(ctx context.Context, tx *db.Tx, tiers tier.Tiers, now time.Time) error {
	for _, p := range prices {
		if p.version == 1 {
			continue
		}
		err := tx.AddDemoVersion(ctx, store.AddDemoVersionParams{
			Tier:         p.tier,
			Version:      p.version,
			MonthlyPrice: int64(p.month),
			YearlyPrice:  int64(p.year),
			CreatedAt:    now.Add(-p.age),
		})
		if err != nil {
			return err
		}
		t := tiers.Get(p.tier)
		err = tx.UpdateTier(ctx, store.UpdateTierParams{
			Key:         t.Key,
			Name:        t.Name,
			Level:       t.Level,
			Listed:      t.Listed,
			PaymentLink: t.PaymentLink,
			Version:     p.version,
		})
		if err != nil {
			return err
		}
	}
	return nil
}

func addBackgroundShops(ctx context.Context, tx *db.Tx, now time.Time, manager uuid.UUID) ([]backgroundShop, error) {
	random := rand.New(rand.NewPCG(backgroundShops, 1))
	var added []backgroundShop
	for i, n := range random.Perm(len(places) * len(trades))[:backgroundShops] {
		name := places[n%len(places)] + " " + trades[n/len(places)]
		shop := backgroundShop{name: name, email: text.Slug(name) + "@example.com", story: newStory(random, now, i)}
		home := homes[n%len(homes)]
		row, err := tx.AddDemoShop(ctx, store.AddDemoShopParams{
			Slug:     text.Slug(name),
			Name:     name,
			Email:    shop.email,
			Currency: home.currency,
			Timezone: home.timezone,
			TriedAt:  shop.triedAt,
			OpenedAt: shop.openedAt,
		})
		if db.NoRows(err) {
			continue
		}
		if err != nil {
			return nil, err
		}
		shop.id = row.ID
		owner := store.AddMemberParams{SellerID: row.ID, UserID: row.OwnerID, Role: string(access.Owner)}
		if err := tx.AddMember(ctx, owner); err != nil {
			return nil, err
		}
		if err := shop.addPeriods(ctx, tx); err != nil {
			return nil, err
		}
		if shop.periods.At(now).Tier == scale && i%8 != 0 { // the inbox keeps a few to assign
			_, err := tx.AssignManager(ctx, store.AssignManagerParams{SellerID: row.ID, UserID: manager})
			if err != nil {
				return nil, err
			}
		}
		added = append(added, shop)
	}
	return added, nil
}

func (s backgroundShop) addPeriods(ctx context.Context, tx *db.Tx) error {
	for _, p := range s.periods {
		row := store.AddPeriodParams{
			SellerID:        s.id,
			Kind:            p.Kind,
			StartsAt:        p.StartsAt,
			ExpiresAt:       p.ExpiresAt,
			Tier:            p.Tier,
			Version:         p.Version,
			Status:          string(p.Status),
			BillingInterval: string(p.Interval),
			Price:           int64(p.Price),
			Currency:        string(p.Currency),
			SetBy:           s.email,
		}
		if p.Kind == billing.Subscription {
			row.SetBy = "operator token Billing"
		}
		if p.Billed() {
			row.SubscriptionID = &p.SubscriptionID
			row.BillingAnchor = &p.Anchor
		}
		if err := tx.AddPeriod(ctx, row); err != nil {
			return err
		}
	}
	return nil
}

// addWishes stores the prompt that the shop met and its request, which only the seller's role may write.
func (s backgroundShop) addWishes(ctx context.Context, operator access.Admin) error {
	if s.prompt == "" {
		return nil
	}
	return operator.DoFor(ctx, access.Entitlements{SellerID: s.id}, db.Short, func(tx *db.Tx) error {
		prompt := store.AddDemoPromptParams{SellerID: s.id, Feature: string(s.prompt), At: s.promptedAt}
		if err := tx.AddDemoPrompt(ctx, prompt); err != nil || s.request == nil {
			return err
		}
		return tx.CreateRequest(ctx, store.CreateRequestParams{
			SellerID:    s.id,
			Tier:        s.request.Tier,
			Feature:     string(s.request.Feature),
			Note:        s.request.Note,
			RequestedBy: s.email,
		})
	})
}
