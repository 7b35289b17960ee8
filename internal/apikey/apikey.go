// Package apikey is the keys with which a seller's own programs use the API.
// A key belongs to the shop, and keeps working when the member who made it leaves.
package apikey

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/google/uuid"

	"stratos/db"
	"stratos/db/store"
	"stratos/internal/access"
	"stratos/internal/audit"
	"stratos/internal/support/calendar"
	"stratos/internal/support/fault"
	"stratos/internal/support/secret"
	"stratos/internal/support/text"
)

// Limits on a shop's keys.
const (
	MaxWorking      = 50
	MaxOverlapHours = 30 * 24
	maxName         = 100
	listLength      = 200
)

// Key is a key without its secret.
type Key = store.KeysRow

// Issued is a new key, with its secret, which cannot be shown again.
type Issued struct {
	Key
	Secret secret.Secret
}

// Spec describes a key to create.
type Spec struct {
	// ID, if set, makes sending a form twice create one key.
	ID        uuid.UUID
	Name      string
	Scopes    []access.Scope
	ExpiresAt *time.Time
}

var errNotFound = fault.New(fault.NotFound, "There is no such API key.")

// List gives the keys that work, then the latest of those that have ended.
func List(ctx context.Context, actor access.Actor) (keys []Key, calls access.Meter, err error) {
	err = actor.Do(ctx, access.ManageKeys, func(tx *db.Tx) error {
		if keys, err = tx.Keys(ctx, store.KeysParams{PageSize: listLength}); err != nil {
			return err
		}
		calls, err = access.ReadMeter(ctx, tx, access.APICalls)
		return err
	})
	return keys, calls, err
}

// withKeysLocked runs fn while no one else can change the shop's keys.
func withKeysLocked(ctx context.Context, actor access.Actor, fn func(*db.Tx) error) error {
	return actor.Do(ctx, access.ManageKeys, func(tx *db.Tx) error {
		if err := tx.LockKeys(ctx); err != nil {
			return err
		}
		return fn(tx)
	})
}

// Create makes a key.
func Create(ctx context.Context, actor access.Actor, spec Spec) (issued Issued, err error) {
	err = withKeysLocked(ctx, actor, func(tx *db.Tx) error {
		if err := spec.clean(); err != nil {
			return err
		}
		keys, err := tx.Keys(ctx, store.KeysParams{PageSize: MaxWorking})
		if err != nil {
			return err
		}
		if len(keys) == MaxWorking && keys[MaxWorking-1].Works {
			return fault.New(fault.Conflict, "A shop can have %d keys that work. Revoke one first.", MaxWorking)
		}
		if issued, err = issue(ctx, tx, actor, spec); err != nil {
			return err
		}
		return actor.Audit(ctx, tx, audit.Entry{Action: audit.KeyCreated, After: state(issued.Key)})
	})
	return issued, err
}

func (s *Spec) clean() error {
	problems := fault.Fields{}
	s.Name = text.Line(s.Name)
	if s.Name == "" || text.Len(s.Name) > maxName {
		problems.Add("name",
			fmt.Sprintf("Name the key, in up to %d characters, after the system that will use it.", maxName))
	}
	// The known scopes are stored once each, in their usual order.
	given := s.Scopes
	omitted := func(scope access.Scope) bool { return !slices.Contains(given, scope) }
	unknown := func(scope access.Scope) bool { return !slices.Contains(access.Scopes, scope) }
	s.Scopes = slices.DeleteFunc(slices.Clone(access.Scopes), omitted)
	if len(given) == 0 || slices.ContainsFunc(given, unknown) {
		problems.Add("scopes",
			"Choose at least one scope, from: "+text.JoinList(text.Convert[string](access.Scopes))+".")
	}
	if s.ExpiresAt != nil && !s.ExpiresAt.After(time.Now()) {
		problems.Add("expires_at", "Choose an end in the future, or none.")
	}
	calendar.CheckEnd(problems, "expires_at", s.ExpiresAt)
	return problems.Err()
}

func issue(ctx context.Context, tx *db.Tx, actor access.Actor, spec Spec) (Issued, error) {
	s := secret.SellerKey.New()
	if spec.ID == uuid.Nil {
		spec.ID = uuid.New()
	}
	err := tx.CreateKey(ctx, store.CreateKeyParams{
		ID:         spec.ID,
		Name:       spec.Name,
		SecretHash: s.Hash(),
		Ending:     s.Ending(),
		Scopes:     text.Convert[string](spec.Scopes),
		CreatedBy:  actor.By.Name,
		ExpiresAt:  spec.ExpiresAt,
	})
	if db.Violates(err, "api_keys_pkey") {
		return Issued{}, fault.New(fault.Conflict,
			"That key has already been created, and cannot be shown again. If you did not copy it, rotate it.")
	} else if err != nil {
		return Issued{}, err
	}
	key, err := find(ctx, tx, spec.ID)
	return Issued{key, s}, err
}

func find(ctx context.Context, tx *db.Tx, id uuid.UUID) (Key, error) {
	keys, err := tx.Keys(ctx, store.KeysParams{ID: &id, PageSize: 1})
	if err != nil {
		return Key{}, err
	} else if len(keys) == 0 {
		return Key{}, errNotFound
	}
	return keys[0], nil
}

func state(k Key) audit.State {
	s := audit.State{"name": k.Name, "key": "…" + k.Ending, "scopes": text.JoinList(k.Scopes)}
	if k.ExpiresAt != nil {
		s["expires_at"] = k.ExpiresAt.UTC().Format(time.RFC3339)
	}
	return s
}

// Revoke ends a key at once.
func Revoke(ctx context.Context, actor access.Actor, id uuid.UUID) error {
	return withKeysLocked(ctx, actor, func(tx *db.Tx) error {
		key, err := find(ctx, tx, id)
		if err != nil || key.RevokedAt != nil {
			return err
		}
		if err := tx.RevokeKey(ctx, id); err != nil {
			return err
		}
		return actor.Audit(ctx, tx, audit.Entry{Action: audit.KeyRevoked, Before: state(key)})
	})
}

// Rotate makes a key like the old one, which goes on working for the overlap.
func Rotate(ctx context.Context, actor access.Actor, id uuid.UUID, overlapHours int32) (issued Issued, err error) {
	err = withKeysLocked(ctx, actor, func(tx *db.Tx) error {
		old, err := find(ctx, tx, id)
		switch {
		case err != nil:
			return err
		case overlapHours < 0 || overlapHours > MaxOverlapHours:
			return fault.Field("overlap_hours", "Choose an overlap of 0 to %d hours.", MaxOverlapHours)
		case !old.Works || old.Rotated:
			return fault.New(fault.Conflict,
				"That key has ended or has already been rotated. A new key cannot be shown again.")
		}
		issued, err = issue(ctx, tx, actor, Spec{
			Name:      old.Name,
			Scopes:    text.Convert[access.Scope](old.Scopes),
			ExpiresAt: old.ExpiresAt,
		})
		if err != nil {
			return err
		}
		if err := tx.RetireKey(ctx, store.RetireKeyParams{ID: id, Hours: overlapHours}); err != nil {
			return err
		}
		return actor.Audit(ctx, tx, audit.Entry{
			Action: audit.KeyRotated,
			Before: state(old),
			After:  state(issued.Key),
			Reason: "Overlap of " + text.Count(overlapHours, "hour"),
		})
	})
	return issued, err
}
