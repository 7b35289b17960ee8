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
// today's orders from the storefront. The products are those that are on sale.
func (s shop) useFeatures(
	ctx context.Context, d *db.DB, owner access.Actor, onSale []product.Product,
) (err error) {
	onSale = slices.DeleteFunc(slices.Clone(onSale), func(p product.Product) bool { return !p.Variants[0].Has(2) })
	slices.Reverse(onSale)
	promotions := make([]uuid.UUID, len(onSale))
	if owner.Has(access.Promotions) {
		if promotions[0], err = promote(ctx, d, owner, onSale[0], onSale[1]); err != nil {
			return err
		}
	}
	for i, status := range []order.Status{order.Paid, order.New} {
		v := onSale[i].Variants[0]
		token := order.NewToken(owner.SellerID)
		wanted := order.CartItem{
			ProductID:   onSale[i].ID,
			VariantID:   v.ID,
			PromotionID: promotions[i],
			Quantity:    1,
			Price:       *v.Price,
		}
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
		v := onSale[0].Variants[0]
		file := strings.NewReader("sku,price\n" + v.SKU + "," + owner.Currency.Decimal(*v.Price+100) + "\n")
		_, err = bulk.Start(ctx, owner, bulk.Upload{Name: "new-prices.csv", Body: file, DryRun: true})
	}
	if owner.Has(access.APIKeys) {
		scopes := []access.Scope{"products:read", "products:write", "orders:read"}
		_, keyErr := apikey.Create(ctx, owner, apikey.Spec{Name: "Warehouse", Scopes: scopes})
		err = errors.Join(err, keyErr)
	}
	if s.branding.Tagline != "" {
		err = errors.Join(err, s.brand(ctx, owner))
	}
	return err
}

// promote runs one promotion, with some traffic, and schedules another.
func promote(ctx context.Context, d *db.DB, owner access.Actor, now, later product.Product) (uuid.UUID, error) {
	scheduled := promotion.Spec{ProductID: later.ID, StartsAt: new(time.Now().AddDate(0, 0, 10)), Days: 14}
	if _, err := promotion.Create(ctx, owner, scheduled); err != nil {
		return uuid.Nil, err
	}
	p, err := promotion.Create(ctx, owner, promotion.Spec{ProductID: now.ID, Days: promotion.MaxDays})
	if err != nil {
		return uuid.Nil, err
	}
	var visitors traffic.Counter
	for n := range 20 * len(now.Title) {
		visitors.Impression(owner.SellerID, now.ID, p.ID)
		if n%19 == 0 {
			visitors.Click(owner.SellerID, now.ID, p.ID)
			visitors.View(owner.SellerID, now.ID)
		}
	}
	return p.ID, visitors.Flush(ctx, d)
}

func (s shop) brand(ctx context.Context, owner access.Actor) (err error) {
	look := s.branding
	if look.Logo, err = upload(ctx, owner, peak.draw(pine)); err != nil {
		return err
	}
	if look.Banner, err = upload(ctx, owner, mountains(pine)); err != nil {
		return err
	}
	_, err = branding.Update(ctx, owner, func(b *branding.Branding) { *b = look })
	return err
}
