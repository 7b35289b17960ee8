package db

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/riverqueue/river"
	"github.com/riverqueue/river/riverdriver/riverpgxv5"
	"github.com/riverqueue/river/rivertype"
)

// jobSchema keeps River's tables apart from Stratos's own.
const jobSchema = "river"

// Jobs builds a River client on this database.
func (d *DB) Jobs(config *river.Config) (*river.Client[pgx.Tx], error) {
	config.Schema = jobSchema
	config.PollOnly = d.pooled // LISTEN needs a connection that stays
	return river.NewClient(riverpgxv5.New(d.pool), config)
}

// Enqueue adds a job that exists only if the transaction commits. A seller's
// job must carry that seller's id as "seller_id".
func (t *Tx) Enqueue(ctx context.Context, args river.JobArgs, opts *river.InsertOpts) error {
	_, err := t.queue.InsertTx(ctx, t.tx, args, opts)
	return err
}

// FailedJob is a job whose last attempt failed.
type FailedJob = rivertype.JobRow

var failedStates = []rivertype.JobState{
	rivertype.JobStateRetryable,
	rivertype.JobStateDiscarded,
	rivertype.JobStateCancelled,
}

// FailedJobs lists the latest 100.
func (t *Tx) FailedJobs(ctx context.Context) (jobs []FailedJob, err error) {
	params := river.NewJobListParams().
		States(failedStates...).
		OrderBy(river.JobListOrderByID, river.SortOrderDesc).
		First(100)
	list, err := t.queue.JobListTx(ctx, t.tx, params)
	if err != nil {
		return nil, err
	}
	for _, job := range list.Jobs {
		jobs = append(jobs, *job)
	}
	return jobs, nil
}

// RetryJob makes a failed job ready to run, and tells its kind. That is empty if there is no such job.
func (t *Tx) RetryJob(ctx context.Context, id int64) (kind string, err error) {
	job, err := t.queue.JobGetTx(ctx, t.tx, id)
	switch {
	case errors.Is(err, river.ErrNotFound):
		return "", nil
	case err != nil:
		return "", err
	case !slices.Contains(failedStates, job.State):
		return "", nil
	}
	if _, err := t.queue.JobRetryTx(ctx, t.tx, id); err != nil {
		return "", err
	}
	return job.Kind, nil
}

// CompleteOrphanedImportJobs ends the jobs that a killed process left running, once their
// step is over. River never rescues them, because an import has no time limit.
func (t *Tx) CompleteOrphanedImportJobs(ctx context.Context, olderThan time.Duration) error {
	_, err := t.tx.Exec(ctx, `
		UPDATE river.river_job j
		SET state = 'completed', finalized_at = now()
		WHERE j.kind = 'import'
			AND j.state = 'running'
			AND j.attempted_at < now() - make_interval(secs => $1)
			AND NOT EXISTS (
				SELECT FROM imports i
				WHERE i.seller_id = (j.args ->> 'seller_id')::uuid
					AND i.id = (j.args ->> 'import_id')::uuid
					AND i.revision = (j.args ->> 'turn')::integer
					AND i.status IN ('queued', 'running')
			)`, olderThan.Seconds())
	return err
}

// JobCount is how many jobs of a kind are in a state.
type JobCount struct {
	Kind, State string
	Jobs        int64
}

// CountJobs leaves out the completed ones, and counts each mail in the outbox as a job.
// Its SQL is here because sqlc does not know River's tables.
func (t *Tx) CountJobs(ctx context.Context) ([]JobCount, error) {
	rows, _ := t.tx.Query(ctx, `
		SELECT kind, state::text, count(*)
		FROM river.river_job
		WHERE state <> 'completed' AND kind <> 'mail'
		GROUP BY 1, 2
		UNION ALL
		SELECT 'mail',
			CASE mail_status(m)
				WHEN 'waiting' THEN 'available'
				WHEN 'sending' THEN 'running'
				WHEN 'retrying' THEN 'retryable'
				WHEN 'refused' THEN 'cancelled'
				ELSE 'discarded'
			END,
			count(*)
		FROM mails m
		WHERE sent_at IS NULL AND discarded_at IS NULL
		GROUP BY 1, 2`)
	return pgx.CollectRows(rows, pgx.RowToStructByPos[JobCount])
}
