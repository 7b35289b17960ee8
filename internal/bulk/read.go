package bulk

import (
	"context"
	"encoding/json"

	"stratos/db"
	"stratos/db/store"
	"stratos/internal/access"
	"stratos/internal/bulk/ask"
	"stratos/internal/bulk/merge"
	"stratos/internal/bulk/pipeline"
	"stratos/internal/bulk/record"
	"stratos/internal/support/text"
)

func (i Import) options(actor access.Actor, answers ask.Answers) pipeline.Options {
	return pipeline.Options{
		Currency: actor.Currency,
		Now:      i.HeartbeatAt.In(actor.Zone),
		Encoding: i.Encoding,
		Mapping:  text.Convert[record.Field](i.Mapping),
		Answers:  answers,
	}
}

// read replaces the import's preview with what its file or its edit would do now.
func (r *run) read(ctx context.Context, tx *db.Tx, i Import) error {
	thisPreview := store.DeletePreviewParams{SellerID: i.SellerID, ImportID: i.ID}
	if err := tx.DeletePreview(ctx, thisPreview); err != nil {
		return err
	}
	readSource := r.readFile
	if i.IsEdit() {
		readSource = r.readEdit
	}
	p := newPreview(tx, i)
	report, err := readSource(ctx, tx, &i, p)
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
	if p.totals.ProblemGroups, err = json.Marshal(p.groups); err != nil {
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
	case len(report.Errors) > 0:
		return end(ctx, tx, i, Failed, "")
	case i.DryRun, i.Strict && i.HasOpenQuestions():
		return end(ctx, tx, i, Previewed, i.Notice)
	case i.ErrorCount > 0 && !i.SkipErrors:
		return end(ctx, tx, i, Failed, "")
	}
	return queue(ctx, tx, i, Applying)
}

// readFile gives p the outcomes of the import's file. It sets i's mapping if one is remembered.
func (r *run) readFile(ctx context.Context, tx *db.Tx, i *Import, p *preview) (report pipeline.Report, err error) {
	answers, err := rememberedAnswers(ctx, tx)
	if err != nil {
		return report, err
	}
	err = withFile(ctx, tx, *i, func(file pipeline.File) (err error) {
		if i.Mapping == nil {
			if i.Mapping, err = rememberedMapping(ctx, tx, file, i.options(r.actor, answers)); err != nil {
				return err
			}
		}
		opts := i.options(r.actor, answers)
		opts.Progress = r.setProgress
		report, err = pipeline.Read(ctx, file, opts, shop{tx}, func(o merge.Outcome) error { return p.add(ctx, o) })
		return err
	})
	return report, err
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
