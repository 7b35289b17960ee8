package local

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"syscall"
	"time"

	"github.com/jackc/pgx/v5"
)

// Move is what Upgrade gives to the function that copies the data.
type Move struct {
	FromURL, ToURL string
	Dir            string   // the data directory, for a temporary file
	Foreign        []string // the old server's other databases, and its tables outside Stratos's schemas
}

// Upgraded is the outcome of Upgrade.
type Upgraded struct {
	From, To int    // major versions
	OldData  string // where the old cluster now is; empty if there was nothing newer to move to
}

// Upgrade moves the cluster to the newest major version on this machine. It makes a second cluster, has
// copyData fill that, and only then exchanges the two. It never deletes the old one.
func Upgrade(ctx context.Context, dir string, copyData func(Move) error) (u Upgraded, err error) {
	c, err := locate(Options{Dir: dir, MustExist: true})
	if err != nil {
		return u, err
	}
	startLock, err := c.lock("start.lock", syscall.LOCK_EX)
	if err != nil {
		return u, err
	}
	defer startLock.Close()
	inUse, err := c.lock("use.lock", syscall.LOCK_EX|syscall.LOCK_NB)
	if errors.Is(err, syscall.EWOULDBLOCK) {
		return u, errors.New("another Stratos process is using the database: stop it, and try again")
	}
	if err != nil {
		return u, err
	}
	defer inUse.Close()
	if err := c.finishExchange(); err != nil {
		return u, err
	}
	if u.From, err = c.major(); err != nil {
		return u, err
	}
	u.To = NewestMajor(ctx)
	if u.To <= u.From {
		return u, nil
	}
	u.OldData, err = c.replace(ctx, u.From, copyData)
	return u, err
}

// successor is the cluster that is being filled to take c's place. It has a port of its own, so both can run.
func (c *cluster) successor() *cluster {
	next := *c
	next.data = c.data + ".next"
	next.port = "5433"
	next.isSuccessor = true
	return &next
}

func (c *cluster) replace(ctx context.Context, major int, copyData func(Move) error) (oldData string, err error) {
	next := c.successor()
	if err := next.erase(); err != nil { // that of an attempt which was killed
		return "", err
	}
	err = c.copyTo(ctx, next, copyData)
	if err := errors.Join(err, c.stop(), next.stop()); err != nil {
		return "", errors.Join(fmt.Errorf("the data stays on PostgreSQL %d: %w", major, err), next.erase())
	}
	oldData = fmt.Sprintf("%s-%d-%s", c.data, major, time.Now().UTC().Format("20060102-150405"))
	if err := os.Rename(c.data, oldData); err != nil {
		return "", err
	}
	return oldData, c.finishExchange()
}

func (c *cluster) copyTo(ctx context.Context, next *cluster, copyData func(Move) error) error {
	if err := c.ensure(ctx); err != nil {
		return err
	}
	foreign, err := c.foreignData(ctx)
	if err != nil {
		return err
	}
	if err := next.ensure(ctx); err != nil {
		return err
	}
	return copyData(Move{
		FromURL: c.url(Owner, Owner),
		ToURL:   next.url(Owner, Owner),
		Dir:     c.dir,
		Foreign: foreign,
	})
}

func (c *cluster) foreignData(ctx context.Context) ([]string, error) {
	conn, err := pgx.Connect(ctx, c.url(superuser, Owner))
	if err != nil {
		return nil, err
	}
	defer conn.Close(ctx)
	rows, _ := conn.Query(ctx, `
		SELECT format('the database %I', datname) FROM pg_database
		WHERE NOT datistemplate AND datname NOT IN ('postgres', current_database())
		UNION ALL
		SELECT format('%I.%I', schemaname, tablename) FROM pg_tables
		WHERE schemaname NOT IN ('public', 'river', 'information_schema') AND NOT starts_with(schemaname, 'pg_')`)
	return pgx.CollectRows(rows, pgx.RowTo[string])
}

// finishExchange puts the successor in place once the old cluster has been moved aside, which happens only when
// the successor is complete. Every start does this, so a crash between the two renames leaves no empty database.
func (c *cluster) finishExchange() error {
	next := c.successor()
	if exists(c.data) || !exists(next.data) {
		return nil
	}
	if err := os.Rename(next.data, c.data); err != nil {
		return err
	}
	parent, err := os.Open(filepath.Dir(c.data))
	if err != nil {
		return err
	}
	defer parent.Close()
	return parent.Sync()
}

func (c *cluster) erase() error {
	if err := c.stop(); err != nil {
		return err
	}
	return os.RemoveAll(c.data)
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return !errors.Is(err, os.ErrNotExist)
}
