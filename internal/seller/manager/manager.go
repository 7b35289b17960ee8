// Package manager is the admin who looks after a seller, and the messages between the two.
package manager

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/google/uuid"

	"stratos/db"
	"stratos/db/store"
	"stratos/internal/access"
	"stratos/internal/support/fault"
	"stratos/internal/support/mail"
	"stratos/internal/support/text"
)

// MaxMessage bounds a message, in characters.
const MaxMessage = 5000

const pageSize = 50

// Manager is an admin as their sellers see them.
type Manager = store.ManagerRow

// Thread is a seller's manager, if any, and a page of their messages, oldest first.
type Thread struct {
	Manager  *Manager
	Messages []store.Message
	Earlier  bool
}

func find(ctx context.Context, tx *db.Tx, seller uuid.UUID) (*Manager, error) {
	m, err := tx.Manager(ctx, seller)
	if db.NoRows(err) {
		return nil, nil
	}
	m.Name = cmp.Or(m.Name, m.Email)
	return &m, err
}

// readThread reads the messages from before a time, or the latest for the zero time.
func readThread(ctx context.Context, tx *db.Tx, seller uuid.UUID, before time.Time) (t Thread, err error) {
	if t.Manager, err = find(ctx, tx, seller); err != nil {
		return t, err
	}
	if before.IsZero() {
		before = time.Now().AddDate(1, 0, 0)
	}
	t.Messages, err = tx.Messages(ctx, store.MessagesParams{SellerID: seller, Before: before, PageSize: pageSize + 1})
	t.Earlier = len(t.Messages) > pageSize
	t.Messages = t.Messages[:min(len(t.Messages), pageSize)]
	slices.Reverse(t.Messages)
	return t, err
}

// markRead marks only what is being shown, so a message that has just arrived stays unread.
func (t Thread) markRead(ctx context.Context, tx *db.Tx, seller uuid.UUID, fromSeller bool) error {
	shown := store.MarkReadParams{SellerID: seller, FromSeller: fromSeller}
	for _, m := range t.Messages {
		shown.Ids = append(shown.Ids, m.ID)
	}
	return tx.MarkRead(ctx, shown)
}

// Read shows the actor their thread.
func Read(ctx context.Context, actor access.Actor, before time.Time) (t Thread, err error) {
	err = actor.Do(ctx, access.MessageManager, func(tx *db.Tx) error {
		if t, err = readThread(ctx, tx, actor.SellerID, before); err != nil || actor.ReadOnly {
			return err
		}
		return t.markRead(ctx, tx, actor.SellerID, false)
	})
	return t, err
}

// Draft is a message to send. Its id makes sending the form twice, with the same text, send it once.
type Draft struct {
	ID   uuid.UUID `form:"id"`
	Body string    `form:"body"`
}

// add returns no notice if the message is there already.
func (d Draft) add(
	ctx context.Context, tx *db.Tx, seller uuid.UUID, fromSeller bool, author string,
) (*mail.Notice, error) {
	d.Body = text.Block(d.Body)
	if d.Body == "" || text.Len(d.Body) > MaxMessage {
		return nil, fault.Field("body", "Write a message of up to %s characters.", text.Number(MaxMessage))
	}
	id := uuid.NewSHA1(cmp.Or(d.ID, uuid.New()), []byte(d.Body))
	added, err := tx.AddMessage(ctx, store.AddMessageParams{
		SellerID:   seller,
		ID:         id,
		FromSeller: fromSeller,
		Author:     author,
		Body:       d.Body,
	})
	if err != nil || added == 0 {
		return nil, err
	}
	return &mail.Notice{Subject: "New message from " + author, Paragraphs: []string{d.Body}, Button: "Answer"}, nil
}

// Write sends a message to the manager or, while there is none, to all admins.
func Write(ctx context.Context, actor access.Actor, draft Draft) error {
	return actor.Do(ctx, access.MessageManager, func(tx *db.Tx) error {
		notice, err := draft.add(ctx, tx, actor.SellerID, true, actor.Email)
		if notice == nil {
			return err
		}
		notice.Subject = "New message from " + actor.Name
		notice.Path = "/admin/inbox/" + actor.Slug
		m, err := find(ctx, tx, actor.SellerID)
		if err != nil {
			return err
		} else if m == nil {
			return mail.ToAdmins(ctx, tx, *notice)
		}
		return mail.Send(ctx, tx, *notice, m.Email)
	})
}
