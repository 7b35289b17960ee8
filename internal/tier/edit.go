package tier

import (
	"cmp"
	"context"
	"fmt"
	"net/url"
	"slices"

	"github.com/google/uuid"

	"stratos/db"
	"stratos/db/store"
	"stratos/internal/access"
	"stratos/internal/audit"
	"stratos/internal/support/fault"
	"stratos/internal/support/money"
	"stratos/internal/support/text"
)

// PaymentLinkFor is the tier's payment link with the seller's id attached, or empty.
func (t Tier) PaymentLinkFor(seller uuid.UUID) string {
	link, err := url.Parse(t.PaymentLink)
	if err != nil || t.PaymentLink == "" {
		return ""
	}
	query := link.Query()
	query.Set("client_reference_id", seller.String())
	link.RawQuery = query.Encode()
	return link.String()
}

func (t *Tier) clean() error {
	problems := fault.Fields{}
	if t.PaymentLink = text.Line(t.PaymentLink); t.PaymentLink != "" && !text.IsLink(t.PaymentLink) {
		problems.Add("payment_link", "Enter a web address that starts with https://.")
	}
	if t.Price < 0 {
		problems.Add("price", "Enter a price of 0 or more.")
	}
	if !t.Paid() && (t.Price != 0 || t.PaymentLink != "") {
		problems.Add("price", t.Name+" is what a seller has without paying, so it stays free.")
	}
	for _, quota := range access.Quotas {
		if limit := t.Limits[quota]; limit != nil && (*limit < 0 || *limit == 0 && quota == access.Members) {
			problems.Add(string(quota), "That is too low. A shop has at least its owner, and no limit is below 0.")
		}
	}
	given := t.Features
	t.Features = slices.DeleteFunc(slices.Clone(access.Features), func(f access.Feature) bool { return !slices.Contains(given, f) })
	return problems.Err()
}

// PreviewEdit tells what storing the edited tier would cost the sellers who are on it.
func PreviewEdit(ctx context.Context, admin access.Admin, edited Tier) (sellers int64, losses []string, err error) {
	err = admin.Do(ctx, func(tx *db.Tx) error {
		old, err := lockTier(ctx, tx, &edited)
		if err != nil {
			return err
		}
		lose := func(n int64, format string, what string) {
			if n > 0 {
				losses = append(losses, fmt.Sprintf(format, text.Count(n, "seller"), what))
			}
		}
		for _, f := range slices.DeleteFunc(slices.Clone(old.Features), edited.Has) {
			n, err := tx.CountLosingFeature(ctx, store.CountLosingFeatureParams{Tier: old.Key, Feature: string(f)})
			if err != nil {
				return err
			}
			lose(n, "%s would lose %s.", f.About().Name)
		}
		for _, q := range access.Quotas {
			if limit := edited.Limits[q]; limit != nil && (old.Limits[q] == nil || *limit < *old.Limits[q]) {
				n, err := tx.CountOverLimit(ctx, store.CountOverLimitParams{Tier: old.Key, Quota: string(q), Most: *limit})
				if err != nil {
					return err
				}
				lose(n, "%s would be over the limit of %s.", q.Allowance(limit))
			}
		}
		sellers, err = tx.CountOnTier(ctx, old.Key)
		return err
	})
	return sellers, losses, err
}

// lockTier also cleans edited, and gives it what cannot be edited.
func lockTier(ctx context.Context, tx *db.Tx, edited *Tier) (Tier, error) {
	if err := tx.LockTier(ctx, text.Line(edited.Key)); err != nil {
		return Tier{}, err
	}
	tiers, err := ReadTiers(ctx, tx)
	if err != nil {
		return Tier{}, err
	}
	old, err := tiers.Find(edited.Key)
	if err != nil {
		return old, err
	}
	edited.Key, edited.Name, edited.Level = old.Key, old.Name, old.Level
	return old, edited.clean()
}

// EditTier stores a tier's price, payment link, features and quotas, for all of its sellers at once.
func EditTier(ctx context.Context, admin access.Admin, edited Tier) error {
	return admin.Do(ctx, func(tx *db.Tx) error {
		old, err := lockTier(ctx, tx, &edited)
		if err != nil {
			return err
		}
		before, after := audit.Differences(old.state(), edited.state())
		if len(after) == 0 {
			return nil
		}
		err = tx.EditTier(ctx, store.EditTierParams{
			Key: old.Key, Price: int64(edited.Price), PaymentLink: edited.PaymentLink, Features: text.Convert[string](edited.Features),
			EditedBy: admin.Name, Parts: old.differingParts(edited),
		})
		for _, q := range access.Quotas {
			err = cmp.Or(err, tx.SetTierQuota(ctx, store.SetTierQuotaParams{Tier: old.Key, Quota: string(q), Maximum: edited.Limits[q]}))
		}
		before["tier"], after["tier"] = old.Key, old.Key
		return cmp.Or(err, RecordChange(ctx, tx, audit.Entry{By: admin.By, Action: audit.TierEdited, Before: before, After: after}))
	})
}

func (t Tier) differingParts(other Tier) (parts []string) {
	for _, f := range access.Features {
		if t.Has(f) != other.Has(f) {
			parts = append(parts, FeaturePart(f))
		}
	}
	for _, q := range access.Quotas {
		if q.Allowance(t.Limits[q]) != q.Allowance(other.Limits[q]) {
			parts = append(parts, QuotaPart(q))
		}
	}
	return parts
}

func (t Tier) state() audit.State {
	features := text.JoinList(slices.Sorted(slices.Values(text.Convert[string](t.Features))))
	state := audit.State{"price": money.USD.Format(t.Price), "payment_link": t.PaymentLink, "features": features}
	for _, q := range access.Quotas {
		state[string(q)] = q.Allowance(t.Limits[q])
	}
	return state
}
