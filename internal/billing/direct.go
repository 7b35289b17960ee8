package billing

import (
	"context"
	"strconv"

	"stratos/db"
	"stratos/internal/access"
	"stratos/internal/audit"
	"stratos/internal/tier"
)

// DirectMark is an admin's word on whether a seller is direct.
type DirectMark struct {
	Direct   bool
	Tier     string // with Direct; empty keeps a direct seller's, and gives any other the marketplace's default
	Reason   string
	Charging Charging // needed with Direct, if the seller pays by card
}

// SetDirect marks a seller as direct or not. The subscription stays as it is,
// and counts again once the mark is gone.
func SetDirect(ctx context.Context, admin access.Admin, slug string, mark DirectMark) error {
	if _, err := audit.CleanReason("reason", mark.Reason); err != nil {
		return err
	}
	return admin.Do(ctx, func(tx *db.Tx) error {
		s, err := LockSchedule(ctx, tx, slug)
		if err != nil {
			return err
		}
		if mark.Direct {
			return s.markDirect(ctx, tx, admin.By, mark)
		}
		if !s.IsDirect() {
			return nil
		}
		return s.saveMark(ctx, tx, admin.By, mark, s.Periods.Cut(s.Now, admin.Name, Direct))
	})
}

func (s Schedule) markDirect(ctx context.Context, tx *db.Tx, by audit.By, mark DirectMark) error {
	given, err := s.directTier(ctx, tx, mark.Tier)
	if err != nil {
		return err
	}
	if s.IsDirect() && s.TierAt(s.Now).Key == given.Key {
		return nil
	}
	if s.Card, err = s.decideCharging(ctx, tx, by, mark.Charging, StopAtRenewal, nil); err != nil {
		return err
	}
	if err := s.closeCheckout(ctx, tx); err != nil {
		return err
	}
	updated := s.withCard(s.Periods, by.Name).Put(Period{
		Kind:     Direct,
		Tier:     given.Key,
		Version:  given.Version,
		Status:   Active,
		StartsAt: s.Now,
		SetBy:    by.Name,
	})
	if err := s.saveMark(ctx, tx, by, mark, updated); err != nil {
		return err
	}
	return s.SettleRequest(ctx, tx, by, given)
}

// directTier is the tier that a mark with this key gives.
func (s Schedule) directTier(ctx context.Context, tx *db.Tx, key string) (tier.Tier, error) {
	if key != "" {
		return s.Tiers.Find(key)
	}
	if s.IsDirect() {
		return s.TierAt(s.Now), nil
	}
	key, err := tx.DirectTier(ctx)
	return s.Tiers.Get(key), err
}

func (s Schedule) saveMark(ctx context.Context, tx *db.Tx, by audit.By, mark DirectMark, updated Periods) error {
	return s.save(ctx, tx, Update{Periods: updated, From: s.Now, By: by, Reason: mark.Reason}, audit.Entry{
		Action: audit.DirectChanged,
		Before: audit.State{"direct": strconv.FormatBool(s.IsDirect()), "tier": s.Periods.At(s.Now).Tier},
		After:  audit.State{"direct": strconv.FormatBool(mark.Direct), "tier": updated.At(s.Now).Tier},
	})
}
