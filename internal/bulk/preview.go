package bulk

import (
	"context"
	"encoding/json"
	"slices"

	"stratos/db"
	"stratos/db/store"
	"stratos/internal/bulk/merge"
	"stratos/internal/bulk/record"
	"stratos/internal/catalog/product"
	"stratos/internal/support/text"
)

// A batch is full at whichever of these it reaches first.
const (
	batchRows  = 2000
	batchBytes = 4 << 20
)

// ProblemKind says which list of an import a problem is in.
type ProblemKind string

// A blocked row has no error itself, but belongs to a product that has one.
const (
	Errors   ProblemKind = "error"
	Warnings ProblemKind = "warning"
	blocked  ProblemKind = "held" // the value that is stored
)

// preview stores outcomes in batches, and keeps their totals.
type preview struct {
	tx           *db.Tx
	totals       store.RecordPreviewParams
	changes      store.AddChangesParams
	problems     store.AddProblemsParams
	groups       ProblemGroups
	bytes        int
	problemCount int32
}

func newPreview(tx *db.Tx, i Import) *preview {
	return &preview{tx: tx, totals: store.RecordPreviewParams{ID: i.ID, Revision: i.Revision}}
}

func (p *preview) add(ctx context.Context, o merge.Outcome) (err error) {
	p.addProblems(Errors, o.Errors)
	p.addProblems(Warnings, o.Warnings)
	switch o.Effect {
	case merge.Created:
		p.totals.Created++
		err = p.addChange(o)
	case merge.Updated:
		p.totals.Updated++
		err = p.addChange(o)
	case merge.Unchanged:
		p.totals.Unchanged++
	case merge.Skipped:
		p.totals.Skipped++
	case merge.Failed:
		p.totals.Failed++
		for _, row := range o.Rows {
			if !slices.ContainsFunc(o.Errors, func(e record.Problem) bool { return e.Row == row }) {
				p.addProblems(blocked, []record.Problem{{Row: row}})
			}
		}
	}
	if err != nil {
		return err
	}
	rows := len(p.changes.Positions) + len(p.problems.Positions)
	if rows >= batchRows || p.bytes >= batchBytes {
		return p.flush(ctx)
	}
	return nil
}

func (p *preview) addChange(o merge.Outcome) error {
	o.After.AssignIDs()
	after, err := json.Marshal(o.After)
	if err != nil {
		return err
	}
	var before []byte
	if o.Before != nil {
		if before, err = json.Marshal(o.Before); err != nil {
			return err
		}
	}
	changed, drastic := compareVariants(o.Before, o.After)
	p.totals.RowsTaken += changed
	if drastic {
		p.totals.Drastic++
	}
	free := merge.GoesFree(o.Before, o.After)
	if free {
		p.totals.Free++
	}
	switch counted, counts := usesQuota(o.Before), usesQuota(&o.After); {
	case counts && !counted:
		p.totals.ProductsTaken++
	case counted && !counts:
		p.totals.ProductsFreed++
	}
	c := &p.changes
	c.Positions = append(c.Positions, p.totals.Created+p.totals.Updated)
	c.FirstRows = append(c.FirstRows, int32(o.Rows[0]))
	c.Drastic = append(c.Drastic, drastic)
	c.Free = append(c.Free, free)
	c.Befores = append(c.Befores, before)
	c.Afters = append(c.Afters, after)
	p.bytes += len(before) + len(after)
	return nil
}

// compareVariants counts the new and changed variants, and reports whether a price changes drastically.
func compareVariants(before *product.Product, after product.Product) (changed int32, drastic bool) {
	for _, v := range after.Variants {
		var old *product.Variant
		if before != nil {
			old = before.Variant(v)
		}
		if old == nil || !old.Equal(v) {
			changed++
		}
		if old != nil && isDrasticPriceChange(*old, v) {
			drastic = true
		}
	}
	return changed, drastic
}

// isDrasticPriceChange reports a price that is at least halved or doubled, or taken away.
func isDrasticPriceChange(old, v product.Variant) bool {
	if old.Price == nil || *old.Price == 0 {
		return false
	}
	return v.Price == nil || *v.Price*2 <= *old.Price || *v.Price >= *old.Price*2
}

// usesQuota reports whether p counts against the products quota.
func usesQuota(p *product.Product) bool { return p != nil && p.Status != product.Archived }

func (p *preview) addProblems(kind ProblemKind, problems []record.Problem) {
	switch kind {
	case Errors:
		p.totals.ErrorCount += int32(len(problems))
		p.groups.Errors.Add(problems...)
	case Warnings:
		p.totals.WarningCount += int32(len(problems))
		p.groups.Warnings.Add(problems...)
	}
	for _, problem := range problems {
		p.problemCount++
		to := &p.problems
		to.Kinds = append(to.Kinds, string(kind))
		to.RowNumbers = append(to.RowNumbers, int32(problem.Row))
		to.Positions = append(to.Positions, p.problemCount)
		to.ColumnNames = append(to.ColumnNames, text.Line(problem.Column))
		to.Messages = append(to.Messages, text.Block(problem.Message))
	}
}

func (p *preview) flush(ctx context.Context) error {
	if len(p.changes.Positions) > 0 {
		p.changes.ImportID = p.totals.ID
		if err := p.tx.AddChanges(ctx, p.changes); err != nil {
			return err
		}
	}
	if len(p.problems.Positions) > 0 {
		p.problems.ImportID = p.totals.ID
		if err := p.tx.AddProblems(ctx, p.problems); err != nil {
			return err
		}
	}
	p.changes = store.AddChangesParams{}
	p.problems = store.AddProblemsParams{}
	p.bytes = 0
	return nil
}
