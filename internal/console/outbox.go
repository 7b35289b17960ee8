package console

import (
	"cmp"
	"context"
	"strconv"
	"time"

	"github.com/google/uuid"

	"stratos/db"
	"stratos/db/store"
	"stratos/internal/access"
	"stratos/internal/audit"
	"stratos/internal/support/fault"
	"stratos/internal/support/mail"
	"stratos/internal/support/text"
)

// UnsentMail is a mail in the outbox.
type UnsentMail struct {
	store.Mail
	Status     mail.Status
	LinkIsDead bool
}

var errMailGone = fault.New(fault.Conflict, "That mail has been sent or discarded, or is being sent right now.")

// Outbox gives a page of the mail that has not been sent, newest first, and the cursor of the next.
func Outbox(
	ctx context.Context, admin access.Admin, recipient, cursor string,
) (mails []UnsentMail, next string, err error) {
	const pageSize = 50
	highest, _ := uuid.Parse(cursor)
	err = admin.Do(ctx, func(tx *db.Tx) error {
		rows, err := tx.WaitingMail(ctx, store.WaitingMailParams{
			HighestID: cmp.Or(highest, uuid.Max),
			Recipient: db.Containing(text.Email(recipient)),
			PageSize:  pageSize + 1,
		})
		for _, row := range rows {
			mails = append(mails, UnsentMail{row.Mail, mail.Status(row.Status), row.LinkIsDead})
		}
		return err
	})
	if len(mails) > pageSize {
		next = mails[pageSize].ID.String()
		mails = mails[:pageSize]
	}
	return mails, next, err
}

// ResendMail has a mail tried again at once, even if it was refused or is stale.
func ResendMail(ctx context.Context, admin access.Admin, id uuid.UUID) error {
	return admin.Do(ctx, func(tx *db.Tx) error {
		m, err := tx.ResendMail(ctx, id)
		if db.NoRows(err) {
			return errMailGone
		} else if err != nil {
			return err
		}
		return audit.Record(ctx, tx, audit.Entry{
			By:     admin.By,
			Action: audit.MailResent,
			After:  audit.State{"email": m.Recipient, "subject": m.Subject},
		})
	})
}

// DiscardMail takes a mail out of the outbox unsent, and erases its link.
func DiscardMail(ctx context.Context, admin access.Admin, id uuid.UUID) error {
	return admin.Do(ctx, func(tx *db.Tx) error {
		m, err := tx.DiscardMail(ctx, id)
		if db.NoRows(err) {
			return errMailGone
		} else if err != nil {
			return err
		}
		return audit.Record(ctx, tx, audit.Entry{
			By:     admin.By,
			Action: audit.MailDiscarded,
			After:  audit.State{"email": m.Recipient, "subject": m.Subject},
		})
	})
}

// DiscardStaleMail discards every stale mail, and tells how many there were.
func DiscardStaleMail(ctx context.Context, admin access.Admin) (count int64, err error) {
	err = admin.Do(ctx, func(tx *db.Tx) error {
		count, err = tx.DiscardStaleMail(ctx)
		if err != nil || count == 0 {
			return err
		}
		return audit.Record(ctx, tx, audit.Entry{
			By:     admin.By,
			Action: audit.MailDiscarded,
			After:  audit.State{"mails": strconv.FormatInt(count, 10)},
		})
	})
	return count, err
}

// SendTestMail queues a mail that goes the way of every other, so the outbox shows what stops it.
func SendTestMail(ctx context.Context, admin access.Admin, to string) error {
	to = text.Email(to)
	if !text.IsEmail(to) {
		return fault.New(fault.Invalid, "Enter an e-mail address for the test mail, such as name@example.com.")
	}
	notice := mail.Notice{
		Subject: "Test mail",
		Paragraphs: []string{
			admin.Name + " sent this from the marketplace's console. Since you are reading it, mail works.",
			"If the button does not open the marketplace, set STRATOS_BASE_URL.",
		},
		Button:   "Open the marketplace",
		Path:     "/",
		Lifetime: time.Hour,
	}
	return admin.Do(ctx, func(tx *db.Tx) error {
		if err := mail.Send(ctx, tx, notice, to); err != nil {
			return err
		}
		return audit.Record(ctx, tx, audit.Entry{
			By:     admin.By,
			Action: audit.TestMailSent,
			After:  audit.State{"email": to},
		})
	})
}
