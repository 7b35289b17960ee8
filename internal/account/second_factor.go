package account

import (
	"bytes"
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
	"stratos/internal/support/secret"
	"stratos/internal/support/text"
)

const (
	stepSeconds   = 30
	recoveryCodes = 10
)

var errWrongCode = fault.Field("code", "That code is not correct, or has been used. Try the next one.")

// BeginSecondFactor makes a secret, which counts once ConfirmSecondFactor has seen a code of it.
func BeginSecondFactor(ctx context.Context, who *Identity, password string, from Client) error {
	key, err := totp.Generate(totp.GenerateOpts{Issuer: "Stratos", AccountName: who.Email})
	if err != nil {
		return err
	}
	if _, err := confirmPassword(ctx, who, "current_password", password, from); err != nil {
		return err
	}
	return who.withLockedUser(ctx, func(tx *db.Tx, user store.User) error {
		if user.TotpOn {
			return fault.New(fault.Conflict, "Two-step sign-in is on already.")
		}
		return tx.SetSecondFactor(ctx, store.SetSecondFactorParams{ID: user.ID, TotpSecret: key.Secret()})
	})
}

// EndSecondFactor requires both factors to turn the second off. It ends the other
// sign-ins, and gives this one a new token.
func EndSecondFactor(ctx context.Context, who *Identity, password, code string, from Client) (token Token, err error) {
	if _, err := confirmPassword(ctx, who, "current_password", password, from); err != nil {
		return "", err
	}
	err = who.withLockedUser(ctx, func(tx *db.Tx, user store.User) error {
		if !user.TotpOn {
			return fault.New(fault.Conflict, "Two-step sign-in is off already.")
		}
		if correct, err := tryCode(ctx, tx, user, code); err != nil || !correct {
			return err
		}
		token, err = who.renew(ctx, tx)
		if err != nil {
			return err
		}
		if err := tx.SetSecondFactor(ctx, store.SetSecondFactorParams{ID: user.ID}); err != nil {
			return err
		}
		return auditAndNotify(ctx, tx, user, who.by(), audit.SecondFactorOff)
	})
	if err == nil && token == "" {
		return "", errWrongCode
	}
	return token, err
}

func (i *Identity) withLockedUser(ctx context.Context, fn func(*db.Tx, store.User) error) error {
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
	err = who.withLockedUser(ctx, func(_ *db.Tx, user store.User) error {
		if user.TotpOn || user.TotpSecret == "" {
			return errNotBegun
		}
		key, err = otp.NewKeyFromURL("otpauth://totp/Stratos:" + url.PathEscape(user.Email) +
			"?issuer=Stratos&secret=" + user.TotpSecret)
		return err
	})
	return key, err
}

// ConfirmSecondFactor turns it on, ends the other sign-ins, and returns a new token
// for this one and the recovery codes, which cannot be shown again.
func ConfirmSecondFactor(ctx context.Context, who *Identity, code string) (token Token, recovery []string, err error) {
	err = who.withLockedUser(ctx, func(tx *db.Tx, user store.User) error {
		if user.TotpOn || user.TotpSecret == "" {
			return errNotBegun
		}
		factor, correct := consumeCode(user, code)
		if !correct {
			return errWrongCode
		}
		factor.TotpOn = true
		for range recoveryCodes {
			code := rand.Text()[:24] // 120 bits, so that a fast hash is enough
			recovery = append(recovery, code[:8]+"-"+code[8:16]+"-"+code[16:])
			factor.Recovery = append(factor.Recovery, secret.Hash(code))
		}
		token, err = who.renew(ctx, tx)
		if err != nil {
			return err
		}
		if err := tx.SetSecondFactor(ctx, factor); err != nil {
			return err
		}
		return auditAndNotify(ctx, tx, user, who.by(), audit.SecondFactorOn)
	})
	return token, recovery, err
}

// tryCode uses up a correct code and counts a wrong one, so its transaction must
// commit either way. The user must be locked: guesses then run one at a time, and each is counted.
func tryCode(ctx context.Context, tx *db.Tx, user store.User, code string) (correct bool, err error) {
	key := secret.Hash("code " + user.Email)
	if err := checkThrottle(ctx, tx, key, key); err != nil {
		return false, err
	}
	factor, correct := consumeCode(user, code)
	if !correct {
		return false, countFailure(ctx, tx, key)
	}
	if len(factor.Recovery) < len(user.Recovery) {
		if err := auditAndNotify(ctx, tx, user, self(user), audit.RecoveryCodeUsed); err != nil {
			return false, err
		}
	}
	return true, tx.SetSecondFactor(ctx, factor)
}

// consumeCode checks a code from the app or a recovery code, and gives the state in which it cannot be used again.
func consumeCode(user store.User, code string) (after store.SetSecondFactorParams, correct bool) {
	after = store.SetSecondFactorParams{
		ID:         user.ID,
		TotpSecret: user.TotpSecret,
		TotpOn:     user.TotpOn,
		TotpStep:   user.TotpStep,
	}
	code = strings.NewReplacer(" ", "", "-", "").Replace(strings.ToUpper(text.Line(code)))
	after.Recovery = slices.DeleteFunc(slices.Clone(user.Recovery), func(hash []byte) bool {
		return bytes.Equal(hash, secret.Hash(code))
	})
	now := time.Now().Unix() / stepSeconds
	for step := max(now-1, user.TotpStep+1); step <= now+1; step++ {
		expected, err := totp.GenerateCode(user.TotpSecret, time.Unix(step*stepSeconds, 0))
		if err == nil && subtle.ConstantTimeCompare([]byte(expected), []byte(code)) == 1 {
			after.TotpStep = step
		}
	}
	return after, after.TotpStep != user.TotpStep || len(after.Recovery) < len(user.Recovery)
}

// FinishSignIn takes the second factor for a sign-in that awaits it, and gives the sign-in a new token.
func FinishSignIn(ctx context.Context, d *db.DB, pending Token, code string) (Token, error) {
	token := Token(rand.Text())
	correct := false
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
		if correct, err = tryCode(ctx, tx, user, code); err != nil || !correct {
			return err
		}
		return tx.CompleteSignIn(ctx, store.CompleteSignInParams{TokenHash: pending.hash(), NewHash: token.hash()})
	})
	if err == nil && !correct {
		return "", errWrongCode
	}
	return token, err
}

// ResetSecondFactor turns it off for someone who has lost both their app and
// their codes. It ends their sign-ins, as one may be on the lost device.
func ResetSecondFactor(ctx context.Context, admin access.Admin, email string) error {
	return withUser(ctx, admin, email, func(tx *db.Tx, user store.User) error {
		if err := tx.SetSecondFactor(ctx, store.SetSecondFactorParams{ID: user.ID}); err != nil {
			return err
		}
		if err := endSignIns(ctx, tx, user); err != nil {
			return err
		}
		return auditAndNotify(ctx, tx, user, admin.By, audit.SecondFactorReset)
	})
}
