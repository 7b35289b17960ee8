package account

import (
	"context"
	"crypto/rand"
	"fmt"
	"time"

	"stratos/db"
	"stratos/db/store"
	"stratos/internal/audit"
	"stratos/internal/support/mail"
)

var changeNotices = map[audit.Action]string{
	audit.PasswordChanged:   "Your password was changed",
	audit.SecondFactorOn:    "Two-step sign-in was turned on",
	audit.SecondFactorOff:   "Two-step sign-in was turned off",
	audit.SecondFactorReset: "The marketplace turned off your two-step sign-in",
	audit.RecoveryCodeUsed:  "One of your recovery codes was used",
}

// auditAndNotify audits a change to how the user signs in, and mails them about it. The
// address may be a stranger's, so repeats of one change share a mail.
func auditAndNotify(ctx context.Context, tx *db.Tx, user store.User, by audit.By, action audit.Action) error {
	err := audit.Record(ctx, tx, audit.Entry{By: by, Action: action, After: audit.State{"email": user.Email}})
	if err != nil {
		return err
	}
	return mail.Send(ctx, tx, mail.Notice{
		Key: fmt.Sprintf("%s/%s/%d",
			action, user.ID, time.Now().Truncate(linkInterval).Unix()), Subject: changeNotices[action],
		Button: "Choose a new password",
		Path:   "/forgot",
		Paragraphs: []string{
			"This is about the account of " + user.Email + ". If you did this or asked for it, there is nothing to do.",
			"If not, choose a new password now, which signs everyone out, and tell the marketplace.",
		},
	}, user.Email)
}

func self(user store.User) audit.By { return audit.By{UserID: &user.ID, Name: user.Email} }

// renew leaves the person with one sign-in: this one, under a new token, so
// that a copy of their cookie ends along with the others.
func (i *Identity) renew(ctx context.Context, tx *db.Tx) (Token, error) {
	token := Token(rand.Text())
	err := tx.CompleteSignIn(ctx, store.CompleteSignInParams{TokenHash: i.token.hash(), NewHash: token.hash()})
	if err != nil {
		return "", err
	}
	err = tx.DeleteOtherSignIns(ctx, store.DeleteOtherSignInsParams{UserID: i.UserID, TokenHash: token.hash()})
	return token, err
}

// endSignIns ends all of the user's sign-ins, including those that wait for a code.
func endSignIns(ctx context.Context, tx *db.Tx, user store.User) error {
	return tx.DeleteOtherSignIns(ctx, store.DeleteOtherSignInsParams{UserID: user.ID, TokenHash: Token("").hash()})
}
