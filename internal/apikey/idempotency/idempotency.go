// Package idempotency stores the responses to requests that carry a key, so
// that sending one again does not repeat its work.
//
// A key is claimed before the work and its response is stored after it. If the process dies
// between the two, nobody knows whether the work was done, and the key stays
// claimed until it expires: a retry is refused rather than risked.
package idempotency

import (
	"context"
	"time"

	"stratos/db"
	"stratos/db/store"
	"stratos/internal/access"
	"stratos/internal/support/fault"
	"stratos/internal/support/text"
)

const (
	maxKey = 255
	// A retry waits this long for the first request's response.
	maxWait      = 10 * time.Second
	pollInterval = 50 * time.Millisecond
)

// Response is a stored response, with the fingerprint of the request that got it.
type Response = store.ClaimedRequestRow

// Claim returns nil when the key is new, and the caller must then Record or
// Release it. Otherwise it returns the earlier response.
func Claim(ctx context.Context, actor access.Actor, key string) (*Response, error) {
	if len(key) > maxKey || key != text.Line(key) {
		return nil, fault.Field("Idempotency-Key", "Use one line of up to %d characters, such as a UUID.", maxKey)
	}
	for deadline := time.Now().Add(maxWait); time.Now().Before(deadline); time.Sleep(pollInterval) {
		var earlier *Response
		err := actor.Do(ctx, access.ViewShop, func(tx *db.Tx) error {
			claimed, err := tx.ClaimRequest(ctx, key)
			if err != nil || claimed > 0 {
				return err
			}
			response, err := tx.ClaimedRequest(ctx, key)
			earlier = &response
			return err
		})
		released := db.NoRows(err) // between the two queries, so it can be claimed on the next try
		running := err == nil && earlier != nil && earlier.Status == 0
		if !released && !running {
			return earlier, err
		}
	}
	return nil, fault.New(fault.Conflict,
		"An earlier request with this Idempotency-Key has not been answered. It may still be running; "+
			"if it was cut off, check whether it took effect before sending it with a new key.")
}

// Record stores the response to a claimed key.
func Record(ctx context.Context, actor access.Actor, key string, r Response) error {
	return actor.Do(ctx, access.ViewShop, func(tx *db.Tx) error {
		return tx.SaveResponse(ctx, store.SaveResponseParams{
			Key:         key,
			Fingerprint: r.Fingerprint,
			Status:      r.Status,
			Etag:        r.Etag,
			Body:        append([]byte{}, r.Body...),
		})
	})
}

// Release frees a claimed key whose request was refused, and so changed nothing.
func Release(ctx context.Context, actor access.Actor, key string) error {
	return actor.Do(ctx, access.ViewShop, func(tx *db.Tx) error { return tx.ReleaseRequest(ctx, key) })
}

// DeleteExpired deletes the keys that are over a day old.
func DeleteExpired(ctx context.Context, d *db.DB) error {
	return d.Platform(ctx, func(tx *db.Tx) error { return tx.DeleteOldRequests(ctx) })
}
