package account

import (
	"context"

	"github.com/google/uuid"

	"stratos/db"
	"stratos/db/store"
	"stratos/internal/access"
	"stratos/internal/audit"
	"stratos/internal/support/fault"
)

// Invitation is an invitation to join a shop, as its link shows it.
type Invitation = store.InvitationByTokenRow

// ReadInvitation finds the invitation of a link.
func ReadInvitation(ctx context.Context, d *db.DB, link Token) (i Invitation, err error) {
	err = d.Platform(ctx, func(tx *db.Tx) error {
		i, err = tx.InvitationByToken(ctx, link.hash())
		return err
	})
	if db.NoRows(err) {
		return i, ErrLink
	}
	return i, err
}

// Accept makes the person a member, and switches to that shop. The invitation must be to their address.
func Accept(ctx context.Context, who *Identity, link Token) error {
	i, err := ReadInvitation(ctx, who.db, link)
	if err != nil {
		return err
	} else if i.Invitation.Email != who.Email {
		return fault.New(fault.Forbidden, "This invitation is for %s, and you are signed in as %s.",
			i.Invitation.Email, who.Email)
	}
	return who.db.Platform(ctx, func(tx *db.Tx) error { return join(ctx, tx, i, who.UserID, who.token) })
}

// AcceptAsNew makes an account for the invited address, and signs it in to the shop.
func AcceptAsNew(ctx context.Context, d *db.DB, link Token, password string, from Client) (token Token, err error) {
	i, err := ReadInvitation(ctx, d, link)
	if err != nil {
		return "", err
	}
	user, err := newUser(ctx, fault.Fields{}, i.Invitation.Email, password, from, i.Shop)
	if err != nil {
		return "", err
	}
	err = d.Platform(ctx, func(tx *db.Tx) error {
		id, err := createUser(ctx, tx, user)
		if err != nil {
			return err
		}
		if token, err = startSignIn(ctx, tx, id, user.PasswordHash, from); err != nil {
			return err
		}
		return join(ctx, tx, i, id, token)
	})
	return token, err
}

// join turns the invitation's place in the quota into the member's.
func join(ctx context.Context, tx *db.Tx, found Invitation, user uuid.UUID, token Token) error {
	i, err := tx.DeleteInvitation(ctx, store.DeleteInvitationParams{
		SellerID: found.Invitation.SellerID,
		ID:       found.Invitation.ID,
	})
	if db.NoRows(err) {
		return ErrLink
	} else if err != nil {
		return err
	}
	err = tx.AddMember(ctx, store.AddMemberParams{SellerID: i.SellerID, UserID: user, Role: i.Role})
	if fault.Is(access.Explain(err), fault.QuotaExceeded) {
		return fault.New(fault.Conflict,
			"%s has no room for another member on its tier. Your invitation stays; ask %s to make room.",
			found.Shop, i.InvitedBy)
	} else if err != nil {
		return err
	}
	if err := tx.MarkVerified(ctx, user); err != nil {
		return err
	}
	if err := switchTo(ctx, tx, token, i.SellerID); err != nil {
		return err
	}
	return audit.Record(ctx, tx, audit.Entry{
		SellerID: &i.SellerID,
		By:       audit.By{UserID: &user, Name: i.Email},
		Action:   audit.MemberJoined,
		After:    audit.State{"email": i.Email, "role": i.Role},
	})
}
