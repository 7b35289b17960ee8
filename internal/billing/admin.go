package billing

import (
	"context"
	"slices"

	"stratos/db"
	"stratos/internal/access"
)

// SetTier is an admin's change to a seller's subscription. It always acts, so it undoes
// an owner's cancellation too. It returns what the seller has afterwards.
func SetTier(ctx context.Context, admin access.Admin, slug string, change Change) (access.Entitlements, error) {
	if err := SetTiers(ctx, admin, []string{slug}, change); err != nil {
		return access.Entitlements{}, err
	}
	return admin.Find(ctx, slug) // the change starts after its own transaction did, so only a later one sees it
}

// SetTiers makes the same change for all of the sellers, or for none.
func SetTiers(ctx context.Context, admin access.Admin, slugs []string, change Change) error {
	return admin.Do(ctx, func(tx *db.Tx) error {
		var undecided ChoiceNeededError
		for _, slug := range slices.Sorted(slices.Values(slugs)) { // in one order, against deadlocks
			s, err := lockForAdmin(ctx, tx, slug)
			if err != nil {
				return err
			}
			_, err = s.apply(ctx, tx, admin.By, change.withTrialEnd(s.Now))
			if payers := NeedChoice(err); payers != nil { // the admin is asked once, about all of them
				undecided.Payers = append(undecided.Payers, payers...)
			} else if err != nil {
				return err
			}
		}
		if len(undecided.Payers) > 0 {
			return &undecided
		}
		return nil
	})
}

// lockForAdmin begins an admin's change to a subscription. After one, the operator's last call is no repeat.
func lockForAdmin(ctx context.Context, tx *db.Tx, slug string) (Schedule, error) {
	s, err := LockSchedule(ctx, tx, slug)
	if err != nil {
		return s, err
	}
	return s, tx.ForgetOperatorCall(ctx, s.seller)
}
