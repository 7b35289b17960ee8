package jobs_test

import (
	"strings"
	"testing"

	"stratos/db/dbtest"
	"stratos/internal/bulk"
	"stratos/internal/console"
	"stratos/internal/shoptest"
	"stratos/internal/support/fault"
)

func TestMain(m *testing.M) { dbtest.Main(m) }

func TestKilledImportsJobEndsOnceItsStepIsOver(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	actor := m.Shop("shop", "growth")
	_, err := bulk.Start(t.Context(), actor, bulk.Upload{Body: strings.NewReader("title,price\nMug,9\n")})
	shoptest.Check(t, err)
	killed := dbtest.Value[int64](t, m.Database, `UPDATE river.river_job
		SET state = 'running', attempt = 1, attempted_at = now() - interval '1 hour'
		WHERE kind = 'import' RETURNING id`)
	state := func() string {
		return dbtest.Value[string](t, m.Database, "SELECT state::text FROM river.river_job WHERE id = $1", killed)
	}
	shoptest.Check(t, bulk.Resume(t.Context(), m.DB))
	shoptest.Equal(t, "while its import has a heartbeat", state(), "running")

	m.Exec(t, "UPDATE imports SET heartbeat_at = now() - interval '1 hour'")
	shoptest.Check(t, bulk.Resume(t.Context(), m.DB))
	m.RunJobs()
	shoptest.Eventually(t, "the import is applied", func() bool { return len(m.Products(actor)) == 1 })
	shoptest.Check(t, bulk.Resume(t.Context(), m.DB))
	shoptest.Equal(t, "afterwards", state(), "completed")
}

func TestFailedJobCanBeRetried(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	m.Shop("shop", "basic")
	m.AddAdmin("admin@example.com")
	m.Exec(t, `INSERT INTO river.river_job (kind, args, state, attempt, max_attempts, finalized_at)
		VALUES ('mail_admins', '{"notice": {"subject": "Hello", "paragraphs": []}}', 'discarded', 1, 1, now())`)
	failed, err := console.FailedJobs(t.Context(), m.Admin)
	shoptest.Check(t, err)
	shoptest.Check(t, console.RetryJob(t.Context(), m.Admin, failed[0].ID))
	m.RunJobs()
	shoptest.Eventually(t, "the job has run", func() bool { return m.Mailed("admin@example.com", "Hello") == 1 })
	shoptest.Refused(t, console.RetryJob(t.Context(), m.Admin, failed[0].ID), fault.Conflict)
	shoptest.Refused(t, console.RetryJob(t.Context(), m.Admin, -1), fault.Conflict)
}
