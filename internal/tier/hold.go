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
		failure := d.Seller(ctx, seller, db.Short, func(tx *db.Tx) error { return tx.ApplyHolds(ctx) })
		err = errors.Join(err, failure) // one shop's failure does not stop the others
	}
	return err
}

// RecordChange audits a change to what a seller is entitled to, and queues the job for their held products.
// An entry without a seller is about a whole tier.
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
