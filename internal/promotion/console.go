package promotion

import (
	"context"

	"github.com/google/uuid"

	"stratos/db"
	"stratos/db/store"
	"stratos/internal/access"
	"stratos/internal/audit"
	"stratos/internal/support/fault"
)

// ListAll reads every seller's promotions, without their orders.
func ListAll(ctx context.Context, admin access.Admin, cursor string, size int) (page Page, err error) {
	err = admin.Do(ctx, func(tx *db.Tx) error {
		highest, err := parseCursor(cursor)
		if err != nil {
			return err
		}
		rows, err := tx.AllPromotions(ctx, store.AllPromotionsParams{HighestID: highest, PageSize: int32(size + 1)})
		promotions := make([]Promotion, len(rows))
		for i, row := range rows {
			promotions[i] = fromState(row)
		}
		page = newPage(promotions, size)
		return err
	})
	return page, err
}

// Stop ends a seller's promotion, with a reason that the seller sees.
func Stop(ctx context.Context, admin access.Admin, slug string, id uuid.UUID, reason string) error {
	reason, err := audit.CleanReason("reason", reason)
	if err != nil {
		return err
	} else if reason == "" {
		return fault.Field("reason", "Tell the seller why it is stopped.")
	}
	return admin.Do(ctx, func(tx *db.Tx) error {
		seller, err := access.FindEntitlements(ctx, tx, slug)
		if err != nil {
			return err
		}
		title, err := tx.StopPromotion(ctx, store.StopPromotionParams{
			SellerID: seller.SellerID,
			ID:       id,
			Reason:   reason,
		})
		if db.NoRows(err) {
			return fault.New(fault.Conflict, "That promotion has already ended.")
		} else if err != nil {
			return err
		}
		return audit.Record(ctx, tx, audit.Entry{
			SellerID: &seller.SellerID,
			By:       admin.By,
			Action:   audit.PromotionStopped,
			Before:   audit.State{"product": title},
			Reason:   reason,
		})
	})
}
