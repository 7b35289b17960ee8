package api

import (
	"context"
	"time"

	"stratos/handlers/guard"
	"stratos/internal/promotion"
	"stratos/internal/support/money"
)

// Promotion is one product's time in the promoted places.
type Promotion struct {
	ID          string           `json:"id"`
	ProductID   string           `json:"product_id"`
	Title       string           `json:"title"`
	Status      promotion.Status `json:"status" enum:"scheduled,active,paused,ended," doc:"Empty only in the reply to a key that may not read it."`
	Pause       promotion.Pause  `json:"paused_reason,omitempty" enum:"tier,out_of_stock,not_listed"`
	StopReason  string           `json:"stopped_reason,omitempty" doc:"Why an admin ended it."`
	StartsAt    time.Time        `json:"starts_at"`
	EndsAt      time.Time        `json:"ends_at"`
	Impressions int64            `json:"impressions"`
	Clicks      int64            `json:"clicks"`
	Orders      int64            `json:"orders" doc:"Of the product, put into the cart on the page that a click led to."`
	Sales       string           `json:"sales"`
}

// PromotionList is a page of promotions, newest first.
type PromotionList struct {
	Promotions []Promotion `json:"promotions"`
	SyncPage
}

// PromotionInput is what to promote, and when.
type PromotionInput struct {
	ProductID string     `json:"product_id"`
	StartsAt  *time.Time `json:"starts_at,omitempty" nullable:"true" doc:"Within 90 days. The default is now."`
	Days      *int       `json:"days,omitempty" minimum:"1" maximum:"30" doc:"The default is 7."`
}

func publicPromotion(p promotion.Promotion, c money.Currency) Promotion {
	return Promotion{
		ID:          p.ID.String(),
		ProductID:   p.ProductID.String(),
		Title:       p.Title,
		Status:      p.Status,
		Pause:       p.Pause,
		StopReason:  p.StopReason,
		StartsAt:    p.StartsAt.UTC(),
		EndsAt:      p.EndsAt.UTC(),
		Impressions: p.Impressions,
		Clicks:      p.Clicks,
		Orders:      p.Orders,
		Sales:       c.Decimal(p.Sales),
	}
}

type listPromotionsRequest struct {
	Paging
	UpdatedSince time.Time `query:"updated_since" doc:"Only promotions that were made, or ended early, at or after this time."`
}

func listPromotions(ctx context.Context, in *listPromotionsRequest) (*Body[PromotionList], error) {
	actor := guard.Actor(ctx)
	sync, err := in.startPage(ctx)
	if err != nil {
		return nil, err
	}
	page, _, err := promotion.List(ctx, actor, in.UpdatedSince, in.Cursor, in.Limit)
	if err != nil {
		return nil, err
	}
	sync.NextCursor = nextCursor(page.Next)
	promotions := mapSlice(page.Promotions,
		func(p promotion.Promotion) Promotion { return publicPromotion(p, actor.Currency) })
	return &Body[PromotionList]{PromotionList{promotions, sync}}, nil
}

func createPromotion(ctx context.Context, in *Body[PromotionInput]) (*Body[Promotion], error) {
	actor := guard.Actor(ctx)
	spec := promotion.Spec{
		ProductID: ByID{in.Body.ProductID}.id(),
		StartsAt:  in.Body.StartsAt,
		Days:      promotion.DefaultDays,
	}
	if in.Body.Days != nil {
		spec.Days = *in.Body.Days
	}
	p, err := promotion.Create(ctx, actor, spec)
	if err != nil {
		return nil, err
	}
	return &Body[Promotion]{redactPromotion(actor, publicPromotion(p, actor.Currency))}, nil
}

func endPromotion(ctx context.Context, in *ByID) (*struct{}, error) {
	return nil, promotion.End(ctx, guard.Actor(ctx), in.id())
}
