package catalog

import (
	"context"

	"stratos/db"
	"stratos/internal/access"
	"stratos/internal/catalog/product"
	"stratos/internal/support/fault"
	"stratos/internal/support/text"
)

// A shop's archive is so many times its quota of products, within these bounds.
const (
	archivedPerProduct = 10
	MinArchive         = 20_000
	maxArchive         = 5_000_000
)

// CheckArchive refuses new products while the shop's archive, with so many more in it, is over its bound.
// Archiving itself is never refused, as that is how a shop gets back under its quota.
// It takes no lock, so parallel writes can each pass the bound by one.
func CheckArchive(ctx context.Context, tx *db.Tx, more int64) error {
	archived, err := tx.CountArchived(ctx)
	if err != nil || archived+more <= MinArchive {
		return err
	}
	products, err := access.ReadMeter(ctx, tx, access.Products)
	if err != nil {
		return err
	}
	limit := int64(maxArchive)
	if products.Limit != nil {
		limit = min(max(*products.Limit*archivedPerProduct, MinArchive), maxArchive)
	}
	if archived+more <= limit {
		return nil
	}
	return fault.New(fault.Invalid, "Your plan keeps up to %s archived products, and the shop would have %s. "+
		"Delete some that you no longer need, or upgrade, before adding products.",
		text.Number(limit), text.Number(archived+more))
}

func checkArchiveFor(ctx context.Context, tx *db.Tx, added product.Product) error {
	if added.Status == product.Archived {
		return CheckArchive(ctx, tx, 1)
	}
	return CheckArchive(ctx, tx, 0)
}
