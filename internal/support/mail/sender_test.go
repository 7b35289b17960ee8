package mail_test

import (
	"context"
	"fmt"
	"log/slog"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/emersion/go-smtp"

	"stratos/db/dbtest"
	"stratos/internal/shoptest"
	"stratos/internal/support/mail"
)

var hello = mail.Notice{Subject: "Hello"}

// runSender runs the market's sender, as one more process would.
func runSender(t *testing.T, m *shoptest.Market) (stop func()) {
	ctx, cancel := context.WithCancel(t.Context())
	var running sync.WaitGroup
	sender := m.Mail
	running.Go(func() { sender.Run(ctx, slog.New(slog.DiscardHandler)) })
	stop = func() {
		cancel()
		running.Wait()
	}
	t.Cleanup(stop)
	return stop
}

func TestOnlyA5xxAboutTheRecipientOrTheMessageIsFinal(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	server := connect(t, m, "")
	runSender(t, m)
	for _, c := range []struct {
		at     string
		code   int // 0 hangs up
		words  string
		status string
	}{
		{"EHLO", 0, "hung up", "retrying"},
		{"EHLO", 554, "5.7.1 Go away", "retrying"},
		{"MAIL", 0, "hung up", "retrying"},
		{"MAIL", 530, "Authentication required", "retrying"},
		{"MAIL", 550, "Not a verified address", "retrying"},
		{"RCPT", 0, "hung up", "retrying"},
		{"RCPT", 421, "Shutting down", "retrying"},
		{"RCPT", 450, "4.2.0 Greylisted", "retrying"},
		{"RCPT", 503, "Bad sequence", "retrying"},
		{"RCPT", 530, "Sign in first", "retrying"},
		{"RCPT", 550, "relay not permitted", "retrying"},
		{"RCPT", 550, "5.1.0 Sender address rejected", "retrying"},
		{"RCPT", 552, "Too many recipients", "retrying"},
		{"RCPT", 553, "5.1.8 Domain not found", "retrying"},
		{"RCPT", 554, "5.7.1 Access denied", "retrying"},
		{"RCPT", 501, "5.1.3 Bad address", "refused"},
		{"RCPT", 550, "No such mailbox: <sender@example.com>", "refused"},
		{"RCPT", 550, "5.1.1 User unknown in relay recipient table", "refused"},
		{"RCPT", 552, "5.2.2 Mailbox full", "refused"},
		{"DATA", 0, "hung up", "retrying"},
		{"DATA", 451, "4.3.0 Try later", "retrying"},
		{"DATA", 530, "Sign in first", "retrying"},
		{"DATA", 550, "5.4.5 Daily limit reached", "retrying"},
		{"DATA", 552, "5.3.4 Too big", "refused"},
		{"DATA", 554, "5.7.1 Looks like spam", "refused"},
		{"DATA", 554, "Transaction failed", "refused"},
	} {
		do := answer(c.code, c.words)
		if c.code == 0 {
			do = hangUp
		}
		server.follow(script{at: c.at, do: do})
		m.Exec(t, "DELETE FROM mails")
		send(t, m, hello, "sender@example.com")
		status, lastError := firstAttempt(t, m)
		if status != c.status || !strings.Contains(lastError, c.words) {
			t.Errorf("%v: got %s, with %q", c, status, lastError)
		}
	}
}

func TestMailArrivesOnceWhenTheServerComesBack(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	server := connect(t, m, "")
	server.follow(script{at: "RCPT", do: hangUp})
	m.Mail.Timing.FirstRetry = time.Millisecond
	send(t, m.RunJobs(), hello, "ann@example.com")
	shoptest.Eventually(t, "it has been tried again", func() bool {
		return dbtest.Value[int](t, m.Database, "SELECT attempts FROM mails") > 2
	})
	server.follow(script{})
	drain(t, m)
	shoptest.Equal(t, "received", server.count("Subject: Hello"), 1)
}

func TestEachStepHasItsOwnTimeLimit(t *testing.T) {
	t.Parallel()
	sender, err := mail.NewSender("smtp://localhost", "market@example.com")
	shoptest.Check(t, err)
	d := sender.Timing
	shoptest.Equal(t, "RFC 5321's", fmt.Sprint(d.Command, d.DataStart, d.DataBlock, d.DataEnd), "5m0s 2m0s 3m0s 10m0s")

	for at, step := range map[string]string{"": "the greeting", "RCPT": "RCPT TO", "DATA": "the end of the message"} {
		t.Run(step, func(t *testing.T) {
			t.Parallel()
			m := shoptest.New(t)
			never, _ := stall(t)
			connect(t, m, "").follow(script{at: at, do: never})
			if at == "" {
				setSender(t, m, "smtp://"+listen(t).Addr().String())
			}
			limit := &m.Mail.Timing.Command
			if at == "DATA" {
				limit = &m.Mail.Timing.DataEnd
			}
			*limit = 100 * time.Millisecond
			m.Mail.Timing.FirstRetry = time.Millisecond // on a busy machine, an earlier step may time out first
			m.Mail.Timing.Shutdown = time.Second
			send(t, m, hello, "ann@example.com")
			runSender(t, m)
			want := "at " + step + ": no answer within 100ms"
			shoptest.Eventually(t, want, func() bool {
				return dbtest.Value[bool](t, m.Database, "SELECT strpos(last_error, $1) > 0 FROM mails", want)
			})
			shoptest.Equal(t, "given up", dbtest.Value[bool](t, m.Database, "SELECT refused FROM mails"), false)
		})
	}
}

func TestServerThatIsSlowGetsAMailOnceAndNoTransactionWaitsForIt(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	server := connect(t, m, "")
	slow, resume := stall(t)
	server.follow(script{at: "DATA", do: slow})
	m.Mail.Timing.Lease = time.Second
	send(t, m, hello, "ann@example.com")
	runSender(t, m)
	shoptest.Eventually(t, "the server has the message", func() bool { return server.count() == 1 })
	firstLease := dbtest.Value[time.Time](t, m.Database, "SELECT due_at FROM mails FOR UPDATE")
	runSender(t, m)
	shoptest.Eventually(
		t,
		"the first lease is over",
		func() bool { return time.Since(firstLease) > 100*time.Millisecond },
	)
	resume()
	drain(t, m)
	shoptest.Equal(t, "received", server.count(), 1)
}

func TestStoppingWaitsOnlyForAMessageThatTheServerHas(t *testing.T) {
	t.Parallel()
	for at, want := range map[string]string{"RCPT": "retrying", "DATA": "sent"} {
		m := shoptest.New(t)
		reached := make(chan struct{})
		slow, resume := stall(t)
		connect(t, m, "").follow(script{at: at, do: func(c *smtp.Conn) error {
			close(reached)
			return slow(c)
		}})
		send(t, m, hello, "ann@example.com")
		stop := runSender(t, m)
		<-reached
		if at == "DATA" {
			time.AfterFunc(50*time.Millisecond, resume)
		}
		stop()
		shoptest.Equal(t, at, dbtest.Value[string](t, m.Database, "SELECT mail_status(m) FROM mails m"), want)
	}
}

func TestProcessesShareTheOutboxAndTakeOverFromOneThatDied(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	server := connect(t, m, "")
	send(t, m, mail.Notice{Subject: "Orphan"}, "ann@example.com")
	m.Exec(t, "UPDATE mails SET lease = gen_random_uuid(), attempts = 1, due_at = now() + interval '1 hour'")
	for range 30 {
		send(t, m, hello, "ann@example.com")
	}
	runSender(t, m)
	runSender(t, m)
	shoptest.Eventually(t, "only the leased mail is left", func() bool { return waiting(t, m, "") == 1 })
	shoptest.Equal(t, "received", server.count(), 30)
	m.Exec(t, "UPDATE mails SET due_at = now() WHERE subject = 'Orphan'")
	drain(t, m)
	shoptest.Equal(t, "received once its lease ended", server.count("Orphan"), 1)
}

func TestSenderFindsTheMechanismThatWorksAndKeepsToIt(t *testing.T) {
	t.Parallel()
	all := []string{"CRAM-MD5", "LOGIN", "PLAIN"}
	for _, c := range []struct {
		script
		failures int32
	}{
		{script{offers: all, accepts: "PLAIN"}, 0},
		{script{offers: all, accepts: "LOGIN"}, 1},
		{script{offers: all, accepts: "CRAM-MD5"}, 2},
		{script{offers: []string{"LOGIN"}, accepts: "LOGIN"}, 0},
	} {
		for _, encrypted := range []bool{false, true} {
			t.Run(fmt.Sprint(c.offers, c.accepts, encrypted), func(t *testing.T) {
				t.Parallel()
				m := shoptest.New(t)
				listener := listen(t)
				config, trust := newCertificate(t, "127.0.0.1")
				if !encrypted {
					trust = ""
				}
				server := startServer(t, listener, config)
				server.follow(c.script)
				setSender(t, m, "smtp://market:p%40ss@"+listener.Addr().String()+trust)
				runSender(t, m)
				for range 2 {
					m.Exec(t, "DELETE FROM mails")
					send(t, m, hello, "ann@example.com")
					status, lastError := firstAttempt(t, m)
					shoptest.Equal(t, "outcome", status+lastError, "sent")
				}
				shoptest.Equal(t, "failed sign-ins", server.failedSignIns.Load(), c.failures)
			})
		}
	}
}

func TestWrongPasswordLeavesMailWaitingWithTheCause(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	connect(t, m, "market:wrong@").follow(script{offers: []string{"LOGIN"}, accepts: "LOGIN"})
	send(t, m.RunJobs(), hello, "ann@example.com")
	status, lastError := firstAttempt(t, m)
	shoptest.Equal(t, "status", status, "retrying")
	shoptest.Equal(t, lastError, strings.HasPrefix(lastError, "at AUTH LOGIN: 535"), true)
}

func TestErrorDoesNotRepeatASecretLink(t *testing.T) {
	t.Parallel()
	const path = "/orders/ABCDEFGHIJKLMNOPQRSTUVWXYZ"
	m := shoptest.New(t)
	connect(t, m, "").follow(script{at: "DATA", do: answer(554, "Listed\xff: "+path)})
	send(t, m.RunJobs(), mail.Notice{Button: "Open", Path: path}, "ann@example.com")
	_, lastError := firstAttempt(t, m)
	shoptest.Equal(t, lastError, strings.Contains(lastError, "/orders/…"), true)
}
