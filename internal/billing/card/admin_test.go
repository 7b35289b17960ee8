package card_test

import (
	"testing"
	"time"

	"stratos/internal/billing"
	"stratos/internal/billing/card"
	"stratos/internal/seller"
	"stratos/internal/shoptest"
	"stratos/internal/support/fault"
	"stratos/internal/support/stripe/stripetest"
)

// adminChanges are those that need a choice, for a shop that pays for Growth.
var adminChanges = map[string]func(*fixture, billing.Charging) error{
	"higher tier": func(f *fixture, charging billing.Charging) error {
		_, err := billing.SetTier(f.t.Context(), f.Admin, "shop", billing.Change{Tier: "scale", Charging: charging})
		return err
	},
	"free tier, for many": func(f *fixture, charging billing.Charging) error {
		change := billing.Change{Tier: "basic", Charging: charging}
		return billing.SetTiers(f.t.Context(), f.Admin, []string{"shop", "other"}, change)
	},
	"direct": func(f *fixture, charging billing.Charging) error {
		return billing.SetDirect(f.t.Context(), f.Admin, "shop", billing.DirectMark{Direct: true, Charging: charging})
	},
	"suspension": func(f *fixture, charging billing.Charging) error {
		return seller.SetSuspended(f.t.Context(), f.Admin, "shop", true, "Complaints", charging)
	},
	"approval": func(f *fixture, charging billing.Charging) error {
		return billing.Approve(f.t.Context(), f.Admin, "shop", f.overview().Pending().ID, "", charging)
	},
}

func TestAdminChoosesWhetherTheChargingStops(t *testing.T) {
	tiers := map[string]string{"free tier, for many": "basic", "suspension": "growth"}
	for name, change := range adminChanges {
		for _, charging := range []billing.Charging{billing.KeepCharging, billing.StopCharging} {
			t.Run(name+", "+string(charging), func(t *testing.T) {
				f := paying(t, "growth")
				other := f.Shop("other", "growth")
				f.check(billing.RequestUpgrade(t.Context(), f.actor(), billing.Ask{Tier: "scale"}))
				audited := f.count("audit_log")
				for _, undecided := range []billing.Charging{billing.Undecided, "maybe"} {
					shoptest.Equal(t, "payers asked about", len(billing.NeedChoice(change(f, undecided))), 1)
				}
				shoptest.Equal(t, "changes without a choice", f.count("audit_log"), audited)
				shoptest.Equal(t, "the other shop", f.Again(other).Tier, "growth")

				f.Stripe.SetFault(stripetest.Always(stripetest.Down))
				f.check(change(f, charging))
				want := tiers[name]
				if want == "" {
					want = "scale"
				}
				f.has(want)
				f.Settle()
				f.Stripe.SetFault(nil)
				f.PassADay()
				f.Stripe.Advance(40 * day)
				f.Deliver()
				if charging == billing.KeepCharging {
					f.charged(50_00, 50_00)
				} else {
					f.charged(50_00)
				}
				if name != "suspension" || charging == billing.KeepCharging {
					f.has(want)
				}
				f.sound()
			})
		}
	}
}

func TestAdminIsAskedOnceAboutAllWhoPayByCard(t *testing.T) {
	f := paying(t, "growth")
	f.Subscribe(f.Shop("other", "basic"), "scale")
	err := adminChanges["free tier, for many"](f, billing.Undecided)
	shoptest.Equal(t, "the refusal", shoptest.Refused(t, err, fault.Conflict).Message,
		"2 sellers pay by card. Choose whether the charging stops.")
}

func TestOperatorCanGiveAPayerOnlyATrialOfAHigherTier(t *testing.T) {
	f := paying(t, "growth")
	for _, change := range []billing.Change{
		{Tier: "scale"},
		{Tier: "basic"},
		{Tier: "growth", Status: billing.Cancelled},
		{Tier: "growth", Status: billing.Trialing},
	} {
		shoptest.Refused(t, billing.Report(t.Context(), f.Admin, "shop", change), fault.Conflict)
	}
	f.check(billing.Report(t.Context(), f.Admin, "shop", billing.Change{Tier: "scale", Status: billing.Trialing}))
	f.renew()
	f.has("scale")
	f.charged(50_00, 50_00)
}

func TestRestoredShopKeepsWhatItHasPaidForAndCanGoOn(t *testing.T) {
	f := paying(t, "growth")
	f.check(adminChanges["suspension"](f, billing.StopCharging))
	f.Settle()
	f.check(seller.SetSuspended(t.Context(), f.Admin, "shop", false, "", billing.Undecided))
	f.has("growth")
	sameTime(t, "the end", f.actor().ExpiresAt, f.atStripe().PeriodEnd)
	f.check(f.Keep(t.Context(), f.actor()))
	f.renew()
	f.charged(50_00, 50_00)
}

func TestDirectSellerCannotGoBackToPaying(t *testing.T) {
	f := paying(t, "growth")
	f.check(adminChanges["direct"](f, billing.StopCharging))
	f.Settle()
	shoptest.Refused(t, f.Keep(t.Context(), f.actor()), fault.Conflict)
	_, err := f.Change(t.Context(), f.actor(), card.Move{Tier: "scale"})
	shoptest.Refused(t, err, fault.Conflict)
	f.Stripe.CancelInPortal(email, false)
	f.Deliver()
	shoptest.Equal(t, "cancels", f.atStripe().Cancels, true)
}

func TestStopWithALaterChangeLeavesNoGap(t *testing.T) {
	f := paying(t, "growth")
	start := time.Now().AddDate(0, 0, 45)
	f.SetTier(f.owner, billing.Change{Tier: "scale", StartsAt: start, Charging: billing.StopCharging})
	f.Settle()
	f.renew()
	f.has("growth")
	f.renew()
	f.charged(50_00, 50_00)
	shoptest.Equal(t, "subscriptions", len(f.Stripe.Subscriptions(email)), 0)
}

func TestGivingAPayerTheirOwnTierHandsItBackToTheCard(t *testing.T) {
	f := paying(t, "growth")
	f.SetTier(f.owner, billing.Change{Tier: "basic", Charging: billing.KeepCharging})
	f.SetTier(f.owner, billing.Change{Tier: "growth", Charging: billing.KeepCharging})
	f.has("growth")
	f.move("basic", "")
	f.renew()
	f.has("basic")
}

func TestAdminsChangeClosesAnOpenCheckout(t *testing.T) {
	f := newFixture(t)
	url := f.OpenCheckout(f.owner, "growth", "")
	f.check(adminChanges["direct"](f, billing.Undecided))
	f.Settle()
	if _, err := f.Stripe.Pay(url, stripetest.Payment{}); err == nil {
		t.Error("a direct seller could still pay")
	}
}

func TestPaymentThatCrossesADirectMarkIsNotRenewed(t *testing.T) {
	f := newFixture(t)
	f.pay(f.OpenCheckout(f.owner, "growth", ""))
	f.check(adminChanges["direct"](f, billing.Undecided))
	f.Deliver()
	shoptest.Equal(t, "cancels", f.atStripe().Cancels, true)
	shoptest.Equal(t, "admins told", f.adminsTold("has paid by card"), 1)
}
