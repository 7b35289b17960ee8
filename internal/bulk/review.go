package bulk

import (
	"context"
	"fmt"

	"github.com/google/uuid"

	"stratos/db"
	"stratos/db/store"
	"stratos/internal/access"
	"stratos/internal/bulk/feed"
)

// Part is one of the lists that an import's page can show.
type Part string

// The first two list problems, the others changes.
const (
	ErrorsPart   Part = "errors"
	WarningsPart Part = "warnings"
	DrasticPart  Part = "drastic"
	KeptPart     Part = "kept"
	UpdatedPart  Part = "updated"
	CreatedPart  Part = "created"
)

// Parts lists them, the most urgent first.
var Parts = []Part{ErrorsPart, KeptPart, DrasticPart, UpdatedPart, CreatedPart, WarningsPart}

// Size counts the entries of a part.
func (i Import) Size(part Part) int32 {
	return map[Part]int32{
		ErrorsPart: i.ErrorCount, WarningsPart: i.WarningCount, DrasticPart: i.Drastic,
		KeptPart: i.Kept, UpdatedPart: i.Updated, CreatedPart: i.Created,
	}[part]
}

// Review is an import with a page of one of its parts.
type Review struct {
	Import
	Meters   access.Meters
	Part     Part // empty when there is nothing to list
	Page     []Change
	Problems []feed.Problem
	Next     string // the cursor of the next page; empty on the last
}

// place is a cursor into a part.
type place struct{ row, position int32 }

const placeFormat = "%d.%d"

// ReadReview shows the most urgent part that has entries, unless the one asked for has.
func ReadReview(ctx context.Context, actor access.Actor, id uuid.UUID, part Part, cursor string) (r Review, err error) {
	const pageSize = 50
	var from place
	if _, err := fmt.Sscanf(cursor, placeFormat, &from.row, &from.position); err != nil {
		from = place{}
	}
	err = actor.DoIn(ctx, db.Snapshot, access.ViewImports, func(tx *db.Tx) error {
		if r.Import, err = decode(tx.ImportByID(ctx, id)); err != nil || r.Working() || r.Purged {
			return err
		}
		if r.Meters, err = access.ReadMeters(ctx, tx, actor.SellerID); err != nil {
			return err
		}
		for _, candidate := range append([]Part{part}, Parts...) {
			if r.Part == "" && r.Size(candidate) > 0 {
				r.Part = candidate
			}
		}
		var next *place
		switch r.Part {
		case ErrorsPart:
			r.Problems, next, err = problems(ctx, tx, id, Errors, from, pageSize)
		case WarningsPart:
			r.Problems, next, err = problems(ctx, tx, id, Warnings, from, pageSize)
		default:
			r.Page, next, err = changes(ctx, tx, id, r.Part, from, pageSize)
		}
		if next != nil {
			r.Next = fmt.Sprintf(placeFormat, next.row, next.position)
		}
		return err
	})
	return r, err
}

func problems(ctx context.Context, tx *db.Tx, id uuid.UUID, kind ProblemKind, from place, size int) (page []feed.Problem, next *place, err error) {
	rows, err := tx.Problems(ctx, store.ProblemsParams{ImportID: id, Kind: string(kind), AfterRow: from.row, AfterPosition: from.position, PageSize: int32(size + 1)})
	if len(rows) > size {
		rows, next = rows[:size], &place{rows[size-1].RowNumber, rows[size-1].Position}
	}
	page = make([]feed.Problem, len(rows))
	for i, row := range rows {
		page[i] = feed.Problem{Row: int(row.RowNumber), Column: row.ColumnName, Message: row.Message}
	}
	return page, next, err
}

func changes(ctx context.Context, tx *db.Tx, id uuid.UUID, part Part, from place, size int) (page []Change, next *place, err error) {
	rows, err := tx.ChangesOfKind(ctx, store.ChangesOfKindParams{ImportID: id, Kind: string(part), AfterPosition: from.position, PageSize: int32(size + 1)})
	if err != nil {
		return nil, nil, err
	}
	if len(rows) > size {
		rows, next = rows[:size], &place{position: rows[size-1].Position}
	}
	page = make([]Change, len(rows))
	for i, row := range rows {
		if page[i], err = decodeChange(store.ChangesBetweenRow(row)); err != nil {
			return nil, nil, err
		}
	}
	return page, next, nil
}

// MaxReported is how many errors, and how many warnings, a Report lists.
const MaxReported = 1000

// Report is an import with its first problems.
type Report struct {
	Import
	Errors, Warnings []feed.Problem
}

// ReadReport reads one. What stopped a step comes first among its problems.
func ReadReport(ctx context.Context, actor access.Actor, id uuid.UUID) (r Report, err error) {
	err = actor.DoIn(ctx, db.Snapshot, access.ViewImports, func(tx *db.Tx) error {
		if r.Import, err = decode(tx.ImportByID(ctx, id)); err != nil {
			return err
		}
		if r.Errors, _, err = problems(ctx, tx, id, Errors, place{}, MaxReported); err != nil {
			return err
		}
		r.Warnings, _, err = problems(ctx, tx, id, Warnings, place{}, MaxReported)
		return err
	})
	if notice := []feed.Problem{{Message: r.Notice}}; r.Notice != "" && r.Status == Failed {
		r.Errors = append(notice, r.Errors...)
	} else if r.Notice != "" {
		r.Warnings = append(notice, r.Warnings...)
	}
	return r, err
}

// reasons says, for each row of a failed product, what is wrong with it.
func reasons(ctx context.Context, tx *db.Tx, id uuid.UUID) (map[int]string, error) {
	const pageSize = 10_000
	all := make(map[int]string)
	for _, kind := range []ProblemKind{held, Errors} {
		for next := (&place{}); next != nil; {
			page, after, err := problems(ctx, tx, id, kind, *next, pageSize)
			if err != nil {
				return nil, err
			}
			for _, p := range page {
				if p.Column != "" {
					p.Message = p.Column + ": " + p.Message
				}
				if all[p.Row] != "" {
					p.Message = all[p.Row] + " " + p.Message
				}
				all[p.Row] = p.Message
			}
			next = after
		}
	}
	return all, nil
}
