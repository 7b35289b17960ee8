package apikey

import (
	"context"

	"stratos/db"
	"stratos/db/store"
	"stratos/internal/fault"
	"stratos/internal/plan"
	"stratos/internal/secret"
	"stratos/internal/text"
)

// Identify finds a key's seller, scopes and tier in one query. Nothing is
// cached, so a revocation counts from the next request on every process.
func Identify(ctx context.Context, d *db.DB, s secret.Secret) (plan.Actor, error) {
	if !s.Is(secret.SellerKey) {
		return plan.Actor{}, fault.New(fault.Unauthenticated, "This is not a whole API key. A key starts with %s; copy it again.", secret.SellerKey)
	}
	key, err := d.PlatformRow().IdentifyKey(ctx, s.Hash())
	if db.NoRows(err) {
		return plan.Actor{}, fault.New(fault.Unauthenticated, "This API key is unknown, revoked or expired.")
	}
	return plan.NewKeyActor(d, key.ID, plan.KeyName(key.Name, key.Ending), text.Convert[plan.Scope](key.Scopes), key.Standing), err
}

// Charge counts a call before its work, so that parallel calls cannot pass the
// quota, and in a transaction of its own, so that they do not wait for each
// other's work. If the call is then refused, refund takes it back.
func Charge(ctx context.Context, d *db.DB, key plan.Actor) (refund func() error, err error) {
	ctx = context.WithoutCancel(ctx)
	month, err := d.PlatformRow().ChargeCall(ctx, store.ChargeCallParams{SellerID: key.SellerID, KeyID: key.KeyID})
	return func() error {
		_, err := d.PlatformRow().RefundCall(ctx, store.RefundCallParams{SellerID: key.SellerID, KeyID: key.KeyID, Month: month})
		return err
	}, plan.Explain(err)
}
