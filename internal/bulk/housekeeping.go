package bulk

import (
	"context"

	"stratos/db"
	"stratos/db/store"
)

// Resume queues a new job for each step that has lost its process, and later ends the job that was lost.
func Resume(ctx context.Context, d *db.DB) error {
	return d.Platform(ctx, func(tx *db.Tx) error {
		stalled, err := tx.StalledImports(ctx, int32(stalledAfter.Seconds()))
		if err != nil {
			return err
		}
		for _, i := range stalled {
			if err := enqueue(ctx, tx, i); err != nil {
				return err
			}
		}
		return tx.CompleteOrphanedImportJobs(ctx, stalledAfter)
	})
}

// Purge deletes the files, previews and undo data that have expired.
func Purge(ctx context.Context, d *db.DB) error {
	for {
		err := d.Platform(ctx, func(tx *db.Tx) error {
			i, err := tx.PurgeOneImport(ctx)
			if err != nil {
				return err
			}
			if err := tx.DeleteChunks(ctx, store.DeleteChunksParams{SellerID: i.SellerID, ImportID: i.ID}); err != nil {
				return err
			}
			return tx.DeletePreview(ctx, store.DeletePreviewParams{SellerID: i.SellerID, ImportID: i.ID})
		})
		if db.NoRows(err) {
			return nil
		}
		if err != nil {
			return err
		}
	}
}
