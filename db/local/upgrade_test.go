package local

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5"
)

// The tests of cmd/stratos move real data between two major versions. This one needs only one.
func TestOldClusterIsReplacedOnlyByACompleteOne(t *testing.T) {
	t.Parallel()
	dir := dataDir(t)
	s := start(t, dir)
	query(t, s, "CREATE TABLE kept AS SELECT 'old' AS word; SELECT 1")
	_, err := Upgrade(t.Context(), dir, nil)
	if err == nil || !strings.Contains(err.Error(), "another Stratos process") {
		t.Errorf("got %v", err)
	}
	check(t, s.Close())
	c := s.cluster
	expect := func(want string) {
		t.Helper()
		s := start(t, dir)
		if got := query(t, s, "SELECT word FROM kept"); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
		check(t, s.Close())
	}

	errDiskFull := errors.New("the disk is full")
	_, err = c.replace(t.Context(), 15, func(Move) error { return errDiskFull })
	if !errors.Is(err, errDiskFull) || exists(c.successor().data) {
		t.Errorf("got %v, and the successor exists: %t", err, exists(c.successor().data))
	}
	expect("old")

	check(t, os.MkdirAll(filepath.Join(c.successor().data, "left by a killed attempt"), 0o700))
	oldData, err := c.replace(t.Context(), 15, func(move Move) error {
		conn, err := pgx.Connect(t.Context(), move.ToURL)
		check(t, err)
		defer conn.Close(t.Context())
		_, err = conn.Exec(t.Context(), "CREATE TABLE kept AS SELECT 'new' AS word")
		return err
	})
	check(t, err)
	check(t, os.Rename(c.data, c.successor().data)) // as a crash between the two renames leaves it
	expect("new")

	check(t, os.RemoveAll(c.data))
	check(t, os.Rename(oldData, c.data))
	expect("old")
}

func TestMissingMajorVersionIsFetchedOrNamed(t *testing.T) {
	t.Parallel()
	c, err := locate(Options{Dir: dataDir(t)})
	check(t, err)
	check(t, os.Mkdir(c.data, 0o700))
	check(t, os.WriteFile(filepath.Join(c.data, "PG_VERSION"), []byte("16\n"), 0o600))
	installed := map[int]string{18: "/usr/lib/postgresql/18/bin"}

	var fetched int
	bin, err := c.choosePrograms(t.Context(), installed, func(_ context.Context, major int) (string, error) {
		fetched = major
		return "downloaded", nil
	})
	if err != nil || bin != "downloaded" || fetched != 16 {
		t.Errorf("got %q of version %d, and %v", bin, fetched, err)
	}

	_, err = c.choosePrograms(t.Context(), installed, func(context.Context, int) (string, error) {
		return "", errors.New("no network")
	})
	for _, phrase := range []string{"is from PostgreSQL 16", "no network", installCommand(16), "upgrade-postgres"} {
		if err == nil || !strings.Contains(err.Error(), phrase) {
			t.Errorf("want %q, got %v", phrase, err)
		}
	}
}
