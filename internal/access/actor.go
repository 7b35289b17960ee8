// Package access says who is acting, what their shop is entitled to, and whether
// they may do a thing. No other package decides that.
package access

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/google/uuid"

	"stratos/db"
	"stratos/db/store"
	"stratos/internal/audit"
	"stratos/internal/support/fault"
	"stratos/internal/support/text"
)

// Actor is a member or an API key at work in one shop, as things stood when the
// request came in.
type Actor struct {
	Entitlements
	By audit.By

	// Of a member.
	UserID uuid.UUID
	Email  string
	Role   Role
	// ReadOnly is a platform admin who is looking at the shop.
	ReadOnly bool

	// Of a key.
	KeyID  uuid.UUID
	scopes []Scope

	db *db.DB
}

// NewActor is for the code that has just established which member is asking.
func NewActor(d *db.DB, userID uuid.UUID, email string, role Role, shop store.Entitlement) Actor {
	return Actor{
		Entitlements: NewEntitlements(shop),
		By:           audit.By{UserID: &userID, Name: email},
		UserID:       userID,
		Email:        email,
		Role:         role,
		db:           d,
	}
}

// NewKeyActor is for the code that has just established which key is asking.
func NewKeyActor(d *db.DB, keyID uuid.UUID, name string, scopes []Scope, shop store.Entitlement) Actor {
	return Actor{
		Entitlements: NewEntitlements(shop),
		By:           audit.By{Name: name},
		KeyID:        keyID,
		scopes:       scopes,
		db:           d,
	}
}

// IsKey reports whether the actor is an API key.
func (a Actor) IsKey() bool { return a.KeyID != uuid.Nil }

// ID is the member's or the key's, for LoadActor.
func (a Actor) ID() uuid.UUID { return cmp.Or(a.KeyID, a.UserID) }

// LoadActor is for jobs, which act for a member or a key with whatever rights
// that has when the job runs.
func LoadActor(ctx context.Context, d *db.DB, seller, id uuid.UUID) (actor Actor, err error) {
	err = d.Platform(ctx, func(tx *db.Tx) error {
		member, err := tx.MemberEntitlements(ctx, store.MemberEntitlementsParams{SellerID: seller, UserID: id})
		if !db.NoRows(err) {
			actor = NewActor(d, id, member.Email, Role(member.Role), member.Entitlement)
			return err
		}
		key, err := tx.KeyEntitlements(ctx, store.KeyEntitlementsParams{SellerID: seller, ID: id})
		actor = NewKeyActor(d, id, KeyName(key.Name, key.Ending), text.Convert[Scope](key.Scopes), key.Entitlement)
		return err
	})
	if db.NoRows(err) {
		return Actor{}, fault.New(fault.Forbidden,
			"The member or API key that asked for this has lost access to the shop.")
	}
	return actor, err
}

// KeyName is how the audit log and the history name an API key.
func KeyName(name, ending string) string { return "API key “" + name + "” (…" + ending + ")" }

// Check is the access decision. A missing tier comes before a missing role, so
// that every member learns what an upgrade would bring.
func (a Actor) Check(action Action) error {
	switch {
	case a.Suspended && !a.ReadOnly:
		return fault.New(fault.Suspended,
			"This shop is suspended. Nothing has been deleted; contact the marketplace to have it restored.")
	case a.IsKey() && !a.Has(APIKeys):
		return a.tierRequired(APIKeys)
	case action.feature != "" && !a.Has(action.feature):
		return a.tierRequired(action.feature)
	case a.IsKey() && action.scopes == "":
		return fault.New(fault.Forbidden, "An API key cannot %s. Sign in to do that.", action.verb)
	case a.IsKey() && !slices.ContainsFunc(a.scopes, action.accepts):
		return fault.New(fault.Forbidden, "This key cannot %s: it lacks the scope %s.", action.verb, action.Scopes()[0])
	case !a.IsKey() && !a.RoleAllows(action):
		return fault.New(fault.Forbidden,
			"Your role in this shop (%s) does not let you %s. Ask the shop's owner.", a.Role, action.verb)
	}
	return nil
}

// May reports whether Check allows the action.
func (a Actor) May(action Action) bool { return a.Check(action) == nil }

// CheckWrite refuses any change by an admin who is only looking.
func (a Actor) CheckWrite() error {
	if a.ReadOnly {
		return fault.New(fault.Forbidden, "You are only viewing this shop, so nothing was changed.")
	}
	return nil
}

func (a Actor) tierRequired(f Feature) error {
	return &fault.Error{
		Code:    fault.TierRequired,
		Message: "Insufficient subscription tier",
		Tier:    &fault.Tier{Feature: string(f), Has: a.Tier, Required: a.Unlock(f).Key},
	}
}

// RoleAllows leaves the tier out of it, for menus that show locked features.
func (a Actor) RoleAllows(action Action) bool {
	needed := slices.Index(Roles, action.role)
	return needed >= 0 && slices.Index(Roles, a.Role) >= needed
}

// Do checks the action, then runs fn in a transaction as the actor's seller.
func (a Actor) Do(ctx context.Context, action Action, fn func(*db.Tx) error) error {
	return a.DoIn(ctx, db.Short, action, fn)
}

// DoIn is Do with a choice of transaction.
func (a Actor) DoIn(ctx context.Context, mode db.Mode, action Action, fn func(*db.Tx) error) error {
	if err := a.Check(action); err != nil {
		return err
	}
	if a.ReadOnly {
		mode = db.Viewing
	}
	turn := db.Turn{Seller: a.SellerID, Lane: mode.Lane(action.lane())}
	err := a.db.SellerIn(ctx, turn, mode, fn)
	if a.ReadOnly && db.ReadOnly(err) {
		return a.CheckWrite()
	}
	return Explain(err)
}

// AsPlatform lets a member write what a seller's database role cannot, such as
// their own trial. The change is still checked, and audited in their name.
func (a Actor) AsPlatform(action Action) (Admin, error) {
	if err := a.Check(action); err != nil {
		return Admin{}, err
	}
	if err := a.CheckWrite(); err != nil {
		return Admin{}, err
	}
	return NewAdmin(a.db, a.By).For(a.SellerID), nil
}

// Audit records a change that the actor made to their shop.
func (a Actor) Audit(ctx context.Context, tx *db.Tx, e audit.Entry) error {
	e.SellerID = &a.SellerID
	e.By = a.By
	return audit.Record(ctx, tx, e)
}

var errBusy = &fault.Error{
	Code:       fault.Unavailable,
	Message:    "Other work, such as an import, is still being saved. Nothing was changed; try again in a moment.",
	RetryAfter: 5 * time.Second,
}

// Explain turns the refusals that the database makes into ones for people.
func Explain(err error) error {
	if over, ok := db.Overdrawn(err); ok {
		meter := Meter{Quota: Quota(over.Quota), Used: over.Used, Limit: &over.Limit}
		return meter.exceeded(over.Wanted)
	}
	if db.Busy(err) {
		return errBusy
	}
	return err
}
