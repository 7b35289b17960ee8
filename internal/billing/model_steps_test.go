package billing_test

import (
	"cmp"
	"flag"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"stratos/internal/access"
	"stratos/internal/billing"
	"stratos/internal/shoptest"
	"stratos/internal/support/fault"
	"stratos/internal/support/money"
	"stratos/internal/tier"
)

// simulation does the same random things to a shop and to the model. Each step says what it did.
type simulation struct {
	model
	t      *testing.T
	market *shoptest.Market
	owner  access.Actor
	random *rand.Rand
}

func TestSubscriptionsAgreeWithADayByDayModel(t *testing.T) {
	t.Parallel()
	for seed := range uint64(*modelSeeds) {
		s := newSimulation(t, seed)
		steps := []func() string{
			s.adminChanges, s.operatorCalls, s.operatorCalls, s.operatorRepeats, s.operatorRepeats,
			s.ownerTries, s.ownerMovesDown, s.ownerMovesDown, s.ownerTakesBack,
			s.adminEditsTier, s.adminOverrides, s.adminMarks, s.wait, s.wait, s.wait,
		}
		var story []string
		for range 80 {
			story = append(story, pick(s, steps...)())
			s.compare()
			if t.Failed() {
				t.Fatalf("seed %d, after:\n%s", seed, strings.Join(story, "\n"))
			}
		}
	}
}

var modelSeeds = flag.Int("seeds", 6, "how many stories the model test tries")

func newSimulation(t *testing.T, seed uint64) *simulation {
	s := &simulation{t: t, market: shoptest.New(t), random: rand.New(rand.NewPCG(seed, 1))}
	s.began = time.Now().UTC().Add(-12 * time.Hour).Truncate(time.Second)
	s.grantEnds = map[access.Feature]int{}
	s.denyEnds = map[access.Feature]int{}
	s.versions = map[string][]version{
		"basic":  {{products: 100}},
		"growth": {{monthly: 5000, products: 10_000, features: []access.Feature{access.Bulk, access.Promotions}}},
		"scale":  {{monthly: 10000, products: 1_000_000, features: access.Features}},
	}
	s.market.Exec(t, "UPDATE tier_versions SET yearly_price = 10 * monthly_price WHERE monthly_price > 0")
	s.owner = s.market.Shop("shop", "basic")
	return s
}

func pick[T any](s *simulation, choices ...T) T { return choices[s.random.IntN(len(choices))] }

func (s *simulation) compare() {
	o := review(s.t, s.market, s.owner)
	present := s.present()
	shoptest.Equal(s.t, "tier", o.Tier, present.tier)
	shoptest.Equal(s.t, "tier by the periods", o.TierAt(o.Now).Key, present.tier)
	shoptest.Equal(s.t, "version", int(o.Version), s.versionOn(s.today, present)+1)
	shoptest.Equal(s.t, "on trial", o.Trial, present.status == billing.Trialing)
	shoptest.Equal(s.t, "product limit", *o.Meters[access.Products].Limit, s.productLimit())
	for _, f := range access.Features {
		shoptest.Equal(s.t, string(f), o.Has(f), s.has(f))
	}
	payment := cmp.Or(o.Payment, &billing.Payment{})
	shoptest.Equal(s.t, "price", payment.Price, s.price())
	if o.Payment != nil {
		shoptest.Equal(s.t, "interval", payment.Interval, s.paid(s.today).interval)
	}
	if renewal := o.Renewal(); renewal != nil {
		shoptest.Equal(s.t, "renewal", renewal.UTC(), s.time(s.renewalAfter(s.today, s.paid(s.today))))
	} else if s.price() > 0 && s.isSettled() && s.choice[modelDays-1].tier == "" {
		s.t.Error("an open-ended subscription has no renewal")
	}
}

func (s *simulation) randomCall() call {
	c := call{
		tier: pick(s, "basic", "growth", "growth", "scale", "scale"),
		status: pick(
			s,
			billing.Active,
			billing.Active,
			billing.Active,
			billing.Active,
			billing.Trialing,
			billing.PastDue,
		),
		start:    s.today + pick(s, 0, 0, 0, 5),
		end:      modelDays,
		interval: pick[tier.Interval](s, "", "", "", tier.Month, tier.Year),
	}
	if c.tier == "basic" {
		return call{tier: c.tier, status: billing.Active, start: c.start, end: c.end}
	}
	if c.status == billing.Trialing || s.random.IntN(4) == 0 {
		c.end = c.start + pick(s, 3, 20, 40)
	}
	return c
}

func (s *simulation) asChange(c call) billing.Change {
	s.lastStart = max(s.lastStart, c.start)
	change := billing.Change{Tier: c.tier, Status: c.status, StartsAt: s.time(c.start), Interval: c.interval}
	if c.end < modelDays {
		change.ExpiresAt = new(s.time(c.end))
	}
	return change
}

func (s *simulation) adminChanges() string {
	c := s.randomCall()
	s.market.SetTier(s.owner, s.asChange(c))
	s.change(c)
	s.lastCall = nil
	return fmt.Sprintf("admin sets %+v", c)
}

func (s *simulation) operatorCalls() string { return s.report(s.randomCall()) }

func (s *simulation) operatorRepeats() string {
	if s.lastCall == nil || s.lastCall.end <= s.today {
		return s.operatorCalls()
	}
	c := *s.lastCall
	c.start = max(c.start, s.today)
	return s.report(c)
}

func (s *simulation) report(c call) string {
	report(s.t, s.market, s.owner, s.asChange(c))
	if s.repeats(c) {
		return fmt.Sprintf("operator repeats %+v", c)
	}
	c.interval = s.change(c)
	s.lastCall = &c
	return fmt.Sprintf("operator sets %+v", c)
}

// expect checks that an owner's action worked exactly if the model allows it.
func (s *simulation) expect(allowed bool, err error) {
	s.t.Helper()
	if allowed && err != nil || !allowed && !fault.Is(err, fault.Conflict) {
		s.t.Errorf("allowed is %v, but the result was %v", allowed, err)
	}
}

func (s *simulation) ownerTries() string {
	if !s.isSettled() {
		return s.wait()
	}
	key := pick(s, "growth", "scale")
	present := s.present()
	allowed := !s.trialUsed && s.direct.tier == "" && present.status != billing.Trialing &&
		levels[key] > levels[present.tier]
	s.expect(allowed, billing.StartTrial(s.t.Context(), s.owner, key))
	if allowed {
		s.trialUsed = true
		fill(&s.trial, s.today, s.today+14, deal{tier: key, version: s.latest(key), status: billing.Trialing})
		// Its end is half a day into a day of the model, unlike any other.
		s.market.Exec(s.t, "UPDATE tier_periods SET expires_at = $1 WHERE kind = 'trial' AND expires_at > now()",
			s.time(s.today+14))
	}
	return fmt.Sprintf("owner tries %s: %v", key, allowed)
}

func (s *simulation) ownerMovesDown() string {
	if s.today < s.lastStart {
		return s.wait()
	}
	key := pick(s, "basic", "growth")
	day := s.stepDown(key)
	s.expect(day != 0, billing.ScheduleDowngrade(s.t.Context(), s.owner, key))
	if day != 0 {
		lower := s.paid(modelDays - 1)
		lower.tier = key
		lower.version = s.latest(key)
		fill(&s.choice, day, modelDays, lower)
	}
	return fmt.Sprintf("owner moves to %s on day %d", key, day)
}

func (s *simulation) ownerTakesBack() string {
	day := s.scheduled()
	s.expect(day != 0, billing.KeepTier(s.t.Context(), s.owner))
	if day != 0 {
		fill(&s.choice, day, modelDays, s.choice[day-1])
	}
	return fmt.Sprintf("owner takes back the move of day %d", day)
}

func (s *simulation) adminEditsTier() string {
	key := pick(s, "basic", "growth", "scale")
	next := version{
		products:    int64(1000 + s.latest(key)),
		features:    []access.Feature{pick(s, access.Features...), pick(s, access.Features...)},
		forEveryone: pick(s, never, s.today, s.today+10),
	}
	rollout := tier.Rollout{Everyone: next.forEveryone != never}
	if rollout.Everyone {
		rollout.From = s.time(next.forEveryone)
	}
	s.market.EditTier(key, rollout, func(edited *tier.Tier) {
		edited.Features = next.features
		edited.Limits[access.Products] = &next.products
		if edited.Paid() {
			next.monthly = money.Amount(1000 + s.random.IntN(9000))
			edited.Price = next.monthly
			edited.YearlyPrice = new(10 * next.monthly)
		}
	})
	s.versions[key] = append(s.versions[key], next)
	return fmt.Sprintf("admin edits %s to %+v", key, next)
}

func (s *simulation) adminOverrides() string {
	feature := pick(s, access.Features...)
	end := s.today + pick(s, 3, 20)
	o := tier.Override{
		Effect:    pick(s, tier.Grant, tier.Deny, tier.Limit),
		Key:       string(feature),
		ExpiresAt: new(s.time(end)),
	}
	switch o.Effect {
	case tier.Grant:
		s.grantEnds[feature] = end
	case tier.Deny:
		s.denyEnds[feature] = end
	case tier.Limit:
		o.Key = string(access.Products)
		o.Limit = new(int64(overriddenLimit))
		s.limitEnds = end
	}
	s.market.Override(s.owner, o)
	return fmt.Sprintf("%s until day %d", o.Describe(), end)
}

func (s *simulation) adminMarks() string {
	mark := billing.DirectMark{Direct: s.direct.tier == "" && s.random.IntN(3) == 0}
	shoptest.Check(s.t, billing.SetDirect(s.t.Context(), s.market.Admin, "shop", mark))
	s.direct = deal{}
	if mark.Direct {
		s.direct = deal{tier: "scale", version: s.latest("scale")}
	}
	return fmt.Sprint("direct: ", mark.Direct)
}

func (s *simulation) wait() string {
	days := pick(s, 1, 4, 10, 31)
	s.today += days
	s.market.Wait(s.owner, days)
	s.market.Exec(s.t, `WITH moved AS (UPDATE overrides SET expires_at = expires_at - $1::interval)
		UPDATE tier_versions SET for_everyone_at = for_everyone_at - $1::interval`, time.Duration(days)*24*time.Hour)
	return fmt.Sprint("it is day ", s.today)
}
