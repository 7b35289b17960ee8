// Package account is people: signing up, signing in, and finding out who is
// behind a request.
package account

import (
	"context"
	"crypto/sha256"
	"encoding/json"

	"github.com/google/uuid"

	"stratos/db"
	"stratos/db/store"
	"stratos/internal/audit"
	"stratos/internal/fault"
	"stratos/internal/plan"
)

// Token is the secret of one sign-in. Only its hash is stored.
type Token string

func (t Token) hash() []byte { return digest(string(t)) }

func digest(s string) []byte {
	sum := sha256.Sum256([]byte(s))
	return sum[:]
}

// ErrSignedOut is the answer to a token that is unknown, ended or expired.
var ErrSignedOut = fault.New(fault.Unauthenticated, "Sign in to continue.")

// Identity is the person behind a request.
type Identity struct {
	UserID  uuid.UUID
	Email   string
	IsAdmin bool

	actor *plan.Actor
	token Token
	db    *db.DB
}

// Identify finds the person, their seller, role, tier and features, in one query.
func Identify(ctx context.Context, d *db.DB, token Token) (*Identity, error) {
	var row store.IdentifyRow
	err := d.Platform(ctx, func(tx *db.Tx) (err error) {
		row, err = tx.Identify(ctx, token.hash())
		return err
	})
	if db.NoRows(err) {
		return nil, ErrSignedOut
	} else if err != nil {
		return nil, err
	}
	who := &Identity{UserID: row.ID, Email: row.Email, IsAdmin: row.IsAdmin, token: token, db: d}
	if row.Standing != nil {
		var standing store.Standing
		if err := json.Unmarshal(row.Standing, &standing); err != nil {
			return nil, err
		}
		who.actor = new(plan.NewActor(d, row.ID, row.Email, plan.Role(row.Role), standing))
	}
	return who, nil
}

// HasShop reports whether the person is a member of a seller.
func (i *Identity) HasShop() bool { return i.actor != nil }

// Actor is the person as a member of their shop.
func (i *Identity) Actor() (plan.Actor, error) {
	if i.actor == nil {
		return plan.Actor{}, fault.New(fault.Forbidden, "Your account is not a member of any shop.")
	}
	return *i.actor, nil
}

// Admin is the person as a platform admin.
func (i *Identity) Admin() (plan.Admin, error) {
	if !i.IsAdmin {
		return plan.Admin{}, fault.New(fault.Forbidden, "The console is only for the marketplace's admins.")
	}
	return plan.NewAdmin(i.db, audit.By{UserID: &i.UserID, Name: i.Email}), nil
}

// SignOut ends this sign-in.
func SignOut(ctx context.Context, who *Identity) error {
	return who.db.Platform(ctx, func(tx *db.Tx) error { return tx.DeleteSignIn(ctx, who.token.hash()) })
}
