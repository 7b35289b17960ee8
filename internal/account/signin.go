package account

import (
	"context"
	"crypto/rand"
	"net/netip"
	"time"

	"github.com/google/uuid"

	"stratos/db"
	"stratos/db/store"
	"stratos/internal/support/fault"
	"stratos/internal/support/ratelimit"
	"stratos/internal/support/secret"
	"stratos/internal/support/text"
)

// A sign-in ends after Lifetime, or once it has not been used for IdleLimit.
const (
	Lifetime  = 30 * 24 * time.Hour
	IdleLimit = 7 * 24 * time.Hour
)

// Client is where a request comes from.
type Client struct {
	Address netip.Addr
	Browser string
	Script  bool // a program that is no browser, with no proxy in between
}

// Failed attempts are counted from the first of them until the window ends.
const (
	throttleWindow     = 15 * time.Minute
	failuresPerAccount = 10
	failuresPerAddress = 50
)

var errWrongPassword = fault.New(fault.Unauthenticated, "That e-mail address and password do not match an account.")

// SignIn answers an unknown e-mail address exactly as it does a wrong password:
// in the same words, after the same work, and under the same throttle. For
// someone with a second factor, the token is good only for FinishSignIn.
func SignIn(ctx context.Context, d *db.DB, email, password string, from Client) (token Token, err error) {
	user, err := verify(ctx, d, text.Email(email), password, from.Address)
	if err != nil {
		return "", err
	}
	err = d.Platform(ctx, func(tx *db.Tx) error {
		token, err = startSignIn(ctx, tx, user.ID, user.PasswordHash, from)
		return err
	})
	return token, err
}

// ChangePassword also ends the person's other sign-ins, and gives this one a new token.
func ChangePassword(ctx context.Context, who *Identity, current, next string, from Client) (token Token, err error) {
	names := []string{who.Email}
	problems := fault.Fields{}
	if who.actor != nil {
		names = append(names, who.actor.Name)
	}
	checkPassword(problems, "new_password", next, from, names...)
	if len(problems) > 0 {
		return "", problems.Err()
	}
	user, err := confirmPassword(ctx, who, "current_password", current, from)
	if err != nil {
		return "", err
	}
	hash, err := hashPassword(ctx, next)
	if err != nil {
		return "", err
	}
	err = who.db.Platform(ctx, func(tx *db.Tx) error {
		if err := replacePassword(ctx, tx, user, hash); err != nil {
			return err
		}
		token, err = who.renew(ctx, tx)
		return err
	})
	return token, err
}

func wrongCurrentPassword(field string) error {
	return fault.Field(field, "That is not your current password.")
}

func confirmPassword(ctx context.Context, who *Identity, field, password string, from Client) (store.User, error) {
	user, err := verify(ctx, who.db, who.Email, password, from.Address)
	if fault.Is(err, fault.Unauthenticated) {
		return user, wrongCurrentPassword(field)
	}
	return user, err
}

func accountKey(email string) []byte { return secret.Hash("account " + email) }

func checkThrottle(ctx context.Context, tx *db.Tx, account, address []byte) error {
	seconds, err := tx.SecondsThrottled(ctx, store.SecondsThrottledParams{
		AccountKey:   account,
		AccountLimit: failuresPerAccount,
		AddressKey:   address,
		AddressLimit: failuresPerAddress,
	})
	if err != nil {
		return err
	}
	return throttledError("Too many failed attempts.", seconds)
}

// throttledError is nil when there is no time to wait.
func throttledError(why string, seconds int32) error {
	if seconds == 0 {
		return nil
	}
	refusal := fault.New(fault.RateLimited, "%s Try again in %s.", why, text.Count((seconds+59)/60, "minute"))
	refusal.RetryAfter = time.Duration(seconds) * time.Second
	return refusal
}

func countFailure(ctx context.Context, tx *db.Tx, keys ...[]byte) error {
	return tx.CountFailure(ctx, store.CountFailureParams{Keys: keys, Seconds: int32(throttleWindow.Seconds())})
}

// verify keeps its hashing slot from reading the throttle to counting the
// failure, so parallel guesses pass the limit by no more than there are slots.
func verify(ctx context.Context, d *db.DB, email, password string, from netip.Addr) (store.User, error) {
	if err := acquireHashSlot(ctx); err != nil {
		return store.User{}, err
	}
	defer releaseHashSlot()

	account := accountKey(email)
	address := secret.Hash("address " + ratelimit.Network(from))
	var user store.User
	err := d.Platform(ctx, func(tx *db.Tx) (err error) {
		if err := checkThrottle(ctx, tx, account, address); err != nil {
			return err
		}
		user, err = tx.UserByEmail(ctx, email)
		return err
	})
	if db.NoRows(err) {
		user.PasswordHash = dummyHash
	} else if err != nil {
		return store.User{}, err
	}

	correct := matches(password, user.PasswordHash)
	ctx = context.WithoutCancel(ctx) // a guess counts even if the client disconnects
	err = d.Platform(ctx, func(tx *db.Tx) error {
		if correct {
			return tx.ClearFailures(ctx, account)
		}
		return countFailure(ctx, tx, account, address)
	})
	if err == nil && !correct {
		return store.User{}, errWrongPassword
	}
	return user, err
}

func startSignIn(ctx context.Context, tx *db.Tx, user uuid.UUID, passwordHash string, from Client) (Token, error) {
	token := Token(rand.Text())
	created, err := tx.CreateSignIn(ctx, store.CreateSignInParams{
		TokenHash:    token.hash(),
		UserID:       user,
		PasswordHash: passwordHash,
		Seconds:      int32(Lifetime.Seconds()),
		Browser:      text.Cut(text.Line(from.Browser), 300),
		Address:      from.Address.String(),
	})
	if err == nil && created == 0 {
		return "", errWrongPassword
	}
	return token, err
}

// DeleteExpired deletes the sign-ins and failed attempts that no longer count.
func DeleteExpired(ctx context.Context, d *db.DB) error {
	return d.Platform(ctx, func(tx *db.Tx) error { return tx.DeleteExpiredSignIns(ctx) })
}
