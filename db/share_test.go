package db_test

import (
	"context"
	"fmt"
	"net/url"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/google/uuid"

	"stratos/db"
	"stratos/db/dbtest"
	queries "stratos/db/store"
	"stratos/internal/access"
	"stratos/internal/shoptest"
	"stratos/internal/support/fault"
)

func withPool(t *testing.T, size int) *dbtest.Database {
	plain := dbtest.New(t)
	address, err := url.Parse(plain.URL)
	shoptest.Check(t, err)
	query := address.Query()
	query.Set("pool_max_conns", fmt.Sprint(size))
	address.RawQuery = query.Encode()
	plain.DB = dbtest.Open(t, address.String()).DB
	return plain
}

func nothing(*db.Tx) error { return nil }

// stall starts n transactions that last until the test ends, and tells how many of them got a connection.
func stall(t *testing.T, d *dbtest.Database, turn db.Turn, n int) int {
	var running atomic.Int64
	var all sync.WaitGroup
	t.Cleanup(all.Wait)
	queued := d.Queued()
	for range n {
		all.Go(func() {
			_ = d.SellerIn(t.Context(), turn, db.Short, func(*db.Tx) error {
				running.Add(1)
				<-t.Context().Done()
				return nil
			})
		})
	}
	settled := func() bool { return int(running.Load())+d.Queued() == queued+n }
	shoptest.Eventually(t, "each is running or queued", settled)
	return int(running.Load())
}

func TestStalledShopsLeaveConnectionsForEveryoneElse(t *testing.T) {
	t.Parallel()
	for _, c := range []struct{ pool, shops, held int }{{20, 1, 4}, {20, 6, 13}, {4, 1, 2}} {
		t.Run(fmt.Sprint(c.shops, " shops in ", c.pool), func(t *testing.T) {
			d := withPool(t, c.pool)
			d.SetMaxWait(time.Minute)
			ctx := t.Context()
			held := 0
			var stalled uuid.UUID
			for range c.shops {
				stalled = uuid.New()
				held += stall(t, d, db.Turn{Seller: stalled, Lane: db.Imports}, 1)
				held += stall(t, d, db.Turn{Seller: stalled, Lane: "products"}, 40)
			}
			shoptest.Equal(t, "connections held", held, c.held)
			shoptest.Check(t, d.Seller(ctx, stalled, db.Snapshot, nothing))
			shoptest.Check(t, d.Seller(ctx, uuid.New(), db.Short, nothing))
			shoptest.Check(t, d.Visitor(ctx, nothing))
		})
	}
}

func TestOneShopsReadsTakeHalfOfThePool(t *testing.T) {
	t.Parallel()
	d := withPool(t, 6)
	shoptest.Equal(t, "connections held", stall(t, d, db.Turn{Seller: uuid.New(), Lane: db.Reads}, 10), 3)
}

func TestWaitForATurnOrALockEndsAsBusy(t *testing.T) {
	t.Parallel()
	d := withPool(t, 4)
	turn := db.Turn{Seller: uuid.New(), Lane: "products"}
	stall(t, d, turn, 1)
	_, err := d.Connect(t).Exec(t.Context(), "BEGIN; LOCK sellers")
	shoptest.Check(t, err)
	const wait = 200 * time.Millisecond
	d.SetMaxWait(wait)
	for _, seller := range []uuid.UUID{turn.Seller, uuid.New()} {
		start := time.Now()
		err := d.SellerIn(t.Context(), db.Turn{Seller: seller, Lane: turn.Lane}, db.Short, func(tx *db.Tx) error {
			_, err := tx.Seller(t.Context(), seller)
			return err
		})
		if !db.Busy(err) || time.Since(start) < wait {
			t.Errorf("gave up after %s with %v", time.Since(start), err)
		}
	}
	shoptest.Equal(t, "left in the queue", d.Queued(), 0)
}

func TestTransactionWithinAnotherDoesNotWaitForIt(t *testing.T) {
	t.Parallel()
	d := withPool(t, 2)
	seller := uuid.New()
	for _, mode := range []db.Mode{db.Short, db.Snapshot, db.Bulk} {
		shoptest.Check(t, d.Seller(t.Context(), seller, mode, func(*db.Tx) error {
			return d.Seller(t.Context(), seller, mode, nothing)
		}))
	}
}

func TestPartsCommitTogetherOnOneConnection(t *testing.T) {
	t.Parallel()
	m := shoptest.On(t, withPool(t, 1))
	shop := m.Shop("shop", "basic")
	failure := fault.New(fault.Conflict, "No.")
	hooks := db.Hooks{BeforeBegin: func() {}, AfterBegin: func(context.Context) error { return nil }}
	for outcome, wantRows := range map[error]int{failure: 0, nil: 1} {
		m.Exec(t, "DELETE FROM feature_marks")
		err := m.Together(t.Context(), hooks, func(ctx context.Context) error {
			shoptest.Check(t, shop.Do(ctx, access.EditProducts, func(tx *db.Tx) error {
				return tx.MarkFeature(ctx, queries.MarkFeatureParams{Kind: "used", Feature: "bulk"})
			}))
			shoptest.Check(t, m.Admin.Do(ctx, nothing))
			return outcome
		})
		shoptest.Equal(t, "it failed", err != nil, outcome != nil)
		shoptest.Equal(t, "rows", dbtest.Value[int](t, m.Database, "SELECT count(*) FROM feature_marks"), wantRows)
	}
}
