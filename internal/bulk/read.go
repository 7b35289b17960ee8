package bulk

import (
	"context"
	"encoding/json"

	"stratos/db"
	"stratos/db/store"
	"stratos/internal/access"
	"stratos/internal/bulk/feed"
	"stratos/internal/support/text"
)

func (i Import) options(actor access.Actor) feed.Options {
	return feed.Options{Currency: actor.Currency, Now: i.HeartbeatAt.In(actor.Zone), Encoding: i.Encoding, Mapping: text.Convert[feed.Field](i.Mapping)}
}

// read replaces the import's preview with what its file would do now.
func (r *run) read(ctx context.Context, tx *db.Tx, i Import) error {
	forget := store.DeletePreviewParams{SellerID: i.SellerID, ImportID: i.ID}
	if err := tx.DeletePreview(ctx, forget); err != nil {
		return err
	}
	var report feed.Report
	p := newPreview(tx, i)
	err := withFile(ctx, tx, i, func(file feed.File) (err error) {
		opts := i.options(r.actor)
		if i.Mapping == nil {
			if i.Mapping, err = remembered(ctx, tx, file, opts); err != nil {
				return err
			}
			opts = i.options(r.actor)
		}
		opts.Progress = r.report
		report, err = feed.Read(ctx, file, opts, shop{tx}, func(o feed.Outcome) error { return p.add(ctx, o) })
		return err
	})
	if err != nil {
		return err
	}
	if len(report.Errors) > 0 { // what was read before the fault is not to be applied
		if err := tx.DeletePreview(ctx, forget); err != nil {
			return err
		}
		p = newPreview(tx, i)
	}
	p.addProblems(Errors, report.Errors)
	p.addProblems(Warnings, report.Warnings)
	if err := p.flush(ctx); err != nil {
		return err
	}
	p.totals.Currency, p.totals.Mapping, p.totals.RowCount = string(r.actor.Currency), i.Mapping, int32(report.Rows)
	if p.totals.Layout, err = json.Marshal(report.Layout); err != nil {
		return err
	}
	row, err := tx.RecordPreview(ctx, p.totals)
	if err != nil {
		return overtaken(err)
	}
	if i, err = decode(row, nil); err != nil {
		return err
	}
	switch {
	case len(report.Errors) > 0, !i.DryRun && !i.SkipErrors && i.ErrorCount > 0:
		return end(ctx, tx, i, Failed, "")
	case i.DryRun:
		return end(ctx, tx, i, Previewed, i.Notice)
	}
	return queue(ctx, tx, i, Applying)
}

// remembered is the match that the seller once chose for this header, or nil.
func remembered(ctx context.Context, tx *db.Tx, file feed.File, opts feed.Options) ([]string, error) {
	layout, _, err := feed.Inspect(file, opts)
	if err != nil {
		return nil, err
	}
	fields, err := tx.Mapping(ctx, layout.Signature)
	if db.NoRows(err) || err == nil && len(fields) != len(layout.Columns) {
		return nil, nil
	}
	return fields, err
}
