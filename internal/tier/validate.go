package tier

import (
	"math"
	"regexp"
	"slices"
	"strings"

	"stratos/internal/access"
	"stratos/internal/support/fault"
	"stratos/internal/support/text"
)

const (
	// MaxName bounds a tier's name, in characters.
	MaxName = 40
	// MaxTiers bounds the price list, which every seller's request reads.
	MaxTiers = 50
	maxLevel = 1_000_000
)

var validKey = regexp.MustCompile(`^[a-z0-9][a-z0-9_-]{0,39}$`)

// reservedKeys are pages of the console under /admin/tiers.
var reservedKeys = []string{"new", "currency"}

// checkNewKey refuses a key that cannot be added to the price list.
func (ts Tiers) checkNewKey(key string) error {
	if !validKey.MatchString(key) || slices.Contains(reservedKeys, key) {
		return fault.Field("key", "Choose a key of up to 40 lower-case letters, digits, hyphens and underscores, "+
			"other than %s.", strings.Join(reservedKeys, " and "))
	}
	if _, err := ts.Find(key); err == nil {
		taken := fault.New(fault.Conflict, "There is already a tier with the key %s.", key)
		taken.Fields = fault.Fields{"key": taken.Message}
		return taken
	}
	if len(ts) >= MaxTiers {
		return fault.New(fault.Conflict, "The price list has %d tiers, which is the most. Edit one of them.", MaxTiers)
	}
	return nil
}

// clean puts t into its stored form, and refuses what cannot stand in the price list.
func (t *Tier) clean(list Tiers) error {
	problems := fault.Fields{}
	t.Name = text.Line(t.Name)
	t.PaymentLink = text.Line(t.PaymentLink)
	t.checkPlace(problems, list)
	t.checkPrices(problems, list)
	t.cleanFeatures(problems)
	t.cleanLimits(problems)
	return problems.Err()
}

func (t Tier) checkPlace(problems fault.Fields, list Tiers) {
	if t.Name == "" || text.Len(t.Name) > MaxName {
		problems.Add("name", "Enter a name of up to "+text.Count(MaxName, "character")+".")
	}
	free := t.Key == list.Free().Key
	if free && t.Level != 0 {
		problems.Add("level", "The free tier is the lowest, so its level stays 0.")
	}
	if free && !t.Listed {
		problems.Add("listed", "Every new shop starts on the free tier, so it stays listed.")
	}
	if !free && (t.Level < 1 || t.Level > maxLevel) {
		problems.Add("level", "Enter a level from 1 to "+text.Number(maxLevel)+". Only the free tier has level 0.")
	}
	for _, other := range list {
		if other.Key == t.Key {
			continue
		}
		if other.Level == t.Level {
			problems.Add("level", other.Name+" has that level. Choose another.")
		}
		if strings.EqualFold(other.Name, t.Name) {
			problems.Add("name", "Another tier has that name.")
		}
	}
}

func (t Tier) checkPrices(problems fault.Fields, list Tiers) {
	if t.PaymentLink != "" && !text.IsLink(t.PaymentLink) {
		problems.Add("payment_link", "Enter a web address that starts with https://.")
	}
	if t.Price < 0 {
		problems.Add("price", "Enter a price of 0 or more.")
	}
	if t.YearlyPrice != nil && *t.YearlyPrice < 0 {
		problems.Add("yearly_price", "Enter a price of 0 or more, or none.")
	}
	if t.Key != list.Free().Key {
		return
	}
	staysFree := t.Name + " is what a seller has without paying, so it stays free."
	if t.Price != 0 || t.PaymentLink != "" {
		problems.Add("price", staysFree)
	}
	if t.YearlyPrice != nil {
		problems.Add("yearly_price", staysFree)
	}
}

func (t *Tier) cleanFeatures(problems fault.Fields) {
	for _, f := range t.Features {
		if !f.Known() {
			known := strings.Join(text.Convert[string](access.Features), ", ")
			problems.Add("features", "There is no feature "+string(f)+". Choose from: "+known+".")
		}
	}
	sorted := slices.Compact(slices.Sorted(slices.Values(t.Features)))
	t.Features = append([]access.Feature{}, sorted...) // never nil, which would be stored as null
}

func (t *Tier) cleanLimits(problems fault.Fields) {
	for q := range t.Limits {
		if !q.Known() {
			known := strings.Join(text.Convert[string](access.Quotas), ", ")
			problems.Add("quotas", "There is no quota "+string(q)+". Choose from: "+known+".")
		}
	}
	limits := map[access.Quota]*int64{}
	for _, q := range access.Quotas {
		limit := t.Limits[q]
		if limit != nil && *limit < 0 || limit != nil && *limit == 0 && q == access.Members {
			problems.Add(string(q), "That is too low. A shop has at least its owner, and no limit is below 0.")
		}
		if limit != nil && *limit > math.MaxInt32 {
			problems.Add(string(q), "Enter at most 2,000,000,000, or no limit.")
		}
		limits[q] = limit
	}
	t.Limits = limits
}
