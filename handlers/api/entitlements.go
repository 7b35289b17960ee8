package api

import (
	"context"
	"time"

	"stratos/handlers/guard"
	"stratos/internal/access"
	"stratos/internal/billing"
	"stratos/internal/tier"
)

// Entitlements is what a seller has, and why.
type Entitlements struct {
	Tier      string                 `json:"tier"`
	Level     int32                  `json:"level"`
	Source    access.Source          `json:"source" enum:"subscription,direct,default"`
	Trial     bool                   `json:"trial"`
	Suspended bool                   `json:"suspended"`
	ExpiresAt *time.Time             `json:"expires_at" doc:"Null when the tier has no end."`
	Interval  *tier.Interval         `json:"interval" enum:"month,year" doc:"How often the seller pays. Null if they pay nothing."`
	RenewsAt  *time.Time             `json:"renews_at" doc:"Null when nothing renews."`
	Features  []access.Feature       `json:"features"`
	Quotas    map[access.Quota]Usage `json:"quotas"`
}

// Usage is how much of one quota is used.
type Usage struct {
	Used  int64  `json:"used"`
	Limit *int64 `json:"limit" doc:"Null for no limit."`
}

func newEntitlements(u billing.Usage) *Body[Entitlements] {
	e := Entitlements{
		Tier:      u.Tier,
		Level:     u.Level,
		Source:    u.Source,
		Trial:     u.Trial,
		Suspended: u.Suspended,
		ExpiresAt: utc(u.ExpiresAt),
		RenewsAt:  utc(u.RenewsAt),
		Features:  u.Features,
		Quotas:    map[access.Quota]Usage{},
	}
	if u.Interval != "" {
		e.Interval = &u.Interval
	}
	for quota, meter := range u.Meters {
		e.Quotas[quota] = Usage{Used: meter.Used, Limit: meter.Limit}
	}
	return &Body[Entitlements]{e}
}

func readEntitlements(ctx context.Context, _ *struct{}) (*Body[Entitlements], error) {
	usage, err := billing.ReadUsage(ctx, guard.Actor(ctx))
	if err != nil {
		return nil, err
	}
	return newEntitlements(usage), nil
}
