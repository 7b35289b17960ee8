package demo

import (
	"context"
	"errors"

	"github.com/google/uuid"

	"stratos/internal/account"
	"stratos/internal/manager"
	"stratos/internal/plan"
	"stratos/internal/team"
)

// meetPeople gives a shop an invitation and, if its tier has one, a thread with the marketplace.
func (s shop) meetPeople(ctx context.Context, operator plan.Admin, owner plan.Actor) error {
	if !owner.Has(plan.Bulk) {
		return plan.MarkPrompted(ctx, owner, plan.Bulk)
	}
	if err := team.Invite(ctx, owner, "packing-"+s.Email, plan.Staff); err != nil || !owner.Has(plan.AccountManager) || owner.Source == plan.FromDirect {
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
