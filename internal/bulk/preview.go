package bulk

import (
	"context"
	"encoding/json"
	"slices"

	"stratos/db"
	"stratos/db/store"
	"stratos/internal/bulk/feed"
	"stratos/internal/catalog/product"
	"stratos/internal/support/text"
)

// A batch is full at whichever of these it reaches first.
const (
	batchRows  = 2000
	batchBytes = 4 << 20
)

// ProblemKind sorts an import's problems.
type ProblemKind string

// A held row is sound, but belongs to a product that has an error.
const (
	Errors   ProblemKind = "error"
	Warnings ProblemKind = "warning"
	held     ProblemKind = "held"
)

// preview stores outcomes in batches, and keeps their totals.
type preview struct {
	tx       *db.Tx
	totals   store.RecordPreviewParams
	changes  store.AddChangesParams
	problems store.AddProblemsParams
	bytes    int
	serial   int32
}

func newPreview(tx *db.Tx, i Import) *preview {
	return &preview{tx: tx, totals: store.RecordPreviewParams{ID: i.ID, Revision: i.Revision}}
}

func (p *preview) add(ctx context.Context, o feed.Outcome) (err error) {
	p.addProblems(Errors, o.Errors)
	p.addProblems(Warnings, o.Warnings)
	switch o.Effect {
	case feed.Created:
		p.totals.Created++
		err = p.addChange(o)
	case feed.Updated:
		p.totals.Updated++
		err = p.addChange(o)
	case feed.Unchanged:
		p.totals.Unchanged++
	case feed.Skipped:
		p.totals.Skipped++
	case feed.Failed:
		p.totals.Failed++
		for _, row := range o.Rows {
			if !slices.ContainsFunc(o.Errors, func(e feed.Problem) bool { return e.Row == row }) {
				p.addProblems(held, []feed.Problem{{Row: row}})
			}
		}
	}
	if err == nil && (p.bytes >= batchBytes || len(p.changes.Positions)+len(p.problems.Positions) >= batchRows) {
		return p.flush(ctx)
	}
	return err
}

func (p *preview) addChange(o feed.Outcome) error {
	o.After.AssignIDs()
	after, err := json.Marshal(o.After)
	var before []byte
	if err == nil && o.Before != nil {
		before, err = json.Marshal(o.Before)
	}
	drastic := false
	for _, v := range o.After.Variants {
		var old *product.Variant
		if o.Before != nil {
			old = o.Before.Variant(v)
		}
		if old == nil || !old.Equal(v) {
			p.totals.RowsTaken++
			drastic = drastic || old != nil && drasticPrice(*old, v)
		}
	}
	if drastic {
		p.totals.Drastic++
	}
	if was, is := counts(o.Before), counts(&o.After); is && !was {
		p.totals.ProductsTaken++
	} else if was && !is {
		p.totals.ProductsFreed++
	}
	c := &p.changes
	c.Positions = append(c.Positions, p.totals.Created+p.totals.Updated)
	c.FirstRows = append(c.FirstRows, int32(o.Rows[0]))
	c.Drastic = append(c.Drastic, drastic)
	c.Befores, c.Afters = append(c.Befores, before), append(c.Afters, after)
	p.bytes += len(before) + len(after)
	return err
}

// drasticPrice reports a price that is at least halved or doubled, or taken away.
func drasticPrice(old, v product.Variant) bool {
	if old.Price == nil || *old.Price == 0 {
		return false
	}
	return v.Price == nil || *v.Price*2 <= *old.Price || *v.Price >= *old.Price*2
}

// counts reports whether p takes one of the products quota.
func counts(p *product.Product) bool { return p != nil && p.Status != product.Archived }

func (p *preview) addProblems(kind ProblemKind, problems []feed.Problem) {
	switch kind {
	case Errors:
		p.totals.ErrorCount += int32(len(problems))
	case Warnings:
		p.totals.WarningCount += int32(len(problems))
	}
	for _, problem := range problems {
		p.serial++
		to := &p.problems
		to.Kinds = append(to.Kinds, string(kind))
		to.RowNumbers = append(to.RowNumbers, int32(problem.Row))
		to.Positions = append(to.Positions, p.serial)
		to.ColumnNames = append(to.ColumnNames, text.Line(problem.Column))
		to.Messages = append(to.Messages, text.Block(problem.Message))
	}
}

func (p *preview) flush(ctx context.Context) (err error) {
	p.changes.ImportID, p.problems.ImportID = p.totals.ID, p.totals.ID
	if len(p.changes.Positions) > 0 {
		err = p.tx.AddChanges(ctx, p.changes)
	}
	if err == nil && len(p.problems.Positions) > 0 {
		err = p.tx.AddProblems(ctx, p.problems)
	}
	p.changes, p.problems, p.bytes = store.AddChangesParams{}, store.AddProblemsParams{}, 0
	return err
}
