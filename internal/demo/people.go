package demo

import (
	"context"
	"errors"

	"github.com/google/uuid"

	"stratos/internal/access"
	"stratos/internal/account"
	"stratos/internal/seller/manager"
	"stratos/internal/team"
)

// meetPeople gives a shop an invitation and, if its tier has one, a thread with the marketplace.
func (s shop) meetPeople(ctx context.Context, operator access.Admin, owner access.Actor) error {
	if !owner.Has(access.Bulk) {
		return access.MarkPrompted(ctx, owner, access.Bulk)
	}
	if err := team.Invite(ctx, owner, "packing-"+s.Email, access.Staff); err != nil || !owner.Has(access.AccountManager) || owner.Source == access.FromDirect {
		return err
	}
	admins, err := account.Admins(ctx, operator)
	if err != nil {
		return err
	}
	return errors.Join(
		manager.Assign(ctx, operator, owner.Slug, admins[0].ID),
		manager.Write(ctx, owner, manager.Draft{ID: uuid.New(), Body: "The winter range goes live next week. Which products would you promote first?"}),
	)
}
