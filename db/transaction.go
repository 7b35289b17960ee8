package db

import (
	"context"
	"errors"
	"fmt"
	"reflect"
	"runtime"
	"time"

	"github.com/google/uuid"
	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"

	"stratos/db/store"
)

// maxWait is how long a transaction waits for its turn, a connection and a lock, all together.
const maxWait = 10 * time.Second

var errNoConnection = errors.New("db: no connection became free in time")

// opening is how a transaction begins.
type opening struct {
	mode   Mode
	become string    // the SQL that sets the role
	seller uuid.UUID // whom it runs as, if anyone
	turn   Turn      // zero when it is for no one shop
}

// run sets the role in the same round trip as BEGIN and for this transaction
// only, so nothing stays on a connection that a pooler hands on.
func (d *DB) run(ctx context.Context, o opening, fn func(*Tx) error) error {
	if g, grouped := ctx.Value(groupKey{}).(*group); grouped && g.includes(o) {
		return g.run(ctx, o, fn)
	}
	tx, end, err := d.begin(ctx, o)
	if err != nil {
		return err
	}
	defer end()
	if err := work(fn, d.wrap(tx, o)); err != nil {
		return err
	}
	return tx.Commit(ctx)
}

func (d *DB) wrap(tx pgx.Tx, o opening) *Tx {
	return &Tx{Queries: store.New(tx), tx: tx, queue: d.queue, seller: o.seller}
}

// begin opens a transaction. Calling end rolls back what was not committed, and frees the connection.
func (d *DB) begin(ctx context.Context, o opening) (tx pgx.Tx, end func(), err error) {
	start := time.Now()
	conn, release, err := d.connect(ctx, o.turn)
	if err != nil {
		return nil, nil, err
	}
	sql := string(o.mode) + "; " + o.become
	if o.turn != (Turn{}) && o.turn.Lane.mayStall() && o.turn.Lane != Imports {
		left := max(d.maxWait-time.Since(start), d.maxWait/10)
		sql += fmt.Sprintf("; SET LOCAL lock_timeout = %d", left.Milliseconds()+1)
	}
	tx, err = conn.BeginTx(ctx, pgx.TxOptions{BeginQuery: sql})
	if err != nil {
		release()
		return nil, nil, err
	}
	end = func() {
		_ = tx.Rollback(ctx) // the pool closes a connection on which this fails
		release()
	}
	return tx, end, nil
}

// connect waits for the turn, if there is one, and only then takes a connection.
func (d *DB) connect(ctx context.Context, turn Turn) (conn *pgxpool.Conn, release func(), err error) {
	waiting, stop := context.WithTimeoutCause(ctx, d.maxWait, errNoConnection)
	defer stop()
	giveBack := func() {}
	if turn != (Turn{}) {
		if !d.shares.take(waiting, turn) {
			return nil, nil, context.Cause(waiting)
		}
		giveBack = func() { d.shares.giveBack(turn) }
	}
	conn, err = d.pool.Acquire(waiting)
	if err != nil {
		giveBack()
		return nil, nil, errors.Join(err, context.Cause(waiting))
	}
	release = func() {
		conn.Release()
		giveBack()
	}
	return conn, release, nil
}

// work runs the body of a transaction, and is how insideTransaction knows one.
//
//go:noinline
func work(fn func(*Tx) error, tx *Tx) error { return fn(tx) }

// insideTransaction reports whether the caller is running within the body of a transaction.
// Only the stack can tell, because a body uses the same context as the code around it.
func insideTransaction() bool {
	entry := reflect.ValueOf(work).Pointer()
	var callers [128]uintptr
	for _, caller := range callers[:runtime.Callers(2, callers[:])] {
		if function := runtime.FuncForPC(caller); function != nil && function.Entry() == entry {
			return true
		}
	}
	return false
}
