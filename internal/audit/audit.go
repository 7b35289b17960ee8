// Package audit records who changed what, in the transaction of the change.
package audit

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"math"
	"time"

	"github.com/google/uuid"

	"stratos/db"
	"stratos/db/search"
	"stratos/db/store"
)

// Action names a kind of change. Its values are stored.
type Action string

// Every action that is recorded.
const (
	AdminCreated      Action = "admin.created"
	SellerCreated     Action = "seller.created"
	SettingsChanged   Action = "seller.settings_changed"
	DirectChanged     Action = "seller.direct_changed"
	TierChanged       Action = "subscription.changed"
	ChargingChosen    Action = "subscription.charging_chosen"
	UpgradeRequested  Action = "upgrade.requested"
	UpgradeWithdrawn  Action = "upgrade.withdrawn"
	UpgradeApproved   Action = "upgrade.approved"
	UpgradeDeclined   Action = "upgrade.declined"
	ImportApplied     Action = "import.applied"
	ImportUndone      Action = "import.undone"
	KeyCreated        Action = "api_key.created"
	KeyRotated        Action = "api_key.rotated"
	KeyRevoked        Action = "api_key.revoked"
	TokenCreated      Action = "operator_token.created"
	TokenRevoked      Action = "operator_token.revoked"
	PromotionStopped  Action = "promotion.stopped"
	AdminRemoved      Action = "admin.removed"
	SecondFactorReset Action = "account.second_factor_reset"
	SecondFactorOn    Action = "account.second_factor_on"
	SecondFactorOff   Action = "account.second_factor_off"
	RecoveryCodeUsed  Action = "account.recovery_code_used"
	PasswordChanged   Action = "account.password_changed"
	SignedOut         Action = "account.signed_out"
	MarketChanged     Action = "marketplace.settings_changed"
	TierAdded         Action = "tier.added"
	TierEdited        Action = "tier.edited"
	JobRetried        Action = "job.retried"
	MailResent        Action = "mail.resent"
	MailDiscarded     Action = "mail.discarded"
	TestMailSent      Action = "mail.tested"
	OverrideSet       Action = "override.set"
	OverrideRemoved   Action = "override.removed"
	SellerSuspended   Action = "seller.suspended"
	SellerRestored    Action = "seller.restored"
	ShopViewed        Action = "seller.viewed"
	ManagerAssigned   Action = "manager.assigned"
	MemberInvited     Action = "member.invited"
	InvitationEnded   Action = "member.uninvited"
	MemberJoined      Action = "member.joined"
	RoleChanged       Action = "member.role_changed"
	MemberRemoved     Action = "member.removed"
	ProductsDeleted   Action = "products.deleted"
)

// By is who acted. The name stays as it was when they did.
type By struct {
	UserID *uuid.UUID // nil when it was not a person who is signed in
	Name   string
}

// CommandLine is whoever runs a subcommand on the server.
var CommandLine = By{Name: "command line"}

// State is the values that a change touched. Times are in RFC 3339.
type State map[string]string

// Entry is one change.
type Entry struct {
	SellerID      *uuid.UUID
	By            By
	Action        Action
	Before, After State
	Reason        string

	// The database sets these.
	ID int64
	At time.Time
}

// Record writes e.
func Record(ctx context.Context, tx *db.Tx, e Entry) error {
	return tx.Audit(ctx, store.AuditParams{
		SellerID: e.SellerID,
		UserID:   e.By.UserID,
		Actor:    e.By.Name,
		Action:   string(e.Action),
		Before:   e.Before.json(),
		After:    e.After.json(),
		Reason:   e.Reason,
		Search:   search.Text(e.By.Name),
	})
}

func (s State) json() []byte {
	if s == nil {
		return []byte("{}")
	}
	encoded, _ := json.Marshal(s) // a map of strings always encodes
	return encoded
}

const pageSize = 25

// Page is a part of a seller's history, newest first.
type Page struct {
	Entries []Entry
	Older   int64 // the before of the next page; 0 on the last
}

// OfSeller lists the entries with an id below before, or the newest for 0.
func OfSeller(ctx context.Context, tx *db.Tx, seller uuid.UUID, before int64) (Page, error) {
	rows, err := tx.AuditOfSeller(ctx, store.AuditOfSellerParams{
		SellerID: seller,
		BeforeID: cmp.Or(before, math.MaxInt64),
		PageSize: pageSize + 1,
	})
	if err != nil {
		return Page{}, err
	}
	var page Page
	if len(rows) > pageSize {
		page.Older = rows[pageSize-1].ID
		rows = rows[:pageSize]
	}
	for _, row := range rows {
		entry, err := Decode(row)
		if err != nil {
			return Page{}, err
		}
		page.Entries = append(page.Entries, entry)
	}
	return page, nil
}

// Decode reads a stored entry.
func Decode(row store.AuditLog) (Entry, error) {
	e := Entry{
		ID:       row.ID,
		At:       row.At,
		SellerID: row.SellerID,
		By:       By{row.UserID, row.Actor},
		Action:   Action(row.Action),
		Reason:   row.Reason,
	}
	err := errors.Join(json.Unmarshal(row.Before, &e.Before), json.Unmarshal(row.After, &e.After))
	return e, err
}

// Differences keeps, of two states with the same keys, only what is not the same in both.
func Differences(old, updated State) (before, after State) {
	before = State{}
	after = State{}
	for key, value := range updated {
		if old[key] != value {
			before[key] = old[key]
			after[key] = value
		}
	}
	return before, after
}
