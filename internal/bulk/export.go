package bulk

import (
	"cmp"
	"context"
	"io"

	"github.com/google/uuid"

	"stratos/db"
	"stratos/internal/access"
	"stratos/internal/bulk/feed"
	"stratos/internal/catalog"
	"stratos/internal/support/fault"
)

// Export writes the products that the filter picks, as they all stood at one
// moment. After an error, what was written is not a whole file.
func Export(ctx context.Context, actor access.Actor, filter catalog.Filter, format feed.Format, to io.Writer) error {
	const pageSize = 500
	if err := cmp.Or(actor.Check(access.Export), filter.Check(), CheckFormat(format)); err != nil {
		return err
	}
	if err := access.MarkUsed(ctx, actor, access.Export); err != nil {
		return err
	}
	return relay(ctx, to, func(ctx context.Context, w io.Writer) error {
		file, err := feed.NewWriter(w, format, actor.Currency)
		if err != nil {
			return err
		}
		defer file.Discard()
		err = actor.DoIn(ctx, db.Snapshot, access.Export, func(tx *db.Tx) error {
			for cursor := ""; ; {
				products, next, err := catalog.ReadProducts(ctx, tx, filter, cursor, pageSize)
				if err != nil {
					return err
				}
				for _, p := range products {
					if err := file.Write(p); err != nil {
						return err
					}
				}
				if cursor = next; cursor == "" {
					return nil
				}
			}
		})
		if err != nil {
			return err
		}
		return file.Close()
	})
}

// CheckFormat refuses a format that cannot be written.
func CheckFormat(format feed.Format) error {
	if format != feed.CSV && format != feed.XLSX && format != feed.Shopify {
		return fault.Field("format", "Choose csv, xlsx or shopify.")
	}
	return nil
}

// ExportFailed writes the rows of the import's failed products, with the reasons.
func ExportFailed(ctx context.Context, actor access.Actor, id uuid.UUID, to io.Writer) error {
	return relay(ctx, to, func(ctx context.Context, w io.Writer) error {
		return actor.DoIn(ctx, db.Snapshot, access.ViewImports, func(tx *db.Tx) error {
			i, err := decode(tx.ImportByID(ctx, id))
			if err != nil {
				return err
			}
			if i.Failed == 0 || i.Purged {
				return fault.New(fault.NotFound, "This import has no failed rows to download.")
			}
			why, err := reasons(ctx, tx, id)
			if err != nil {
				return err
			}
			return withFile(ctx, tx, i, func(file feed.File) error { return feed.WriteFailed(w, file, i.options(actor), why) })
		})
	})
}
