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
	"stratos/internal/analytics/traffic"
	"stratos/internal/apikey/idempotency"
	"stratos/internal/billing"
	"stratos/internal/billing/reminder"
	"stratos/internal/bulk"
	"stratos/internal/catalog/picture"
	"stratos/internal/support/mail"
	"stratos/internal/support/ratelimit"
	"stratos/internal/team"
	"stratos/internal/tier"
)

const (
	resumeEvery = 2 * time.Second
	cardsEvery  = 2 * time.Second
	holdsEvery  = 20 * time.Second
	remindEvery = 5 * time.Minute
	// A job of a process that died runs again after rescueAfter, or after its
	// own time limit if that is longer. Stalled imports are resumed sooner, by bulk.Resume.
	rescueAfter   = 3 * time.Minute
	timeLimit     = 2 * time.Minute
	longTimeLimit = 30 * time.Minute
)

// Config is what the jobs are wired to.
type Config struct {
	DB      *db.DB
	Log     *slog.Logger
	Traffic *traffic.Counter
	Mail    *mail.Sender // nil leaves mail in the outbox
	// SyncCards brings shops in line with Stripe. It is nil without a key.
	SyncCards func(context.Context, billing.CardSyncJob) error
}

// Start runs jobs until stop is called. Stopping cancels the running jobs,
// which roll back and run again later.
func Start(ctx context.Context, c Config) (stop func(), err error) {
	workers := river.NewWorkers()
	queues := bulk.Queues()
	queues[river.QueueDefault] = river.QueueConfig{MaxWorkers: 4}
	river.AddWorker(workers, &bulk.Worker{DB: c.DB})
	addWorker[tier.HoldJob](workers, c.DB, longTimeLimit)
	addWorker[tier.NoticeJob](workers, c.DB, longTimeLimit)
	addWorker[mail.Broadcast](workers, c.DB, timeLimit)
	addWorker[housekeeping](workers, c.DB, longTimeLimit)
	addWorker[reminders](workers, c.DB, longTimeLimit)
	addWorker[oldMailJob](workers, c.DB, timeLimit)
	queues[oldMailQueue] = river.QueueConfig{MaxWorkers: 2}
	if c.SyncCards != nil {
		river.AddWorker(workers, river.WorkFunc(func(ctx context.Context, j *river.Job[billing.CardSyncJob]) error {
			return c.SyncCards(ctx, j.Args)
		}))
		queues[billing.CardQueue] = river.QueueConfig{MaxWorkers: 2}
	}
	client, err := c.DB.Jobs(&river.Config{
		Workers:              workers,
		Queues:               queues,
		Logger:               c.Log,
		FetchCooldown:        20 * time.Millisecond,
		JobTimeout:           timeLimit,
		RescueStuckJobsAfter: rescueAfter,
		PeriodicJobs: []*river.PeriodicJob{
			periodic(time.Hour, housekeeping{}),
			periodic(remindEvery, reminders{}),
		},
	})
	if err != nil {
		return nil, err
	}
	ctx, cancel := context.WithCancel(context.WithoutCancel(ctx))
	if err := client.Start(ctx); err != nil {
		cancel()
		return nil, err
	}
	// These are not periodic jobs: after a crash those wait for a new leader to be elected.
	var running sync.WaitGroup
	flush := func() error { return c.Traffic.Flush(context.WithoutCancel(ctx), c.DB) }
	running.Go(func() { every(ctx, traffic.FlushEvery, c.Log, flush) })
	running.Go(func() { every(ctx, resumeEvery, c.Log, func() error { return bulk.Resume(ctx, c.DB) }) })
	running.Go(func() { every(ctx, holdsEvery, c.Log, func() error { return tier.HoldJob{}.Work(ctx, c.DB) }) })
	if c.Mail != nil {
		running.Go(func() { c.Mail.Run(ctx, c.Log) })
	}
	if c.SyncCards != nil {
		syncDue := func() error { return c.SyncCards(ctx, billing.CardSyncJob{}) }
		running.Go(func() { every(ctx, cardsEvery, c.Log, syncDue) })
	}
	return func() {
		cancel()
		running.Wait()
		if err := flush(); err != nil {
			c.Log.Warn("the last views were not counted", "error", err)
		}
		<-client.Stopped()
	}, nil
}

// job is work that needs nothing but the database.
type job interface {
	river.JobArgs
	Work(context.Context, *db.DB) error
}

type worker[J job] struct {
	river.WorkerDefaults[J]
	db    *db.DB
	limit time.Duration
}

func (w *worker[J]) Work(ctx context.Context, j *river.Job[J]) error { return j.Args.Work(ctx, w.db) }
func (w *worker[J]) Timeout(*river.Job[J]) time.Duration             { return w.limit }

func addWorker[J job](workers *river.Workers, d *db.DB, limit time.Duration) {
	river.AddWorker(workers, &worker[J]{db: d, limit: limit})
}

func periodic(interval time.Duration, j job) *river.PeriodicJob {
	insert := func() (river.JobArgs, *river.InsertOpts) { return j, &river.InsertOpts{MaxAttempts: 1} }
	return river.NewPeriodicJob(river.PeriodicInterval(interval), insert, &river.PeriodicJobOpts{RunOnStart: true})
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

// oldMailJob is the job that the first release queued with each mail. The
// Sender finds those mails in the outbox, so the job only has to end.
type oldMailJob struct{}

const oldMailQueue = "mail"

func (oldMailJob) Kind() string                       { return "mail" }
func (oldMailJob) Work(context.Context, *db.DB) error { return nil }

type reminders struct{}

func (reminders) Kind() string                             { return "reminders" }
func (reminders) Work(ctx context.Context, d *db.DB) error { return reminder.Send(ctx, d) }

type housekeeping struct{}

func (housekeeping) Kind() string { return "housekeeping" }

func (housekeeping) Work(ctx context.Context, d *db.DB) error {
	// Each task runs whether or not the others fail.
	return errors.Join(
		account.DeleteExpired(ctx, d),
		idempotency.DeleteExpired(ctx, d),
		ratelimit.DeleteExpired(ctx, d),
		team.DeleteExpired(ctx, d),
		mail.DeleteOld(ctx, d),
		bulk.Purge(ctx, d),
		picture.Purge(ctx, d, bulk.UndoDays+1),
	)
}
