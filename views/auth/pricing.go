// Package auth is the pages about a person rather than a shop, and the pricing page that leads to them.
package auth

import (
	"net/url"
	"slices"

	"stratos/internal/access"
	"stratos/internal/support/money"
	"stratos/internal/tier"
	"stratos/views/ui"
)

const pricingPath = "/pricing"

// PricingPage is the price list as one visitor sees it.
type PricingPage struct {
	tier.Pricing
	Yearly   bool
	SignedIn bool
	Shop     *access.Actor // nil without one
}

func (p PricingPage) soldYearly() bool {
	return slices.ContainsFunc(p.Tiers, func(t tier.Tier) bool { return t.YearlyPrice != nil })
}

func (p PricingPage) offersFeature(f access.Feature) bool {
	return slices.ContainsFunc(p.Tiers, func(t tier.Tier) bool { return t.Has(f) })
}

func (p PricingPage) offersQuota(q access.Quota) bool {
	return slices.ContainsFunc(p.Tiers, func(t tier.Tier) bool { return allowsAny(t, q) })
}

func (p PricingPage) hasPaidTiers() bool { return len(p.Tiers) > 1 }

func (p PricingPage) isCurrent(t tier.Tier) bool { return p.Shop != nil && p.Shop.Tier == t.Key }

// link is where a tier's button leads.
func (p PricingPage) link(t tier.Tier) string {
	choice := p.Tiers.Choose(t.Key, ui.Either(p.Yearly, tier.Year, tier.Month))
	switch {
	case p.Shop == nil && choice == nil:
		return "/signup"
	case p.Shop == nil:
		return "/signup?" + choiceQuery(*choice)
	case choice == nil:
		return "/seller/plan"
	}
	return UpgradeLink(choice)
}

func (p PricingPage) buttonLabel(t tier.Tier) string {
	if t.Paid() {
		return "Choose " + t.Name
	}
	return ui.Either(p.Shop == nil, "Start for free", "See your plan")
}

func (p PricingPage) bestSaving() (percent money.Amount) {
	for _, t := range p.Tiers {
		percent = max(percent, yearlySaving(t))
	}
	return percent
}

// yearlySaving is by how many percent a year costs less than twelve months, rounded down.
func yearlySaving(t tier.Tier) money.Amount {
	twelveMonths := 12 * t.Price
	if t.YearlyPrice == nil || *t.YearlyPrice >= twelveMonths {
		return 0
	}
	return 100 * (twelveMonths - *t.YearlyPrice) / twelveMonths
}

// highlights heads and lists what the ith tier gives. If it has all of the tier before, it lists only what is more.
func (p PricingPage) highlights(i int) (heading string, lines []string) {
	t := p.Tiers[i]
	heading = "Includes"
	var below *tier.Tier
	if i > 0 && covers(t, p.Tiers[i-1]) && !covers(p.Tiers[i-1], t) {
		below = &p.Tiers[i-1]
		heading = "Everything in " + below.Name + ", plus"
	}
	for _, f := range access.Features {
		if t.Has(f) && (below == nil || !below.Has(f)) {
			lines = append(lines, f.About().Name)
		}
	}
	for _, q := range access.Quotas {
		if allowsAny(t, q) && (below == nil || !atLeast(below.Limits[q], t.Limits[q])) {
			lines = append(lines, ui.Capitalize(q.Allowance(t.Limits[q])))
		}
	}
	return heading, lines
}

// allowsAny is false for a limit of 0, and for the quota of a feature that the tier lacks.
func allowsAny(t tier.Tier, q access.Quota) bool {
	if feature := q.Unit().Feature; feature != "" && !t.Has(feature) {
		return false
	}
	return t.Limits[q] == nil || *t.Limits[q] > 0
}

// covers reports whether t gives all that the other does.
func covers(t, other tier.Tier) bool {
	for _, f := range other.Features {
		if !t.Has(f) {
			return false
		}
	}
	for _, q := range access.Quotas {
		if allowsAny(other, q) && !atLeast(t.Limits[q], other.Limits[q]) {
			return false
		}
	}
	return true
}

// atLeast compares two limits, of which nil is none.
func atLeast(limit, other *int64) bool { return limit == nil || other != nil && *limit >= *other }

func choiceQuery(choice tier.Choice) string {
	return "tier=" + url.QueryEscape(choice.Tier.Key) + "&interval=" + string(choice.Interval)
}

// UpgradeLink is the page that offers a member the tier they chose. It is empty without a choice.
func UpgradeLink(choice *tier.Choice) string {
	if choice == nil {
		return ""
	}
	return ui.UpgradePath + "?" + choiceQuery(*choice)
}

// signUpLinkFor keeps the choice of someone who went to sign in with one, and has no account after all.
func signUpLinkFor(next string) string {
	address, err := url.Parse(next)
	if err != nil || address.Path != ui.UpgradePath {
		return "/signup"
	}
	query := address.Query()
	return ui.Link("/signup", "tier", query.Get("tier"), "interval", query.Get("interval"))
}
