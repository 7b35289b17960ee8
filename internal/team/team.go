// Package team is who works in a shop. A change counts from the member's next request.
package team

import (
	"context"
	"crypto/rand"
	"slices"
	"time"

	"github.com/google/uuid"

	"stratos/db"
	"stratos/db/store"
	"stratos/internal/access"
	"stratos/internal/audit"
	"stratos/internal/support/fault"
	"stratos/internal/support/mail"
	"stratos/internal/support/ratelimit"
	"stratos/internal/support/secret"
	"stratos/internal/support/text"
)

// InvitationDays is how long an invitation's link works.
const InvitationDays = 7

var invitationsPerPerson = ratelimit.Limit{
	Name:    "invitations",
	Count:   60,
	Period:  time.Hour,
	Refusal: "That is too many mails at once.",
}

// Member is one person in the shop.
type Member = store.MembersRow

// Team is a shop's people.
type Team struct {
	Members     []Member
	Invitations []store.Invitation
	Meter       access.Meter
}

// Read lists the members and the open invitations.
func Read(ctx context.Context, actor access.Actor) (t Team, err error) {
	err = actor.Do(ctx, access.ViewTeam, func(tx *db.Tx) error {
		if t.Members, err = tx.Members(ctx, actor.SellerID); err != nil {
			return err
		}
		if t.Invitations, err = tx.Invitations(ctx); err != nil {
			return err
		}
		t.Meter, err = access.ReadMeter(ctx, tx, access.Members)
		return err
	})
	return t, err
}

// change runs fn while no one else can change the team, and refuses what would leave the shop without an owner.
func change(ctx context.Context, actor access.Actor, action access.Action, fn func(*db.Tx, []Member) error) error {
	return actor.Do(ctx, action, func(tx *db.Tx) error {
		if _, err := tx.LockSettings(ctx, actor.SellerID); err != nil {
			return err
		}
		members, err := tx.Members(ctx, actor.SellerID)
		if err != nil {
			return err
		}
		if self, err := find(members, actor.UserID); err != nil || access.Role(self.Role) != actor.Role {
			return fault.New(fault.Conflict, "Your own role has just changed. Look at the team again.")
		}
		if err := fn(tx, members); err != nil {
			return err
		}
		owners, err := tx.OwnerEmails(ctx, actor.SellerID)
		if err == nil && len(owners) == 0 {
			return fault.New(fault.Conflict, "A shop needs an owner. Transfer the ownership first.")
		}
		return err
	})
}

func find(members []Member, id uuid.UUID) (Member, error) {
	if i := slices.IndexFunc(members, func(m Member) bool { return m.ID == id }); i >= 0 {
		return members[i], nil
	}
	return Member{}, fault.New(fault.NotFound, "There is no such member.")
}

// Invite mails a link to join. Inviting an address again replaces its link.
func Invite(ctx context.Context, actor access.Actor, email string, role access.Role) error {
	return change(ctx, actor, access.Appoint(role), func(tx *db.Tx, members []Member) error {
		email = text.Email(email)
		problems := fault.Fields{}
		problems.CheckEmail("email", email)
		if len(problems) > 0 {
			return problems.Err()
		}
		if slices.ContainsFunc(members, func(m Member) bool { return m.Email == email }) {
			return fault.Field("email", "That person is a member already.")
		}
		if err := checkReplace(ctx, tx, actor, email); err != nil {
			return err
		}
		if err := invitationsPerPerson.Take(ctx, tx, actor.UserID.String()); err != nil {
			return err
		}
		if err := tx.ReplaceInvitation(ctx, email); err != nil {
			return err
		}
		token := rand.Text()
		err := tx.Invite(ctx, store.InviteParams{
			Email:     email,
			Role:      string(role),
			TokenHash: secret.Hash(token),
			InvitedBy: actor.Email,
			Days:      InvitationDays,
		})
		if err != nil {
			return err
		}
		err = mail.Send(ctx, tx, mail.Notice{
			Subject:  "Join " + actor.Name,
			Button:   "Accept the invitation",
			Path:     "/invitations/" + token,
			Lifetime: InvitationDays * 24 * time.Hour,
			Paragraphs: []string{
				actor.Email + " invites you to work in " + actor.Name + ", as " + string(role) + ".",
				"The link works for " + text.Count(InvitationDays, "day") + ".",
			},
		}, email)
		if err != nil {
			return err
		}
		return actor.Audit(ctx, tx, audit.Entry{
			Action: audit.MemberInvited,
			After:  audit.State{"email": email, "role": string(role)},
		})
	})
}

// checkReplace refuses to replace an invitation that the actor could not have sent.
func checkReplace(ctx context.Context, tx *db.Tx, actor access.Actor, email string) error {
	invitations, err := tx.Invitations(ctx)
	if err != nil {
		return err
	}
	for _, i := range invitations {
		if i.Email == email && !actor.May(access.Appoint(access.Role(i.Role))) {
			return fault.New(fault.Forbidden,
				"%s has been invited as an owner. Only an owner can change that invitation.", email)
		}
	}
	return nil
}

// Uninvite ends an invitation, which frees its place.
func Uninvite(ctx context.Context, actor access.Actor, id uuid.UUID) error {
	return change(ctx, actor, access.ManageTeam, func(tx *db.Tx, _ []Member) error {
		i, err := tx.DeleteInvitation(ctx, store.DeleteInvitationParams{SellerID: actor.SellerID, ID: id})
		if db.NoRows(err) {
			return fault.New(fault.NotFound, "There is no such invitation.")
		} else if err != nil {
			return err
		}
		if err := actor.Check(access.Appoint(access.Role(i.Role))); err != nil {
			return err
		}
		return actor.Audit(ctx, tx, audit.Entry{
			Action: audit.InvitationEnded,
			Before: audit.State{"email": i.Email, "role": i.Role},
		})
	})
}

// SetRole changes a member's role.
func SetRole(ctx context.Context, actor access.Actor, id uuid.UUID, role access.Role) error {
	return change(ctx, actor, access.Appoint(role), func(tx *db.Tx, members []Member) error {
		return setRole(ctx, tx, actor, members, id, role)
	})
}

// TransferOwnership makes another member an owner, and the actor an admin.
func TransferOwnership(ctx context.Context, actor access.Actor, to uuid.UUID) error {
	return change(ctx, actor, access.Appoint(access.Owner), func(tx *db.Tx, members []Member) error {
		if err := setRole(ctx, tx, actor, members, to, access.Owner); err != nil {
			return err
		}
		return setRole(ctx, tx, actor, members, actor.UserID, access.ShopAdmin)
	})
}

func setRole(
	ctx context.Context, tx *db.Tx, actor access.Actor, members []Member, id uuid.UUID, role access.Role,
) error {
	m, err := find(members, id)
	if err != nil || m.Role == string(role) {
		return err
	}
	if err := actor.Check(access.Appoint(access.Role(m.Role))); err != nil {
		return err
	}
	if err := tx.SetRole(ctx, store.SetRoleParams{UserID: id, Role: string(role)}); err != nil {
		return err
	}
	if err := endInvitationsAbove(ctx, tx, m.Email, role); err != nil {
		return err
	}
	return actor.Audit(ctx, tx, audit.Entry{
		Action: audit.RoleChanged,
		Before: audit.State{"email": m.Email, "role": m.Role},
		After:  audit.State{"email": m.Email, "role": string(role)},
	})
}

// endInvitationsAbove deletes the invitations that the sender could not send in their new role.
// Otherwise they could use one to get their old role back.
func endInvitationsAbove(ctx context.Context, tx *db.Tx, sender string, role access.Role) error {
	invitations, err := tx.Invitations(ctx)
	if err != nil {
		return err
	}
	demoted := access.Actor{Role: role}
	for _, i := range invitations {
		if i.InvitedBy != sender || demoted.RoleAllows(access.Appoint(access.Role(i.Role))) {
			continue
		}
		_, err := tx.DeleteInvitation(ctx, store.DeleteInvitationParams{SellerID: i.SellerID, ID: i.ID})
		if err != nil {
			return err
		}
	}
	return nil
}

// Remove takes a member out of the shop. Anyone may remove themselves.
func Remove(ctx context.Context, actor access.Actor, id uuid.UUID) error {
	return change(ctx, actor, access.LeaveTeam, func(tx *db.Tx, members []Member) error {
		m, err := find(members, id)
		if err != nil {
			return err
		}
		if id != actor.UserID {
			if err := actor.Check(access.Appoint(access.Role(m.Role))); err != nil {
				return err
			}
		}
		if err := tx.RemoveMember(ctx, store.RemoveMemberParams{UserID: id, Email: m.Email}); err != nil {
			return err
		}
		return actor.Audit(ctx, tx, audit.Entry{
			Action: audit.MemberRemoved,
			Before: audit.State{"email": m.Email, "role": m.Role},
		})
	})
}

// DeleteExpired deletes the invitations that have expired.
func DeleteExpired(ctx context.Context, d *db.DB) error {
	return d.Platform(ctx, func(tx *db.Tx) error { return tx.DeleteExpiredInvitations(ctx) })
}
