package billing

import (
	"cmp"
	"context"
	"slices"
	"strings"
	"time"

	"stratos/db"
	"stratos/db/store"
	"stratos/internal/access"
	"stratos/internal/support/text"
	"stratos/internal/tier"
)

// ProposedChange is a change that is being thought of. What it leaves out stays as it is.
type ProposedChange struct {
	Tier        string // of the subscription
	At          time.Time
	EndDirect   bool
	Set, Remove *tier.Override
}

// Impact is what a prospect would pause. Nothing is ever deleted.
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
	say := func(happens bool, line string) {
		if happens {
			lines = append(lines, line)
		}
	}
	names := make([]string, len(i.Features))
	for n, f := range i.Features {
		names[n] = f.About().Name
	}
	say(len(names) > 0, "These close: "+strings.Join(names, ", ")+".")
	say(len(i.Keys) > 0, "These API keys pause: "+strings.Join(i.Keys, ", ")+".")
	say(len(i.Promotions) > 0, "These promotions pause: "+strings.Join(i.Promotions, ", ")+".")
	say(i.Branding, "The shop gets the default look, and its branding is kept.")
	say(i.ProductsOver > 0, "Over the limit, and held off the storefront: "+text.Count(i.ProductsOver, "product")+". Best sellers stay, unless the seller chooses others.")
	say(i.MembersOver > 0, "Over the limit: "+text.Count(i.MembersOver, "team member")+". They keep their access, and no more can join.")
	return lines
}

// PreviewChange tells an admin what a prospect would pause.
func PreviewChange(ctx context.Context, admin access.Admin, slug string, p ProposedChange) (impact Impact, err error) {
	err = admin.Do(ctx, func(tx *db.Tx) error {
		o, err := findOverview(ctx, tx, slug)
		if err != nil {
			return err
		}
		impact, err = o.impact(ctx, tx, p)
		return err
	})
	return impact, err
}

func findOverview(ctx context.Context, tx *db.Tx, slug string) (Overview, error) {
	standing, err := access.FindEntitlements(ctx, tx, slug)
	if err != nil {
		return Overview{}, err
	}
	return ReadOverview(ctx, tx, standing)
}

func (o Overview) impact(ctx context.Context, tx *db.Tx, p ProposedChange) (Impact, error) {
	if p.At.Before(o.Now) {
		p.At = o.Now
	}
	key := o.Tier
	if o.Source != access.FromDirect || p.EndDirect {
		key = cmp.Or(p.Tier, o.tierAt(p.At).Key)
	}
	next, err := o.Tiers.Find(key)
	if err != nil {
		return Impact{}, err
	}
	future := slices.Clone(o.overrides)
	if changing := cmp.Or(p.Set, p.Remove); changing != nil {
		future = slices.DeleteFunc(future, func(old tier.Override) bool { return old.Is(changing.Effect, changing.Key) })
	}
	if p.Set != nil {
		future = append(future, *p.Set)
	}
	after := future.Apply(next, p.At)
	things, err := tx.PaidThings(ctx, store.PaidThingsParams{SellerID: o.SellerID, At: p.At})
	i := Impact{Seller: o.Entitlements, Features: slices.DeleteFunc(slices.Clone(access.Features), func(f access.Feature) bool { return !o.Has(f) || after.Has(f) })}
	if slices.Contains(i.Features, access.APIKeys) {
		i.Keys = things.Keys
	}
	if slices.Contains(i.Features, access.Promotions) {
		i.Promotions = things.Promotions
	}
	over := func(q access.Quota) int64 {
		now, limit := o.Meters[q], after.Limits[q]
		if limit == nil || now.Limit != nil && *limit >= *now.Limit {
			return 0
		}
		return max(0, now.Used-*limit)
	}
	i.Branding, i.ProductsOver, i.MembersOver = things.Branded && slices.Contains(i.Features, access.Branding), over(access.Products), over(access.Members)
	return i, err
}
