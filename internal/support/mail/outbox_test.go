package mail_test

import (
	"os"
	"testing"

	"stratos/db/dbtest"
	"stratos/internal/access"
	"stratos/internal/account"
	"stratos/internal/console"
	"stratos/internal/shoptest"
	"stratos/internal/support/fault"
	"stratos/internal/support/mail"
	"stratos/internal/team"
)

// unsent finds the newest mail for the recipient in the outbox.
func unsent(t *testing.T, m *shoptest.Market, recipient string) console.UnsentMail {
	t.Helper()
	mails, _, err := console.Outbox(t.Context(), m.Admin, recipient, "")
	shoptest.Check(t, err)
	if len(mails) == 0 {
		t.Fatal("the outbox has nothing for", recipient)
	}
	return mails[0]
}

func settle(t *testing.T, m *shoptest.Market) {
	t.Helper()
	shoptest.Eventually(t, "no mail is due", func() bool {
		return dbtest.Value[int](t, m.Database, "SELECT count(due_at) FROM mails") == 0
	})
}

func TestTurningSMTPOnSendsNoStaleMail(t *testing.T) {
	t.Parallel()
	ctx := t.Context()
	m := shoptest.New(t)
	age := func(recipient, by string) {
		m.Exec(t, "UPDATE mails SET created_at = now() - $2::text::interval WHERE recipient = $1", recipient, by)
	}
	send(t, m, hello, "recent@example.com", "old@example.com")
	age("recent@example.com", "71 hours")
	age("old@example.com", "73 hours")

	owner := m.Shop("unconfirmed", "scale")
	age(owner.Email, "6 days")
	shoptest.Check(t, account.RequestReset(ctx, m.DB, m.Shop("forgetful", "basic").Email))
	age("forgetful@example.com", "61 minutes")
	shoptest.Check(t, account.Verify(ctx, m.DB, m.MailedToken(m.Shop("confirmed", "basic").Email, "verify")))
	for _, invited := range []string{"twice@example.com", "twice@example.com", "late@example.com"} {
		shoptest.Check(t, team.Invite(ctx, owner, invited, access.Staff))
	}
	age("twice@example.com", "6 days")
	m.Exec(t, "UPDATE invitations SET expires_at = now() WHERE email = 'late@example.com'")

	server := connect(t, m, "")
	settle(t, m.RunJobs())
	for _, c := range []struct {
		to, subject string
		want        int
	}{
		{"recent", "Hello", 1},
		{"old", "Hello", 0},
		{"unconfirmed", "Confirm", 1},
		{"confirmed", "Confirm", 0},
		{"forgetful", "Confirm", 1},
		{"forgetful", "Choose a new password", 0},
		{"twice", "Join", 1},
		{"late", "Join", 0},
	} {
		shoptest.Equal(t, c.subject+" to "+c.to, server.count("To: <"+c.to+"@", "Subject: "+c.subject), c.want)
	}
	shoptest.Equal(t, "the invitation's link is dead", unsent(t, m, "late@").LinkIsDead, true)

	old := unsent(t, m, "old@")
	shoptest.Equal(t, "status", old.Status, mail.Stale)
	shoptest.Check(t, console.ResendMail(ctx, m.Admin, old.ID))
	settle(t, m)
	shoptest.Equal(t, "resent", server.count("To: <old@"), 1)

	stale := waiting(t, m, "")
	server.follow(script{at: "RCPT", do: hangUp})
	send(t, m, hello, "new@example.com")
	discarded, err := console.DiscardStaleMail(ctx, m.Admin)
	shoptest.Check(t, err)
	shoptest.Equal(t, "discarded", int(discarded), stale)
	shoptest.Equal(t, "left", waiting(t, m, ""), 1)
}

func TestRefusedMailStaysUntilItIsResentOrDiscarded(t *testing.T) {
	t.Parallel()
	ctx := t.Context()
	m := shoptest.New(t)
	server := connect(t, m, "")
	server.follow(script{at: "RCPT", do: answer(550, "No such mailbox")})
	notice := mail.Notice{Key: "news", Subject: "Hello", Path: "/orders/SECRET"}
	send(t, m, notice, "ann@example.com", "bob@example.com")
	settle(t, m.RunJobs())
	ann := unsent(t, m, "ann@")
	bob := unsent(t, m, "bob@")
	shoptest.Equal(t, "status", ann.Status, mail.Refused)

	server.follow(script{})
	shoptest.Check(t, console.ResendMail(ctx, m.Admin, ann.ID))
	shoptest.Check(t, console.DiscardMail(ctx, m.Admin, bob.ID))
	send(t, m, notice, "bob@example.com")
	drain(t, m)
	shoptest.Equal(t, "to Ann", server.count("To: <ann@"), 1)
	shoptest.Equal(t, "to Bob", server.count("To: <bob@"), 0)
	shoptest.Equal(t, "links kept", dbtest.Value[int](t, m.Database, "SELECT count(*) FROM mails WHERE path <> ''"), 0)
	shoptest.Refused(t, console.ResendMail(ctx, m.Admin, bob.ID), fault.Conflict)
	shoptest.Refused(t, console.DiscardMail(ctx, m.Admin, ann.ID), fault.Conflict)
}

func TestMailThatTheFirstReleaseLeftGoesOutWithOrWithoutItsJob(t *testing.T) {
	t.Parallel()
	dump, err := os.ReadFile("../../../db/testdata/first-release.sql")
	shoptest.Check(t, err)
	d := dbtest.Open(t, dbtest.Empty(t))
	d.Exec(t, string(dump))
	d.Exec(t, `UPDATE public.mails SET created_at = now();
		UPDATE public.mailed_links SET expires_at = now() + interval '1 day';
		UPDATE public.invitations SET expires_at = now() + interval '1 day';
		UPDATE river.river_job SET scheduled_at = now();
		DELETE FROM river.river_job
		WHERE args ->> 'mail_id' IN (SELECT id::text FROM public.mails WHERE recipient = 'jo@example.com')`)
	left := dbtest.Value[[]string](t, d, "SELECT array_agg(id::text) FROM public.mails WHERE sent_at IS NULL")
	_, err = d.Migrate(t.Context())
	shoptest.Check(t, err)

	m := shoptest.On(t, d)
	server := connect(t, m, "")
	settle(t, m.RunJobs())
	for _, id := range left {
		shoptest.Equal(t, id, server.count("Message-ID: <"+id), 1)
	}
	shoptest.Equal(t, "the stranded receipt", server.count("To: <jo@", "Reply-To: <shop@example.com>"), 1)
	shoptest.Eventually(t, "the old jobs have ended", func() bool {
		return dbtest.Value[bool](t, d, "SELECT bool_and(state = 'completed') FROM river.river_job WHERE kind = 'mail'")
	})
}
