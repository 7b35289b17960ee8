package billing

import (
	"context"
	"errors"
	"slices"
	"strings"
	"time"

	"stratos/db"
	"stratos/db/store"
	"stratos/internal/access"
	"stratos/internal/support/text"
	"stratos/internal/tier"
)

// ProposedChange is a change that has not been made. What it leaves out stays as it is.
type ProposedChange struct {
	Tier        string // of the subscription
	At          time.Time
	Direct      *DirectMark
	Set, Remove *tier.Override
}

// Impact is what a proposed change would pause. Nothing is ever deleted.
type Impact struct {
	Seller       access.Entitlements
	Features     []access.Feature
	Keys         []string
	Promotions   []string
	Branding     bool
	ProductsOver int64
	MembersOver  int64
}

// Lines puts the impact into words. There are none when nothing would be lost.
func (i Impact) Lines() (lines []string) {
	if len(i.Features) > 0 {
		var names []string
		for _, f := range i.Features {
			names = append(names, f.About().Name)
		}
		lines = append(lines, "These close: "+strings.Join(names, ", ")+".")
	}
	if len(i.Keys) > 0 {
		lines = append(lines, "These API keys pause: "+strings.Join(i.Keys, ", ")+".")
	}
	if len(i.Promotions) > 0 {
		lines = append(lines, "These promotions pause: "+strings.Join(i.Promotions, ", ")+".")
	}
	if i.Branding {
		lines = append(lines, "The shop gets the default look, and its branding is kept.")
	}
	if i.ProductsOver > 0 {
		lines = append(lines, "Over the limit, and held off the storefront: "+text.Count(i.ProductsOver, "product")+
			". Best sellers stay, unless the seller chooses others.")
	}
	if i.MembersOver > 0 {
		lines = append(lines, "Over the limit: "+text.Count(i.MembersOver, "team member")+
			". They keep their access, and no more can join.")
	}
	return lines
}

var errOnlyAPreview = errors.New("billing: a preview is rolled back")

// PreviewChange tells an admin what a proposed change would pause. An override is really set or
// removed, so that the database can say what follows from it, and then rolled back.
func PreviewChange(ctx context.Context, admin access.Admin, slug string, p ProposedChange) (impact Impact, err error) {
	err = admin.Do(ctx, func(tx *db.Tx) error {
		o, err := findOverview(ctx, tx, slug)
		if err != nil {
			return err
		}
		if p.Set != nil {
			tried := *p.Set
			tried.Reason = "Preview"
			err = tier.SetOverrideIn(ctx, tx, admin.By, slug, tried)
		} else if p.Remove != nil {
			err = tier.RemoveOverrideIn(ctx, tx, admin.By, slug, *p.Remove)
		}
		if err != nil {
			return err
		}
		if impact, err = o.Impact(ctx, tx, p); err != nil {
			return err
		}
		return errOnlyAPreview
	})
	if errors.Is(err, errOnlyAPreview) {
		return impact, nil
	}
	return impact, err
}

// Impact compares what the seller has now with what they would have after a proposed
// change of tier, under the overrides that tx sees.
func (o Overview) Impact(ctx context.Context, tx *db.Tx, p ProposedChange) (Impact, error) {
	p.At = Later(p.At, o.Now)
	after, err := o.tierAfter(ctx, tx, p)
	if err != nil {
		return Impact{}, err
	}
	if after, err = tier.WithOverrides(ctx, tx, o.SellerID, after, p.At); err != nil {
		return Impact{}, err
	}
	inUse, err := tx.PaidThings(ctx, store.PaidThingsParams{SellerID: o.SellerID, At: p.At})
	if err != nil {
		return Impact{}, err
	}
	impact := Impact{
		Seller:       o.Entitlements,
		ProductsOver: newlyOver(o.Meters[access.Products], after),
		MembersOver:  newlyOver(o.Meters[access.Members], after),
	}
	for _, f := range access.Features {
		if o.Has(f) && !after.Has(f) {
			impact.Features = append(impact.Features, f)
		}
	}
	if slices.Contains(impact.Features, access.APIKeys) {
		impact.Keys = inUse.Keys
	}
	if slices.Contains(impact.Features, access.Promotions) {
		impact.Promotions = inUse.Promotions
	}
	impact.Branding = inUse.Branded && slices.Contains(impact.Features, access.Branding)
	return impact, nil
}

// tierAfter is the tier, in the seller's version, that a proposed change would leave them with.
func (s Schedule) tierAfter(ctx context.Context, tx *db.Tx, p ProposedChange) (proposed tier.Tier, err error) {
	if p.Direct != nil && !p.Direct.Direct {
		s.Periods = s.Periods.Without(Direct)
	}
	switch {
	case p.Direct != nil && p.Direct.Direct:
		proposed, err = s.directTier(ctx, tx, p.Direct.Tier)
	case p.Tier != "" && !s.IsDirect():
		proposed, err = s.Tiers.Find(p.Tier)
	default:
		period := s.Periods.At(p.At)
		return tier.ReadVersionAt(ctx, tx, period.Tier, period.Version, p.At)
	}
	if err != nil {
		return proposed, err
	}
	return tier.ReadVersionAt(ctx, tx, proposed.Key, s.versionFor(proposed, p.At), p.At)
}

// versionFor is the version of t that the seller would get at a moment: the one
// that they have agreed to already, or else the latest.
func (s Schedule) versionFor(t tier.Tier, at time.Time) int32 {
	if !t.Paid() {
		return s.Periods.Find(Free, at).Version
	}
	if s.Card != nil && s.Card.Tier == t.Key {
		return s.Card.Version
	}
	if running := s.runningAt(at); running != nil && running.Tier == t.Key {
		return running.Version
	}
	return t.Version
}

// newlyOver is how far a meter would be over a tier's limit, if that is lower than its own.
func newlyOver(meter access.Meter, after tier.Tier) int64 {
	limit := after.Limits[meter.Quota]
	if limit == nil || meter.Limit != nil && *limit >= *meter.Limit {
		return 0
	}
	return max(0, meter.Used-*limit)
}
