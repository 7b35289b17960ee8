package billing_test

import (
	"math"
	"slices"
	"time"

	"stratos/internal/access"
	"stratos/internal/billing"
	"stratos/internal/support/money"
	"stratos/internal/tier"
)

const modelDays = 3000

// model is the rules of billing written day by day, with no periods and no SQL.
// A day of the model begins half a day before the moment at which it is looked at.
type model struct {
	today int
	began time.Time // of today; waiting moves the shop's records back, so this stays

	subscription, choice, trial [modelDays]deal
	direct                      deal
	freeVersion                 int
	trialUsed                   bool
	lastCall                    *call
	lastStart                   int // the latest day for which a change was made

	versions map[string][]version
	// The first day without each override.
	grantEnds, denyEnds map[access.Feature]int
	limitEnds           int
}

// deal is what one party says of one day. The zero deal says nothing.
type deal struct {
	tier     string
	version  int
	status   billing.Status
	interval tier.Interval
	anchor   int // a day
}

type version struct {
	monthly     money.Amount // a year costs ten times that
	products    int64
	features    []access.Feature
	forEveryone int // from this day
}

// call is a change, in days.
type call struct {
	tier       string
	status     billing.Status
	start, end int
	interval   tier.Interval
}

const overriddenLimit = 7

var levels = map[string]int{"basic": 0, "growth": 1, "scale": 2}

func (m *model) time(day int) time.Time { return m.began.AddDate(0, 0, day-m.today) }

func fill(days *[modelDays]deal, from, to int, d deal) {
	clear(days[from:])
	for day := from; day < to; day++ {
		days[day] = d
	}
}

// paid is the subscription, as the owner's choice leaves it.
func (m *model) paid(day int) deal {
	switch m.choice[day].tier {
	case "":
		return m.subscription[day]
	case "basic":
		return deal{}
	}
	return m.choice[day]
}

func (m *model) present() deal {
	switch {
	case m.direct.tier != "":
		return m.direct
	case m.trial[m.today].tier != "":
		return m.trial[m.today]
	case m.paid(m.today).status == billing.Active:
		return m.paid(m.today)
	}
	return deal{tier: "basic", version: m.freeVersion}
}

func (m *model) latest(key string) int { return len(m.versions[key]) - 1 }

func (m *model) versionOn(day int, d deal) int {
	for v := m.latest(d.tier); v > d.version; v-- {
		if m.versions[d.tier][v].forEveryone <= day {
			return v
		}
	}
	return d.version
}

func (m *model) terms(d deal) version { return m.versions[d.tier][m.versionOn(m.today, d)] }

func (m *model) has(f access.Feature) bool {
	if m.denyEnds[f] > m.today {
		return false
	}
	return m.grantEnds[f] > m.today || slices.Contains(m.terms(m.present()).features, f)
}

func (m *model) productLimit() int64 {
	if m.limitEnds > m.today {
		return overriddenLimit
	}
	return m.terms(m.present()).products
}

// price is 0 when nothing is paid.
func (m *model) price() money.Amount {
	paid := m.paid(m.today)
	switch {
	case m.direct.tier != "" || paid.status != billing.Active:
		return 0
	case paid.interval == tier.Year:
		return 10 * m.terms(paid).monthly
	}
	return m.terms(paid).monthly
}

// renewalAfter walks the calendar until it meets the anchor's day of the month, or the end of a shorter month.
func (m *model) renewalAfter(day int, d deal) int {
	anchor := m.time(d.anchor)
	for day = max(day+1, d.anchor); ; day++ {
		date := m.time(day)
		endOfShortMonth := m.time(day+1).Day() == 1 && date.Day() < anchor.Day()
		rightMonth := d.interval == tier.Month || date.Month() == anchor.Month()
		if rightMonth && (date.Day() == anchor.Day() || endOfShortMonth) {
			return day
		}
	}
}

// running is the subscription that a change on the day would continue.
func (m *model) running(day int) deal {
	for _, d := range []int{day, max(day-1, m.today)} {
		if paid := m.paid(d); paid.status == billing.Active || paid.status == billing.PastDue {
			return paid
		}
	}
	return deal{}
}

// change makes a call, and gives the interval that it came to.
func (m *model) change(c call) tier.Interval {
	next := deal{tier: c.tier, version: m.latest(c.tier), status: c.status, interval: tier.Month, anchor: c.start}
	before := *m
	if c.status == billing.Trialing {
		fill(&m.trial, c.start, c.end, next)
	} else {
		running := m.running(c.start)
		if running.tier != "" {
			next.interval = running.interval
			next.anchor = running.anchor
		}
		if c.interval != "" {
			next.interval = c.interval
		}
		if running.tier == c.tier {
			next.version = running.version
		}
		if running.tier == c.tier && running.interval != next.interval {
			next.version = m.versionOn(c.start, running)
		}
		if c.tier == "basic" {
			c.end = c.start
		}
		clear(m.trial[c.start:])
		clear(m.choice[c.start:])
		fill(&m.subscription, c.start, c.end, next)
	}
	if m.saysTheSameAs(&before) {
		*m = before
	}
	return next.interval
}

func (m *model) saysTheSameAs(other *model) bool {
	said := func(d deal) deal {
		d.version = 0
		if d.status != billing.Active && d.status != billing.PastDue {
			return deal{tier: d.tier, status: d.status}
		}
		return d
	}
	for day := m.today; day < modelDays; day++ {
		if said(m.paid(day)) != said(other.paid(day)) || said(m.trial[day]) != said(other.trial[day]) {
			return false
		}
	}
	return true
}

// repeats reports whether the operator has said this last, and it still stands.
func (m *model) repeats(c call) bool {
	last := m.lastCall
	if last == nil || last.tier != c.tier || max(last.start, m.today) != c.start {
		return false
	}
	if c.tier == "basic" {
		return true
	}
	sameInterval := c.interval == "" || c.interval == last.interval || c.status == billing.Trialing
	if last.status != c.status || last.end != c.end || !sameInterval {
		return false
	}
	choiceTookEffect := c.status == billing.Active && c.start == m.today && m.paid(m.today).tier != c.tier
	return !choiceTookEffect
}

// scheduled is the first day of a choice that the owner can take back, or 0.
func (m *model) scheduled() int {
	last := m.choice[modelDays-1]
	if last.tier == "" || m.choice[m.today] == last {
		return 0
	}
	return slices.Index(m.choice[m.today:], last) + m.today
}

// stepDown is the day on which a move down to the tier would take effect, or 0.
func (m *model) stepDown(key string) int {
	last := m.paid(modelDays - 1)
	if last.status != billing.Active || m.direct.tier != "" || m.scheduled() != 0 {
		return 0
	}
	if levels[key] >= levels[last.tier] || levels[key] >= levels[m.present().tier] {
		return 0
	}
	return m.renewalAfter(m.today, last)
}

// isSettled reports that no change to the subscription or the trial is waiting for its first day.
func (m *model) isSettled() bool {
	return m.subscription[m.today] == m.subscription[modelDays-1] && m.today >= m.lastStart
}

const never = math.MaxInt
