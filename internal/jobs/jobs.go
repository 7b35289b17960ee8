// Package jobs runs the work that happens outside requests. Every Stratos
// process runs it, and no access decision waits for it.
package jobs

import (
	"context"
	"errors"
	"log/slog"
	"sync"
	"time"

	"github.com/riverqueue/river"

	"stratos/db"
	"stratos/internal/account"
	"stratos/internal/bulk"
	"stratos/internal/idempotency"
	"stratos/internal/picture"
	"stratos/internal/traffic"
)

const resumeEvery = 2 * time.Second

// Start runs jobs until stop is called. Stopping cuts off the jobs under way,
// which roll back and run again later.
func Start(ctx context.Context, d *db.DB, counter *traffic.Counter, log *slog.Logger) (stop func(), err error) {
	workers := river.NewWorkers()
	river.AddWorker(workers, &bulk.Worker{DB: d})
	river.AddWorker(workers, &housekeeper{db: d})
	queues := bulk.Queues()
	queues[river.QueueDefault] = river.QueueConfig{MaxWorkers: 2}
	client, err := d.Jobs(&river.Config{
		Workers: workers, Queues: queues, Logger: log, FetchCooldown: 20 * time.Millisecond,
		PeriodicJobs: []*river.PeriodicJob{river.NewPeriodicJob(
			river.PeriodicInterval(time.Hour),
			func() (river.JobArgs, *river.InsertOpts) { return housekeeping{}, &river.InsertOpts{MaxAttempts: 1} },
			&river.PeriodicJobOpts{RunOnStart: true},
		)},
	})
	if err != nil {
		return nil, err
	}
	ctx, cancel := context.WithCancel(context.WithoutCancel(ctx))
	if err := client.Start(ctx); err != nil {
		cancel()
		return nil, err
	}
	var running sync.WaitGroup
	// Not a periodic job: after a crash those wait for a new leader to be elected.
	running.Go(func() { every(ctx, resumeEvery, log, func() error { return bulk.Resume(ctx, d) }) })
	flush := func() error { return counter.Flush(context.WithoutCancel(ctx), d) }
	running.Go(func() { every(ctx, traffic.FlushEvery, log, flush) })
	return func() {
		cancel()
		running.Wait()
		if err := flush(); err != nil {
			log.Warn("the last views were not counted", "error", err)
		}
		<-client.Stopped()
	}, nil
}

func every(ctx context.Context, interval time.Duration, log *slog.Logger, fn func() error) {
	for {
		select {
		case <-ctx.Done():
			return
		case <-time.After(interval):
		}
		if err := fn(); err != nil && ctx.Err() == nil {
			log.WarnContext(ctx, "background work failed", "error", err)
		}
	}
}

type housekeeping struct{}

func (housekeeping) Kind() string { return "housekeeping" }

type housekeeper struct {
	river.WorkerDefaults[housekeeping]
	db *db.DB
}

func (*housekeeper) Timeout(*river.Job[housekeeping]) time.Duration { return 30 * time.Minute }

func (h *housekeeper) Work(ctx context.Context, _ *river.Job[housekeeping]) error {
	return errors.Join(
		account.ForgetExpired(ctx, h.db), idempotency.ForgetExpired(ctx, h.db),
		bulk.Purge(ctx, h.db), picture.Purge(ctx, h.db, bulk.UndoDays+1),
	)
}
