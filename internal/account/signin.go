package account

import (
	"context"
	"crypto/rand"
	"net/netip"
	"time"

	"github.com/google/uuid"

	"stratos/db"
	"stratos/db/store"
	"stratos/internal/fault"
	"stratos/internal/text"
	"stratos/internal/throttle"
)

// Lifetime is how long a sign-in lasts.
const Lifetime = 30 * 24 * time.Hour

// Failed attempts are counted from the first of them until the window ends.
const (
	throttleWindow     = 15 * time.Minute
	failuresPerAccount = 10
	failuresPerAddress = 50
)

var errWrongPassword = fault.New(fault.Unauthenticated, "That e-mail address and password do not match an account.")

// SignIn answers an unknown e-mail address exactly as it does a wrong password:
// in the same words, after the same work, and under the same throttle.
func SignIn(ctx context.Context, d *db.DB, email, password string, from netip.Addr) (token Token, err error) {
	user, err := verify(ctx, d, text.Email(email), password, from)
	if err != nil {
		return "", err
	}
	err = d.Platform(ctx, func(tx *db.Tx) error {
		token, err = startSignIn(ctx, tx, user.ID, user.PasswordHash)
		return err
	})
	return token, err
}

// ChangePassword also ends the person's other sign-ins.
func ChangePassword(ctx context.Context, who *Identity, current, next string, from netip.Addr) error {
	problems := fault.Fields{}
	if checkPassword(problems, "new_password", next); len(problems) > 0 {
		return problems.Err()
	}
	wrong := fault.Field("current_password", "That is not your current password.")
	user, err := verify(ctx, who.db, who.Email, current, from)
	if fault.Is(err, fault.Unauthenticated) {
		return wrong
	} else if err != nil {
		return err
	}
	hash, err := hashPassword(ctx, next)
	if err != nil {
		return err
	}
	return who.db.Platform(ctx, func(tx *db.Tx) error {
		changed, err := tx.SetPassword(ctx, store.SetPasswordParams{ID: user.ID, OldHash: user.PasswordHash, NewHash: hash})
		if err != nil {
			return err
		} else if changed == 0 {
			return wrong
		}
		return tx.DeleteOtherSignIns(ctx, store.DeleteOtherSignInsParams{UserID: user.ID, TokenHash: who.token.hash()})
	})
}

// verify holds its turn at hashing from reading the throttle to counting the
// failure, so parallel guesses pass the limit by no more than there are turns.
func verify(ctx context.Context, d *db.DB, email, password string, from netip.Addr) (store.User, error) {
	if err := awaitTurn(ctx); err != nil {
		return store.User{}, err
	}
	defer endTurn()

	limits := store.SecondsThrottledParams{
		AccountKey: digest("account " + email), AccountLimit: failuresPerAccount,
		AddressKey: digest("address " + throttle.Network(from)), AddressLimit: failuresPerAddress,
	}
	var user store.User
	err := d.Platform(ctx, func(tx *db.Tx) error {
		seconds, err := tx.SecondsThrottled(ctx, limits)
		if err != nil {
			return err
		} else if seconds > 0 {
			refusal := fault.New(fault.RateLimited, "Too many failed attempts. Try again in %s.", text.Count((seconds+59)/60, "minute"))
			refusal.RetryAfter = time.Duration(seconds) * time.Second
			return refusal
		}
		user, err = tx.UserByEmail(ctx, email)
		return err
	})
	if db.NoRows(err) {
		user.PasswordHash = noAccount
	} else if err != nil {
		return store.User{}, err
	}

	right := matches(password, user.PasswordHash)
	ctx = context.WithoutCancel(ctx) // hanging up does not take a guess back
	err = d.Platform(ctx, func(tx *db.Tx) error {
		if right {
			return tx.ForgetFailures(ctx, limits.AccountKey)
		}
		return tx.CountFailure(ctx, store.CountFailureParams{Keys: [][]byte{limits.AccountKey, limits.AddressKey}, Seconds: int32(throttleWindow.Seconds())})
	})
	if err == nil && !right {
		return store.User{}, errWrongPassword
	}
	return user, err
}

func startSignIn(ctx context.Context, tx *db.Tx, user uuid.UUID, passwordHash string) (Token, error) {
	token := Token(rand.Text())
	created, err := tx.CreateSignIn(ctx, store.CreateSignInParams{
		TokenHash: token.hash(), UserID: user, PasswordHash: passwordHash, Seconds: int32(Lifetime.Seconds()),
	})
	if err == nil && created == 0 {
		return "", errWrongPassword
	}
	return token, err
}

// ForgetExpired deletes the sign-ins and failed attempts that no longer count.
func ForgetExpired(ctx context.Context, d *db.DB) error {
	return d.Platform(ctx, func(tx *db.Tx) error { return tx.DeleteExpiredSignIns(ctx) })
}
