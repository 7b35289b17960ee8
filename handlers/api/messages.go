package api

import (
	"context"
	"strconv"
	"strings"
	"time"

	"github.com/google/uuid"

	"stratos/handlers/guard"
	"stratos/internal/catalog"
	"stratos/internal/support/fault"
	"stratos/internal/support/money"
	"stratos/internal/support/text"
)

// Body is a request or a response with nothing but a body.
type Body[T any] struct{ Body T }

// ByID is a request for one thing.
type ByID struct {
	ID string `path:"id"`
}

// id is one that nothing has, for text that is no id.
func (b ByID) id() uuid.UUID {
	id, _ := uuid.Parse(b.ID)
	return id
}

// Paging asks for a page of a list.
type Paging struct {
	Limit  int    `query:"limit" default:"50" minimum:"1" maximum:"250"`
	Cursor string `query:"cursor" doc:"The next_cursor of the page before."`
}

// SyncPage is the part of a list that tells a sync where to go on.
type SyncPage struct {
	NextCursor *string   `json:"next_cursor" doc:"Null on the last page."`
	AsOf       time.Time `json:"as_of,omitzero" doc:"On the first page. Passed as updated_since next time, it misses no change."`
}

// startPage must come before the list is read.
func (p Paging) startPage(ctx context.Context) (page SyncPage, err error) {
	if p.Cursor == "" {
		page.AsOf, err = catalog.SettledUntil(ctx, guard.Actor(ctx))
	}
	return page, err
}

func nextCursor(cursor string) *string {
	if cursor == "" {
		return nil
	}
	return &cursor
}

// mapSlice never gives nil, which would be null in JSON.
func mapSlice[From, To any](from []From, convert func(From) To) []To {
	to := make([]To, len(from))
	for i, item := range from {
		to[i] = convert(item)
	}
	return to
}

func utc(t *time.Time) *time.Time {
	if t == nil {
		return nil
	}
	return new(t.UTC())
}

func parseAmount(field, decimal string, currency money.Currency, problems fault.Fields) money.Amount {
	parsed, err := currency.Parse(decimal)
	if err != nil {
		problems.Add(field, text.Sentence(err.Error()))
	}
	return parsed
}

// WithETag is a response that says which version it shows.
type WithETag[T any] struct {
	ETag string `header:"ETag"`
	Body T
}

func withETag[T any](version int32, body T) *WithETag[T] {
	return &WithETag[T]{ETag: strconv.Quote(strconv.Itoa(int(version))), Body: body}
}

// Versioned is a request to change one thing.
type Versioned struct {
	ByID
	IfMatch string `header:"If-Match" doc:"The ETag of the version to change. If another is stored, the answer is 409."`
}

func (v Versioned) version() int32 {
	const noVersion = -1
	if v.IfMatch == "" || v.IfMatch == "*" {
		return catalog.AnyVersion
	}
	etag := strings.TrimPrefix(v.IfMatch, "W/")
	version, err := strconv.ParseInt(strings.Trim(etag, `"`), 10, 32)
	if err != nil || version < 1 {
		return noVersion
	}
	return int32(version)
}
