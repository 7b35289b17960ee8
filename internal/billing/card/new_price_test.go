package card_test

import (
	"testing"
	"time"

	"stratos/db/dbtest"
	"stratos/internal/shoptest"
	"stratos/internal/support/money"
	"stratos/internal/tier"
)

// reprice edits Growth, and runs the job that the edit queues.
func (f *fixture) reprice(price money.Amount, rollout tier.Rollout) tier.Tier {
	f.t.Helper()
	edited := f.EditTier("growth", rollout, func(t *tier.Tier) { t.Price = price })
	f.runTierNotices()
	return edited
}

func (f *fixture) runTierNotices() {
	f.t.Helper()
	jobs := dbtest.Value[[]tier.NoticeJob](f.t, f.Database, `
		WITH taken AS (DELETE FROM river.river_job WHERE kind = 'tier_notice' RETURNING args)
		SELECT coalesce(json_agg(args), '[]') FROM taken`)
	for _, job := range jobs {
		f.check(job.Work(f.t.Context(), f.DB))
	}
	f.Settle()
}

var forEveryone = tier.Rollout{Everyone: true}

// nearRenewal is a fixture that pays for Growth, and renews in two to five days by both clocks.
func nearRenewal(t *testing.T) *fixture {
	t.Helper()
	f := newFixture(t)
	f.Stripe.StartAt(time.Now().AddDate(0, 0, -26))
	f.Subscribe(f.owner, "growth")
	f.Stripe.AdvanceTo(time.Now())
	return f
}

func TestPriceForNewSubscribersNeverReachesACard(t *testing.T) {
	f := paying(t, "growth")
	f.reprice(60_00, tier.Rollout{})
	f.renew()
	f.renew()
	f.charged(50_00, 50_00, 50_00)
	shoptest.Equal(t, "the price shown", f.overview().Choices().Get("growth").Price, 50_00)
	other := f.Subscribe(f.Shop("other", "basic"), "growth")
	shoptest.Equal(t, "a new subscriber's", f.Stripe.Charges(other.Email)[0], 60_00)
}

func TestHigherPriceComesAtTheRenewalAfterItsNotice(t *testing.T) {
	f := paying(t, "growth")
	renewal := f.atStripe().PeriodEnd
	f.reprice(60_00, forEveryone)
	f.PassADay()
	shoptest.Equal(t, "notices", f.Mailed(email, "costs $60.00 a month from "+renewal.Format("2 January 2006")), 1)
	o := f.overview()
	sameTime(t, "the day on the plan page", &o.Card.NewPrice.At, renewal)
	shoptest.Equal(t, "the price until then", o.Choices().Get("growth").Price, 50_00)
	shoptest.Equal(t, "a move to take back", o.Scheduled(), nil)
	shoptest.Equal(t, "the end", o.ExpiresAt, nil)
	f.charged(50_00)
	f.renew()
	f.charged(50_00, 60_00)
	shoptest.Equal(t, "the price afterwards", f.overview().Payment.Price, 60_00)
	shoptest.Equal(t, "the notice afterwards", f.overview().Card.NewPrice, nil)
	f.sound()
}

func TestHigherPriceSkipsARenewalThatIsUnderAWeekAway(t *testing.T) {
	f := nearRenewal(t)
	f.reprice(60_00, forEveryone)
	f.renew()
	sameTime(t, "the day", &f.overview().Card.NewPrice.At, f.atStripe().PeriodEnd)
	f.renew()
	f.charged(50_00, 50_00, 60_00)
	shoptest.Equal(t, "notices", f.Mailed(email, "costs $60.00"), 1)
}

func TestLowerPriceComesAtTheNextRenewal(t *testing.T) {
	f := nearRenewal(t)
	f.reprice(40_00, forEveryone)
	f.renew()
	f.charged(50_00, 40_00)
}

func TestPriceFromADateWaitsForTheRenewalAfterIt(t *testing.T) {
	f := paying(t, "growth")
	f.reprice(60_00, tier.Rollout{Everyone: true, From: time.Now().AddDate(0, 0, 45)})
	shoptest.Equal(t, "notices", f.Mailed(email, "costs $60.00"), 1)
	f.renew()
	f.renew()
	f.charged(50_00, 50_00, 60_00)
}

func TestPriceThatIsCalledOffIsNotCharged(t *testing.T) {
	f := paying(t, "growth")
	edited := f.reprice(60_00, tier.Rollout{Everyone: true, From: time.Now().Add(day)})
	shoptest.Equal(t, "scheduled", f.atStripe().Scheduled, true)
	f.check(tier.CancelRollout(t.Context(), f.Admin, "growth", edited.Version))
	f.runTierNotices()
	shoptest.Equal(t, "the notice", f.overview().Card.NewPrice, nil)
	f.renew()
	f.charged(50_00, 50_00)
}

func TestOwnersMovesGoBeforeANewPrice(t *testing.T) {
	f := paying(t, "growth")
	f.reprice(60_00, forEveryone)
	f.move("basic", "")
	f.check(f.Keep(t.Context(), f.actor()))
	shoptest.Equal(t, "notices", f.Mailed(email, "costs $60.00"), 1)
	shoptest.Equal(t, "the next charge", *f.overview().Card.NextCharge, 60_00)
	f.move("scale", "")
	f.renew()
	f.has("scale")

	f.move("growth", "") // at $60
	f.reprice(70_00, forEveryone)
	f.renew()
	f.renew()
	f.charged(50_00, 50_00, 100_00, 60_00, 70_00)
	shoptest.Equal(t, "notices", f.Mailed(email, "costs $70.00"), 1)
}

func TestScheduledMoveGetsAPriceThatIsLowered(t *testing.T) {
	f := paying(t, "scale")
	f.move("growth", "")
	f.reprice(40_00, forEveryone)
	f.renew()
	f.charged(100_00, 40_00)
}
