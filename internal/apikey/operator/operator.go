// Package operator is the tokens with which the operator's own systems use the
// API. A token may do all that is under /api/admin, for every seller.
package operator

import (
	"context"

	"github.com/google/uuid"

	"stratos/db"
	"stratos/db/store"
	"stratos/internal/access"
	"stratos/internal/audit"
	"stratos/internal/support/fault"
	"stratos/internal/support/secret"
	"stratos/internal/support/text"
)

const maxName = 100

// Token is a token without its secret.
type Token = store.OperatorToken

func state(t Token) audit.State { return audit.State{"name": t.Name, "token": "…" + t.Ending} }

// Create makes a token, and returns its secret, which cannot be shown again.
func Create(ctx context.Context, admin access.Admin, name string) (secret.Secret, error) {
	name = text.Line(name)
	if name == "" || text.Len(name) > maxName {
		return "", fault.Field("name", "Name the token, in up to %d characters, after the system that will use it.",
			maxName)
	}
	s := secret.OperatorToken.New()
	return s, admin.Do(ctx, func(tx *db.Tx) error {
		token, err := tx.CreateToken(ctx, store.CreateTokenParams{
			Name:       name,
			SecretHash: s.Hash(),
			Ending:     s.Ending(),
			CreatedBy:  admin.Name,
		})
		if err != nil {
			return err
		}
		return audit.Record(ctx, tx, audit.Entry{By: admin.By, Action: audit.TokenCreated, After: state(token)})
	})
}

// List gives the tokens that work, then the revoked ones.
func List(ctx context.Context, admin access.Admin) (tokens []Token, err error) {
	err = admin.Do(ctx, func(tx *db.Tx) error {
		tokens, err = tx.Tokens(ctx)
		return err
	})
	return tokens, err
}

// Revoke ends a token at once.
func Revoke(ctx context.Context, admin access.Admin, id uuid.UUID) error {
	return admin.Do(ctx, func(tx *db.Tx) error {
		token, err := tx.RevokeToken(ctx, id)
		if db.NoRows(err) {
			return fault.New(fault.NotFound, "There is no such token, or it is already revoked.")
		} else if err != nil {
			return err
		}
		return audit.Record(ctx, tx, audit.Entry{By: admin.By, Action: audit.TokenRevoked, Before: state(token)})
	})
}

// Identify gives the admin that a token acts as. The audit log names the token.
func Identify(ctx context.Context, d *db.DB, s secret.Secret) (access.Admin, error) {
	if !s.Is(secret.OperatorToken) {
		return access.Admin{}, fault.New(fault.Unauthenticated,
			"This is not a whole operator token. A token starts with %s; copy it again.", secret.OperatorToken)
	}
	token, err := d.PlatformRow().IdentifyToken(ctx, s.Hash())
	if db.NoRows(err) {
		return access.Admin{}, fault.New(fault.Unauthenticated, "This operator token is unknown or revoked.")
	}
	if err != nil {
		return access.Admin{}, err
	}
	name := "operator token “" + token.Name + "” (…" + token.Ending + ")"
	return access.NewAdmin(d, audit.By{Name: name}), nil
}
