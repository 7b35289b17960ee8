package account

import (
	"context"

	"github.com/google/uuid"

	"stratos/db"
	"stratos/db/store"
	"stratos/internal/access"
	"stratos/internal/audit"
	"stratos/internal/seller"
	"stratos/internal/support/fault"
)

// Profile is the state of a person's account.
type Profile struct {
	Email         string
	Verified      bool
	SecondFactor  bool
	RecoveryCodes int // that are left
	SignIns       []store.SignInsRow
}

// ReadProfile reads the person's account and their sign-ins.
func ReadProfile(ctx context.Context, who *Identity) (p Profile, err error) {
	err = who.db.Platform(ctx, func(tx *db.Tx) error {
		user, err := tx.UserByEmail(ctx, who.Email)
		if err != nil {
			return err
		}
		p = Profile{
			Email:         user.Email,
			Verified:      user.VerifiedAt != nil,
			SecondFactor:  user.TotpOn,
			RecoveryCodes: len(user.Recovery),
		}
		p.SignIns, err = tx.SignIns(ctx, store.SignInsParams{
			UserID:    who.UserID,
			TokenHash: who.token.hash(),
			Idle:      int32(IdleLimit.Seconds()),
		})
		return err
	})
	return p, err
}

// RevokeSignIn ends one of the person's sign-ins. It takes their password, so
// that a stolen cookie cannot be used to sign them out.
func RevokeSignIn(ctx context.Context, who *Identity, id uuid.UUID, password string, from Client) error {
	if _, err := confirmPassword(ctx, who, "password", password, from); err != nil {
		return err
	}
	return who.db.Platform(ctx, func(tx *db.Tx) error {
		return tx.RevokeSignIn(ctx, store.RevokeSignInParams{UserID: who.UserID, ID: id})
	})
}

// RevokeOtherSignIns ends all but this one, which gets a new token.
func RevokeOtherSignIns(ctx context.Context, who *Identity, password string, from Client) (token Token, err error) {
	if _, err := confirmPassword(ctx, who, "password", password, from); err != nil {
		return "", err
	}
	err = who.db.Platform(ctx, func(tx *db.Tx) error {
		token, err = who.renew(ctx, tx)
		return err
	})
	return token, err
}

// Membership is one of a person's shops.
type Membership = store.ShopsOfRow

// Shops lists the shops that the person is a member of.
func Shops(ctx context.Context, who *Identity) (shops []Membership, err error) {
	err = who.db.Platform(ctx, func(tx *db.Tx) error {
		shops, err = tx.ShopsOf(ctx, who.UserID)
		return err
	})
	return shops, err
}

// Switch makes one of the person's shops the one that this sign-in works in.
func Switch(ctx context.Context, who *Identity, shop uuid.UUID) error {
	return who.db.Platform(ctx, func(tx *db.Tx) error { return switchTo(ctx, tx, who.token, shop) })
}

func switchTo(ctx context.Context, tx *db.Tx, token Token, shop uuid.UUID) error {
	switched, err := tx.SwitchShop(ctx, store.SwitchShopParams{TokenHash: token.hash(), Shop: shop})
	if err == nil && switched == 0 {
		return fault.New(fault.NotFound, "You are not a member of that shop.")
	}
	return err
}

// OpenShop gives the person another shop, and switches to it.
func OpenShop(ctx context.Context, who *Identity, settings seller.Settings, from Client) error {
	if err := throttleNewShops(ctx, who.db, from); err != nil {
		return err
	}
	problems := fault.Fields{}
	settings.Clean(problems)
	if len(problems) > 0 {
		return problems.Err()
	}
	return who.db.Platform(ctx, func(tx *db.Tx) error {
		shop, err := seller.Create(ctx, tx, settings, who.by())
		if err != nil {
			return err
		}
		return switchTo(ctx, tx, who.token, shop)
	})
}

// View lets an admin's sign-in see a shop's dashboard, read-only, until StopViewing.
func View(ctx context.Context, who *Identity, admin access.Admin, slug string) error {
	return admin.Do(ctx, func(tx *db.Tx) error {
		shop, err := access.FindEntitlements(ctx, tx, slug)
		if err != nil {
			return err
		}
		err = tx.ViewShop(ctx, store.ViewShopParams{TokenHash: who.token.hash(), Viewing: &shop.SellerID})
		if err != nil {
			return err
		}
		return audit.Record(ctx, tx, audit.Entry{SellerID: &shop.SellerID, By: admin.By, Action: audit.ShopViewed})
	})
}

// StopViewing ends the read-only view that View began.
func StopViewing(ctx context.Context, who *Identity) error {
	return who.db.Platform(ctx, func(tx *db.Tx) error {
		return tx.ViewShop(ctx, store.ViewShopParams{TokenHash: who.token.hash()})
	})
}
