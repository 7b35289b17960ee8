package tier

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/google/uuid"

	"stratos/db"
	"stratos/db/store"
	"stratos/internal/access"
	"stratos/internal/audit"
	"stratos/internal/support/calendar"
	"stratos/internal/support/fault"
	"stratos/internal/support/mail"
	"stratos/internal/support/text"
)

// moveEveryone gives t's version to the sellers on older ones from a moment on, and queues their notice.
// It reports false if that has happened already, or is scheduled for that very moment.
func moveEveryone(ctx context.Context, tx *db.Tx, t Tier, from, now time.Time) (bool, error) {
	changed, err := tx.SetVersionForEveryone(ctx, store.SetVersionForEveryoneParams{
		Tier:    t.Key,
		Version: t.Version,
		At:      &from,
	})
	if err != nil || changed == 0 {
		return false, err
	}
	return true, tx.Enqueue(ctx, NoticeJob{Tier: t.Key, Version: t.Version, From: from, AtOnce: !from.After(now)}, nil)
}

// CancelRollout keeps sellers on their older versions after all, if the day of the move has not come.
func CancelRollout(ctx context.Context, admin access.Admin, key string, version int32) error {
	return admin.Do(ctx, func(tx *db.Tx) error {
		list, err := lockPriceList(ctx, tx)
		if err != nil {
			return err
		}
		found, err := list.Find(key)
		if err != nil {
			return noSuchTier(key)
		}
		changed, err := tx.SetVersionForEveryone(
			ctx,
			store.SetVersionForEveryoneParams{Tier: found.Key, Version: version},
		)
		if err != nil {
			return err
		}
		if changed == 0 {
			return fault.New(fault.Conflict, "No move to that version of %s is scheduled.", found.Name)
		}
		err = tx.Enqueue(ctx, NoticeJob{Tier: found.Key, Version: version, From: time.Now(), Cancelled: true}, nil)
		if err != nil {
			return err
		}
		return audit.Record(ctx, tx, audit.Entry{
			By:     admin.By,
			Action: audit.TierEdited,
			After:  audit.State{"tier": found.Key, "version": fmt.Sprint(version), "for_everyone_at": ""},
			Reason: "The scheduled move was cancelled",
		})
	})
}

// NoticeJob tells the owners who are on older versions of a tier what a move to a newer one
// changes for them. Each gets the notice once, however often the job runs.
type NoticeJob struct {
	Tier      string    `json:"tier"`
	Version   int32     `json:"version"`
	From      time.Time `json:"from"`
	AtOnce    bool      `json:"at_once"`
	Cancelled bool      `json:"cancelled"`
}

// Kind names the job for River.
func (NoticeJob) Kind() string { return "tier_notice" }

// Work queues the mails, a page of sellers in each transaction.
func (j NoticeJob) Work(ctx context.Context, d *db.DB) error {
	// A card's price does not follow the clock: the sync with Stripe gives notice of it, and moves it.
	err := d.Platform(ctx, func(tx *db.Tx) error { return tx.MarkCardsOnTierDue(ctx, j.Tier) })
	if err != nil {
		return err
	}
	const pageSize = 200
	after := uuid.Nil
	for {
		var sellers []store.SellersOnOlderVersionsRow
		err := d.Platform(ctx, func(tx *db.Tx) (err error) {
			sellers, err = tx.SellersOnOlderVersions(ctx, store.SellersOnOlderVersionsParams{
				Tier:     j.Tier,
				Version:  j.Version,
				Before:   j.From.Add(-time.Microsecond),
				AfterID:  after,
				PageSize: pageSize,
			})
			if err != nil {
				return err
			}
			return j.notify(ctx, tx, sellers)
		})
		if err != nil || len(sellers) < pageSize {
			return err
		}
		after = sellers[pageSize-1].ID
	}
}

func (j NoticeJob) notify(ctx context.Context, tx *db.Tx, sellers []store.SellersOnOlderVersionsRow) error {
	newer, err := ReadVersion(ctx, tx, j.Tier, j.Version)
	if err != nil {
		return err
	}
	for _, seller := range sellers {
		older, err := ReadVersion(ctx, tx, j.Tier, seller.Version)
		if err != nil {
			return err
		}
		changes := Changes(older, newer, text.Convert[Interval](seller.Intervals)...)
		if len(changes) == 0 {
			continue
		}
		if err := mail.ToOwners(ctx, tx, seller.ID, j.notice(seller, newer.Name, changes)); err != nil {
			return err
		}
	}
	return nil
}

func (j NoticeJob) notice(seller store.SellersOnOlderVersionsRow, name string, changes []string) mail.Notice {
	notice := mail.Notice{
		Key:    fmt.Sprintf("version/%s/%s/%d/%d", seller.ID, j.Tier, j.Version, j.From.UnixMicro()),
		Button: "See your plan",
		Path:   "/seller/plan",
	}
	switch {
	case j.Cancelled:
		notice.Subject = name + " stays as it is for " + seller.Name
		notice.Paragraphs = []string{"The change to " + name + " that was announced has been cancelled."}
		return notice
	case j.AtOnce:
		notice.Subject = name + " has changed for " + seller.Name
	default:
		day := j.From.In(calendar.Zone(seller.Timezone)).Format("2 January 2006")
		notice.Subject = name + " changes for " + seller.Name + " on " + day
	}
	notice.Paragraphs = slices.Concat([]string{notice.Subject + "."}, changes, []string{"Nothing of yours is deleted."})
	return notice
}

// Changes has a sentence for each difference between two versions of a tier. Of the prices,
// only those for the given intervals count, so that a seller hears only of what they pay.
func Changes(older, newer Tier, intervals ...Interval) (sentences []string) {
	for _, interval := range intervals {
		was, wasSold := older.PriceFor(interval)
		is, isSold := newer.PriceFor(interval)
		free := was == 0 && is == 0 // in any currency
		if wasSold && isSold && !free && older.Currency.Format(was) != newer.Currency.Format(is) {
			sentences = append(sentences, fmt.Sprintf("The price for a %s goes from %s to %s.",
				interval, older.Currency.Format(was), newer.Currency.Format(is)))
		}
	}
	for _, f := range access.Features {
		if newer.Has(f) && !older.Has(f) {
			sentences = append(sentences, "Added: "+f.About().Name+".")
		}
		if older.Has(f) && !newer.Has(f) {
			sentences = append(sentences, "No longer included: "+f.About().Name+".")
		}
	}
	for _, q := range access.Quotas {
		was := q.Allowance(older.Limits[q])
		is := q.Allowance(newer.Limits[q])
		if was != is {
			sentences = append(sentences, "It allows "+is+" instead of "+was+".")
		}
	}
	if older.Commission != newer.Commission {
		sentences = append(sentences, fmt.Sprintf("The commission on card sales goes from %s%% to %s%%.",
			older.Commission, newer.Commission))
	}
	return sentences
}
