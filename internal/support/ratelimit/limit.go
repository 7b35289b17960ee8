package ratelimit

import (
	"context"
	"time"

	"stratos/db"
	"stratos/db/store"
	"stratos/internal/support/fault"
	"stratos/internal/support/secret"
	"stratos/internal/support/text"
)

// Limit allows Count at once, and Count more in each Period. The database keeps the counts.
type Limit struct {
	Name    string // tells its counts from those of other limits
	Count   int32
	Period  time.Duration
	Refusal string // a sentence, which the time to wait follows
}

// Take counts one for whoever is named, or refuses. It counts only if the transaction
// commits, and until then others under the same name wait.
func (l Limit) Take(ctx context.Context, tx *db.Tx, who string) error {
	seconds, err := tx.TakeToken(ctx, store.TakeTokenParams{
		Key:     secret.Hash(l.Name + " " + who),
		Tokens:  l.Count,
		Seconds: int32(l.Period.Seconds()),
	})
	if err != nil || seconds == 0 {
		return err
	}
	wait := text.Count(seconds, "second")
	if seconds > 60 {
		wait = text.Count((seconds+59)/60, "minute")
	}
	refusal := fault.New(fault.RateLimited, "%s Try again in %s.", l.Refusal, wait)
	refusal.RetryAfter = time.Duration(seconds) * time.Second
	return refusal
}

// DeleteExpired deletes the counts that no longer limit anyone.
func DeleteExpired(ctx context.Context, d *db.DB) error {
	return d.Platform(ctx, func(tx *db.Tx) error { return tx.DeleteFullBuckets(ctx) })
}
