package account

import (
	"context"
	"time"

	"github.com/google/uuid"

	"stratos/db"
	"stratos/db/search"
	"stratos/db/store"
	"stratos/internal/access"
	"stratos/internal/audit"
	"stratos/internal/seller"
	"stratos/internal/support/fault"
	"stratos/internal/support/ratelimit"
	"stratos/internal/support/secret"
	"stratos/internal/support/text"
)

// ErrEmailTaken refuses a second account for an e-mail address.
var ErrEmailTaken = fault.Field("email", "An account with this e-mail address already exists.")

// shopsPerAddress is how many attempts to open a shop one network can make in an hour.
const shopsPerAddress = 30

// Registration is a new person with a new shop.
type Registration struct {
	Shop     seller.Settings
	Email    string
	Password string
	From     Client
}

// SignUp creates the person and their shop, on the free tier, and signs them in.
func SignUp(ctx context.Context, d *db.DB, r Registration) (token Token, err error) {
	if err := throttleNewShops(ctx, d, r.From); err != nil {
		return "", err
	}
	problems := fault.Fields{}
	r.Shop.Clean(problems)
	user, err := newUser(ctx, problems, r.Email, r.Password, r.From, r.Shop.Name)
	if err != nil {
		return "", err
	}
	err = d.Platform(ctx, func(tx *db.Tx) error {
		id, err := createUser(ctx, tx, user)
		if err != nil {
			return err
		}
		if _, err := seller.Create(ctx, tx, r.Shop, audit.By{UserID: &id, Name: user.Email}); err != nil {
			return err
		}
		if err := mailVerification(ctx, tx, id, user.Email); err != nil {
			return err
		}
		token, err = startSignIn(ctx, tx, id, user.PasswordHash, r.From)
		return err
	})
	return token, err
}

// throttleNewShops counts refused attempts too, because they reveal which addresses have an
// account. Requests from the server's own machine are not limited.
func throttleNewShops(ctx context.Context, d *db.DB, from Client) error {
	if !from.Address.IsValid() || from.Address.IsLoopback() {
		return nil
	}
	key := secret.Hash("shops " + ratelimit.Network(from.Address))
	return d.Platform(ctx, func(tx *db.Tx) error {
		// Counting comes first, so that parallel attempts wait for each other. A refusal rolls it back.
		err := tx.CountFailure(ctx, store.CountFailureParams{Keys: [][]byte{key}, Seconds: int32(time.Hour.Seconds())})
		if err != nil {
			return err
		}
		seconds, err := tx.SecondsThrottled(ctx, store.SecondsThrottledParams{
			AddressKey:   key,
			AddressLimit: shopsPerAddress + 1,
		})
		if err != nil {
			return err
		}
		return throttledError("Too many attempts to open a shop have come from your network.", seconds)
	})
}

// CreateAdmin makes a platform admin. It never promotes an existing account:
// anyone can sign up under any e-mail address.
func CreateAdmin(ctx context.Context, admin access.Admin, email, password string) error {
	user, err := newUser(ctx, fault.Fields{}, email, password, Client{})
	if err != nil {
		return err
	}
	user.IsAdmin = true
	return admin.Do(ctx, func(tx *db.Tx) error {
		if _, err := createUser(ctx, tx, user); err != nil {
			return err
		}
		return audit.Record(ctx, tx, audit.Entry{
			By:     admin.By,
			Action: audit.AdminCreated,
			After:  audit.State{"email": user.Email},
		})
	})
}

// newUser fails if the user's fields, or those checked before, have problems.
func newUser(
	ctx context.Context, problems fault.Fields, email, password string, from Client, names ...string,
) (user store.CreateUserParams, err error) {
	user.Email = text.Email(email)
	problems.CheckEmail("email", user.Email)
	checkPassword(problems, "password", password, from, append(names, user.Email)...)
	if len(problems) > 0 {
		return user, problems.Err()
	}
	user.PasswordHash, err = hashPassword(ctx, password)
	return user, err
}

func createUser(ctx context.Context, tx *db.Tx, user store.CreateUserParams) (uuid.UUID, error) {
	user.Search = search.Text(user.Email)
	id, err := tx.CreateUser(ctx, user)
	if db.Violates(err, "users_email_key") {
		return id, ErrEmailTaken
	}
	return id, err
}
