// Package mail queues notices in the transaction of the change that they are
// about, and sends them by SMTP. Without SMTP they wait in the outbox.
package mail

import (
	"cmp"
	"context"
	"net/url"
	"strings"
	"time"

	"github.com/google/uuid"

	"stratos/db"
	"stratos/db/store"
	"stratos/internal/support/text"
)

// Status is what is becoming of a mail that has not been sent. The SQL function mail_status decides it.
type Status string

// Every status of a mail in the outbox.
const (
	Waiting  Status = "waiting"
	Sending  Status = "sending"
	Retrying Status = "retrying"
	Refused  Status = "refused" // the server will never take it
	Stale    Status = "stale"   // it is past its lifetime, or its link no longer works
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
	// ReplyTo is the address that an answer goes to, if not the marketplace's.
	ReplyTo string `json:"reply_to,omitempty"`
	// Lifetime is how long the notice is worth sending, by default three
	// days. After that it is stale, and goes only if an admin resends it.
	Lifetime time.Duration `json:"lifetime,omitempty"`
}

const defaultLifetime = 3 * 24 * time.Hour

// ShopParameter names the shop in a link to a seller's page, for people who work in several.
const ShopParameter = "shop"

// Send queues the notice for each of the recipients.
func Send(ctx context.Context, tx *db.Tx, n Notice, recipients ...string) error {
	for _, to := range recipients {
		id := uuid.Must(uuid.NewV7())
		err := tx.AddMail(ctx, store.AddMailParams{
			ID:              id,
			Key:             cmp.Or(n.Key, id.String()),
			Recipient:       to,
			ReplyTo:         n.ReplyTo,
			Subject:         text.Line(n.Subject),
			Paragraphs:      n.Paragraphs,
			Button:          n.Button,
			Path:            n.Path,
			LifetimeSeconds: int32(cmp.Or(n.Lifetime, defaultLifetime).Seconds()),
		})
		if err != nil {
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
	n.Path = inShop(n.Path, seller)
	return Send(ctx, tx, n, owners...)
}

// Link is the URL that a mail's button leads to.
func Link(origin string, m store.Mail) string {
	if m.SellerID == nil {
		return origin + m.Path
	}
	return origin + inShop(m.Path, *m.SellerID)
}

// inShop makes the path of a seller's page name the shop, unless it names one. Other paths stay as they are.
func inShop(path string, seller uuid.UUID) string {
	u, err := url.Parse(path)
	if err != nil || !strings.HasPrefix(u.Path+"/", "/seller/") || u.Query().Has(ShopParameter) {
		return path
	}
	query := u.Query()
	query.Set(ShopParameter, seller.String())
	u.RawQuery = query.Encode()
	return u.String()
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
