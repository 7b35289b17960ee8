package console

import (
	"cmp"
	"context"
	"maps"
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

// MaxGraceDays bounds how long a seller keeps their tier after a card's payment has failed.
const MaxGraceDays = 60

// Settings is the marketplace's settings. The tags name the form's fields.
type Settings struct {
	TrialDays int32 `form:"trial_days"` // 0 turns trials off
	AdminTOTP bool  `form:"admin_totp"`
	// DirectTier is what a seller gets who is marked as direct with no tier named. Empty keeps it as it is.
	DirectTier string `form:"direct_tier"`
	// GraceDays is how long a seller keeps their tier after a failed payment. Nil keeps it as it is.
	GraceDays *int32 `form:"grace_days"`
}

func (s Settings) state() audit.State {
	return audit.State{
		"trial_days":  strconv.Itoa(int(s.TrialDays)),
		"admin_totp":  strconv.FormatBool(s.AdminTOTP),
		"direct_tier": s.DirectTier,
		"grace_days":  strconv.Itoa(int(*s.GraceDays)),
	}
}

func readSettings(ctx context.Context, tx *db.Tx) (Settings, error) {
	row, err := tx.Installation(ctx)
	return Settings{
		TrialDays:  row.TrialDays,
		AdminTOTP:  row.AdminTotp,
		DirectTier: row.DirectTier,
		GraceDays:  &row.GraceDays,
	}, err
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
	if s.GraceDays != nil && (*s.GraceDays < 0 || *s.GraceDays > MaxGraceDays) {
		return fault.Field("grace_days", "Enter 0 to %d days.", MaxGraceDays)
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
		s.GraceDays = cmp.Or(s.GraceDays, old.GraceDays)
		if maps.Equal(old.state(), s.state()) {
			return nil
		}
		err = tx.SetInstallation(ctx, store.SetInstallationParams{
			TrialDays:  s.TrialDays,
			AdminTotp:  s.AdminTOTP,
			DirectTier: s.DirectTier,
			GraceDays:  *s.GraceDays,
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
