// Package tier is the price list, and the overrides that make exceptions to it
// for one seller.
package tier

import (
	"encoding/json"
	"net/url"
	"slices"
	"strings"
	"time"

	"github.com/google/uuid"

	"stratos/db/store"
	"stratos/internal/access"
	"stratos/internal/support/fault"
	"stratos/internal/support/money"
	"stratos/internal/support/text"
)

// Interval is how often a subscription is paid for.
type Interval string

// Every interval.
const (
	Month Interval = "month"
	Year  Interval = "year"
)

// Months is the interval's length.
func (i Interval) Months() int {
	if i == Year {
		return 12
	}
	return 1
}

// PerMonth is a month's share of the price of one interval, to the nearest minor unit.
func (i Interval) PerMonth(price money.Amount) money.Amount {
	months := money.Amount(i.Months())
	return (price + months/2) / months
}

// Known reports whether i exists.
func (i Interval) Known() bool { return i == Month || i == Year }

// Tier is one version of a tier.
type Tier struct {
	// These are the same in every version.
	Key         string
	Name        string
	Level       int32 // a higher tier has a higher level; the free one has 0
	Listed      bool  // sellers can choose it; an admin can give any tier
	PaymentLink string

	// A change to any of these makes a new version.
	Version     int32
	Currency    money.Currency
	Price       money.Amount  // for a month
	YearlyPrice *money.Amount // nil when the tier is not sold by the year
	Features    []access.Feature
	Limits      map[access.Quota]*int64 // nil for no limit
	Commission  money.Percent

	// ForEveryoneAt is when the sellers on older versions move to this one. It is
	// nil when the version is for new subscribers only.
	ForEveryoneAt *time.Time

	edits map[string]LastEdit // by featurePart or quotaPart
}

// LastEdit is when a feature or a quota of a tier was last changed, and by whom.
type LastEdit struct {
	At *time.Time `json:"at"` // nil if it never was
	By string     `json:"by"`
}

func newTier(row store.Tier, version store.TierVersion) (Tier, error) {
	t := Tier{
		Key:           row.Key,
		Name:          row.Name,
		Level:         row.Level,
		Listed:        row.Listed,
		PaymentLink:   row.PaymentLink,
		Version:       version.Version,
		Currency:      money.Currency(version.Currency),
		Price:         money.Amount(version.MonthlyPrice),
		YearlyPrice:   (*money.Amount)(version.YearlyPrice),
		Features:      text.Convert[access.Feature](version.Features),
		Commission:    money.Percent(version.Commission),
		ForEveryoneAt: version.ForEveryoneAt,
	}
	if err := json.Unmarshal(version.Quotas, &t.Limits); err != nil {
		return t, err
	}
	err := json.Unmarshal(version.Edits, &t.edits)
	return t, err
}

// Paid is false for the tier that a seller has without a subscription.
func (t Tier) Paid() bool { return t.Level > 0 }

// Has reports whether t includes f.
func (t Tier) Has(f access.Feature) bool { return slices.Contains(t.Features, f) }

// EmptyQuotas are those that are 0 although the tier has the feature that they count, which is then of no use.
func (t Tier) EmptyQuotas() (empty []access.Quota) {
	for _, q := range access.Quotas {
		if limit := t.Limits[q]; limit != nil && *limit == 0 && t.Has(q.Unit().Feature) {
			empty = append(empty, q)
		}
	}
	return empty
}

// PriceFor is the price of one interval, and whether the tier is sold by that interval.
func (t Tier) PriceFor(interval Interval) (price money.Amount, sold bool) {
	if interval == Year && t.YearlyPrice != nil {
		return *t.YearlyPrice, true
	}
	if interval == Month {
		return t.Price, true
	}
	return 0, false
}

// SetPrice reads the price of one interval in t's currency, or adds a problem for the field.
// An empty yearly price means that the tier is not sold by the year.
func (t *Tier) SetPrice(problems fault.Fields, field string, interval Interval, decimal string) {
	if interval == Year && strings.TrimSpace(decimal) == "" {
		t.YearlyPrice = nil
		return
	}
	price, err := t.Currency.Parse(decimal)
	if err != nil {
		problems.Add(field, text.Sentence(err.Error()))
	}
	if interval == Year {
		t.YearlyPrice = &price
	} else {
		t.Price = price
	}
}

// PaymentLinkFor is the tier's payment link with the seller's id attached, or empty.
func (t Tier) PaymentLinkFor(seller uuid.UUID) string {
	link, err := url.Parse(t.PaymentLink)
	if err != nil || t.PaymentLink == "" {
		return ""
	}
	query := link.Query()
	query.Set("client_reference_id", seller.String())
	link.RawQuery = query.Encode()
	return link.String()
}

// FeatureEdit is the last change to whether the tier has f.
func (t Tier) FeatureEdit(f access.Feature) LastEdit { return t.edits[featurePart(f)] }

// QuotaEdit is the last change to the tier's limit of q.
func (t Tier) QuotaEdit(q access.Quota) LastEdit { return t.edits[quotaPart(q)] }

func featurePart(f access.Feature) string { return "feature " + string(f) }
func quotaPart(q access.Quota) string     { return "quota " + string(q) }

func (t Tier) limitsJSON() []byte {
	encoded, _ := json.Marshal(t.Limits) // a map of numbers always encodes
	return encoded
}
