// Package account handles users: signing up, signing in, and finding out who is
// behind a request.
package account

import (
	"context"
	"encoding/json"

	"github.com/google/uuid"

	"stratos/db"
	"stratos/db/store"
	"stratos/internal/access"
	"stratos/internal/audit"
	"stratos/internal/support/fault"
	"stratos/internal/support/secret"
)

// Token is the secret of one sign-in. Only its hash is stored.
type Token string

func (t Token) hash() []byte { return secret.Hash(string(t)) }

// ErrSignedOut is the answer to a token that is unknown, ended or expired.
var ErrSignedOut = fault.New(fault.Unauthenticated, "Sign in to continue.")

// Identity is the person behind a request.
type Identity struct {
	UserID   uuid.UUID
	Email    string
	Verified bool
	Shops    int64 // that they are a member of
	Unread   int64 // messages from the account manager of the shop that they are working in
	// NeedsSecondFactor is an admin who may not act as one until they have it.
	NeedsSecondFactor bool

	isAdmin bool
	actor   *access.Actor
	token   Token
	db      *db.DB
}

// Identify finds the person, their seller, role, tier and features, in one query.
func Identify(ctx context.Context, d *db.DB, token Token) (*Identity, error) {
	row, err := d.PlatformRow().Identify(ctx, store.IdentifyParams{
		TokenHash: token.hash(),
		Idle:      int32(IdleLimit.Seconds()),
	})
	if db.NoRows(err) {
		return nil, ErrSignedOut
	} else if err != nil {
		return nil, err
	}
	who := &Identity{
		UserID:            row.ID,
		Email:             row.Email,
		Verified:          row.Verified,
		Shops:             row.Shops,
		Unread:            row.Unread,
		NeedsSecondFactor: row.NeedsTotp,
		isAdmin:           row.IsAdmin && !row.NeedsTotp,
		token:             token,
		db:                d,
	}
	if row.Entitlements != nil && (!row.Viewing || who.isAdmin) {
		var shop store.Entitlement
		if err := json.Unmarshal(row.Entitlements, &shop); err != nil {
			return nil, err
		}
		who.actor = new(access.NewActor(d, row.ID, row.Email, access.Role(row.Role), shop))
		if row.Viewing {
			who.actor.Role = access.Owner
			who.actor.ReadOnly = true
		}
	}
	return who, nil
}

// Actor is the person as a member of their shop, or nil if they have none.
func (i *Identity) Actor() *access.Actor { return i.actor }

// Admin is the person as a platform admin, or nil if they are none.
func (i *Identity) Admin() *access.Admin {
	if !i.isAdmin {
		return nil
	}
	return new(access.NewAdmin(i.db, i.by()))
}

func (i *Identity) by() audit.By { return audit.By{UserID: &i.UserID, Name: i.Email} }

// SignOut ends this sign-in.
func SignOut(ctx context.Context, who *Identity) error {
	return who.db.Platform(ctx, func(tx *db.Tx) error { return tx.DeleteSignIn(ctx, who.token.hash()) })
}
