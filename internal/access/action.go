package access

import (
	"slices"
	"strings"

	"stratos/db"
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

// Scope is what an API key may do. Writing does not include reading.
type Scope string

// Scopes lists every scope.
var Scopes = []Scope{
	"products:read", "products:write", "orders:read", "orders:write", "promotions:read", "promotions:write",
	"branding:read", "branding:write", "analytics:read",
}

// anyScope lets every key in.
const anyScope = "any"

// Action is something that is done in a shop, with what it takes. The zero
// Action is allowed to no one.
type Action struct {
	role    Role
	feature Feature // empty when every tier has it
	scopes  string  // a key needs one of these; empty when keys may not
	verb    string  // completes "does not let you ..."
	reads   bool    // it changes nothing that an import could have locked
}

// Every action.
var (
	ViewShop = Action{
		role:   Staff,
		scopes: anyScope,
		verb:   "see this shop",
		reads:  true,
	}
	KeepReplies = Action{
		role:   Staff,
		scopes: anyScope,
		verb:   "use an Idempotency-Key",
	}
	ViewProducts = Action{
		role:   Staff,
		scopes: "products:read",
		verb:   "see products",
		reads:  true,
	}
	EditProducts = Action{
		role:   Staff,
		scopes: "products:write",
		verb:   "change products",
	}
	SyncProducts = Action{
		role:    Staff,
		feature: APIKeys,
		scopes:  "products:write",
		verb:    "update prices and stock in batches",
	}
	Import = Action{
		role:    Staff,
		feature: Bulk,
		scopes:  "products:write",
		verb:    "import products",
	}
	ViewImports = Action{
		role:    Staff,
		feature: Bulk,
		scopes:  "products:read products:write",
		verb:    "see imports",
		reads:   true,
	}
	Export = Action{
		role:    Staff,
		feature: Bulk,
		scopes:  "products:read",
		verb:    "export products",
		reads:   true,
	}
	ViewOrders = Action{
		role:   Staff,
		scopes: "orders:read",
		verb:   "see orders",
		reads:  true,
	}
	EditOrders = Action{
		role:   Staff,
		scopes: "orders:write",
		verb:   "change orders",
	}
	ViewPromotions = Action{
		role:    ShopAdmin,
		feature: Promotions,
		scopes:  "promotions:read",
		verb:    "see promotions",
		reads:   true,
	}
	EditPromotions = Action{
		role:    ShopAdmin,
		feature: Promotions,
		scopes:  "promotions:write",
		verb:    "start or end promotions",
	}
	ViewAnalytics = Action{
		role:    ShopAdmin,
		feature: Analytics,
		scopes:  "analytics:read",
		verb:    "see analytics",
		reads:   true,
	}
	ViewBranding = Action{
		role:    ShopAdmin,
		feature: Branding,
		scopes:  "branding:read",
		verb:    "see the shop's branding",
		reads:   true,
	}
	EditBranding = Action{
		role:    ShopAdmin,
		feature: Branding,
		scopes:  "branding:write",
		verb:    "change the shop's branding",
	}
	ManageKeys = Action{
		role:    ShopAdmin,
		feature: APIKeys,
		verb:    "manage API keys",
	}
	// RevokeKeys needs no feature, so that a paused key can be ended before an upgrade wakes it.
	RevokeKeys = Action{
		role: ShopAdmin,
		verb: "see or revoke API keys",
	}
	EditSettings = Action{
		role: ShopAdmin,
		verb: "change the shop's settings",
	}
	ViewTeam = Action{
		role:  Staff,
		verb:  "see the team",
		reads: true,
	}
	LeaveTeam = Action{
		role: Staff,
		verb: "leave the team",
	}
	ManageTeam = Action{
		role: ShopAdmin,
		verb: "change the team",
	}
	MessageManager = Action{
		role:    ShopAdmin,
		feature: AccountManager,
		verb:    "write to the account manager",
	}
	ViewPlan = Action{
		role:  ShopAdmin,
		verb:  "see the shop's plan",
		reads: true,
	}
	ChangePlan = Action{
		role: Owner,
		verb: "change the shop's plan",
	}
)

// Appoint is the action of giving someone the role, or of taking it from them.
func Appoint(role Role) Action {
	switch role {
	case Staff, ShopAdmin:
		return ManageTeam
	case Owner:
		return Action{role: Owner, verb: "change who owns the shop"}
	}
	return Action{verb: "give a role that does not exist"}
}

// Feature is the one that the action needs, if any.
func (a Action) Feature() Feature { return a.feature }

// lane is where the action queues for a connection. Each kind of change has its own.
func (a Action) lane() db.Lane {
	if a.reads {
		return db.Reads
	}
	return db.Lane(a.verb)
}

// Scopes are those of which a key needs one. With none, no key may.
func (a Action) Scopes() []Scope {
	return slices.DeleteFunc(slices.Clone(Scopes), func(s Scope) bool { return !a.accepts(s) })
}

func (a Action) accepts(s Scope) bool {
	return a.scopes == anyScope || slices.Contains(strings.Fields(a.scopes), string(s))
}
