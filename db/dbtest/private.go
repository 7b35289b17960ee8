package dbtest

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strconv"
	"syscall"
	"time"

	"github.com/jackc/pgx/v5"

	"stratos/db/local"
)

// withPrivateServer starts a cluster that an earlier run left in /tmp, template
// included, which saves initdb and the migrations. Packages that run at the same
// time each take a cluster of their own. The directories can be deleted between runs.
func withPrivateServer(ctx context.Context, fn func(*server)) (err error) {
	dir, lock, err := claimDirectory(ctx)
	if err != nil {
		return err
	}
	defer lock.Close()
	cluster, err := local.Start(ctx, local.Options{Dir: dir, Disposable: true})
	if err != nil {
		return fmt.Errorf("%w\nDelete %s to start afresh", err, dir)
	}
	defer func() { err = errors.Join(err, cluster.Close()) }()

	// Copying files takes a third of the time of the default, where checkpoints need no fsync.
	s := &server{url: cluster.URL(local.Owner), strategy: "STRATEGY file_copy"}
	if s.pool, err = newPool(ctx, s.url); err != nil {
		return err
	}
	defer s.pool.Close()
	if s.template, err = templateName(); err != nil {
		return err
	}
	if err := s.ensureTemplate(ctx); err != nil {
		return err
	}
	fn(s)
	return nil
}

// claimDirectory locks the first cluster directory that no other process is using.
// They are not in the user's cache directory, which the server's user may be unable to enter.
func claimDirectory(ctx context.Context) (dir string, lock *os.File, err error) {
	// A cluster stays on the major version that made it, so each version has its own.
	parent := fmt.Sprintf("/tmp/stratos-test-clusters-%d-postgres%d", os.Geteuid(), local.NewestMajor(ctx))
	if err := os.MkdirAll(parent, 0o711); err != nil {
		return "", nil, err
	}
	info, err := os.Lstat(parent)
	if err != nil {
		return "", nil, err
	}
	if stat, ok := info.Sys().(*syscall.Stat_t); !ok || int(stat.Uid) != os.Geteuid() {
		return "", nil, fmt.Errorf("%s belongs to another user", parent)
	}
	for n := 0; ; n++ {
		dir = filepath.Join(parent, strconv.Itoa(n))
		lock, err = os.OpenFile(dir+".lock", os.O_CREATE|os.O_RDWR, 0o600)
		if err != nil {
			return "", nil, err
		}
		err = syscall.Flock(int(lock.Fd()), syscall.LOCK_EX|syscall.LOCK_NB)
		if err == nil {
			_ = os.Remove(filepath.Join(dir, "postgres.log")) // or it would grow with every run
			return dir, lock, nil
		}
		_ = lock.Close()
		if !errors.Is(err, syscall.EWOULDBLOCK) {
			return "", nil, err
		}
	}
}

// templateName changes with all that shapes the template: the migrations, the code
// that runs them, River's version, and the day, since migrations may read the clock.
func templateName() (string, error) {
	root, err := moduleRoot()
	if err != nil {
		return "", err
	}
	files, err := filepath.Glob(filepath.Join(root, "db", "migrations", "*"))
	if err != nil {
		return "", err
	}
	files = append(files, filepath.Join(root, "db", "migrate.go"), filepath.Join(root, "go.mod"))
	hash := sha256.New()
	_, _ = io.WriteString(hash, time.Now().UTC().Format(time.DateOnly))
	for _, file := range files {
		contents, err := os.ReadFile(file)
		if err != nil {
			return "", err
		}
		fmt.Fprintf(hash, "%s\n%s", filepath.Base(file), contents)
	}
	return fmt.Sprintf("%stemplate_%.8x", namePrefix, hash.Sum(nil)), nil
}

func moduleRoot() (string, error) {
	dir, err := os.Getwd()
	if err != nil {
		return "", err
	}
	for ; dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			return dir, nil
		}
	}
	return "", errors.New("tests must run inside the source tree")
}

// ensureTemplate also drops older templates, and the databases of a run that was cut short.
func (s *server) ensureTemplate(ctx context.Context) error {
	rows, _ := s.pool.Query(ctx, "SELECT datname FROM pg_database WHERE starts_with(datname, $1)", namePrefix)
	names, err := pgx.CollectRows(rows, pgx.RowTo[string])
	if err != nil {
		return err
	}
	found := false
	for _, name := range names {
		if name == s.template {
			found = true
			continue
		}
		_ = s.drop(ctx, name) // one that is still in use does no harm, and goes next time
	}
	if found {
		return nil
	}
	// It gets its name only once it is complete.
	unfinished := newName()
	if err := s.clone(ctx, unfinished, "template0"); err != nil {
		return err
	}
	if err := s.migrate(ctx, unfinished); err != nil {
		return err
	}
	_, err = s.pool.Exec(ctx, "ALTER DATABASE "+unfinished+" RENAME TO "+s.template)
	return err
}
