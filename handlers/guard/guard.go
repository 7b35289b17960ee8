// Package guard is the first access check: what a request needs before its handler
// runs. Pages and JSON routes share it.
package guard

import (
	"context"

	"stratos/internal/access"
	"stratos/internal/account"
	"stratos/internal/support/fault"
)

type kind int

const (
	undeclared kind = iota
	open
	anyone
	signedIn
	member
	console
)

// Guard is what one route asks for. The zero Guard lets no one in.
type Guard struct {
	kind   kind
	action access.Action
}

// The guards that need no action.
var (
	// Open does not even look at who is asking.
	Open = Guard{kind: open}
	// Anyone lets everybody in, and knows those who are signed in.
	Anyone   = Guard{kind: anyone}
	SignedIn = Guard{kind: signedIn}
	Console  = Guard{kind: console}
)

// Member lets in those who may do the action in their shop.
func Member(action access.Action) Guard { return Guard{kind: member, action: action} }

// Action is what a Member guard checks.
func (g Guard) Action() access.Action { return g.action }

// Caller is whoever a request comes from. Without credentials, all of it is nil.
type Caller struct {
	Person *account.Identity
	Actor  *access.Actor
	Admin  *access.Admin
}

// Person is the caller for someone who is signed in.
func Person(who *account.Identity) Caller {
	return Caller{Person: who, Actor: who.Actor(), Admin: who.Admin()}
}

// Check returns nil if the caller may use the route.
func (g Guard) Check(c Caller) error {
	switch {
	case g.kind == open, g.kind == anyone:
		return nil
	case g.kind == undeclared:
		return fault.New(fault.Forbidden, "This address has no guard, so nobody may use it.")
	case c == Caller{}:
		return account.ErrSignedOut
	case g.kind == member && c.Actor == nil:
		return fault.New(fault.Forbidden, "Your account is not a member of any shop.")
	case g.kind == member:
		return c.Actor.Check(g.action)
	case g.kind == console && c.Person != nil && c.Person.NeedsSecondFactor:
		return fault.New(fault.Forbidden, "This marketplace requires two-step sign-in of its admins. "+
			"Turn it on in your account to use the console.")
	case g.kind == console && c.Admin == nil:
		return fault.New(fault.Forbidden, "The console is only for the marketplace's admins.")
	}
	return nil
}

type callerKey struct{}

// With makes the caller known to the handler.
func With(ctx context.Context, c Caller) context.Context {
	return context.WithValue(ctx, callerKey{}, c)
}

// Of is the caller of the request that ctx belongs to.
func Of(ctx context.Context) Caller {
	c, _ := ctx.Value(callerKey{}).(Caller)
	return c
}

// Actor is the caller behind a Member guard.
func Actor(ctx context.Context) access.Actor { return *Of(ctx).Actor }

// Admin is the caller behind the Console guard.
func Admin(ctx context.Context) access.Admin { return *Of(ctx).Admin }

// Rule is what is enforced on one route.
type Rule struct {
	Guard   Guard
	MaxBody int64 // in bytes; 0 means DefaultMaxBody
	// MaxValues is how many values a JSON body may have. It is 0 for any other body.
	MaxValues int
	Secret    bool // the response must not be stored
	// Redact, if set, takes out of a stored response what the actor may not read.
	Redact func(actor access.Actor, response []byte) ([]byte, error)
}

// DefaultMaxBody is enough for any form without files.
const DefaultMaxBody = 1 << 20

// Rules has the rule of every route, under its method and Echo path: "GET /seller/products/:id".
type Rules map[string]Rule
