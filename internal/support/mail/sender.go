package mail

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"path"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/google/uuid"
	gomail "github.com/wneessen/go-mail"

	"stratos/db"
	"stratos/db/store"
	"stratos/internal/support/text"
)

// A process has this many connections to the server at most.
const parallelSends = 4

// Renderer renders a notice as HTML. Link is where its button leads.
type Renderer func(ctx context.Context, n Notice, link string) (string, error)

// Sender sends what is in the outbox. It claims a mail with a lease, so no
// transaction is open while it talks to the server, and any number of processes
// can run one. If a process dies after the server has taken a mail and before
// that is recorded, the mail is sent again, under the same Message-ID.
type Sender struct {
	DB     *db.DB
	Render Renderer
	Origin string // starts the links
	Timing Timing

	from   string
	server *server
}

// NewSender takes smtp://user:password@host:587, which must offer STARTTLS
// unless it is on loopback or has ?tls=off, or smtps:// for TLS from the start.
// With ?ca=FILE it trusts that authority alone, and uses TLS on loopback too.
func NewSender(address, from string) (*Sender, error) {
	server, err := parseServer(address)
	if err != nil {
		return nil, err
	}
	if err := gomail.NewMsg().From(from); err != nil {
		return nil, fmt.Errorf("the sender %q must be an e-mail address", from)
	}
	return &Sender{Timing: defaultTiming, from: from, server: server}, nil
}

// Run sends mail until ctx ends, and returns once the attempts under way are recorded.
func (s *Sender) Run(ctx context.Context, log *slog.Logger) {
	// These are not claimed again, even if their leases ran out while the database was away.
	underWay := []uuid.UUID{}
	finished := make(chan uuid.UUID, parallelSends)
	var attempts sync.WaitGroup
	defer attempts.Wait()
	poll := time.NewTicker(s.Timing.Poll)
	defer poll.Stop()
	for {
		var err error
		select {
		case <-ctx.Done():
			return
		case id := <-finished:
			underWay = slices.DeleteFunc(underWay, func(other uuid.UUID) bool { return other == id })
		case <-poll.C:
			err = s.DB.Platform(ctx, func(tx *db.Tx) error { return tx.SetStaleMailAside(ctx) })
		}
		for err == nil && len(underWay) < parallelSends {
			var m store.Mail
			m, err = s.claim(ctx, underWay)
			if err != nil {
				break
			}
			underWay = append(underWay, m.ID)
			attempts.Go(func() {
				s.attempt(ctx, log, m)
				finished <- m.ID
			})
		}
		if err != nil && !db.NoRows(err) && ctx.Err() == nil {
			log.WarnContext(ctx, "the outbox could not be read", "error", err)
		}
	}
}

func (s *Sender) claim(ctx context.Context, except []uuid.UUID) (m store.Mail, err error) {
	err = s.DB.Platform(ctx, func(tx *db.Tx) error {
		m, err = tx.ClaimMail(ctx, store.ClaimMailParams{LeaseSeconds: s.Timing.Lease.Seconds(), ExceptIds: except})
		return err
	})
	return m, err
}

// attempt tries a claimed mail once, and records how that went.
func (s *Sender) attempt(ctx context.Context, log *slog.Logger, m store.Mail) {
	leased, release := s.keepLease(ctx, m)
	failure := s.deliver(leased, m)
	release()
	if failure != nil {
		log.WarnContext(ctx, "a mail was not sent", "mail", m.ID, "error", describe(failure, m))
	}
	// Until it is recorded, a mail that was sent could be sent again, so this waits for a database that is away.
	for {
		err := s.record(context.WithoutCancel(ctx), m, failure)
		if err == nil {
			return
		}
		log.WarnContext(ctx, "an attempt to send mail could not be recorded", "mail", m.ID, "error", err)
		select {
		case <-ctx.Done():
			return
		case <-time.After(s.Timing.Poll):
		}
	}
}

// keepLease renews the mail's lease until release is called. Its context ends with ctx, or if the lease is lost.
func (s *Sender) keepLease(ctx context.Context, m store.Mail) (leased context.Context, release func()) {
	leased, lose := context.WithCancel(ctx)
	renewing, stop := context.WithCancel(context.WithoutCancel(ctx))
	var renewals sync.WaitGroup
	renewals.Go(func() {
		defer lose()
		for {
			select {
			case <-renewing.Done():
				return
			case <-time.After(s.Timing.Lease / 5):
			}
			if s.leaseIsLost(renewing, m) {
				return
			}
		}
	})
	return leased, func() {
		stop()
		renewals.Wait()
	}
}

// leaseIsLost renews the lease. If the database cannot say, the lease counts as kept.
func (s *Sender) leaseIsLost(ctx context.Context, m store.Mail) bool {
	var renewed int64
	err := s.DB.Platform(ctx, func(tx *db.Tx) (err error) {
		renewed, err = tx.RenewMailLease(ctx, store.RenewMailLeaseParams{
			ID:           m.ID,
			Lease:        m.Lease,
			LeaseSeconds: s.Timing.Lease.Seconds(),
		})
		return err
	})
	return err == nil && renewed == 0
}

func (s *Sender) record(ctx context.Context, m store.Mail, failure error) error {
	ctx, cancel := context.WithTimeout(ctx, s.Timing.Shutdown)
	defer cancel()
	return s.DB.Platform(ctx, func(tx *db.Tx) error {
		if failure == nil {
			return tx.MarkSent(ctx, m.ID)
		}
		_, refused := errors.AsType[refusal](failure)
		return tx.MarkNotSent(ctx, store.MarkNotSentParams{
			ID:           m.ID,
			Lease:        m.Lease,
			Refused:      refused,
			RetrySeconds: s.Timing.retryAfter(m.Attempts).Seconds(),
			LastError:    describe(failure, m),
		})
	})
}

// describe words a failure for the outbox and the log. A spam filter may quote
// the link that it dislikes, so the part of it that could be a secret is left out.
func describe(failure error, m store.Mail) string {
	const shortestSecret, longestError = 20, 500
	message := failure.Error()
	if secret := path.Base(m.Path); len(secret) >= shortestSecret {
		message = strings.ReplaceAll(message, secret, "…")
	}
	return text.Cut(text.Line(message), longestError)
}
