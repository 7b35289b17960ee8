// Package idempotency stores the responses to requests that carry a key, so
// that sending one again does not repeat its work.
//
// The key, the work and the response commit in one transaction. So work that rolled
// back leaves its key free, and work that committed always has a response to give again.
package idempotency

import (
	"context"

	"stratos/db"
	"stratos/db/store"
	"stratos/internal/support/fault"
	"stratos/internal/support/text"
)

const maxKey = 255

// Response is a stored response, with the fingerprint of the request that got it.
type Response = store.ClaimedRequestRow

var (
	errTaken = fault.New(fault.Conflict, "Another request with this Idempotency-Key has just been answered.")
	// Earlier releases stored a key before its work, so theirs can be without a response.
	errUnanswered = fault.New(fault.Conflict,
		"An earlier request with this Idempotency-Key has not been answered. It may still be running; "+
			"if it was cut off, check whether it took effect before sending it with a new key.")
)

// Once runs work, unless the key has a response already, which it then returns. All that work
// does with its context commits with the key and the response, or not at all: see db.Together.
// The fingerprint is asked for when work first writes, and may read the rest of the request.
func Once(
	ctx context.Context, d *db.DB, key Key, fingerprint func() []byte, work func(context.Context) (Response, error),
) (earlier *Response, err error) {
	if name := key.name(); len(name) > maxKey || name != text.Line(name) {
		return nil, fault.Field("Idempotency-Key", "Use one line of up to %d characters, such as a UUID.", maxKey)
	}
	if earlier, err := find(ctx, key); earlier != nil || err != nil {
		return earlier, err
	}
	var request []byte
	taken := false
	hooks := db.Hooks{
		BeforeBegin: func() { request = fingerprint() },
		AfterBegin: func(ctx context.Context) error {
			claimed, err := key.claim(ctx)
			if err == nil && !claimed {
				taken = true
				return errTaken
			}
			return err
		},
	}
	err = d.Together(ctx, hooks, func(ctx context.Context) error {
		response, err := work(ctx)
		if err != nil {
			return err
		}
		if request == nil { // work wrote nothing
			request = fingerprint()
		}
		response.Fingerprint = request
		response.Body = append([]byte{}, response.Body...)
		return key.save(ctx, response)
	})
	if !taken {
		return nil, err
	}
	if earlier, err := find(ctx, key); earlier != nil || err != nil {
		return earlier, err
	}
	return nil, errTaken
}

// find gives nil for a key that is free.
func find(ctx context.Context, key Key) (*Response, error) {
	response, err := key.read(ctx)
	switch {
	case db.NoRows(err):
		return nil, nil
	case err != nil:
		return nil, err
	case response.Status == 0:
		return nil, errUnanswered
	}
	return &response, nil
}

// DeleteExpired deletes the keys that are over a day old.
func DeleteExpired(ctx context.Context, d *db.DB) error {
	return d.Platform(ctx, func(tx *db.Tx) error { return tx.DeleteOldRequests(ctx) })
}
