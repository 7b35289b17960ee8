package idempotency

import (
	"context"

	"stratos/db"
	"stratos/db/store"
	"stratos/internal/access"
)

// Key is an Idempotency-Key, with whose it is.
type Key interface {
	name() string
	read(context.Context) (Response, error)
	// claim waits for a request that is under way with the same key, and is false if that commits.
	claim(context.Context) (bool, error)
	save(context.Context, Response) error
}

// SellerKey is shared by a shop's members and API keys.
func SellerKey(actor access.Actor, key string) Key { return sellerKey{actor: actor, key: key} }

type sellerKey struct {
	actor access.Actor
	key   string
}

func (k sellerKey) name() string { return k.key }

func (k sellerKey) read(ctx context.Context) (r Response, err error) {
	err = k.actor.Do(ctx, access.ViewShop, func(tx *db.Tx) error {
		r, err = tx.ClaimedRequest(ctx, k.key)
		return err
	})
	return r, err
}

func (k sellerKey) claim(ctx context.Context) (claimed bool, err error) {
	err = k.actor.Do(ctx, access.KeepReplies, func(tx *db.Tx) error {
		added, err := tx.ClaimRequest(ctx, k.key)
		claimed = added > 0
		return err
	})
	return claimed, err
}

func (k sellerKey) save(ctx context.Context, r Response) error {
	return k.actor.Do(ctx, access.KeepReplies, func(tx *db.Tx) error {
		return tx.SaveResponse(ctx, store.SaveResponseParams{
			Key:         k.key,
			Fingerprint: r.Fingerprint,
			Status:      r.Status,
			Etag:        r.Etag,
			Body:        r.Body,
		})
	})
}

// OperatorKey is shared by all operator tokens, apart for each seller that they work on. No seller sees it.
func OperatorKey(admin access.Admin, key string) Key { return operatorKey{admin: admin, key: key} }

type operatorKey struct {
	admin access.Admin
	key   string
}

func (k operatorKey) name() string { return k.key }

func (k operatorKey) read(ctx context.Context) (r Response, err error) {
	err = k.admin.Read(ctx, func(tx *db.Tx) error {
		params := store.ClaimedOperatorRequestParams{Subject: k.admin.Seller(), Key: k.key}
		row, err := tx.ClaimedOperatorRequest(ctx, params)
		r = Response(row)
		return err
	})
	return r, err
}

func (k operatorKey) claim(ctx context.Context) (claimed bool, err error) {
	err = k.admin.Do(ctx, func(tx *db.Tx) error {
		params := store.ClaimOperatorRequestParams{Subject: k.admin.Seller(), Key: k.key}
		added, err := tx.ClaimOperatorRequest(ctx, params)
		claimed = added > 0
		return err
	})
	return claimed, err
}

func (k operatorKey) save(ctx context.Context, r Response) error {
	return k.admin.Do(ctx, func(tx *db.Tx) error {
		return tx.SaveOperatorResponse(ctx, store.SaveOperatorResponseParams{
			Subject:     k.admin.Seller(),
			Key:         k.key,
			Fingerprint: r.Fingerprint,
			Status:      r.Status,
			Etag:        r.Etag,
			Body:        r.Body,
		})
	})
}
