package console

import (
	"cmp"
	"context"

	"github.com/google/uuid"

	"stratos/db"
	"stratos/db/store"
	"stratos/internal/access"
	"stratos/internal/audit"
	"stratos/internal/support/fault"
	"stratos/internal/support/text"
)

// Outbox gives a page of the mail that has not been sent, newest first, and the cursor of the next.
func Outbox(
	ctx context.Context, admin access.Admin, recipient, cursor string,
) (mails []store.Mail, next string, err error) {
	const pageSize = 50
	highest, _ := uuid.Parse(cursor)
	err = admin.Do(ctx, func(tx *db.Tx) error {
		mails, err = tx.WaitingMail(ctx, store.WaitingMailParams{
			HighestID: cmp.Or(highest, uuid.Max),
			Recipient: db.Containing(text.Email(recipient)),
			PageSize:  pageSize + 1,
		})
		return err
	})
	if len(mails) > pageSize {
		next = mails[pageSize].ID.String()
		mails = mails[:pageSize]
	}
	return mails, next, err
}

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
