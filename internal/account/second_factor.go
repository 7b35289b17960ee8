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
	"stratos/internal/access"
	"stratos/internal/audit"
	"stratos/internal/support/fault"
	"stratos/internal/support/text"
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
	if _, err := confirmPassword(ctx, who, "current_password", password, from); err != nil {
		return err
	}
	return who.locked(ctx, func(tx *db.Tx, user store.User) error {
		if user.TotpOn {
			return fault.New(fault.Conflict, "Two-step sign-in is on already.")
		}
		return tx.SetSecondFactor(ctx, store.SetSecondFactorParams{ID: user.ID, TotpSecret: key.Secret()})
	})
}

// EndSecondFactor takes both factors to turn the second off. It ends the other
// sign-ins, and gives this one a new token.
func EndSecondFactor(ctx context.Context, who *Identity, password, code string, from Client) (token Token, err error) {
	if _, err := confirmPassword(ctx, who, "current_password", password, from); err != nil {
		return "", err
	}
	err = who.locked(ctx, func(tx *db.Tx, user store.User) error {
		if !user.TotpOn {
			return fault.New(fault.Conflict, "Two-step sign-in is off already.")
		}
		if right, err := tryCode(ctx, tx, user, code); err != nil || !right {
			return err
		}
		token, err = who.renew(ctx, tx)
		return cmp.Or(err, tx.SetSecondFactor(ctx, store.SetSecondFactorParams{ID: user.ID}), announce(ctx, tx, user, who.by(), audit.SecondFactorOff))
	})
	if err == nil && token == "" {
		return "", errWrongCode
	}
	return token, err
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

// ConfirmSecondFactor turns it on, ends the other sign-ins, and gives a new token
// for this one and the one sight of the recovery codes.
func ConfirmSecondFactor(ctx context.Context, who *Identity, code string) (token Token, recovery []string, err error) {
	err = who.locked(ctx, func(tx *db.Tx, user store.User) error {
		if user.TotpOn || user.TotpSecret == "" {
			return errNotBegun
		}
		factor, right := spend(user, code)
		if factor.TotpOn = true; !right {
			return errWrongCode
		}
		for range recoveryCodes {
			code := rand.Text()[:24] // 120 bits, so that a fast hash is enough
			recovery, factor.Recovery = append(recovery, code[:8]+"-"+code[8:16]+"-"+code[16:]), append(factor.Recovery, digest(code))
		}
		token, err = who.renew(ctx, tx)
		return cmp.Or(err, tx.SetSecondFactor(ctx, factor), announce(ctx, tx, user, who.by(), audit.SecondFactorOn))
	})
	return token, recovery, err
}

// tryCode spends a right code and counts a wrong one, so its transaction must
// commit either way. The user must be locked: guesses then take turns, and none slips past the count.
func tryCode(ctx context.Context, tx *db.Tx, user store.User, code string) (right bool, err error) {
	key := digest("code " + user.Email)
	if err := checkThrottle(ctx, tx, key, key); err != nil {
		return false, err
	}
	factor, right := spend(user, code)
	if !right {
		return false, countFailure(ctx, tx, key)
	}
	if len(factor.Recovery) < len(user.Recovery) {
		err = announce(ctx, tx, user, self(user), audit.RecoveryCodeUsed)
	}
	return true, cmp.Or(err, tx.SetSecondFactor(ctx, factor))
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
		user, err := tx.LockUser(ctx, id)
		if err != nil {
			return err
		}
		if right, err = tryCode(ctx, tx, user, code); err != nil || !right {
			return err
		}
		return tx.CompleteSignIn(ctx, store.CompleteSignInParams{TokenHash: pending.hash(), NewHash: token.hash()})
	})
	if err == nil && !right {
		return "", errWrongCode
	}
	return token, err
}

// ResetSecondFactor turns it off for someone who has lost both their app and
// their codes. It ends their sign-ins, as one may be on the lost device.
func ResetSecondFactor(ctx context.Context, admin access.Admin, email string) error {
	return administer(ctx, admin, email, func(tx *db.Tx, user store.User) error {
		return cmp.Or(tx.SetSecondFactor(ctx, store.SetSecondFactorParams{ID: user.ID}), endSignIns(ctx, tx, user), announce(ctx, tx, user, admin.By, audit.SecondFactorReset))
	})
}
