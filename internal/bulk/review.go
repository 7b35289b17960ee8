package bulk

import (
	"context"
	"fmt"

	"github.com/google/uuid"

	"stratos/db"
	"stratos/db/store"
	"stratos/internal/access"
	"stratos/internal/bulk/record"
)

// Part is one of the lists that an import's page can show.
type Part string

// The first two list problems, the others changes.
const (
	ErrorsPart   Part = "errors"
	WarningsPart Part = "warnings"
	FreePart     Part = "free"
	DrasticPart  Part = "drastic"
	KeptPart     Part = "kept"
	UpdatedPart  Part = "updated"
	CreatedPart  Part = "created"
)

// Parts lists them, the most urgent first.
var Parts = []Part{ErrorsPart, KeptPart, FreePart, DrasticPart, UpdatedPart, CreatedPart, WarningsPart}

// Size counts the entries of a part.
func (i Import) Size(part Part) int32 {
	switch part {
	case ErrorsPart:
		return i.ErrorCount
	case WarningsPart:
		return i.WarningCount
	case DrasticPart:
		return i.Drastic
	case FreePart:
		return i.Free
	case KeptPart:
		return i.Kept
	case UpdatedPart:
		return i.Updated
	case CreatedPart:
		return i.Created
	}
	return 0
}

// Review is an import with a page of one of its parts.
type Review struct {
	Import
	Meters access.Meters
	Part   Part // empty when there is nothing to list
	Page   []Change
	// A part with problems has them in groups, or else a page of single ones.
	Grouped  *record.Groups
	Problems []record.Problem
	Next     string // the cursor of the next page; empty on the last
}

// pageStart is where a page of a part starts.
type pageStart struct{ row, position int32 }

const cursorFormat = "%d.%d"

// EachProblem is the cursor that lists a part's problems one by one, and not in groups.
const EachProblem = "0.0"

// ReadReview reads a page of the part that is asked for. If that part is empty,
// it reads the most urgent one that is not.
func ReadReview(
	ctx context.Context, actor access.Actor, id uuid.UUID, part Part, cursor string,
) (r Review, err error) {
	const pageSize = 50
	var from pageStart
	if _, err := fmt.Sscanf(cursor, cursorFormat, &from.row, &from.position); err != nil {
		from = pageStart{}
	}
	err = actor.DoIn(ctx, db.Snapshot, access.ViewImports, func(tx *db.Tx) error {
		if r.Import, err = findImport(ctx, tx, id); err != nil {
			return err
		}
		if r.Working() || r.Purged {
			return nil
		}
		if r.Meters, err = access.ReadMeters(ctx, tx, actor.SellerID); err != nil {
			return err
		}
		for _, candidate := range append([]Part{part}, Parts...) {
			if r.Part == "" && r.Size(candidate) > 0 {
				r.Part = candidate
			}
		}
		if groups := r.groupsOf(r.Part); len(groups.List) > 0 && cursor == "" {
			r.Grouped = &groups
			return nil
		}
		var next *pageStart
		switch r.Part {
		case ErrorsPart:
			r.Problems, next, err = readProblems(ctx, tx, id, Errors, from, pageSize)
		case WarningsPart:
			r.Problems, next, err = readProblems(ctx, tx, id, Warnings, from, pageSize)
		default:
			r.Page, next, err = readChanges(ctx, tx, id, r.Part, from, pageSize)
		}
		if next != nil {
			r.Next = fmt.Sprintf(cursorFormat, next.row, next.position)
		}
		return err
	})
	return r, err
}

// groupsOf gives none for an edit, whose problems are listed by product and have no rows.
func (i Import) groupsOf(part Part) record.Groups {
	switch {
	case i.IsEdit():
	case part == ErrorsPart:
		return i.Groups.Errors
	case part == WarningsPart:
		return i.Groups.Warnings
	}
	return record.Groups{}
}

func readProblems(
	ctx context.Context, tx *db.Tx, id uuid.UUID, kind ProblemKind, from pageStart, size int,
) (page []record.Problem, next *pageStart, err error) {
	rows, err := tx.Problems(ctx, store.ProblemsParams{
		ImportID:      id,
		Kind:          string(kind),
		AfterRow:      from.row,
		AfterPosition: from.position,
		PageSize:      int32(size + 1),
	})
	if err != nil {
		return nil, nil, err
	}
	if len(rows) > size {
		rows = rows[:size]
		next = &pageStart{row: rows[size-1].RowNumber, position: rows[size-1].Position}
	}
	page = make([]record.Problem, len(rows))
	for i, row := range rows {
		page[i] = record.Problem{Row: int(row.RowNumber), Column: row.ColumnName, Message: row.Message}
	}
	return page, next, nil
}

func readChanges(
	ctx context.Context, tx *db.Tx, id uuid.UUID, part Part, from pageStart, size int,
) (page []Change, next *pageStart, err error) {
	rows, err := tx.ChangesOfKind(ctx, store.ChangesOfKindParams{
		ImportID:      id,
		Kind:          string(part),
		AfterPosition: from.position,
		PageSize:      int32(size + 1),
	})
	if err != nil {
		return nil, nil, err
	}
	if len(rows) > size {
		rows = rows[:size]
		next = &pageStart{position: rows[size-1].Position}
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
	Errors, Warnings []record.Problem
}

// ReadReport reads an import's report. The notice of what stopped a step comes first among its problems.
func ReadReport(ctx context.Context, actor access.Actor, id uuid.UUID) (r Report, err error) {
	err = actor.DoIn(ctx, db.Snapshot, access.ViewImports, func(tx *db.Tx) error {
		if r.Import, err = findImport(ctx, tx, id); err != nil {
			return err
		}
		if r.Errors, _, err = readProblems(ctx, tx, id, Errors, pageStart{}, MaxReported); err != nil {
			return err
		}
		r.Warnings, _, err = readProblems(ctx, tx, id, Warnings, pageStart{}, MaxReported)
		return err
	})
	if err != nil || r.Notice == "" {
		return r, err
	}
	notice := []record.Problem{{Message: r.Notice}}
	if r.Status == Failed {
		r.Errors = append(notice, r.Errors...)
	} else {
		r.Warnings = append(notice, r.Warnings...)
	}
	return r, nil
}

// failureReasons says, for each row of a failed product, what is wrong with it.
func failureReasons(ctx context.Context, tx *db.Tx, id uuid.UUID) (map[int]string, error) {
	const pageSize = 10_000
	all := make(map[int]string)
	for _, kind := range []ProblemKind{blocked, Errors} {
		for next := (&pageStart{}); next != nil; {
			page, after, err := readProblems(ctx, tx, id, kind, *next, pageSize)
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
