package access

import (
	"stratos/internal/support/text"
)

// Quota is something that tiers limit. The database charges it, in the
// transaction of the write; this package only reads the counters.
type Quota string

// Every quota.
const (
	Products          Quota = "products"
	Members           Quota = "members"
	ImportRows        Quota = "import_rows"
	PromotionsStarted Quota = "promotions"
	APICalls          Quota = "api_calls"
)

// Quotas lists them in the order that pages show.
var Quotas = []Quota{Products, Members, ImportRows, PromotionsStarted, APICalls}

// Unit is how pages describe a quota.
type Unit struct {
	Name    string
	Noun    string // one of them
	Monthly bool
	Remedy  string  // what frees some, short of an upgrade
	Feature Feature // whose use it counts, if any
}

const nextMonth = "The count starts again on the first of the month (UTC)."

var units = map[Quota]Unit{
	Products: {
		Name:   "Products",
		Noun:   "product",
		Remedy: "Archived products do not count, so archiving some makes room.",
	},
	Members:           {Name: "Team members", Noun: "team member", Remedy: "Removing a member makes room."},
	ImportRows:        {Name: "Import rows", Noun: "import row", Monthly: true, Remedy: nextMonth, Feature: Bulk},
	PromotionsStarted: {Name: "Promotions", Noun: "promotion", Monthly: true, Remedy: nextMonth, Feature: Promotions},
	APICalls:          {Name: "API calls", Noun: "API call", Monthly: true, Remedy: nextMonth, Feature: APIKeys},
}

// Unit is empty for a quota that does not exist.
func (q Quota) Unit() Unit { return units[q] }

// Known reports whether q exists.
func (q Quota) Known() bool { return units[q].Name != "" }

// Allowance puts a limit into words: "100,000 import rows a month".
func (q Quota) Allowance(limit *int64) string {
	unit := q.Unit()
	if limit == nil {
		return "unlimited " + unit.Noun + "s"
	}
	if unit.Monthly {
		return text.Count(*limit, unit.Noun) + " a month"
	}
	return text.Count(*limit, unit.Noun)
}
