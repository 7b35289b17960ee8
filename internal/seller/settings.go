// Package seller is the shop itself: creating one, its settings, and the
// console's view of them all.
package seller

import (
	"cmp"
	"context"
	"crypto/rand"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/google/uuid"

	"stratos/db"
	"stratos/db/search"
	"stratos/db/store"
	"stratos/db/zone"
	"stratos/internal/access"
	"stratos/internal/audit"
	"stratos/internal/support/fault"
	"stratos/internal/support/money"
	"stratos/internal/support/text"
)

const (
	maxName     = 100
	maxSlug     = 60
	maxHowToPay = 2000
)

const timezoneMessage = "Choose a time zone by its current name, such as Europe/Berlin."

var (
	validSlug    = regexp.MustCompile(`^[a-z0-9]+(-[a-z0-9]+)*$`)
	notInSlug    = regexp.MustCompile(`[^a-z0-9]+`)
	errSlugTaken = fault.Field("slug", "Another shop has this URL. Choose a different one.")
)

// Settings is what a seller says about their shop. The tags name the form's fields.
type Settings struct {
	Name         string `form:"shop_name"`
	Slug         string `form:"slug"`
	ContactEmail string `form:"contact_email"`
	Currency     string `form:"currency"`
	Timezone     string `form:"timezone"`
	// HowToPay is shown to a buyer with their order.
	HowToPay string `form:"how_to_pay"`
}

// Clean puts s into its stored form, and adds what is wrong with it to problems.
// An empty slug stays empty.
func (s *Settings) Clean(problems fault.Fields) {
	s.Name = text.Line(s.Name)
	if s.Name == "" {
		problems.Add("shop_name", "Enter the shop's name.")
	} else if text.Len(s.Name) > maxName {
		problems.Add("shop_name", fmt.Sprintf("Shorten the name to %d characters.", maxName))
	}
	s.Slug = strings.ToLower(text.Line(s.Slug))
	if s.Slug != "" && !isSlug(s.Slug) {
		problems.Add("slug",
			fmt.Sprintf("Use up to %d letters (a to z), digits and hyphens, such as north-street-books.", maxSlug))
	}
	s.ContactEmail = text.Email(s.ContactEmail)
	if s.ContactEmail != "" {
		problems.CheckEmail("contact_email", s.ContactEmail)
	}
	currency, known := money.ParseCurrency(cmp.Or(text.Line(s.Currency), string(money.USD)))
	s.Currency = string(currency)
	if !known {
		problems.Add("currency", "Choose a currency by its three-letter code, such as USD or EUR.")
	}
	s.Timezone = zone.PresentName(cmp.Or(text.Line(s.Timezone), "UTC"))
	_, err := time.LoadLocation(s.Timezone)
	if err != nil || s.Timezone != "UTC" && !strings.Contains(s.Timezone, "/") {
		problems.Add("timezone", timezoneMessage) // PostgreSQL would read a name such as CET as having no summer time
	}
	s.HowToPay = text.Block(s.HowToPay)
	problems.CheckLength("how_to_pay", s.HowToPay, maxHowToPay)
}

// isSlug refuses a UUID, because a shop is looked up by either its slug or its id.
func isSlug(s string) bool {
	return validSlug.MatchString(s) && len(s) <= maxSlug && uuid.Validate(s) != nil
}

func (s Settings) state() audit.State {
	return audit.State{
		"name":          s.Name,
		"slug":          s.Slug,
		"contact_email": s.ContactEmail,
		"currency":      s.Currency,
		"timezone":      s.Timezone,
		"how_to_pay":    s.HowToPay,
	}
}

func settingsOf(row store.Seller) Settings {
	return Settings{
		Name:         row.Name,
		Slug:         row.Slug,
		ContactEmail: row.ContactEmail,
		Currency:     row.Currency,
		Timezone:     row.Timezone,
		HowToPay:     row.HowToPay,
	}
}

// Create makes a shop from clean settings, within the sign-up of its owner.
// Without a slug, it gets the first one made from its name that no shop has or had.
func Create(ctx context.Context, tx *db.Tx, s Settings, owner audit.By) (uuid.UUID, error) {
	chosen := s.Slug != ""
	for attempt := 1; ; attempt++ {
		if !chosen {
			s.Slug = slugFor(s.Name, attempt)
			used, err := tx.SlugLeadsToAShop(ctx, s.Slug)
			if err != nil {
				return uuid.Nil, err
			}
			if used {
				continue
			}
		}
		id, err := tx.CreateSeller(ctx, store.CreateSellerParams{
			Slug:         s.Slug,
			Name:         s.Name,
			Search:       search.Text(s.Name),
			ContactEmail: s.ContactEmail,
			Currency:     s.Currency,
			Timezone:     s.Timezone,
		})
		switch {
		case db.NoRows(err) && chosen:
			return id, errSlugTaken
		case db.NoRows(err):
			continue
		case db.BadValue(err):
			return id, fault.Field("timezone", timezoneMessage)
		case err != nil:
			return id, err
		}
		err = tx.AddMember(ctx, store.AddMemberParams{SellerID: id, UserID: *owner.UserID, Role: string(access.Owner)})
		if err != nil {
			return id, err
		}
		return id, audit.Record(ctx, tx, audit.Entry{
			SellerID: &id,
			By:       owner,
			Action:   audit.SellerCreated,
			After:    s.state(),
		})
	}
}

func slugFor(name string, attempt int) string {
	const suffixLength = 6
	slug := text.Cut(notInSlug.ReplaceAllString(text.Slug(name), "-"), maxSlug-suffixLength-1)
	slug = cmp.Or(strings.Trim(slug, "-"), "shop")
	switch {
	case attempt == 1 && uuid.Validate(slug) != nil:
		return slug
	case attempt < 10:
		return slug + "-" + strconv.Itoa(attempt)
	}
	return slug + "-" + strings.ToLower(rand.Text()[:suffixLength])
}

// ReadSettings also reports whether the currency is fixed, as it is once there
// are prices in it.
func ReadSettings(ctx context.Context, actor access.Actor) (s Settings, currencyFixed bool, err error) {
	err = actor.Do(ctx, access.EditSettings, func(tx *db.Tx) error {
		row, err := tx.Seller(ctx, actor.SellerID)
		if err != nil {
			return err
		}
		s = settingsOf(row)
		currencyFixed, err = tx.HasPrices(ctx)
		return err
	})
	return s, currencyFixed, err
}

// UpdateSettings replaces the shop's settings. An empty slug, currency or time
// zone stays as it is.
func UpdateSettings(ctx context.Context, actor access.Actor, s Settings) error {
	return actor.Do(ctx, access.EditSettings, func(tx *db.Tx) error {
		row, err := tx.LockSettings(ctx, actor.SellerID)
		if err != nil {
			return err
		}
		s.Slug = cmp.Or(text.Line(s.Slug), row.Slug)
		s.Currency = cmp.Or(s.Currency, row.Currency)
		s.Timezone = cmp.Or(s.Timezone, row.Timezone)
		problems := fault.Fields{}
		s.Clean(problems)
		if len(problems) > 0 || s == settingsOf(row) {
			return problems.Err()
		}
		if s.Currency != row.Currency {
			if err := checkNoPrices(ctx, tx, actor); err != nil {
				return err
			}
		}
		if s.Timezone != row.Timezone { // the days are counted again, under a lock that orders take first
			if err := tx.LockOrders(ctx); err != nil {
				return err
			}
		}
		err = tx.UpdateSettings(ctx, store.UpdateSettingsParams{
			ID:           row.ID,
			Slug:         s.Slug,
			Name:         s.Name,
			Search:       search.Text(s.Name),
			ContactEmail: s.ContactEmail,
			Currency:     s.Currency,
			Timezone:     s.Timezone,
			HowToPay:     s.HowToPay,
		})
		switch {
		case db.Violates(err, "sellers_slug_key"):
			return errSlugTaken
		case db.BadValue(err):
			return fault.Field("timezone", timezoneMessage)
		case err != nil:
			return err
		}
		before, after := audit.Differences(settingsOf(row).state(), s.state())
		return actor.Audit(ctx, tx, audit.Entry{Action: audit.SettingsChanged, Before: before, After: after})
	})
}

func checkNoPrices(ctx context.Context, tx *db.Tx, actor access.Actor) error {
	if err := tx.LockSellerExclusively(ctx, actor.SellerID); err != nil {
		return err
	}
	priced, err := tx.HasPrices(ctx)
	if err == nil && priced {
		return fault.Field("currency",
			"Your prices are in %s. The currency can change only while the shop has no products and no orders.",
			actor.Currency)
	}
	return err
}
