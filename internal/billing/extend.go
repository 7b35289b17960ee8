package billing

import (
	"context"
	"time"

	"stratos/db"
	"stratos/internal/access"
	"stratos/internal/support/calendar"
	"stratos/internal/support/fault"
)

const maxExtensionDays = 3660

// Extendable is the end that Extend would move, or nil.
func (s Schedule) Extendable() *time.Time {
	present := s.Periods.At(s.Now)
	if present.Kind == Direct || present.Kind == Card || !s.TierAt(s.Now).Paid() {
		return nil
	}
	return s.Periods.nextChange(s.Now)
}

// Extend moves the end of the present period later. Whatever was to follow, and outlasts that, still does.
func Extend(ctx context.Context, admin access.Admin, slug string, days int, reason string) error {
	return admin.Do(ctx, func(tx *db.Tx) error {
		s, err := lockForAdmin(ctx, tx, slug)
		if err != nil {
			return err
		}
		shop, err := tx.Seller(ctx, s.seller)
		if err != nil {
			return err
		}
		if days < 1 || days > maxExtensionDays {
			return fault.Field("days", "Enter 1 to %d days.", maxExtensionDays)
		}
		oldEnd := s.Extendable()
		if oldEnd == nil {
			return fault.New(fault.Conflict, "%s has no period with an end to extend.", shop.Name)
		}
		newEnd := oldEnd.In(calendar.Zone(shop.Timezone)).AddDate(0, 0, days)
		problems := fault.Fields{}
		calendar.CheckEnd(problems, "days", &newEnd)
		if err := problems.Err(); err != nil {
			return err
		}
		updated := s.extended(*oldEnd, newEnd, admin.Name)
		return s.Save(ctx, tx, Update{Periods: updated, From: s.Now, By: admin.By, Reason: reason})
	})
}

func (s Schedule) extended(oldEnd, newEnd time.Time, by string) (updated Periods) {
	if present := s.Periods.At(s.Now); present.Kind == Trial { // the subscription runs on beneath it, as it was
		present.ExpiresAt = &newEnd
		present.SetBy = by
		return s.Periods.Put(present)
	}
	for _, p := range s.Periods {
		switch {
		case p.Kind == Card: // Stripe's to move
		case sameEnd(p.ExpiresAt, &oldEnd):
			p.ExpiresAt = &newEnd
			p.SetBy = by
		case p.StartsAt.Before(oldEnd):
		case !p.EndsAfter(newEnd):
			continue
		default:
			p.StartsAt = Later(p.StartsAt, newEnd)
		}
		updated = append(updated, p)
	}
	return updated
}
