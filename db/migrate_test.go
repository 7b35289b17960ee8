package db_test

import (
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"stratos/db"
	"stratos/db/dbtest"
	"stratos/internal/shoptest"
)

func TestProcessesThatStartTogetherMigrateOnce(t *testing.T) {
	t.Parallel()
	url := dbtest.Empty(t)
	var migrated atomic.Int32
	var processes sync.WaitGroup
	for range 3 {
		d, err := db.Open(t.Context(), url)
		shoptest.Check(t, err)
		defer d.Close()
		processes.Go(func() {
			applied, err := d.Migrate(t.Context())
			if err != nil {
				t.Error(err)
			} else if applied > 0 {
				migrated.Add(1)
			}
		})
	}
	processes.Wait()
	shoptest.Equal(t, "processes that applied migrations", migrated.Load(), 1)
}

func TestSchemaOfANewerReleaseIsRefused(t *testing.T) {
	t.Parallel()
	d := dbtest.New(t)
	d.Exec(t, "INSERT INTO goose_db_version (version_id, is_applied) VALUES (9999, true)")
	if _, err := d.Migrate(t.Context()); err == nil || !strings.Contains(err.Error(), "run the newer Stratos") {
		t.Errorf("got %v", err)
	}
}
