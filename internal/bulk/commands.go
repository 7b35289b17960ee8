package bulk

import (
	"context"
	"slices"

	"github.com/google/uuid"

	"stratos/db"
	"stratos/db/store"
	"stratos/internal/access"
	"stratos/internal/bulk/record"
	"stratos/internal/bulk/scan"
	"stratos/internal/catalog"
	"stratos/internal/support/fault"
	"stratos/internal/support/text"
)

// command runs fn on the locked import, and returns the import as fn left it.
func command(
	ctx context.Context, actor access.Actor, id uuid.UUID, fn func(*db.Tx, Import) error,
) (i Import, err error) {
	err = actor.Do(ctx, access.Import, func(tx *db.Tx) error {
		if i, err = lockImport(ctx, tx, id); err != nil {
			return err
		}
		i.ActorID = actor.ID()
		i.Notice = ""
		if err := fn(tx, i); err != nil {
			return err
		}
		i, err = findImport(ctx, tx, id)
		return err
	})
	return i, err
}

// queue asks for the next step, with i's settings.
func queue(ctx context.Context, tx *db.Tx, i Import, step Step) error {
	row, err := tx.QueueStep(ctx, store.QueueStepParams{
		ID:         i.ID,
		Step:       string(step),
		ActorID:    i.ActorID,
		DryRun:     i.DryRun,
		SkipErrors: i.SkipErrors,
		Encoding:   i.Encoding,
		Mapping:    i.Mapping,
		Notice:     i.Notice,
	})
	if err != nil {
		return err
	}
	return enqueue(ctx, tx, row)
}

// AnyRevision applies the current preview, whichever was looked at.
const AnyRevision = 0

// Apply queues the changes of a preview. With skipErrors it does so although
// other products in the file have errors. Asking twice applies once.
func Apply(ctx context.Context, actor access.Actor, id uuid.UUID, revision int32, skipErrors bool) (Import, error) {
	return command(ctx, actor, id, func(tx *db.Tx, i Import) error {
		i.SkipErrors = i.SkipErrors || skipErrors
		switch {
		case i.Status == Applied, i.Working() && i.Step == Applying:
			return nil
		case i.Status != Previewed:
			return fault.New(fault.Conflict, "This import is %s. Only a previewed import can be applied.", i.Status)
		case revision != AnyRevision && revision != i.Revision:
			return fault.New(fault.Conflict, "The preview has changed since you opened it. Look at it again.")
		case i.ErrorCount > 0 && !i.SkipErrors:
			return fault.New(fault.Conflict, "The file has %s, so nothing was applied. Fix it and upload it again, "+
				"or import only the valid products (skip_errors=true).", text.Count(i.ErrorCount, "error"))
		}
		if err := checkQuotas(ctx, tx, i); err != nil {
			return err
		}
		i.DryRun = true // a strict import has been previewed too, and goes back there if applying fails
		return queue(ctx, tx, i, Applying)
	})
}

func checkQuotas(ctx context.Context, tx *db.Tx, i Import) error {
	meters, err := access.ReadMeters(ctx, tx, i.SellerID)
	if err != nil {
		return err
	}
	if err := i.Room(meters); err != nil {
		return err
	}
	return checkArchive(ctx, tx, i)
}

// checkArchive lets through any import that creates no product.
func checkArchive(ctx context.Context, tx *db.Tx, i Import) error {
	if i.Created == 0 {
		return nil
	}
	return catalog.CheckArchive(ctx, tx, 0)
}

// Cancel stops an import that has not been applied, or an undo that has not finished.
func Cancel(ctx context.Context, actor access.Actor, id uuid.UUID) (Import, error) {
	return command(ctx, actor, id, func(tx *db.Tx, i Import) error {
		switch {
		case i.Status == Cancelled:
			return nil
		case i.Working() && i.Step == Undoing:
			return end(ctx, tx, i, Applied, "The undo was cancelled, so the import is still applied.")
		case i.Working(), i.Status == Previewed:
			return end(ctx, tx, i, Cancelled, "")
		}
		return fault.New(fault.Conflict, "This import is already %s, so there is nothing to cancel.", i.Status)
	})
}

// end finishes the current step with a status.
func end(ctx context.Context, tx *db.Tx, i Import, status Status, notice string) error {
	_, err := tx.EndStep(ctx, store.EndStepParams{
		SellerID: i.SellerID,
		ID:       i.ID,
		Revision: i.Revision,
		Status:   string(status),
		Notice:   notice,
	})
	return err
}

// Undo queues the reversal of an applied import.
func Undo(ctx context.Context, actor access.Actor, id uuid.UUID) (Import, error) {
	return command(ctx, actor, id, func(tx *db.Tx, i Import) error {
		switch {
		case i.Status == Undone, i.Working() && i.Step == Undoing:
			return nil
		case i.Status != Applied:
			return fault.New(fault.Conflict, "This import is %s. Only an applied import can be undone.", i.Status)
		case i.Purged:
			return fault.New(fault.Conflict, "An import can be undone for %d days, and this one is older.", UndoDays)
		}
		return queue(ctx, tx, i, Undoing)
	})
}

var errNoLongerChangeable = fault.New(fault.Conflict, "This import can no longer be changed. Upload the file again.")

// Reread makes a new preview with another encoding or match of columns. The
// match is remembered for files with the same header; nil forgets it.
func Reread(
	ctx context.Context, actor access.Actor, id uuid.UUID, encoding string, mapping []record.Field,
) (Import, error) {
	return command(ctx, actor, id, func(tx *db.Tx, i Import) error {
		if !i.CanReread() {
			return errNoLongerChangeable
		}
		if err := checkEncoding(encoding); err != nil {
			return err
		}
		if mapping != nil && !record.ValidMapping(mapping, len(i.Layout.Columns)) {
			return fault.Field("field", "Choose what to read each column as.")
		}
		hasField := func(f record.Field, c scan.Column) bool { return f == c.Field }
		sameAsRecognised := i.Mapping == nil && slices.EqualFunc(mapping, i.Layout.Columns, hasField)
		// Sending the columns back as they were confirms them, unless it was the encoding that changed.
		confirms := i.HasOpenQuestions() && encoding == i.Encoding
		i.Encoding = encoding
		i.DryRun = true
		var err error
		if mapping == nil || sameAsRecognised && !confirms {
			i.Mapping = nil
			err = tx.ForgetMapping(ctx, i.Layout.Signature)
		} else {
			i.Mapping = text.Convert[string](mapping)
			err = tx.RememberMapping(ctx, store.RememberMappingParams{Signature: i.Layout.Signature, Fields: i.Mapping})
		}
		if err != nil {
			return err
		}
		return queue(ctx, tx, i, Reading)
	})
}
