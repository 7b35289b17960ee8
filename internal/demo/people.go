package demo

import (
	"context"

	"github.com/google/uuid"

	"stratos/internal/access"
	"stratos/internal/account"
	"stratos/internal/seller/manager"
	"stratos/internal/team"
)

// addPeople gives a shop an invitation and, if its tier has one, a thread with the marketplace.
func (s shop) addPeople(ctx context.Context, operator access.Admin, owner access.Actor) error {
	if !owner.Has(access.Bulk) {
		return access.MarkPrompted(ctx, owner, access.Bulk)
	}
	if err := team.Invite(ctx, owner, "packing-"+s.Email, access.Staff); err != nil {
		return err
	}
	if !owner.Has(access.AccountManager) || owner.Source == access.FromDirect {
		return nil
	}
	admins, err := account.Admins(ctx, operator)
	if err != nil {
		return err
	}
	if err := manager.Assign(ctx, operator, owner.Slug, admins[0].ID); err != nil {
		return err
	}
	const question = "The winter range goes live next week. Which products would you promote first?"
	return manager.Write(ctx, owner, manager.Draft{ID: uuid.New(), Body: question})
}
