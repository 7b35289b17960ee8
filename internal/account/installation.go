package account

import (
	"context"

	"stratos/db"
	"stratos/db/store"
)

// Installation is what a server needs to know of its database at start: the
// key that signs cookies, and whose data it contains.
type Installation = store.InstallationRow

// ReadInstallation reads the installation's one row.
func ReadInstallation(ctx context.Context, d *db.DB) (i Installation, err error) {
	err = d.Platform(ctx, func(tx *db.Tx) error {
		i, err = tx.Installation(ctx)
		return err
	})
	return i, err
}
