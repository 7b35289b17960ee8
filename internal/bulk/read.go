package bulk

import (
	"context"
	"encoding/json"

	"stratos/db"
	"stratos/db/store"
	"stratos/internal/access"
	"stratos/internal/bulk/merge"
	"stratos/internal/bulk/pipeline"
	"stratos/internal/bulk/record"
	"stratos/internal/support/text"
)

func (i Import) options(actor access.Actor) pipeline.Options {
	return pipeline.Options{
		Currency: actor.Currency,
		Now:      i.HeartbeatAt.In(actor.Zone),
		Encoding: i.Encoding,
		Mapping:  text.Convert[record.Field](i.Mapping),
	}
}

// read replaces the import's preview with what its file would do now.
func (r *run) read(ctx context.Context, tx *db.Tx, i Import) error {
	thisPreview := store.DeletePreviewParams{SellerID: i.SellerID, ImportID: i.ID}
	if err := tx.DeletePreview(ctx, thisPreview); err != nil {
		return err
	}
	var report pipeline.Report
	p := newPreview(tx, i)
	err := withFile(ctx, tx, i, func(file pipeline.File) (err error) {
		if i.Mapping == nil {
			if i.Mapping, err = rememberedMapping(ctx, tx, file, i.options(r.actor)); err != nil {
				return err
			}
		}
		opts := i.options(r.actor)
		opts.Progress = r.setProgress
		report, err = pipeline.Read(ctx, file, opts, shop{tx}, func(o merge.Outcome) error { return p.add(ctx, o) })
		return err
	})
	if err != nil {
		return err
	}
	if len(report.Errors) > 0 { // what was read before the error must not be applied
		if err := tx.DeletePreview(ctx, thisPreview); err != nil {
			return err
		}
		p = newPreview(tx, i)
	}
	p.addProblems(Errors, report.Errors)
	p.addProblems(Warnings, report.Warnings)
	if err := p.flush(ctx); err != nil {
		return err
	}
	p.totals.Currency = string(r.actor.Currency)
	p.totals.Mapping = i.Mapping
	p.totals.RowCount = int32(report.Rows)
	if p.totals.Layout, err = json.Marshal(report.Layout); err != nil {
		return err
	}
	row, err := tx.RecordPreview(ctx, p.totals)
	if err != nil {
		return supersededIfMissing(err)
	}
	if i, err = decode(row); err != nil {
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

// rememberedMapping is the match of columns that the seller once chose for this header, or nil.
func rememberedMapping(ctx context.Context, tx *db.Tx, file pipeline.File, opts pipeline.Options) ([]string, error) {
	layout, _, err := pipeline.Inspect(ctx, file, opts)
	if err != nil {
		return nil, err
	}
	fields, err := tx.Mapping(ctx, layout.Signature)
	if db.NoRows(err) || err == nil && len(fields) != len(layout.Columns) {
		return nil, nil
	}
	return fields, err
}
