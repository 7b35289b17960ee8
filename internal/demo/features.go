package demo

import (
	"context"
	"errors"
	"slices"
	"strings"
	"time"

	"github.com/google/uuid"

	"stratos/db"
	"stratos/internal/access"
	"stratos/internal/analytics/traffic"
	"stratos/internal/apikey"
	"stratos/internal/branding"
	"stratos/internal/bulk"
	"stratos/internal/catalog/product"
	"stratos/internal/order"
	"stratos/internal/promotion"
)

// useFeatures gives a shop something on each page that its tier has, and
// today's orders from the storefront. Goods are those that are on sale.
func (s shop) useFeatures(ctx context.Context, d *db.DB, owner access.Actor, goods []product.Product) (err error) {
	goods = slices.DeleteFunc(slices.Clone(goods), func(p product.Product) bool { return !p.Variants[0].Has(2) })
	slices.Reverse(goods)
	promotions := make([]uuid.UUID, len(goods))
	if owner.Has(access.Promotions) {
		if promotions[0], err = promote(ctx, d, owner, goods[0], goods[1]); err != nil {
			return err
		}
	}
	for i, status := range []order.Status{order.Paid, order.New} {
		v, token := goods[i].Variants[0], order.NewToken(owner.SellerID)
		wanted := order.CartItem{ProductID: goods[i].ID, VariantID: v.ID, PromotionID: promotions[i], Quantity: 1, Price: *v.Price}
		if err := order.Place(ctx, d, token, buyer(len(s.Name)+i, s.country), []order.CartItem{wanted}); err != nil {
			return err
		}
		placed, err := order.Track(ctx, d, token)
		if err == nil {
			_, err = order.Update(ctx, owner, placed.ID, order.Change{Status: status})
		}
		if err != nil {
			return err
		}
	}
	if owner.Has(access.Bulk) {
		file := "sku,price\n" + goods[0].Variants[0].SKU + "," + owner.Currency.Decimal(*goods[0].Variants[0].Price+100) + "\n"
		_, err = bulk.Start(ctx, owner, bulk.Upload{Name: "new-prices.csv", Body: strings.NewReader(file), DryRun: true})
	}
	if owner.Has(access.APIKeys) {
		_, keyErr := apikey.Create(ctx, owner, apikey.Spec{Name: "Warehouse", Scopes: []access.Scope{"products:read", "products:write", "orders:read"}})
		err = errors.Join(err, keyErr)
	}
	if s.look.Tagline != "" {
		err = errors.Join(err, s.brand(ctx, owner))
	}
	return err
}

// promote runs one promotion, with some traffic, and schedules another.
func promote(ctx context.Context, d *db.DB, owner access.Actor, now, later product.Product) (running uuid.UUID, err error) {
	if _, err := promotion.Create(ctx, owner, promotion.Spec{ProductID: later.ID, StartsAt: new(time.Now().AddDate(0, 0, 10)), Days: 14}); err != nil {
		return running, err
	}
	p, err := promotion.Create(ctx, owner, promotion.Spec{ProductID: now.ID, Days: promotion.MaxDays})
	if err != nil {
		return running, err
	}
	var visitors traffic.Counter
	for n := range 20 * len(now.Title) {
		if visitors.Impression(owner.SellerID, now.ID, p.ID); n%19 == 0 {
			visitors.Click(owner.SellerID, now.ID, p.ID)
			visitors.View(owner.SellerID, now.ID)
		}
	}
	return p.ID, visitors.Flush(ctx, d)
}

func (s shop) brand(ctx context.Context, owner access.Actor) (err error) {
	look := s.look
	if look.Logo, err = upload(ctx, owner, peak.draw(pine)); err != nil {
		return err
	}
	if look.Banner, err = upload(ctx, owner, mountains(pine)); err != nil {
		return err
	}
	_, err = branding.Update(ctx, owner, func(b *branding.Branding) { *b = look })
	return err
}
