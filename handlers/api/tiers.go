package api

import (
	"context"
	"maps"
	"time"

	"stratos/handlers/guard"
	"stratos/internal/access"
	"stratos/internal/support/fault"
	"stratos/internal/support/money"
	"stratos/internal/support/text"
	"stratos/internal/tier"
)

// Tier is the latest version of a tier, which a new subscriber gets.
type Tier struct {
	Key        string                  `json:"key"`
	Name       string                  `json:"name"`
	Level      int32                   `json:"level" doc:"A higher tier has a higher level. The free tier has 0."`
	Version    int32                   `json:"version" doc:"Rises with each change to the prices, features, quotas or commission."`
	Listed     bool                    `json:"listed" doc:"Whether sellers can choose it."`
	Prices     Prices                  `json:"prices"`
	Features   []access.Feature        `json:"features"`
	Quotas     map[access.Quota]*int64 `json:"quotas" doc:"Null for no limit."`
	Commission string                  `json:"commission_percent"`
}

// Prices are in the billing currency.
type Prices struct {
	Month string  `json:"month"`
	Year  *string `json:"year" doc:"Null when the tier is not sold by the year."`
}

// TierList is the price list, lowest level first.
type TierList struct {
	Tiers    []Tier         `json:"tiers"`
	Currency money.Currency `json:"currency" doc:"The billing currency, which all prices are in."`
}

// TierInput is the fields of a tier that are to be set.
type TierInput struct {
	Key        *string                 `json:"key,omitempty" doc:"By default it comes from the name. It never changes."`
	Name       *string                 `json:"name,omitempty" doc:"Needed for a new tier."`
	Level      *int32                  `json:"level,omitempty" doc:"By default above all others."`
	Version    *int32                  `json:"version,omitempty" doc:"Ignored, so that a tier that was read can be sent back."`
	Listed     *bool                   `json:"listed,omitempty" doc:"True by default."`
	Prices     PricesInput             `json:"prices,omitzero" required:"false"`
	Features   []access.Feature        `json:"features,omitempty" doc:"All of them. By default none."`
	Quotas     map[access.Quota]*int64 `json:"quotas,omitempty" doc:"Null for no limit. In a new tier, one that is left out is the free tier's."`
	Commission *string                 `json:"commission_percent,omitempty" doc:"From 0, the default, to 100."`
}

// PricesInput is the prices that are to be set.
type PricesInput struct {
	Month Optional[string] `json:"month,omitzero" required:"false" doc:"Needed for a new tier."`
	Year  Optional[string] `json:"year,omitzero" required:"false" doc:"Null to not sell the tier by the year."`
}

// TierEditInput is an edit, and whom it is for.
type TierEditInput struct {
	TierInput
	ApplyTo   string     `json:"apply_to,omitempty" enum:"new,all" doc:"Who gets new prices, features and quotas: new subscribers, which is the default, or all sellers on the tier."`
	ApplyFrom *time.Time `json:"apply_from,omitempty" nullable:"true" doc:"With all: when the sellers move. At once, if it is left out or has passed."`
}

func newTier(t tier.Tier) Tier {
	public := Tier{
		Key:        t.Key,
		Name:       t.Name,
		Level:      t.Level,
		Version:    t.Version,
		Listed:     t.Listed,
		Prices:     Prices{Month: t.Currency.Decimal(t.Price)},
		Features:   append([]access.Feature{}, t.Features...),
		Quotas:     t.Limits,
		Commission: t.Commission.String(),
	}
	if t.YearlyPrice != nil {
		public.Prices.Year = new(t.Currency.Decimal(*t.YearlyPrice))
	}
	return public
}

// setIn changes only the fields that were given.
func (in TierInput) setIn(t *tier.Tier) error {
	problems := fault.Fields{}
	if in.Key != nil {
		t.Key = *in.Key
	}
	if in.Name != nil {
		t.Name = *in.Name
	}
	if in.Level != nil {
		t.Level = *in.Level
	}
	if in.Listed != nil {
		t.Listed = *in.Listed
	}
	if in.Prices.Month.Given {
		t.SetPrice(problems, "prices.month", tier.Month, in.Prices.Month.Value)
	}
	if in.Prices.Year.Given {
		t.SetPrice(problems, "prices.year", tier.Year, in.Prices.Year.Value)
	}
	if in.Features != nil {
		t.Features = in.Features
	}
	maps.Copy(t.Limits, in.Quotas)
	if in.Commission != nil {
		commission, err := money.ParsePercent(*in.Commission)
		if err != nil {
			problems.Add("commission_percent", text.Sentence(err.Error()))
		}
		t.Commission = commission
	}
	return problems.Err()
}

// withTierPaths names the fields of a refusal as the JSON has them.
func withTierPaths(err error) error {
	if !fault.Is(err, fault.Invalid) || len(fault.As(err).Fields) == 0 {
		return err
	}
	problems := fault.Fields{}
	for field, message := range fault.As(err).Fields {
		switch {
		case field == "price":
			field = "prices.month"
		case field == "yearly_price":
			field = "prices.year"
		case access.Quota(field).Known():
			field = "quotas." + field
		}
		problems.Add(field, message)
	}
	return problems.Err()
}

func listTiers(ctx context.Context, _ *struct{}) (*Body[TierList], error) {
	tiers, err := tier.List(ctx, guard.Admin(ctx))
	if err != nil {
		return nil, err
	}
	return &Body[TierList]{TierList{Tiers: mapSlice(tiers, newTier), Currency: tiers.Currency()}}, nil
}

func addTier(ctx context.Context, in *Body[TierInput]) (*Body[Tier], error) {
	if !in.Body.Prices.Month.Given {
		return nil, fault.Field("prices.month", "Give the price for a month.")
	}
	added, err := tier.Add(ctx, guard.Admin(ctx), in.Body.setIn)
	if err != nil {
		return nil, withTierPaths(err)
	}
	return &Body[Tier]{newTier(added)}, nil
}

type tierEdit struct {
	Key  string `path:"key"`
	Body TierEditInput
}

func editTier(ctx context.Context, in *tierEdit) (*Body[Tier], error) {
	rollout := tier.Rollout{Everyone: in.Body.ApplyTo == "all"}
	if in.Body.ApplyFrom != nil {
		if !rollout.Everyone {
			return nil, fault.Field("apply_from", `A date needs "apply_to": "all".`)
		}
		rollout.From = *in.Body.ApplyFrom
	}
	edited, err := tier.Edit(ctx, guard.Admin(ctx), in.Key, rollout, in.Body.setIn)
	if err != nil {
		return nil, withTierPaths(err)
	}
	return &Body[Tier]{newTier(edited)}, nil
}
