package shoptest

import (
	"cmp"

	"github.com/google/uuid"

	"stratos/db/dbtest"
	"stratos/internal/access"
	"stratos/internal/account"
	"stratos/internal/tier"
)

// AddAdmin makes a platform admin with the password of the first account, which must exist.
func (m *Market) AddAdmin(email string) uuid.UUID {
	m.t.Helper()
	return dbtest.Value[uuid.UUID](m.t, m.Database, `INSERT INTO users (email, password_hash, is_admin)
		SELECT $1, password_hash, true FROM users ORDER BY created_at LIMIT 1 RETURNING id`, email)
}

// Override sets one, and returns the actor as their next request would find them.
func (m *Market) Override(actor access.Actor, o tier.Override) access.Actor {
	m.t.Helper()
	o.Reason = cmp.Or(o.Reason, "As agreed")
	Check(m.t, tier.SetOverride(m.t.Context(), m.Admin, actor.Slug, o))
	return m.Again(actor)
}

// Mailed counts the mails to an address whose subject contains the words.
func (m *Market) Mailed(recipient, words string) int {
	m.t.Helper()
	return dbtest.Value[int](m.t, m.Database,
		"SELECT count(*) FROM mails WHERE recipient = $1 AND strpos(subject, $2) > 0", recipient, words)
}

// MailedToken is the secret in the latest unsent link to /PAGE/ that an address has.
func (m *Market) MailedToken(recipient, page string) account.Token {
	m.t.Helper()
	return dbtest.Value[account.Token](m.t, m.Database, `SELECT split_part(path, '/', 3) FROM mails
		WHERE recipient = $1 AND split_part(path, '/', 2) = $2 ORDER BY id DESC LIMIT 1`, recipient, page)
}
