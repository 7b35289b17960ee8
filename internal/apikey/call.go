package apikey

import (
	"context"

	"stratos/db"
	"stratos/db/store"
	"stratos/internal/access"
	"stratos/internal/support/fault"
	"stratos/internal/support/secret"
	"stratos/internal/support/text"
)

// Identify finds a key's seller, scopes and tier in one query. Nothing is
// cached, so a revocation counts from the next request on every process.
func Identify(ctx context.Context, d *db.DB, s secret.Secret) (access.Actor, error) {
	if !s.Is(secret.SellerKey) {
		return access.Actor{}, fault.New(fault.Unauthenticated,
			"This is not a whole API key. A key starts with %s; copy it again.", secret.SellerKey)
	}
	key, err := d.PlatformRow().IdentifyKey(ctx, s.Hash())
	if db.NoRows(err) {
		return access.Actor{}, fault.New(fault.Unauthenticated, "This API key is unknown, revoked or expired.")
	}
	if err != nil {
		return access.Actor{}, err
	}
	name := access.KeyName(key.Name, key.Ending)
	scopes := text.Convert[access.Scope](key.Scopes)
	return access.NewKeyActor(d, key.ID, name, scopes, key.Entitlement), nil
}

// Charge counts a call before its work, so that parallel calls cannot pass the
// quota, and in a transaction of its own, so that they do not wait for each
// other's work. If the call is then refused, refund takes it back.
func Charge(ctx context.Context, d *db.DB, key access.Actor) (refund func() error, err error) {
	ctx = context.WithoutCancel(ctx)
	counter := d.PlatformRowIn(db.Turn{Seller: key.SellerID, Lane: db.Calls})
	month, err := counter.ChargeCall(ctx, store.ChargeCallParams{SellerID: key.SellerID, KeyID: key.KeyID})
	refund = func() error {
		params := store.RefundCallParams{SellerID: key.SellerID, KeyID: key.KeyID, Month: month}
		_, err := counter.RefundCall(ctx, params)
		return err
	}
	return refund, access.Explain(err)
}
