package tier

import (
	"context"
	"slices"
	"strconv"

	"stratos/db"
	"stratos/db/store"
	"stratos/internal/access"
	"stratos/internal/audit"
	"stratos/internal/support/fault"
)

// Direction is a way to move a tier on the price list.
type Direction int

// A higher tier comes later in Tiers.
const (
	Lower  Direction = -1
	Higher Direction = 1
)

// Neighbour is the tier that t would swap levels with, or nil. The free tier stays the lowest.
func (ts Tiers) Neighbour(t Tier, way Direction) *Tier {
	next := slices.IndexFunc(ts, func(other Tier) bool { return other.Key == t.Key }) + int(way)
	if !t.Paid() || next < 1 || next >= len(ts) {
		return nil
	}
	return &ts[next]
}

// Move swaps a tier's level with its neighbour's. No seller gains or loses anything by that.
func Move(ctx context.Context, admin access.Admin, key string, way Direction) error {
	return admin.Do(ctx, func(tx *db.Tx) error {
		list, err := lockPriceList(ctx, tx)
		if err != nil {
			return err
		}
		moved, err := list.Find(key)
		if err != nil {
			return noSuchTier(key)
		}
		other := list.Neighbour(moved, way)
		if other == nil {
			return fault.New(fault.Conflict, "%s cannot move that way. The free tier stays the lowest.", moved.Name)
		}
		if err := tx.SwapTierLevels(ctx, store.SwapTierLevelsParams{One: moved.Key, Another: other.Key}); err != nil {
			return err
		}
		return audit.Record(ctx, tx, audit.Entry{
			By:     admin.By,
			Action: audit.TierEdited,
			Before: audit.State{"tier": moved.Key, "level": strconv.Itoa(int(moved.Level))},
			After:  audit.State{"tier": moved.Key, "level": strconv.Itoa(int(other.Level))},
			Reason: "Changed places with " + other.Name,
		})
	})
}
