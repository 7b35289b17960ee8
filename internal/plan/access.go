// Package plan decides who may do what. It owns tiers, features, quotas,
// subscriptions and upgrade requests; no other code compares tiers or roles.
package plan

import (
	"context"
	"slices"

	"github.com/google/uuid"

	"stratos/db"
	"stratos/db/store"
	"stratos/internal/audit"
	"stratos/internal/fault"
)

// Role is what a member is to one seller.
type Role string

// Each role may do all that the ones before it may.
const (
	Staff     Role = "staff"
	ShopAdmin Role = "admin"
	Owner     Role = "owner"
)

// Roles lists the roles from the least trusted to the most.
var Roles = []Role{Staff, ShopAdmin, Owner}

// Action is something that a member does, with what it takes. The zero Action
// is allowed to no one.
type Action struct {
	role    Role
	feature Feature // empty when every tier has it
	what    string
}

// Every action.
var (
	ViewShop     = Action{role: Staff, what: "see this shop"}
	EditProducts = Action{role: Staff, what: "work on products"}
	UseBulk      = Action{role: Staff, feature: Bulk, what: "import and export"}
	EditSettings = Action{role: ShopAdmin, what: "change the shop's settings"}
	ViewPlan     = Action{role: ShopAdmin, what: "see the shop's plan"}
	ChangePlan   = Action{role: Owner, what: "change the shop's plan"}
)

// Feature is the one that the action needs, if any.
func (a Action) Feature() Feature { return a.feature }

// Actor is a member at work in one shop, as things stood when the request came in.
type Actor struct {
	Standing
	UserID uuid.UUID
	Email  string
	Role   Role
	db     *db.DB
}

// NewActor is for the code that has just established who is asking.
func NewActor(d *db.DB, userID uuid.UUID, email string, role Role, standing store.Standing) Actor {
	return Actor{Standing: NewStanding(standing), UserID: userID, Email: email, Role: role, db: d}
}

// LoadActor is for jobs, which act for a member with whatever rights that
// member has when the job runs.
func LoadActor(ctx context.Context, d *db.DB, seller, user uuid.UUID) (Actor, error) {
	var row store.MemberStandingRow
	err := d.Seller(ctx, seller, db.Short, func(tx *db.Tx) (err error) {
		row, err = tx.MemberStanding(ctx, store.MemberStandingParams{SellerID: seller, UserID: user})
		return err
	})
	if db.NoRows(err) {
		return Actor{}, fault.New(fault.Forbidden, "The person who asked for this is no longer a member of the shop.")
	}
	return NewActor(d, user, row.Email, Role(row.Role), row.Standing), err
}

// Check is the access decision. A missing tier comes before a missing role, so
// that every member learns what an upgrade would bring.
func (a Actor) Check(action Action) error {
	switch {
	case a.Suspended:
		return fault.New(fault.Suspended, "This shop is suspended. Nothing has been deleted; contact the marketplace to have it restored.")
	case action.feature != "" && !a.Has(action.feature):
		return &fault.Error{Code: fault.TierRequired, Message: "Insufficient subscription tier", Tier: &fault.Tier{
			Feature: string(action.feature), Has: a.Tier, Required: a.Unlock(action.feature).Key,
		}}
	case !a.RoleAllows(action):
		return fault.New(fault.Forbidden, "Your role in this shop (%s) does not let you %s. Ask the shop's owner.", a.Role, action.what)
	}
	return nil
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
	return explain(a.db.Seller(ctx, a.SellerID, mode, fn))
}

// Audit records a change that the actor made to their shop.
func (a Actor) Audit(ctx context.Context, tx *db.Tx, e audit.Entry) error {
	e.SellerID, e.By = &a.SellerID, audit.By{UserID: &a.UserID, Name: a.Email}
	return audit.Record(ctx, tx, e)
}

// Admin acts for the platform: someone in the console, or on the command line.
type Admin struct {
	audit.By
	db *db.DB
}

// NewAdmin is for the code that has just established that by may be one.
func NewAdmin(d *db.DB, by audit.By) Admin { return Admin{By: by, db: d} }

// Do runs fn in a transaction as the platform.
func (a Admin) Do(ctx context.Context, fn func(*db.Tx) error) error {
	return explain(a.db.Platform(ctx, fn))
}

// explain turns the refusals that the database makes into ones for people.
func explain(err error) error {
	if o, ok := db.Overdrawn(err); ok {
		return Meter{Quota: Quota(o.Quota), Used: o.Used, Limit: &o.Limit}.refusal(o.Wanted)
	}
	if db.Busy(err) {
		return fault.New(fault.Conflict, "Another change, such as an import, is being saved. Nothing was changed; try again in a moment.")
	}
	return err
}
