// Package logs ties each line of the log to the request that caused it.
package logs

import (
	"context"
	"encoding/hex"
	"log/slog"

	"github.com/google/uuid"

	"stratos/internal/support/fault"
)

// Request is what the log knows of one request.
type Request struct {
	ID      string
	Refusal fault.Code // empty unless it was refused
}

type requestKey struct{}

// Begin gives a request its id. An id that the client sent is never used.
func Begin(ctx context.Context) (context.Context, *Request) {
	id := uuid.New()
	r := &Request{ID: hex.EncodeToString(id[8:])}
	return context.WithValue(ctx, requestKey{}, r), r
}

// Of is the request that ctx belongs to, or else an empty one that is never logged.
func Of(ctx context.Context) *Request {
	if r, ok := ctx.Value(requestKey{}).(*Request); ok {
		return r
	}
	return new(Request)
}

// New makes a logger whose lines carry the request's id, and that drops those below the level.
func New(to slog.Handler, level slog.Level) *slog.Logger { return slog.New(handler{to, level}) }

type handler struct {
	next  slog.Handler
	level slog.Level
}

func (h handler) Enabled(_ context.Context, level slog.Level) bool { return level >= h.level }

func (h handler) Handle(ctx context.Context, line slog.Record) error {
	if id := Of(ctx).ID; id != "" {
		line.AddAttrs(slog.String("request_id", id))
	}
	return h.next.Handle(ctx, line)
}

func (h handler) WithAttrs(attrs []slog.Attr) slog.Handler {
	return handler{h.next.WithAttrs(attrs), h.level}
}

func (h handler) WithGroup(name string) slog.Handler { return handler{h.next.WithGroup(name), h.level} }
