package account

import (
	"bytes"
	"cmp"
	"context"
	"crypto/rand"
	"crypto/subtle"
	"net/url"
	"slices"
	"strings"
	"time"

	"github.com/pquerna/otp"
	"github.com/pquerna/otp/totp"

	"stratos/db"
	"stratos/db/store"
	"stratos/internal/audit"
	"stratos/internal/fault"
	"stratos/internal/plan"
	"stratos/internal/text"
)

const (
	stepSeconds   = 30
	recoveryCodes = 10
)

var errWrongCode = fault.Field("code", "That code is not right, or has been used. Try the next one.")

// BeginSecondFactor makes a secret, which counts once ConfirmSecondFactor has seen a code of it.
func BeginSecondFactor(ctx context.Context, who *Identity, password string, from Client) error {
	key, err := totp.Generate(totp.GenerateOpts{Issuer: "Stratos", AccountName: who.Email})
	if err != nil {
		return err
	}
	return changeSecondFactor(ctx, who, password, from, func(user store.User) (store.SetSecondFactorParams, error) {
		if user.TotpOn {
			return store.SetSecondFactorParams{}, fault.New(fault.Conflict, "Two-step sign-in is on already.")
		}
		return store.SetSecondFactorParams{TotpSecret: key.Secret()}, nil
	})
}

// EndSecondFactor turns it off.
func EndSecondFactor(ctx context.Context, who *Identity, password string, from Client) error {
	return changeSecondFactor(ctx, who, password, from, func(store.User) (store.SetSecondFactorParams, error) { return store.SetSecondFactorParams{}, nil })
}

func changeSecondFactor(ctx context.Context, who *Identity, password string, from Client, change func(store.User) (store.SetSecondFactorParams, error)) error {
	if _, err := confirmPassword(ctx, who, password, from); err != nil {
		return err
	}
	return who.locked(ctx, func(tx *db.Tx, user store.User) error {
		factor, err := change(user)
		if factor.ID = user.ID; err != nil {
			return err
		}
		return tx.SetSecondFactor(ctx, factor)
	})
}

func (i *Identity) locked(ctx context.Context, fn func(*db.Tx, store.User) error) error {
	return i.db.Platform(ctx, func(tx *db.Tx) error {
		user, err := tx.LockUser(ctx, i.UserID)
		if err != nil {
			return err
		}
		return fn(tx, user)
	})
}

var errNotBegun = fault.New(fault.Conflict, "There is no two-step sign-in waiting to be set up.")

// UnconfirmedKey is what the person is to give their authenticator app.
func UnconfirmedKey(ctx context.Context, who *Identity) (key *otp.Key, err error) {
	err = who.locked(ctx, func(_ *db.Tx, user store.User) error {
		if user.TotpOn || user.TotpSecret == "" {
			return errNotBegun
		}
		key, err = otp.NewKeyFromURL("otpauth://totp/Stratos:" + url.PathEscape(user.Email) + "?issuer=Stratos&secret=" + user.TotpSecret)
		return err
	})
	return key, err
}

// ConfirmSecondFactor turns it on, ends the other sign-ins, and gives the one sight of the recovery codes.
func ConfirmSecondFactor(ctx context.Context, who *Identity, code string) (recovery []string, err error) {
	err = who.locked(ctx, func(tx *db.Tx, user store.User) error {
		if user.TotpOn || user.TotpSecret == "" {
			return errNotBegun
		}
		factor, right := spend(user, code)
		if factor.TotpOn = true; !right {
			return errWrongCode
		}
		for range recoveryCodes {
			code := rand.Text()[:16]
			recovery, factor.Recovery = append(recovery, code[:8]+"-"+code[8:]), append(factor.Recovery, digest(code))
		}
		return cmp.Or(tx.SetSecondFactor(ctx, factor), tx.DeleteOtherSignIns(ctx, store.DeleteOtherSignInsParams{UserID: user.ID, TokenHash: who.token.hash()}))
	})
	return recovery, err
}

// spend checks a code from the app or a recovery code, and gives the state in which it cannot be used again.
func spend(user store.User, code string) (after store.SetSecondFactorParams, right bool) {
	after = store.SetSecondFactorParams{ID: user.ID, TotpSecret: user.TotpSecret, TotpOn: user.TotpOn, TotpStep: user.TotpStep}
	code = strings.NewReplacer(" ", "", "-", "").Replace(strings.ToUpper(text.Line(code)))
	after.Recovery = slices.DeleteFunc(slices.Clone(user.Recovery), func(hash []byte) bool { return bytes.Equal(hash, digest(code)) })
	now := time.Now().Unix() / stepSeconds
	for step := max(now-1, user.TotpStep+1); step <= now+1; step++ {
		if expected, err := totp.GenerateCode(user.TotpSecret, time.Unix(step*stepSeconds, 0)); err == nil && subtle.ConstantTimeCompare([]byte(expected), []byte(code)) == 1 {
			after.TotpStep = step
		}
	}
	return after, after.TotpStep != user.TotpStep || len(after.Recovery) < len(user.Recovery)
}

// FinishSignIn takes the second factor for a sign-in that awaits it, and gives the sign-in a new token.
func FinishSignIn(ctx context.Context, d *db.DB, pending Token, code string) (Token, error) {
	token, right := Token(rand.Text()), false
	err := d.Platform(ctx, func(tx *db.Tx) error {
		id, err := tx.PendingSignIn(ctx, pending.hash())
		if db.NoRows(err) {
			return ErrSignedOut
		} else if err != nil {
			return err
		}
		user, err := tx.LockUser(ctx, id) // guesses take turns, so none slips past the count
		if err != nil {
			return err
		}
		key := digest("code " + user.Email)
		if err := checkThrottle(ctx, tx, key, key); err != nil {
			return err
		}
		var factor store.SetSecondFactorParams
		if factor, right = spend(user, code); !right {
			return countFailure(ctx, tx, key)
		}
		return cmp.Or(tx.SetSecondFactor(ctx, factor), tx.CompleteSignIn(ctx, store.CompleteSignInParams{TokenHash: pending.hash(), NewHash: token.hash()}))
	})
	if err == nil && !right {
		return "", errWrongCode
	}
	return token, err
}

// ResetSecondFactor turns it off for someone who has lost both their app and their codes.
func ResetSecondFactor(ctx context.Context, admin plan.Admin, email string) error {
	return admin.Do(ctx, func(tx *db.Tx) error {
		user, err := tx.UserByEmail(ctx, text.Email(email))
		if db.NoRows(err) {
			return fault.New(fault.NotFound, "No account has the address %q.", email)
		} else if err != nil {
			return err
		}
		return cmp.Or(tx.SetSecondFactor(ctx, store.SetSecondFactorParams{ID: user.ID}),
			audit.Record(ctx, tx, audit.Entry{By: admin.By, Action: audit.SecondFactorReset, After: audit.State{"email": user.Email}}))
	})
}
