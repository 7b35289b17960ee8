package db

import (
	"context"
	"strings"

	"github.com/jackc/pgx/v5"
)

// Hooks run around the moment at which Together's transaction begins.
type Hooks struct {
	BeforeBegin func()                      // while no connection is held
	AfterBegin  func(context.Context) error // as the first part; if it fails, so do all the others
}

// Together makes one transaction of all that fn runs with the context that it is given, and
// commits that unless fn fails. Each part keeps its own role, and a part that fails is undone alone.
//
// The transaction begins with the first part that may write, so that fn can receive a file
// or read beforehand without holding a connection. From then on, fn must not wait for a
// client or another host. It must not run parts in parallel.
func (d *DB) Together(ctx context.Context, hooks Hooks, fn func(context.Context) error) error {
	g := &group{db: d, hooks: hooks, end: func() {}}
	defer func() { g.end() }()
	if err := fn(context.WithValue(ctx, groupKey{}, g)); err != nil {
		return err
	}
	if g.failure != nil || g.tx == nil {
		return g.failure
	}
	return g.tx.Commit(ctx)
}

type groupKey struct{}

type group struct {
	db      *DB
	hooks   Hooks
	tx      pgx.Tx // nil until it has begun
	end     func()
	failure error // of AfterBegin
}

// includes lets a read run apart until there is something uncommitted that it must see.
func (g *group) includes(o opening) bool { return g.tx != nil || o.turn.Lane != Reads }

func (g *group) run(ctx context.Context, o opening, fn func(*Tx) error) error {
	if g.tx == nil {
		g.hooks.BeforeBegin()
		tx, end, err := g.db.begin(ctx, o)
		if err != nil {
			return err
		}
		g.tx = tx
		g.end = end
		g.failure = g.hooks.AfterBegin(ctx)
	}
	if g.failure != nil {
		return g.failure
	}
	return pgx.BeginFunc(ctx, g.tx, func(part pgx.Tx) error {
		if _, err := part.Exec(ctx, o.asPart()); err != nil {
			return err
		}
		return work(fn, g.db.wrap(part, o))
	})
}

// asPart is the opening without its BEGIN, and without a limit on locks: the whole has that already.
func (o opening) asPart() string {
	sql := "SET LOCAL stratos.seller = ''"
	for statement := range strings.SplitSeq(string(o.mode), "; ") {
		if !strings.HasPrefix(statement, "BEGIN") && !strings.Contains(statement, "lock_timeout") {
			sql += "; " + statement
		}
	}
	return sql + "; " + o.become
}
