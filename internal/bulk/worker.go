package bulk

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"math"
	"runtime/debug"
	"sync"
	"sync/atomic"
	"time"

	"github.com/google/uuid"
	"github.com/riverqueue/river"

	"stratos/db"
	"stratos/db/store"
	"stratos/internal/access"
	"stratos/internal/support/fault"
)

// Small files have workers of their own, so they never wait behind large ones.
const (
	smallQueue = "small_imports"
	largeQueue = "large_imports"
	smallFile  = 2 << 20
)

// A step whose heartbeat stops for this long has lost its process. River would
// take far longer to find out.
const (
	heartbeatEvery = 500 * time.Millisecond
	stalledAfter   = 10 * time.Second
)

// Queues are those that the Worker needs.
func Queues() map[string]river.QueueConfig {
	return map[string]river.QueueConfig{smallQueue: {MaxWorkers: 4}, largeQueue: {MaxWorkers: 2}}
}

// Job is one step of one import. It is harmless to run twice, or late.
type Job struct {
	SellerID uuid.UUID `json:"seller_id"`
	ImportID uuid.UUID `json:"import_id"`
	Revision int32     `json:"turn"` // waiting jobs are stored with this key
}

// Kind names the job for River.
func (Job) Kind() string { return "import" }

func enqueue(ctx context.Context, tx *db.Tx, i store.Import) error {
	opts := &river.InsertOpts{Queue: smallQueue, MaxAttempts: 3}
	if i.FileSize > smallFile || i.Edit != nil && i.RowCount > smallEdit {
		opts.Queue = largeQueue
	}
	return tx.Enqueue(ctx, Job{SellerID: i.SellerID, ImportID: i.ID, Revision: i.Revision}, opts)
}

var (
	errBusy       = errors.New("another of the seller's imports is being worked on")
	errSuperseded = errors.New("the import was cancelled or has moved on")
)

// Worker runs the steps.
type Worker struct {
	river.WorkerDefaults[Job]
	DB *db.DB
}

// Timeout is none: a million rows take minutes.
func (*Worker) Timeout(*river.Job[Job]) time.Duration { return -1 }

// Work runs a step as whoever asked for it, with the rights they have now.
func (w *Worker) Work(ctx context.Context, job *river.Job[Job]) error {
	r := &run{db: w.DB, job: job.Args}
	i, err := r.heartbeat(ctx)
	if err == nil {
		err = r.withHeartbeat(ctx, func(ctx context.Context) error { return r.step(ctx, i) })
	}
	userErr := fault.As(err)
	switch {
	case err == nil, errors.Is(err, errSuperseded):
		return nil
	case errors.Is(err, errBusy), fault.Is(err, fault.Conflict, fault.Unavailable), db.Busy(err):
		return river.JobSnooze(time.Second)
	case ctx.Err() != nil, db.Down(err), i.ID == uuid.Nil:
		return err
	case userErr == nil:
		slog.ErrorContext(ctx, "import failed", "import", i.ID, "step", i.Step, "error", err)
		return r.abandon(ctx, i, "Something went wrong on our side.")
	case userErr.Code == fault.TierRequired:
		return r.abandon(ctx, i, "Your tier stopped including imports before this could run.")
	}
	return r.abandon(ctx, i, userErr.Message)
}

// run is one attempt at a step.
type run struct {
	db       *db.DB
	job      Job
	actor    access.Actor
	progress atomic.Uint32 // the bits of a float32
}

func (r *run) setProgress(done float64) { r.progress.Store(math.Float32bits(float32(done))) }

// panicAsError, when deferred, turns a panic into the function's error.
func panicAsError(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("panic: %v\n%s", cause, debug.Stack())
	}
}

func (r *run) step(ctx context.Context, i Import) (err error) {
	defer panicAsError(&err) // or else the import would be resumed for ever
	if r.actor, err = access.LoadActor(ctx, r.db, i.SellerID, i.ActorID); err != nil {
		return err
	}
	err = r.actor.DoIn(ctx, db.Bulk, access.Import, func(tx *db.Tx) error {
		locked, err := tx.TryLockImports(ctx)
		if err != nil || !locked {
			return errors.Join(err, errBusy)
		}
		current, err := tx.ImportByID(ctx, i.ID)
		if err != nil {
			return supersededIfMissing(err)
		}
		if current.Revision != i.Revision {
			return errSuperseded
		}
		switch i.Step {
		case Applying:
			return r.apply(ctx, tx, i)
		case Undoing:
			return r.undo(ctx, tx, i)
		default:
			return r.read(ctx, tx, i)
		}
	})
	if errors.Is(err, errStale) {
		return r.previewAgain(ctx)
	}
	return err
}

// supersededIfMissing is for the error of a query that names the revision.
func supersededIfMissing(err error) error {
	if db.NoRows(err) {
		return errSuperseded
	}
	return err
}

// heartbeat shows that the step is alive, and finds out whether it is still wanted.
func (r *run) heartbeat(ctx context.Context) (i Import, err error) {
	err = r.db.Platform(ctx, func(tx *db.Tx) error {
		row, err := tx.Heartbeat(ctx, store.HeartbeatParams{
			SellerID: r.job.SellerID,
			ID:       r.job.ImportID,
			Revision: r.job.Revision,
			Progress: math.Float32frombits(r.progress.Load()),
		})
		if err != nil {
			return supersededIfMissing(err)
		}
		i, err = decode(row)
		return err
	})
	return i, err
}

// withHeartbeat runs fn, and cancels its context if the step is no longer wanted.
func (r *run) withHeartbeat(ctx context.Context, fn func(context.Context) error) error {
	work, stop := context.WithCancelCause(ctx)
	var heartbeats sync.WaitGroup
	heartbeats.Go(func() {
		for {
			select {
			case <-work.Done():
				return
			case <-time.After(heartbeatEvery):
			}
			if _, err := r.heartbeat(ctx); errors.Is(err, errSuperseded) {
				stop(errSuperseded)
			}
		}
	})
	err := fn(work)
	stop(nil)
	heartbeats.Wait()
	if errors.Is(context.Cause(work), errSuperseded) {
		return errSuperseded
	}
	return err
}

// abandon gives the import the status that it had before the step, or else fails it.
func (r *run) abandon(ctx context.Context, i Import, reason string) error {
	status := Failed
	if i.Step == Undoing {
		status = Applied
	} else if i.Step == Applying && i.DryRun {
		status = Previewed
	}
	notice := reason + " Nothing was changed."
	err := r.db.Platform(ctx, func(tx *db.Tx) error { return end(ctx, tx, i, status, notice) })
	if db.NoRows(err) {
		return nil
	}
	return err
}
