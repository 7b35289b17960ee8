package demo

import (
	"math"
	"math/rand/v2"
	"time"

	"github.com/google/uuid"

	"stratos/internal/access"
	"stratos/internal/billing"
	"stratos/internal/support/money"
	"stratos/internal/tier"
)

// The tiers of a new installation.
const (
	basic  = "basic"
	growth = "growth"
	scale  = "scale"
)

const (
	oneDay      = 24 * time.Hour
	trialLength = billing.TrialDays * oneDay
	marketAge   = 440 * oneDay
)

// price is a version of a tier, and how long ago it came.
type price struct {
	tier        string
	version     int32
	month, year money.Amount // year is 0 if it was not sold by the year
	age         time.Duration
}

// prices has the oldest first. Growth was on offer for a season, and those who took it still have that price.
var prices = []price{
	{growth, 1, 50_00, 0, marketAge},
	{scale, 1, 100_00, 0, marketAge},
	{growth, 2, 40_00, 400_00, 290 * oneDay},
	{scale, 2, 100_00, 1000_00, 290 * oneDay},
	{growth, 3, 50_00, 500_00, 170 * oneDay},
}

var promptsFor = map[string][]access.Feature{
	growth: {access.Bulk, access.Bulk, access.Promotions},
	scale:  {access.Analytics, access.Analytics, access.Branding, access.APIKeys},
}

var requests = []billing.Ask{
	{Tier: growth, Feature: access.Bulk, Note: "The spring range is 140 pieces, and it is all in a spreadsheet."},
	{Tier: scale, Feature: access.APIKeys, Note: "Our warehouse would like to send the stock levels by itself."},
	{Tier: growth, Feature: access.Promotions},
}

// story is how one background shop came by its tier.
type story struct {
	random *rand.Rand
	now    time.Time

	openedAt   time.Time
	triedAt    *time.Time
	periods    billing.Periods
	prompt     access.Feature // empty if it met none
	promptedAt time.Time
	request    *billing.Ask
}

// newStory makes up the nth shop's. The first few give each list of the console something
// to show, and chance decides the rest. Sign-ups grow over time.
func newStory(random *rand.Rand, now time.Time, n int) story {
	s := story{random: random, now: now.Truncate(time.Second)}
	age := 12*oneDay + time.Duration(math.Pow(random.Float64(), 1.25)*float64(marketAge-12*oneDay))
	s.openedAt = s.now.Add(-age).Truncate(time.Second)
	wanted := growth
	if s.chance(0.3) {
		wanted = scale
	}
	switch {
	case n < len(requests):
		s.request = &requests[n]
		s.prompt = s.request.Feature
		s.promptedAt = s.now
	case n < 5:
		s.try(wanted, s.now.Add(-s.days(8, 11)))
	case n < 9:
		s.fallBehind(wanted, n-3)
	case s.chance(0.2):
		s.meetPrompt(wanted, s.openedAt.Add(s.days(1, 8)))
	default:
		s.grow(wanted)
	}
	return s
}

func (s *story) chance(p float64) bool { return s.random.Float64() < p }

// days is a random length of time, from the least number of days up to the most.
func (s *story) days(least, most int) time.Duration {
	return time.Duration(least)*oneDay + time.Duration(s.random.IntN((most-least)*24*60))*time.Minute
}

// settled reports whether t is long enough ago that no reminder about it is due.
func (s *story) settled(t time.Time) bool { return t.Before(s.now.Add(-2 * oneDay)) }

func (s *story) meetPrompt(key string, at time.Time) {
	features := promptsFor[key]
	s.prompt = features[s.random.IntN(len(features))]
	s.promptedAt = at
}

// priceAt is what a new subscriber got at a moment.
func (s *story) priceAt(key string, at time.Time) (found price) {
	for _, p := range prices {
		if p.tier == key && !at.Before(s.now.Add(-p.age)) {
			found = p
		}
	}
	return found
}

func (s *story) try(key string, at time.Time) {
	s.triedAt = &at
	s.periods = s.periods.Put(billing.Period{
		Kind:      billing.Trial,
		Tier:      key,
		Version:   s.priceAt(key, at).version,
		Status:    billing.Trialing,
		StartsAt:  at,
		ExpiresAt: new(at.Add(trialLength)),
	})
}

// grow is the usual way: a prompt, often a trial, and then perhaps a subscription.
func (s *story) grow(key string) {
	start := s.openedAt.Add(s.days(1, 9))
	s.meetPrompt(key, start.Add(-time.Hour))
	if s.chance(0.6) {
		if !s.settled(start.Add(trialLength)) {
			s.try(key, s.now.Add(-s.days(1, 5))) // it has over a week to run
			return
		}
		s.try(key, start)
		if s.chance(0.42) {
			return
		}
		start = start.Add(trialLength)
	}
	interval := tier.Month
	if s.priceAt(key, start).year > 0 && s.chance(0.2) {
		interval = tier.Year
	}
	s.renew(s.subscribe(key, interval, start))
}

func (s *story) subscribe(key string, interval tier.Interval, at time.Time) billing.Period {
	terms := billing.Terms{SubscriptionID: uuid.New(), Anchor: at, Interval: interval, Currency: money.USD}
	return s.moveTo(billing.Period{Kind: billing.Subscription, Status: billing.Active, Terms: terms}, key, at)
}

// moveTo continues a subscription on a tier, at the price of that day.
func (s *story) moveTo(p billing.Period, key string, at time.Time) billing.Period {
	offered := s.priceAt(key, at)
	p.Tier = key
	p.Version = offered.version
	p.Price = offered.month
	if p.Interval == tier.Year {
		p.Price = offered.year
	}
	return s.setStatus(p, billing.Active, at)
}

func (s *story) setStatus(p billing.Period, status billing.Status, at time.Time) billing.Period {
	p.Status = status
	p.StartsAt = at
	s.periods = s.periods.Put(p)
	return p
}

// renew lets each renewal up to now bring a change, or none.
func (s *story) renew(p billing.Period) {
	at := p.RenewalAfter(p.StartsAt)
	for ; s.settled(at); at = p.RenewalAfter(at) {
		paidLate := at.Add(s.days(2, 9))
		switch {
		case s.chance(0.035):
			s.cancel(at)
			return
		case p.Tier == growth && s.chance(0.05):
			upgradedAt := at.Add(-s.days(1, 15))
			s.meetPrompt(scale, upgradedAt.Add(-oneDay))
			p = s.moveTo(p, scale, upgradedAt)
		case p.Tier == scale && s.chance(0.04):
			p = s.moveTo(p, growth, at)
		case s.settled(paidLate) && s.chance(0.02):
			s.setStatus(p, billing.PastDue, at)
			s.setStatus(p, billing.Active, paidLate)
		}
	}
	if at.After(s.now.Add(9*oneDay)) && s.chance(0.04) {
		s.cancel(at)
	}
}

func (s *story) cancel(at time.Time) {
	s.periods = s.periods.Put(billing.Period{
		Kind:     billing.OwnersChoice,
		Tier:     basic,
		Version:  1,
		Status:   billing.Active,
		StartsAt: at,
	})
}

// fallBehind has the shop pay for some months, and then miss a recent renewal.
func (s *story) fallBehind(key string, months int) {
	start := s.now.Add(-s.days(6, 26)).AddDate(0, -months, 0)
	s.openedAt = start.Add(-s.days(3, 30))
	p := s.subscribe(key, tier.Month, start)
	s.setStatus(p, billing.PastDue, p.RenewalAfter(s.now.Add(-32*oneDay)))
}
