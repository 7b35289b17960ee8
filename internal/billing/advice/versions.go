package advice

import (
	"context"
	"time"

	"stratos/db"
	"stratos/internal/billing"
	"stratos/internal/tier"
)

// ScheduledEdit is an edit for everyone, as it will affect one seller.
type ScheduledEdit struct {
	TierName string
	At       time.Time
	Changes  []string
}

// readAgreedVersions reads each tier that the seller has, or is due to get, in the version that they will have.
func readAgreedVersions(ctx context.Context, tx *db.Tx, o billing.Overview) (map[string]tier.Tier, error) {
	agreed := map[string]tier.Tier{}
	for _, p := range o.Periods {
		if _, known := agreed[p.Tier]; known || !p.Gives() || !p.EndsAfter(o.Now) {
			continue
		}
		version, err := tier.ReadVersionAt(ctx, tx, p.Tier, p.Version, billing.Later(o.Now, p.StartsAt))
		if err != nil {
			return nil, err
		}
		agreed[p.Tier] = version
	}
	return agreed, nil
}

// readScheduledEdits looks at the seller's present tier and, during a trial, at the one beneath it.
func readScheduledEdits(ctx context.Context, tx *db.Tx, o billing.Overview) (edits []ScheduledEdit, err error) {
	keys := []string{o.Tier}
	if beneath := o.Periods.Without(billing.Trial).At(o.Now).Tier; beneath != o.Tier {
		keys = append(keys, beneath)
	}
	endOfTime := time.Date(9999, time.January, 1, 0, 0, 0, 0, time.UTC)
	for _, key := range keys {
		present, known := o.Agreed[key]
		if !known { // it has ended since the request came in
			continue
		}
		last, err := tier.ReadVersionAt(ctx, tx, key, present.Version, endOfTime)
		if err != nil {
			return nil, err
		}
		if last.Version == present.Version {
			continue
		}
		var paidBy []tier.Interval
		if o.Payment != nil && o.Payment.Tier == key && !o.Payment.ByCard { // a card's price has a notice of its own
			paidBy = append(paidBy, o.Payment.Interval)
		}
		if changes := tier.Changes(present, last, paidBy...); len(changes) > 0 {
			edits = append(edits, ScheduledEdit{TierName: last.Name, At: *last.ForEveryoneAt, Changes: changes})
		}
	}
	return edits, nil
}
