package billing

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/google/uuid"

	"stratos/db"
	"stratos/internal/support/calendar"
	"stratos/internal/support/mail"
)

// For the mail about plans.
const (
	DateFormat = "2 January 2006, 15:04 MST"
	PlanPath   = "/seller/plan"
)

// planNotice is a mail whose button leads to the plan page.
func planNotice(subject string, paragraphs ...string) mail.Notice {
	return mail.Notice{Subject: subject, Paragraphs: paragraphs, Button: "See your plan", Path: PlanPath}
}

// TierNotice has the same key whether a change or a period's end brings it about.
func TierNotice(seller uuid.UUID, shop, tierName string, at time.Time) mail.Notice {
	notice := planNotice(shop+" is now on "+tierName,
		shop+" is now on the "+tierName+" tier.",
		"A change of tier deletes nothing. Products past its limit are held off the storefront, "+
			"and whatever it pauses comes back with an upgrade.")
	notice.Key = fmt.Sprintf("tier/%s/%d", seller, at.UnixMicro())
	return notice
}

// tellOwners mails them if an update gives the shop another tier, now or later.
func (s Schedule) tellOwners(ctx context.Context, tx *db.Tx, u Update) error {
	shop, err := tx.Seller(ctx, s.seller)
	if err != nil {
		return err
	}
	after := s
	after.Periods = u.Periods
	var upcoming []string
	for _, step := range after.Upcoming() {
		day := step.At.In(calendar.Zone(shop.Timezone)).Format(DateFormat)
		upcoming = append(upcoming, step.Tier.Name+" follows on "+day+".")
	}

	if present := after.TierAt(s.Now); present.Key != s.TierAt(s.Now).Key {
		notice := TierNotice(s.seller, shop.Name, present.Name, s.Now)
		if after.Periods.At(s.Now).Status == Trialing {
			notice.Paragraphs[0] = shop.Name + " is now on a trial of the " + present.Name + " tier."
		}
		notice.Paragraphs = slices.Insert(notice.Paragraphs, 1, upcoming...)
		return mail.ToOwners(ctx, tx, s.seller, notice)
	}
	if after.TierAt(u.From).Key != s.TierAt(u.From).Key && len(upcoming) > 0 {
		notice := planNotice("A change of tier is scheduled for "+shop.Name, upcoming...)
		notice.Button = "See what changes"
		return mail.ToOwners(ctx, tx, s.seller, notice)
	}
	return nil
}

// tellAdmins passes on an owner's choice, which the operator's billing must follow.
func tellAdmins(ctx context.Context, tx *db.Tx, o Overview, news string) error {
	return mail.ToAdmins(ctx, tx, mail.Notice{
		Subject:    news,
		Paragraphs: []string{news + ", by its owner's choice. See that their billing follows."},
		Button:     "Open the seller",
		Path:       "/admin/sellers/" + o.Slug,
	})
}
