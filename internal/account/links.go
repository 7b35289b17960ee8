package account

import (
	"context"
	"crypto/rand"
	"fmt"
	"time"

	"github.com/google/uuid"

	"stratos/db"
	"stratos/db/store"
	"stratos/internal/audit"
	"stratos/internal/support/fault"
	"stratos/internal/support/mail"
	"stratos/internal/support/ratelimit"
	"stratos/internal/support/text"
)

// purpose is what a mailed link is for. Each works once.
type purpose struct {
	name     string
	lifetime time.Duration
}

var (
	verifyLink  = purpose{"verify", 7 * 24 * time.Hour}
	resetLink   = purpose{"reset", time.Hour}
	welcomeLink = purpose{"reset", 3 * 24 * time.Hour}
)

// One person gets at most one link for a purpose in each such interval.
const linkInterval = 5 * time.Minute

// ErrLink is the same for a link that is unknown, used or expired.
var ErrLink = fault.New(fault.NotFound, "This link has been used, or has expired. Ask for a new one.")

func mailLink(ctx context.Context, tx *db.Tx, user uuid.UUID, email string, p purpose, n mail.Notice) error {
	token := Token(rand.Text())
	n.Key = fmt.Sprintf("%s/%s/%d", p.name, user, time.Now().Truncate(linkInterval).Unix())
	n.Path = "/" + p.name + "/" + string(token)
	n.Lifetime = p.lifetime
	if sent, err := tx.MailedKeys(ctx, []string{n.Key}); err != nil || len(sent) > 0 {
		return err
	}
	err := tx.AddLink(ctx, store.AddLinkParams{
		TokenHash: token.hash(),
		UserID:    user,
		Purpose:   p.name,
		Seconds:   int32(p.lifetime.Seconds()),
	})
	if err != nil {
		return err
	}
	return mail.Send(ctx, tx, n, email)
}

// useLink ends the link, and counts it as proof of the address.
func useLink(ctx context.Context, tx *db.Tx, token Token, p purpose) (uuid.UUID, error) {
	user, err := tx.UseLink(ctx, store.UseLinkParams{TokenHash: token.hash(), Purpose: p.name})
	if db.NoRows(err) {
		return user, ErrLink
	} else if err != nil {
		return user, err
	}
	return user, tx.MarkVerified(ctx, user)
}

func mailVerification(ctx context.Context, tx *db.Tx, user uuid.UUID, email string) error {
	return mailLink(ctx, tx, user, email, verifyLink, mail.Notice{
		Subject: "Confirm your e-mail address",
		Button:  "Confirm it",
		Paragraphs: []string{
			"Confirm that this address is yours, so that mail about your orders reaches you.",
			"If you did not sign up, ignore this.",
		},
	})
}

// RequestVerification mails a new link to confirm the person's address.
func RequestVerification(ctx context.Context, who *Identity) error {
	return who.db.Platform(ctx, func(tx *db.Tx) error { return mailVerification(ctx, tx, who.UserID, who.Email) })
}

// Verify confirms an address.
func Verify(ctx context.Context, d *db.DB, token Token) error {
	return d.Platform(ctx, func(tx *db.Tx) error {
		_, err := useLink(ctx, tx, token, verifyLink)
		return err
	})
}

var resetsPerNetwork = ratelimit.Limit{
	Name:    "resets",
	Count:   10,
	Period:  time.Hour,
	Refusal: "That is too many mails at once.",
}

// RequestResetFrom is RequestReset within the limit of the client's network.
// An address without an account counts too, or the limit would tell which have one.
func RequestResetFrom(ctx context.Context, d *db.DB, email string, from Client) error {
	err := d.Platform(ctx, func(tx *db.Tx) error {
		return resetsPerNetwork.Take(ctx, tx, ratelimit.Network(from.Address))
	})
	if err != nil {
		return err
	}
	return RequestReset(ctx, d, email)
}

// RequestReset mails a link to choose a new password, and says nothing of whether there is such an account.
func RequestReset(ctx context.Context, d *db.DB, email string) error {
	return d.Platform(ctx, func(tx *db.Tx) error {
		user, err := tx.UserByEmail(ctx, text.Email(email))
		if db.NoRows(err) {
			return nil
		} else if err != nil {
			return err
		}
		return mailLink(ctx, tx, user.ID, user.Email, resetLink, mail.Notice{
			Subject: "Choose a new password",
			Button:  "Choose a password",
			Paragraphs: []string{
				"This link works once, within an hour.",
				"If you did not ask for it, ignore this. Your password stays as it is.",
			},
		})
	})
}

// CheckReset refuses a link that no longer works, before a password is typed.
func CheckReset(ctx context.Context, d *db.DB, token Token) error {
	_, err := userOfResetLink(ctx, d, token)
	return err
}

func userOfResetLink(ctx context.Context, d *db.DB, token Token) (user store.User, err error) {
	err = d.Platform(ctx, func(tx *db.Tx) error {
		id, err := tx.FindLink(ctx, store.FindLinkParams{TokenHash: token.hash(), Purpose: resetLink.name})
		if err == nil {
			user, err = tx.LockUser(ctx, id)
		}
		return err
	})
	if db.NoRows(err) {
		return user, ErrLink
	}
	return user, err
}

// Reset sets a new password and ends every sign-in. It signs no one in, so a second factor still counts.
func Reset(ctx context.Context, d *db.DB, token Token, password string, from Client) error {
	owner, err := userOfResetLink(ctx, d, token)
	if err != nil {
		return err
	}
	problems := fault.Fields{}
	checkPassword(problems, "password", password, from, owner.Email)
	if len(problems) > 0 {
		return problems.Err()
	}
	hash, err := hashPassword(ctx, password)
	if err != nil {
		return err
	}
	return d.Platform(ctx, func(tx *db.Tx) error {
		id, err := useLink(ctx, tx, token, resetLink)
		if err != nil {
			return err
		}
		user, err := tx.LockUser(ctx, id)
		if err != nil {
			return err
		}
		if err := replacePassword(ctx, tx, user, hash); err != nil {
			return err
		}
		return endSignIns(ctx, tx, user)
	})
}

// replacePassword also ends the links and the failed attempts that belong to the old one.
func replacePassword(ctx context.Context, tx *db.Tx, user store.User, hash string) error {
	changed, err := tx.SetPassword(ctx, store.SetPasswordParams{ID: user.ID, OldHash: user.PasswordHash, NewHash: hash})
	if err != nil {
		return err
	}
	if changed == 0 {
		return wrongCurrentPassword("current_password")
	}
	if err := tx.DropResetLinks(ctx, user.ID); err != nil {
		return err
	}
	if err := tx.ClearFailures(ctx, accountKey(user.Email)); err != nil {
		return err
	}
	return auditAndNotify(ctx, tx, user, self(user), audit.PasswordChanged)
}
