package handlers_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/uuid"

	"stratos/handlers/api"
	"stratos/handlers/sitetest"
	"stratos/internal/access"
	"stratos/internal/billing"
	"stratos/internal/branding"
	"stratos/internal/seller/manager"
	"stratos/internal/shoptest"
	"stratos/internal/tier"
)

// model is the rules of access, day by day, with no periods and no SQL.
type model struct {
	today       int
	paid, trial [1000]string // the tier of each day
	direct      bool
	overrides   map[string]int // by effect and feature: the first day without it
}

func (m *model) tier() string {
	switch {
	case m.direct:
		return "scale"
	case m.trial[m.today] != "":
		return m.trial[m.today]
	case m.paid[m.today] != "":
		return m.paid[m.today]
	}
	return "basic"
}

func (m *model) has(feature string) bool {
	inForce := func(effect string) bool { return m.overrides[effect+feature] > m.today }
	return !inForce("deny") && (inForce("grant") || slices.Contains(tierFeatures[m.tier()], feature))
}

// setDays gives the tier to so many days from one on, and nothing to those after.
func setDays(days *[1000]string, from, length int, tier string) {
	clear(days[from:])
	for day := from; day < min(from+length, len(days)); day++ {
		days[day] = tier
	}
}

// step does one random thing to both the shop and the model, and says what.
func (m *model) step(s *sitetest.Site, owner access.Actor, random *rand.Rand) string {
	const forever = 1000
	ctx := s.T.Context()
	// A day of the model begins half a day before the moment at which it is looked at.
	in := func(days int) *time.Time {
		if days >= forever {
			return nil
		}
		return new(time.Now().Add(time.Duration(days*24-12) * time.Hour))
	}
	key := []string{"growth", "scale", "basic"}[random.IntN(3)]
	length := []int{3, 9, 20, forever}[random.IntN(4)]
	o := tier.Override{
		Effect:    []tier.Effect{tier.Grant, tier.Deny}[random.IntN(2)],
		Key:       string(access.Features[random.IntN(len(access.Features))]),
		Reason:    "Why not",
		ExpiresAt: in(length),
	}
	switch choice := random.IntN(12); {
	case choice < 3:
		start, status := random.IntN(2)*5, []billing.Status{
			billing.Active, billing.Active, billing.Active, billing.PastDue,
		}[random.IntN(4)]
		s.SetTier(owner, billing.Change{Tier: key, Status: status, StartsAt: *in(start), ExpiresAt: in(start + length)})
		setDays(&m.trial, m.today+start, 0, "")
		setDays(&m.paid, m.today+start, length, map[billing.Status]string{billing.Active: key}[status])
		return fmt.Sprint(status, " ", key, " in ", start, " days for ", length)
	case choice < 5 && key != "basic" && length != forever:
		s.SetTier(owner, billing.Change{Tier: key, Status: billing.Trialing, ExpiresAt: in(length)})
		setDays(&m.trial, m.today, length, key)
		return fmt.Sprint("trial of ", key, " for ", length)
	case choice < 7:
		shoptest.Check(s.T, tier.SetOverride(ctx, s.Admin, owner.Slug, o))
		m.overrides[string(o.Effect)+o.Key] = m.today + length
		return fmt.Sprint(o.Describe(), " for ", length)
	case choice == 7:
		m.direct = !m.direct && random.IntN(2) == 0
		shoptest.Check(s.T, billing.SetDirect(ctx, s.Admin, owner.Slug, billing.DirectMark{Direct: m.direct}))
		return fmt.Sprint("direct ", m.direct)
	}
	days := 1 + random.IntN(8)
	m.today += days
	s.Wait(owner, days)
	s.Exec(s.T,
		"UPDATE overrides SET expires_at = expires_at - $2::interval, "+
			"created_at = created_at - $2 WHERE seller_id = $1",
		owner.SellerID, time.Duration(days)*24*time.Hour)
	return fmt.Sprint("wait ", days)
}

func TestPagesJSONAndPoliciesAgreeWithTheModel(t *testing.T) {
	s := sitetest.New(t)
	s.Server.Use(markReached)
	ctx := t.Context()
	sql := s.Connect(t)
	gates := map[string]struct{ page, table string }{
		"bulk":            {"bulk", "imports"},
		"promotions":      {"promotions", "promotions"},
		"analytics":       {"analytics", "rollups"},
		"branding":        {"branding", "brandings"},
		"api_keys":        {"api-keys", "api_keys"},
		"account_manager": {"account-manager", "messages"},
	}
	shoptest.Equal(t, "features that are modelled", len(gates), len(access.Features))
	for seed := range uint64(3) {
		owner := s.Shop(fmt.Sprint("shop-", seed), "scale")
		mug := s.Create(owner, shoptest.Simple("Mug", 900))
		s.Import(owner, "title,price\nBowl,5\n", previewOnly)
		s.Promote(owner, mug)
		s.Buy(owner, mug, 1)
		_, err := branding.Update(ctx, owner, func(b *branding.Branding) { b.Tagline = "Mugs" })
		shoptest.Check(t, err)
		shoptest.Check(t, manager.Write(ctx, owner, manager.Draft{ID: uuid.New(), Body: "Hello"}))
		key := s.WithKey(owner, "products:read")
		person := s.SignIn(owner.Email)

		m := model{overrides: map[string]int{}}
		random := rand.New(rand.NewPCG(seed, 1))
		story := []string{fmt.Sprint("seed ", seed)}
		setDays(&m.paid, 0, len(m.paid), "scale")
		for range 40 {
			story = append(story, m.step(s, owner, random))
			told := sitetest.Decode[api.Entitlements](person.Get("/api/seller/entitlements"))
			shoptest.Equal(t, "the tier", told.Tier, m.tier())
			shoptest.Equal(t, "a key works", verdict(key.Get("/api/seller/products")) == "let in", m.has("api_keys"))
			for feature, gate := range gates {
				query := fmt.Sprintf("SET LOCAL ROLE stratos_seller; SET LOCAL stratos.seller = '%s'; SELECT 1 FROM %s",
					owner.SellerID, gate.table)
				results, err := sql.PgConn().Exec(ctx, query).ReadAll()
				shoptest.Check(t, err)
				shoptest.Equal(t, feature+" in the policies", len(results[len(results)-1].Rows) > 0, m.has(feature))
				shoptest.Equal(t, feature+" in the JSON", slices.Contains(told.Features, access.Feature(feature)),
					m.has(feature))
				want := "upgrade for " + feature
				if m.has(feature) {
					want = "let in"
				}
				shoptest.Equal(t, feature+" as a page", verdict(person.Get("/seller/"+gate.page)), want)
			}
			if t.Failed() {
				t.Fatal("after: ", strings.Join(story, "; "))
			}
		}
	}
}
