package account

import (
	"context"
	"slices"

	"github.com/google/uuid"

	"stratos/db"
	"stratos/db/store"
	"stratos/internal/access"
	"stratos/internal/audit"
	"stratos/internal/support/fault"
	"stratos/internal/support/mail"
	"stratos/internal/support/text"
)

// Card is how an admin appears to the sellers that they manage. The tags name the form's fields.
type Card struct {
	Name        string `form:"name"`
	Phone       string `form:"phone"`
	BookingLink string `form:"booking_link"`
}

// Admin is one of the platform's admins.
type Admin struct {
	Card
	ID           uuid.UUID
	Email        string
	SecondFactor bool
}

// Admins lists the platform's admins.
func Admins(ctx context.Context, admin access.Admin) (admins []Admin, err error) {
	err = admin.Do(ctx, func(tx *db.Tx) error {
		users, err := tx.Admins(ctx)
		for _, u := range users {
			admins = append(admins, Admin{Card{u.Name, u.Phone, u.BookingLink}, u.ID, u.Email, u.TotpOn})
		}
		return err
	})
	return admins, err
}

// SetCard changes the admin's own contact details.
func SetCard(ctx context.Context, admin access.Admin, c Card) error {
	const longest = 100
	c.Name = text.Line(c.Name)
	c.Phone = text.Line(c.Phone)
	c.BookingLink = text.Line(c.BookingLink)
	problems := fault.Fields{}
	problems.CheckLength("name", c.Name, longest)
	problems.CheckLength("phone", c.Phone, longest)
	if c.BookingLink != "" && !text.IsLink(c.BookingLink) {
		problems.Add("booking_link", "Enter a web address that starts with https://.")
	}
	if len(problems) > 0 {
		return problems.Err()
	}
	return admin.Do(ctx, func(tx *db.Tx) error {
		return tx.SetProfile(ctx, store.SetProfileParams{
			ID:          *admin.UserID,
			Name:        c.Name,
			Phone:       c.Phone,
			BookingLink: c.BookingLink,
		})
	})
}

// AddAdmin promotes an account whose address is confirmed, or makes a new one
// and mails it a link to choose a password.
func AddAdmin(ctx context.Context, admin access.Admin, email string) error {
	email = text.Email(email)
	problems := fault.Fields{}
	problems.CheckEmail("email", email)
	if len(problems) > 0 {
		return problems.Err()
	}
	return admin.Do(ctx, func(tx *db.Tx) error {
		user, err := tx.UserByEmail(ctx, email)
		switch {
		case db.NoRows(err):
			err = inviteAdmin(ctx, tx, admin, email)
		case err != nil || user.IsAdmin:
			return err
		case user.VerifiedAt == nil:
			return fault.Field("email",
				"That account has not confirmed its address, so anyone could have opened it. "+
					"Have them confirm it first.")
		default:
			err = tx.SetAdmin(ctx, store.SetAdminParams{ID: user.ID, IsAdmin: true})
		}
		if err != nil {
			return err
		}
		return audit.Record(ctx, tx, audit.Entry{
			By:     admin.By,
			Action: audit.AdminCreated,
			After:  audit.State{"email": email},
		})
	})
}

// inviteAdmin creates an admin who has no password yet, and mails them a link to choose one.
func inviteAdmin(ctx context.Context, tx *db.Tx, by access.Admin, email string) error {
	id, err := createUser(ctx, tx, store.CreateUserParams{Email: email, PasswordHash: dummyHash, IsAdmin: true})
	if err != nil {
		return err
	}
	return mailLink(ctx, tx, id, email, welcomeLink, mail.Notice{
		Subject:    "You are an admin of the marketplace",
		Button:     "Choose a password",
		Paragraphs: []string{by.Name + " has made you an admin. This link works once, within three days."},
	})
}

// RemoveAdmin takes the admin's rights away. The account stays, and the sellers that it managed have no manager.
func RemoveAdmin(ctx context.Context, admin access.Admin, id uuid.UUID) error {
	return admin.Do(ctx, func(tx *db.Tx) error {
		admins, err := tx.LockAdmins(ctx)
		if err != nil {
			return err
		}
		if !slices.Contains(admins, id) {
			return fault.New(fault.NotFound, "There is no such admin.")
		}
		if len(admins) == 1 {
			return fault.New(fault.Conflict, "That is the only admin. Add another first.")
		}
		user, err := tx.LockUser(ctx, id)
		if err != nil {
			return err
		}
		if err := tx.SetAdmin(ctx, store.SetAdminParams{ID: id}); err != nil {
			return err
		}
		return audit.Record(ctx, tx, audit.Entry{
			By:     admin.By,
			Action: audit.AdminRemoved,
			Before: audit.State{"email": user.Email},
		})
	})
}

// SignOutEverywhere ends all of someone's sign-ins. Their password stays.
func SignOutEverywhere(ctx context.Context, admin access.Admin, email string) error {
	return withUser(ctx, admin, email, func(tx *db.Tx, user store.User) error {
		if err := endSignIns(ctx, tx, user); err != nil {
			return err
		}
		return audit.Record(ctx, tx, audit.Entry{
			By:     admin.By,
			Action: audit.SignedOut,
			After:  audit.State{"email": user.Email},
		})
	})
}

func withUser(ctx context.Context, admin access.Admin, email string, fn func(*db.Tx, store.User) error) error {
	return admin.Do(ctx, func(tx *db.Tx) error {
		user, err := tx.UserByEmail(ctx, text.Email(email))
		if db.NoRows(err) {
			return fault.New(fault.NotFound, "No account has the address %q.", email)
		} else if err != nil {
			return err
		}
		return fn(tx, user)
	})
}
