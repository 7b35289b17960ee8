package tier

import (
	"context"
	"errors"

	"github.com/google/uuid"

	"stratos/db"
	"stratos/internal/audit"
)

// HoldJob brings the holds on products in line with the quota: one seller's
// or, without one, those of every seller for whom either has moved. The function
// apply_holds has the rule.
type HoldJob struct {
	SellerID uuid.UUID `json:"seller_id"`
}

// Kind names the job for River.
func (HoldJob) Kind() string { return "holds" }

// Work does it.
func (j HoldJob) Work(ctx context.Context, d *db.DB) (err error) {
	sellers := []uuid.UUID{j.SellerID}
	if j.SellerID == uuid.Nil {
		err = d.Platform(ctx, func(tx *db.Tx) (err error) {
			sellers, err = tx.SellersToHold(ctx)
			return err
		})
	}
	for _, seller := range sellers {
		err = errors.Join(err, d.Seller(ctx, seller, db.Short, func(tx *db.Tx) error { return tx.ApplyHolds(ctx) }))
	}
	return err
}

// RecordChange ends every change to what a seller, or without one a whole tier, is entitled to.
func RecordChange(ctx context.Context, tx *db.Tx, entry audit.Entry) error {
	var job HoldJob
	if entry.SellerID != nil {
		job.SellerID = *entry.SellerID
	}
	if err := audit.Record(ctx, tx, entry); err != nil {
		return err
	}
	return tx.Enqueue(ctx, job, nil)
}
