package billing

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/google/uuid"

	"stratos/db"
	"stratos/db/store"
	"stratos/internal/access"
	"stratos/internal/support/mail"
	"stratos/internal/support/text"
	"stratos/internal/tier"
)

const (
	dateFormat = "2 January 2006, 15:04 MST"
	planPath   = "/seller/plan"
)

// tierNotice has the same key whether a change or a period's end brings it about.
func tierNotice(seller uuid.UUID, shop, tier string, at time.Time) mail.Notice {
	return mail.Notice{
		Key: fmt.Sprintf("tier/%s/%d", seller, at.UnixMicro()), Subject: shop + " is now on " + tier, Button: "See your plan", Path: planPath,
		Paragraphs: []string{shop + " is now on the " + tier + " tier.", "A change of tier deletes nothing. Products past its limit are held off the storefront, and whatever it pauses comes back with an upgrade."},
	}
}

// outlook has a sentence for each change that is to come.
func (o Overview) outlook(in *time.Location) (sentences []string) {
	for _, step := range o.Upcoming() {
		sentences = append(sentences, step.Tier.Name+" follows on "+step.At.In(in).Format(dateFormat)+".")
	}
	return sentences
}

type notice struct {
	mail.Notice
	seller uuid.UUID
}

// Remind tells owners of periods that are about to end or have just ended, and
// of quotas that are nearly or wholly used. Each notice goes once, however often this runs.
func Remind(ctx context.Context, d *db.DB) error {
	var due []notice
	err := d.Platform(ctx, func(tx *db.Tx) error {
		periods, err := tx.EndingPeriods(ctx)
		if err != nil {
			return err
		}
		meters, err := tx.NearQuota(ctx)
		if err != nil {
			return err
		}
		for _, p := range periods {
			if overtaken := p.SecondsLeft <= 0 && p.Afterwards != p.Standing.TierName; !overtaken {
				due = append(due, notice{endingNotice(p), p.Standing.ID})
			}
		}
		for _, m := range meters {
			due = append(due, notice{quotaNotice(m), m.SellerID})
		}
		keys := make([]string, len(due))
		for i, n := range due {
			keys[i] = n.Key
		}
		sent, err := tx.MailedKeys(ctx, keys)
		slices.Sort(sent)
		due = slices.DeleteFunc(due, func(n notice) bool { _, found := slices.BinarySearch(sent, n.Key); return found })
		return err
	})
	if err != nil {
		return err
	}
	for _, n := range due {
		err = errors.Join(err, d.Seller(ctx, n.seller, db.Short, func(tx *db.Tx) error { return mail.ToOwners(ctx, tx, n.seller, n.Notice) }))
	}
	return err
}

func endingNotice(p store.EndingPeriodsRow) mail.Notice {
	shop, what, days := access.NewEntitlements(p.Standing), p.Ending+" subscription", 7
	if p.SecondsLeft <= 0 {
		return tierNotice(shop.SellerID, shop.Name, p.Afterwards, p.EndsAt)
	}
	if Status(p.Status) == Trialing {
		what = p.Ending + " trial"
	}
	if time.Duration(p.SecondsLeft)*time.Second <= 24*time.Hour {
		days = 1
	}
	return mail.Notice{
		Key: fmt.Sprintf("ending/%s/%d/%d", shop.SellerID, p.EndsAt.Unix(), days), Subject: "Your " + what + " ends within " + text.Count(days, "day"),
		Paragraphs: []string{"The " + what + " of " + shop.Name + " ends on " + p.EndsAt.In(shop.Zone).Format(dateFormat) + ". " + p.Afterwards + " follows."},
		Button:     "See what changes", Path: planPath,
	}
}

func quotaNotice(m store.NearQuotaRow) mail.Notice {
	quota, share := access.Quota(m.Quota), "80%"
	if m.Used >= m.Most {
		share = "all"
	}
	return mail.Notice{
		Key: fmt.Sprintf("quota/%s/%s/%s/%d/%s", m.SellerID, m.Quota, m.Month, m.Most, share), Subject: m.Name + " has used " + share + " of its " + quota.Unit().Noun + "s",
		Paragraphs: []string{"Your plan allows " + quota.Allowance(&m.Most) + ", and you have used " + text.Number(m.Used) + ".", quota.Unit().Remedy},
		Button:     "See your options", Path: "/seller/upgrade?quota=" + m.Quota,
	}
}

func announceRequest(ctx context.Context, tx *db.Tx, actor access.Actor, tier tier.Tier, note string) error {
	err := mail.Send(ctx, tx, mail.Notice{
		Subject: "We have your request for " + tier.Name, Button: "See your plan", Path: planPath,
		Paragraphs: []string{"The marketplace has your request to move " + actor.Name + " to " + tier.Name + ". You will hear as soon as it is decided."},
	}, actor.Email)
	if err != nil {
		return err
	}
	return mail.ToAdmins(ctx, tx, mail.Notice{
		Subject: actor.Name + " asks for " + tier.Name, Button: "Open the queue", Path: "/admin/requests",
		Paragraphs: []string{strings.TrimSpace(actor.Email + " asks to move from " + actor.TierName + " to " + tier.Name + ". " + note)},
	})
}
