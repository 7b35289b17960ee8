package stripe

import (
	"context"
	"math"
	"slices"

	sdk "github.com/stripe/stripe-go/v86"

	"stratos/internal/support/money"
)

// RecurringAmount is what a subscription costs for an interval at a price, before tax. It counts
// the discounts that recur, and not those that were for one invoice.
func (c *Client) RecurringAmount(ctx context.Context, sub Subscription, price Price) (money.Amount, error) {
	ctx, cancel := c.limit(ctx)
	defer cancel()
	amount := price.Amount * money.Amount(sub.Quantity)
	for _, discount := range sub.discounts {
		if discount.Source == nil || discount.Source.Coupon == nil {
			continue
		}
		params := &sdk.CouponRetrieveParams{}
		params.AddExpand("applies_to")
		coupon, err := c.api.V1Coupons.Retrieve(ctx, discount.Source.Coupon.ID, params)
		err = failure("reading a coupon", err)
		if Missing(err) { // a deleted coupon goes on for those who have it, and can be read only through them
			coupon, err = c.couponOf(ctx, sub, discount.ID)
		}
		if err != nil {
			return 0, err
		}
		amount = discounted(amount, price, coupon)
	}
	return amount, nil
}

func (c *Client) couponOf(ctx context.Context, sub Subscription, discount string) (*sdk.Coupon, error) {
	params := &sdk.SubscriptionRetrieveParams{}
	params.AddExpand("discounts.source.coupon")
	expanded, err := c.api.V1Subscriptions.Retrieve(ctx, sub.ID, params)
	if err != nil {
		return nil, failure("reading a discount", err)
	}
	for _, d := range expanded.Discounts {
		if d.ID == discount && d.Source != nil && d.Source.Coupon != nil {
			return d.Source.Coupon, nil
		}
	}
	return &sdk.Coupon{}, nil
}

func discounted(amount money.Amount, price Price, coupon *sdk.Coupon) money.Amount {
	limited := coupon.AppliesTo != nil && len(coupon.AppliesTo.Products) > 0
	forOthers := limited && !slices.Contains(coupon.AppliesTo.Products, price.Product)
	if coupon.Duration == sdk.CouponDurationOnce || forOthers {
		return amount
	}
	const whole = 100_00 // Stripe's percentages have two decimals
	share := money.Amount(math.Round(coupon.PercentOff * 100))
	amount -= (amount*share + whole/2) / whole
	return max(0, amount-fromStripe(coupon.AmountOff, price.Currency))
}
