// Package mail queues notices in the transaction of the change that they are
// about, and sends them by SMTP. Without SMTP they wait in the outbox.
package mail

import (
	"cmp"
	"context"

	"github.com/google/uuid"
	"github.com/riverqueue/river"

	"stratos/db"
	"stratos/db/store"
	"stratos/internal/support/text"
)

// Notice is one message, in plain words.
type Notice struct {
	// Key is the same for notices about the same thing, and each
	// recipient gets only the first. Empty means that this one is new.
	Key        string   `json:"key"`
	Subject    string   `json:"subject"`
	Paragraphs []string `json:"paragraphs"`
	Button     string   `json:"button"`
	Path       string   `json:"path"` // where the button leads
}

// Send queues the notice for each of the recipients.
func Send(ctx context.Context, tx *db.Tx, n Notice, recipients ...string) error {
	for _, to := range recipients {
		id := uuid.Must(uuid.NewV7())
		added, err := tx.AddMail(ctx, store.AddMailParams{
			ID:         id,
			Key:        cmp.Or(n.Key, id.String()),
			Recipient:  to,
			Subject:    text.Line(n.Subject),
			Paragraphs: n.Paragraphs,
			Button:     n.Button,
			Path:       n.Path,
		})
		if err != nil {
			return err
		}
		if added == 0 {
			continue
		}
		job := Job{SellerID: tx.SellerID(), MailID: id}
		if err := tx.Enqueue(ctx, job, &river.InsertOpts{Queue: Queue, MaxAttempts: maxAttempts}); err != nil {
			return err
		}
	}
	return nil
}

// ToOwners queues the notice for a shop's owners.
func ToOwners(ctx context.Context, tx *db.Tx, seller uuid.UUID, n Notice) error {
	owners, err := tx.OwnerEmails(ctx, seller)
	if err != nil {
		return err
	}
	return Send(ctx, tx, n, owners...)
}

// ToAdmins queues the notice for the platform's admins. It goes through a
// job, because a seller's transaction cannot see who they are.
func ToAdmins(ctx context.Context, tx *db.Tx, n Notice) error {
	n.Key = cmp.Or(n.Key, uuid.NewString())
	return tx.Enqueue(ctx, Broadcast{SellerID: tx.SellerID(), Notice: n}, nil)
}

// Broadcast is the job of ToAdmins.
type Broadcast struct {
	SellerID uuid.UUID `json:"seller_id"`
	Notice   Notice    `json:"notice"`
}

// Kind names the job for River.
func (Broadcast) Kind() string { return "mail_admins" }

// Work queues the mails.
func (b Broadcast) Work(ctx context.Context, d *db.DB) error {
	return d.Platform(ctx, func(tx *db.Tx) error {
		admins, err := tx.Admins(ctx)
		if err != nil {
			return err
		}
		for _, admin := range admins {
			if err := Send(ctx, tx, b.Notice, admin.Email); err != nil {
				return err
			}
		}
		return nil
	})
}

// DeleteOld deletes the mails of over 400 days ago, after which a notice can come again.
func DeleteOld(ctx context.Context, d *db.DB) error {
	return d.Platform(ctx, func(tx *db.Tx) error { return tx.DeleteOldMail(ctx) })
}
