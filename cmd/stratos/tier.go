package main

import (
	"context"
	"fmt"
	"time"

	"stratos/internal/access"
	"stratos/internal/billing"
)

type tierCmd struct {
	Set tierSetCmd `cmd:"" help:"Change a seller's tier from now on. The change is audited."`
}

type tierSetCmd struct {
	Slug   string `arg:"" help:"The seller's slug."`
	Tier   string `arg:"" help:"The key of a tier on the price list."`
	Until  string `placeholder:"RFC3339" help:"When it ends, such as 2030-01-31T00:00:00Z."`
	Trial  bool   `help:"Make it a trial, which only interrupts a paid period. Without --until it runs for 14 days."`
	Reason string `help:"Why, for the audit log."`

	StopCharging bool `xor:"charging" help:"For a seller who pays by card: end those payments."`
	KeepCharging bool `xor:"charging" help:"For a seller who pays by card: go on charging it."`
}

func (c tierSetCmd) Run(ctx context.Context, s storage) error {
	change := billing.Change{Tier: c.Tier, Reason: c.Reason}
	if c.Until != "" {
		until, err := time.Parse(time.RFC3339, c.Until)
		if err != nil {
			return fmt.Errorf("--until takes a date, a time and a zone, "+
				"such as 2030-01-31T00:00:00Z, and not %q", c.Until)
		}
		change.ExpiresAt = &until
	}
	if c.Trial {
		change.Status = billing.Trialing
	}
	if c.StopCharging {
		change.Charging = billing.StopCharging
	}
	if c.KeepCharging {
		change.Charging = billing.KeepCharging
	}
	return s.existing().asAdmin(ctx, func(admin access.Admin) error {
		impact, err := billing.PreviewChange(ctx, admin, c.Slug, billing.ProposedChange{Tier: c.Tier})
		if err != nil {
			return err
		}
		current, err := billing.SetTier(ctx, admin, c.Slug, change)
		if payers := billing.NeedChoice(err); payers != nil {
			return fmt.Errorf("%s pays for %s by card: add --stop-charging or --keep-charging", c.Slug, payers[0].Tier)
		}
		if err != nil {
			return err
		}
		fmt.Printf("%s is on %s", current.Slug, current.TierName)
		if current.Source == access.FromDirect {
			fmt.Print(" as a direct seller; the subscription counts once its direct status is removed")
		}
		if current.Trial {
			fmt.Print(" as a trial")
		}
		if current.ExpiresAt != nil {
			fmt.Print(" until ", current.ExpiresAt.UTC().Format(time.RFC3339))
		}
		fmt.Println(".")
		for _, line := range impact.Lines() {
			fmt.Println(" ", line)
		}
		return nil
	})
}
