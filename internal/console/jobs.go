package console

import (
	"context"

	"stratos/db"
	"stratos/internal/access"
	"stratos/internal/audit"
	"stratos/internal/support/fault"
)

// FailedJobs lists the latest jobs whose last attempt failed.
func FailedJobs(ctx context.Context, admin access.Admin) (jobs []db.FailedJob, err error) {
	err = admin.Do(ctx, func(tx *db.Tx) error {
		jobs, err = tx.FailedJobs(ctx)
		return err
	})
	return jobs, err
}

// RetryJob runs a failed job again at once.
func RetryJob(ctx context.Context, admin access.Admin, id int64) error {
	return admin.Do(ctx, func(tx *db.Tx) error {
		kind, err := tx.RetryJob(ctx, id)
		if err != nil {
			return err
		}
		if kind == "" {
			return fault.New(fault.Conflict, "That job is gone, or no longer failing.")
		}
		return audit.Record(ctx, tx, audit.Entry{
			By:     admin.By,
			Action: audit.JobRetried,
			After:  audit.State{"job": kind},
		})
	})
}
