// Package bulk imports and exports a seller's products.
//
// An import is a file in the database and a series of steps, each one job and
// one transaction: read the file into a list of changes, apply the changes,
// undo them. A step that is cut off has changed nothing, and is run again.
//
// An edit, such as "raise these prices by 10%", is an import that has no file.
//
// The packages beneath this one read and write the files, and know no database.
// Package pipeline lists them in order.
package bulk

import (
	"context"
	"encoding/json"

	"github.com/google/uuid"

	"stratos/db"
	"stratos/db/store"
	"stratos/internal/access"
	"stratos/internal/bulk/record"
	"stratos/internal/bulk/scan"
	"stratos/internal/support/fault"
)

// How long an import's file and changes are kept, in days.
const (
	PreviewDays = 7
	UndoDays    = 30
)

// Status is the state of an import.
type Status string

// With Queued and Running, the import's Step says which work is meant.
const (
	Queued    Status = "queued"
	Running   Status = "running"
	Previewed Status = "previewed"
	Applied   Status = "applied"
	Failed    Status = "failed"
	Cancelled Status = "cancelled"
	Undone    Status = "undone"
)

// Step is a piece of work on an import.
type Step string

// The steps, in their order.
const (
	Reading  Step = "read"
	Applying Step = "apply"
	Undoing  Step = "undo"
)

// Import is a row of imports, with its coded columns decoded.
type Import struct {
	store.Import
	Status Status
	Step   Step
	Layout scan.Layout
	Groups ProblemGroups
}

// ProblemGroups are an import's problems, with like ones together. They are
// empty for an import that was read before they were stored.
type ProblemGroups struct {
	Errors   record.Groups `json:"errors"`
	Warnings record.Groups `json:"warnings"`
}

// ErrNotFound is also the answer for another seller's import.
var ErrNotFound = fault.New(fault.NotFound, "There is no such import.")

// findImport reads one import. lockImport also locks it until the transaction ends.
func findImport(ctx context.Context, tx *db.Tx, id uuid.UUID) (Import, error) {
	row, err := tx.ImportByID(ctx, id)
	if err != nil {
		return Import{}, notFoundIfMissing(err)
	}
	return decode(row)
}

func lockImport(ctx context.Context, tx *db.Tx, id uuid.UUID) (Import, error) {
	row, err := tx.LockImport(ctx, id)
	if err != nil {
		return Import{}, notFoundIfMissing(err)
	}
	return decode(row)
}

func notFoundIfMissing(err error) error {
	if db.NoRows(err) {
		return ErrNotFound
	}
	return err
}

func decode(row store.Import) (Import, error) {
	i := Import{Import: row, Status: Status(row.Status), Step: Step(row.Step)}
	if err := json.Unmarshal(row.Layout, &i.Layout); err != nil {
		return i, err
	}
	err := json.Unmarshal(row.ProblemGroups, &i.Groups)
	return i, err
}

// Working reports that a step is waiting or under way.
func (i Import) Working() bool { return i.Status == Queued || i.Status == Running }

// Changes counts the products that it creates or updates.
func (i Import) Changes() int32 { return i.Created + i.Updated }

// Products counts all that were read from the file.
func (i Import) Products() int32 { return i.Changes() + i.Unchanged + i.Failed + i.Skipped }

// CanUndo reports that it was applied, changed something, and has not expired.
func (i Import) CanUndo() bool { return i.Status == Applied && i.Changes() > 0 && !i.Purged }

// CanReread reports that the file can still be read in another way.
func (i Import) CanReread() bool {
	return (i.Status == Previewed || i.Status == Failed) && !i.Purged && !i.IsEdit()
}

// Room refuses an import that does not fit the seller's quotas.
func (i Import) Room(meters access.Meters) error {
	if err := meters[access.Products].Room(int64(i.ProductsTaken - i.ProductsFreed)); err != nil {
		return err
	}
	return meters[access.ImportRows].Room(int64(i.RowsTaken))
}

// History is a part of the list of imports, newest first.
type History struct {
	Imports []Import
	Older   uuid.UUID // what to pass as before for the next page; uuid.Nil on the last
	Meters  access.Meters
}

// ReadHistory lists the imports older than before, or the newest for uuid.Nil.
func ReadHistory(ctx context.Context, actor access.Actor, before uuid.UUID) (h History, err error) {
	const pageSize = 20
	if before == uuid.Nil {
		before = uuid.Max
	}
	err = actor.Do(ctx, access.ViewImports, func(tx *db.Tx) error {
		rows, err := tx.Imports(ctx, store.ImportsParams{BeforeID: before, PageSize: pageSize + 1})
		if err != nil {
			return err
		}
		if len(rows) > pageSize {
			rows = rows[:pageSize]
			h.Older = rows[pageSize-1].ID
		}
		for _, row := range rows {
			i, err := decode(row)
			if err != nil {
				return err
			}
			h.Imports = append(h.Imports, i)
		}
		h.Meters, err = access.ReadMeters(ctx, tx, actor.SellerID)
		return err
	})
	return h, err
}

// Get reads one import.
func Get(ctx context.Context, actor access.Actor, id uuid.UUID) (i Import, err error) {
	err = actor.Do(ctx, access.ViewImports, func(tx *db.Tx) error {
		i, err = findImport(ctx, tx, id)
		return err
	})
	return i, err
}
