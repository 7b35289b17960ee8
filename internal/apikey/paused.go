package apikey

import (
	"context"
	"slices"

	"github.com/google/uuid"

	"stratos/db"
	"stratos/db/store"
	"stratos/internal/access"
	"stratos/internal/audit"
)

// ListPaused gives the keys that only the shop's tier keeps from working. It knows nothing of their calls.
func ListPaused(ctx context.Context, actor access.Actor) (keys []Key, err error) {
	if actor.Has(access.APIKeys) {
		return nil, actor.Check(access.RevokeKeys)
	}
	err = actor.DoIn(ctx, db.Snapshot, access.RevokeKeys, func(tx *db.Tx) error {
		rows, err := tx.LiveKeys(ctx)
		for _, row := range rows {
			keys = append(keys, keyOf(row))
		}
		return err
	})
	return keys, err
}

// RevokePaused is Revoke on any tier. It also ends a key that an upgrade has just woken.
func RevokePaused(ctx context.Context, actor access.Actor, id uuid.UUID) error {
	return actor.Do(ctx, access.RevokeKeys, func(tx *db.Tx) error {
		if err := tx.LockKeys(ctx); err != nil {
			return err
		}
		rows, err := tx.LiveKeys(ctx)
		if err != nil {
			return err
		}
		i := slices.IndexFunc(rows, func(row store.ApiKey) bool { return row.ID == id })
		if i < 0 {
			return errNotFound
		}
		if err := tx.RevokeLiveKey(ctx, id); err != nil {
			return err
		}
		return actor.Audit(ctx, tx, audit.Entry{Action: audit.KeyRevoked, Before: state(keyOf(rows[i]))})
	})
}

func keyOf(row store.ApiKey) Key {
	return Key{
		ID:        row.ID,
		Name:      row.Name,
		Ending:    row.Ending,
		Scopes:    row.Scopes,
		CreatedBy: row.CreatedBy,
		CreatedAt: row.CreatedAt,
		ExpiresAt: row.ExpiresAt,
	}
}
