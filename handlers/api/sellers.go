package api

import (
	"context"
	"time"

	"stratos/handlers/guard"
	"stratos/internal/access"
	"stratos/internal/billing"
	"stratos/internal/seller"
	"stratos/internal/support/money"
	"stratos/internal/tier"
)

// Seller is a shop as the operator sees it.
type Seller struct {
	ID        string         `json:"id" doc:"Stays the same when the slug changes, and works in its place in these routes."`
	Slug      string         `json:"slug"`
	Name      string         `json:"name"`
	Owner     string         `json:"owner_email"`
	Currency  money.Currency `json:"currency"`
	Timezone  string         `json:"timezone"`
	Tier      string         `json:"tier"`
	Source    access.Source  `json:"source" enum:"subscription,direct,default"`
	Trial     bool           `json:"trial"`
	ExpiresAt *time.Time     `json:"expires_at"`
	Suspended bool           `json:"suspended"`
	CreatedAt time.Time      `json:"created_at"`
}

// SellerList is a page of sellers, in order of slug.
type SellerList struct {
	Sellers    []Seller `json:"sellers"`
	NextCursor *string  `json:"next_cursor" doc:"Null on the last page."`
}

// BySlug is a request about one seller.
type BySlug struct {
	Slug string `path:"slug" doc:"The seller's slug or id."`
}

// SubscriptionInput is a period of a subscription.
type SubscriptionInput struct {
	Tier      string         `json:"tier"`
	Status    billing.Status `json:"status,omitempty" enum:"active,trialing,past_due,cancelled,expired" doc:"The default is active. Only active and trialing give the tier."`
	StartsAt  *time.Time     `json:"starts_at,omitempty" nullable:"true" doc:"Now, if it is left out or has passed."`
	ExpiresAt *time.Time     `json:"expires_at,omitempty" nullable:"true" doc:"Open-ended, if it is left out."`
	Interval  tier.Interval  `json:"interval,omitempty" enum:"month,year" doc:"If it is left out, as it was. A subscription that begins is monthly."`
	Anchor    *time.Time     `json:"billing_anchor,omitempty" nullable:"true" doc:"Renewals are whole intervals after it. If it is left out, as it was; a subscription that begins is anchored at starts_at, even a past one."`
	Reason    string         `json:"reason,omitempty" nullable:"true" doc:"For the audit log."`
}

type listSellersRequest struct {
	Paging
	Text string `query:"q" doc:"Part of the name, the slug or a member's e-mail address."`
	Tier string `query:"tier"`
}

func listSellers(ctx context.Context, in *listSellersRequest) (*Body[SellerList], error) {
	page, err := seller.List(ctx, guard.Admin(ctx), seller.Search{
		Text:  in.Text,
		Tier:  in.Tier,
		After: in.Cursor,
	}, in.Limit)
	if err != nil {
		return nil, err
	}
	sellers := mapSlice(page.Sellers, func(s seller.Listed) Seller {
		return Seller{
			ID:        s.SellerID.String(),
			Slug:      s.Slug,
			Name:      s.Name,
			Owner:     s.Owner,
			Currency:  s.Currency,
			Timezone:  s.Zone.String(),
			Tier:      s.Tier,
			Source:    s.Source,
			Trial:     s.Trial,
			ExpiresAt: utc(s.ExpiresAt),
			Suspended: s.Suspended,
			CreatedAt: s.CreatedAt.UTC(),
		}
	})
	return &Body[SellerList]{SellerList{sellers, nextCursor(page.Next)}}, nil
}

func readSellerEntitlements(ctx context.Context, in *BySlug) (*Body[Entitlements], error) {
	usage, err := billing.ReadUsageOf(ctx, guard.Admin(ctx), in.Slug)
	if err != nil {
		return nil, err
	}
	return newEntitlements(usage), nil
}

type setSubscriptionRequest struct {
	BySlug
	Body SubscriptionInput
}

func setSubscription(ctx context.Context, in *setSubscriptionRequest) (*Body[Entitlements], error) {
	change := billing.Change{
		Tier:      in.Body.Tier,
		Status:    in.Body.Status,
		ExpiresAt: in.Body.ExpiresAt,
		Interval:  in.Body.Interval,
		Anchor:    in.Body.Anchor,
		Reason:    in.Body.Reason,
	}
	if in.Body.StartsAt != nil {
		change.StartsAt = *in.Body.StartsAt
	}
	if err := billing.Report(ctx, guard.Admin(ctx), in.Slug, change); err != nil {
		return nil, err
	}
	return readSellerEntitlements(ctx, &in.BySlug)
}
