package account

import (
	"context"

	"github.com/google/uuid"

	"stratos/db"
	"stratos/db/store"
	"stratos/internal/audit"
	"stratos/internal/fault"
	"stratos/internal/plan"
	"stratos/internal/seller"
	"stratos/internal/text"
)

// ErrEmailTaken refuses a second account for an e-mail address.
var ErrEmailTaken = fault.Field("email", "An account with this e-mail address already exists.")

// Registration is a new person with a new shop.
type Registration struct {
	Shop     seller.Settings
	Email    string
	Password string
	From     Client
}

// SignUp creates the person and their shop, on Basic, and signs them in.
func SignUp(ctx context.Context, d *db.DB, r Registration) (token Token, err error) {
	problems := fault.Fields{}
	r.Shop.Clean(problems)
	user, err := newUser(ctx, problems, r.Email, r.Password)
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

// CreateAdmin makes a platform admin. It never promotes an existing account:
// anyone can sign up under any e-mail address.
func CreateAdmin(ctx context.Context, admin plan.Admin, email, password string) error {
	user, err := newUser(ctx, fault.Fields{}, email, password)
	if err != nil {
		return err
	}
	user.IsAdmin = true
	return admin.Do(ctx, func(tx *db.Tx) error {
		if _, err := createUser(ctx, tx, user); err != nil {
			return err
		}
		return audit.Record(ctx, tx, audit.Entry{By: admin.By, Action: audit.AdminCreated, After: audit.State{"email": user.Email}})
	})
}

// newUser fails if the user's fields, or those checked before, have problems.
func newUser(ctx context.Context, problems fault.Fields, email, password string) (user store.CreateUserParams, err error) {
	if user.Email = text.Email(email); !text.IsEmail(user.Email) {
		problems.Add("email", "Enter an e-mail address, such as you@example.com.")
	}
	if checkPassword(problems, "password", password); len(problems) > 0 {
		return user, problems.Err()
	}
	user.PasswordHash, err = hashPassword(ctx, password)
	return user, err
}

func createUser(ctx context.Context, tx *db.Tx, user store.CreateUserParams) (uuid.UUID, error) {
	id, err := tx.CreateUser(ctx, user)
	if db.Violates(err, "users_email_key") {
		return id, ErrEmailTaken
	}
	return id, err
}
