package console

import (
	"cmp"
	"context"
	"strconv"

	"stratos/db"
	"stratos/db/store"
	"stratos/internal/access"
	"stratos/internal/audit"
	"stratos/internal/support/fault"
	"stratos/internal/tier"
)

// MaxTrialDays bounds the trial that owners can start.
const MaxTrialDays = 90

// Settings is the marketplace's settings. The tags name the form's fields.
type Settings struct {
	TrialDays int32 `form:"trial_days"` // 0 turns trials off
	AdminTOTP bool  `form:"admin_totp"`
	// DirectTier is what a seller gets who is marked as direct with no tier named. Empty keeps it as it is.
	DirectTier string `form:"direct_tier"`
}

func (s Settings) state() audit.State {
	return audit.State{
		"trial_days":  strconv.Itoa(int(s.TrialDays)),
		"admin_totp":  strconv.FormatBool(s.AdminTOTP),
		"direct_tier": s.DirectTier,
	}
}

func readSettings(ctx context.Context, tx *db.Tx) (Settings, error) {
	row, err := tx.Installation(ctx)
	return Settings{TrialDays: row.TrialDays, AdminTOTP: row.AdminTotp, DirectTier: row.DirectTier}, err
}

// ReadSettings reads the marketplace's settings.
func ReadSettings(ctx context.Context, admin access.Admin) (s Settings, err error) {
	err = admin.Do(ctx, func(tx *db.Tx) error {
		s, err = readSettings(ctx, tx)
		return err
	})
	return s, err
}

// SaveSettings stores the settings, and audits what changed.
func SaveSettings(ctx context.Context, admin access.Admin, s Settings) error {
	if s.TrialDays < 0 || s.TrialDays > MaxTrialDays {
		return fault.Field("trial_days", "Enter 0 to %d days.", MaxTrialDays)
	}
	return admin.Do(ctx, func(tx *db.Tx) error {
		old, err := readSettings(ctx, tx)
		if err != nil {
			return err
		}
		tiers, err := tier.ReadTiers(ctx, tx)
		if err != nil {
			return err
		}
		directTier, err := tiers.Find(cmp.Or(s.DirectTier, old.DirectTier))
		if err != nil {
			return fault.Field("direct_tier", "%s", fault.As(err).Reason())
		}
		s.DirectTier = directTier.Key
		if old == s {
			return nil
		}
		err = tx.SetInstallation(ctx, store.SetInstallationParams{
			TrialDays:  s.TrialDays,
			AdminTotp:  s.AdminTOTP,
			DirectTier: s.DirectTier,
		})
		if err != nil {
			return err
		}
		before, after := audit.Differences(old.state(), s.state())
		return audit.Record(ctx, tx, audit.Entry{
			By:     admin.By,
			Action: audit.MarketChanged,
			Before: before,
			After:  after,
		})
	})
}
