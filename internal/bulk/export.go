package bulk

import (
	"context"
	"io"

	"github.com/google/uuid"

	"stratos/db"
	"stratos/internal/access"
	"stratos/internal/bulk/export"
	"stratos/internal/bulk/pipeline"
	"stratos/internal/catalog"
	"stratos/internal/catalog/product"
	"stratos/internal/support/fault"
)

// Export writes the products that the filter picks, as they all stood at one
// moment. After an error, what was written is not a whole file. The origin is
// where other platforms reach the shop's pictures.
func Export(
	ctx context.Context, actor access.Actor, filter catalog.Filter, format export.Format, origin string, to io.Writer,
) error {
	if err := actor.Check(access.Export); err != nil {
		return err
	}
	if err := filter.Check(); err != nil {
		return err
	}
	if err := CheckFormat(format); err != nil {
		return err
	}
	if err := access.MarkUsed(ctx, actor, access.Export); err != nil {
		return err
	}
	return streamThroughFile(ctx, actor.SellerID, to, func(ctx context.Context, w io.Writer) error {
		file, err := export.NewWriter(w, format, actor.Currency)
		if err != nil {
			return err
		}
		file.Origin = origin
		err = actor.DoIn(ctx, db.Snapshot, access.Export, func(tx *db.Tx) error {
			return eachFiltered(ctx, tx, filter, file.Write)
		})
		if err != nil {
			return err
		}
		return file.Close()
	})
}

// eachFiltered visits all the products that a filter finds, with few of them in memory.
func eachFiltered(ctx context.Context, tx *db.Tx, filter catalog.Filter, visit func(product.Product) error) error {
	const pageSize = 500
	cursor := ""
	for {
		products, next, err := catalog.ReadProducts(ctx, tx, filter, cursor, pageSize)
		if err != nil {
			return err
		}
		for _, p := range products {
			if err := visit(p); err != nil {
				return err
			}
		}
		if next == "" {
			return nil
		}
		cursor = next
	}
}

// CheckFormat refuses a format that cannot be written.
func CheckFormat(format export.Format) error {
	if !format.Valid() {
		return fault.Field("format", "Choose csv, xlsx, shopify or shopify-zip.")
	}
	return nil
}

// ExportFailed writes the rows of the import's failed products, with the reasons.
func ExportFailed(ctx context.Context, actor access.Actor, id uuid.UUID, to io.Writer) error {
	return streamThroughFile(ctx, actor.SellerID, to, func(ctx context.Context, w io.Writer) error {
		return actor.DoIn(ctx, db.Snapshot, access.ViewImports, func(tx *db.Tx) error {
			i, err := findImport(ctx, tx, id)
			if err != nil {
				return err
			}
			if i.Failed == 0 || i.Purged || i.IsEdit() {
				return fault.New(fault.NotFound, "This import has no failed rows to download.")
			}
			reasons, err := failureReasons(ctx, tx, id)
			if err != nil {
				return err
			}
			return withFile(ctx, tx, i, func(file pipeline.File) error {
				return pipeline.WriteFailed(ctx, w, file, i.options(actor, i.Layout.Questions.Taken()), reasons)
			})
		})
	})
}
