package tier

import (
	"cmp"
	"context"
	"encoding/json"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"

	"stratos/db"
	"stratos/db/store"
	"stratos/internal/access"
	"stratos/internal/audit"
	"stratos/internal/support/calendar"
	"stratos/internal/support/fault"
	"stratos/internal/support/text"
)

// levelStep leaves room for a tier between any two that were added in turn.
const levelStep = 50

// Rollout says whom an edit is for. The zero Rollout is for new subscribers only.
type Rollout struct {
	Everyone bool
	From     time.Time // with Everyone; zero or past means at once
}

// EditFunc changes a tier in place. It runs while no one else can change the price list.
type EditFunc func(*Tier) error

// Add puts a tier on the price list. fill starts from a listed tier above all others,
// with no features and the free tier's quotas. Without a key, the name gives one.
func Add(ctx context.Context, admin access.Admin, fill EditFunc) (added Tier, err error) {
	err = admin.Do(ctx, func(tx *db.Tx) error {
		list, err := lockPriceList(ctx, tx)
		if err != nil {
			return err
		}
		added = list.Blank()
		if err := fill(&added); err != nil {
			return err
		}
		if text.Line(added.Name) == "" {
			return fault.Field("name", "Enter a name.")
		}
		added.Key = cmp.Or(strings.TrimSpace(added.Key), text.Slug(added.Name))
		if err := list.checkNewKey(added.Key); err != nil {
			return err
		}
		if err := added.clean(list); err != nil {
			return err
		}
		err = tx.AddTier(ctx, store.AddTierParams{
			Key:         added.Key,
			Name:        added.Name,
			Level:       added.Level,
			Listed:      added.Listed,
			PaymentLink: added.PaymentLink,
		})
		if err != nil {
			return err
		}
		if err := addVersion(ctx, tx, added); err != nil {
			return err
		}
		after := added.auditState()
		after["tier"] = added.Key
		return audit.Record(ctx, tx, audit.Entry{By: admin.By, Action: audit.TierAdded, After: after})
	})
	return added, err
}

// Blank is what a new tier starts from.
func (ts Tiers) Blank() Tier {
	return Tier{
		Level:    min(ts[len(ts)-1].Level+levelStep, maxLevel),
		Listed:   true,
		Version:  1,
		Currency: ts.Currency(),
		Limits:   maps.Clone(ts.Free().Limits),
		edits:    map[string]LastEdit{},
	}
}

// Edit changes a tier, and returns it. A new name, level, listing or payment link counts
// for everyone at once. Any other change makes a new version, which the rollout gives to
// new subscribers only, or to everyone. A rollout for everyone with no such change moves
// the sellers on older versions to the latest.
func Edit(ctx context.Context, admin access.Admin, key string, rollout Rollout, edit EditFunc) (t Tier, err error) {
	err = admin.Do(ctx, func(tx *db.Tx) error {
		t, err = EditIn(ctx, tx, admin.By, key, rollout, edit)
		return err
	})
	return t, err
}

// EditIn is Edit within another operation.
func EditIn(ctx context.Context, tx *db.Tx, by audit.By, key string, rollout Rollout, edit EditFunc) (Tier, error) {
	old, edited, err := prepareEdit(ctx, tx, key, rollout, edit)
	if err != nil {
		return Tier{}, err
	}
	now, err := tx.Clock(ctx)
	if err != nil {
		return Tier{}, err
	}
	if !sameTerms(old, edited) {
		edited.Version++
		edited.edits = editsSince(old, edited, LastEdit{At: &now, By: by.Name})
		if err := addVersion(ctx, tx, edited); err != nil {
			return Tier{}, err
		}
	}
	err = tx.UpdateTier(ctx, store.UpdateTierParams{
		Key:         edited.Key,
		Name:        edited.Name,
		Level:       edited.Level,
		Listed:      edited.Listed,
		PaymentLink: edited.PaymentLink,
		Version:     edited.Version,
	})
	if err != nil {
		return Tier{}, err
	}
	before, after := audit.Differences(old.auditState(), edited.auditState())
	if rollout.Everyone && edited.Version > 1 {
		from := slices.MaxFunc([]time.Time{now, rollout.From}, time.Time.Compare).Truncate(time.Microsecond)
		moved, err := moveEveryone(ctx, tx, edited, from, now)
		if err != nil {
			return Tier{}, err
		}
		if moved {
			after["for_everyone_at"] = from.UTC().Format(time.RFC3339)
		}
	}
	if len(after) > 0 {
		before["tier"] = old.Key
		after["tier"] = old.Key
		entry := audit.Entry{By: by, Action: audit.TierEdited, Before: before, After: after}
		if err := RecordChange(ctx, tx, entry); err != nil {
			return Tier{}, err
		}
	}
	return ReadVersion(ctx, tx, edited.Key, edited.Version)
}

// prepareEdit locks the price list, and gives the tier as it is and as it would be.
func prepareEdit(
	ctx context.Context, tx *db.Tx, key string, rollout Rollout, edit EditFunc,
) (old, edited Tier, err error) {
	problems := fault.Fields{}
	calendar.CheckEnd(problems, "apply_from", &rollout.From)
	if err := problems.Err(); err != nil {
		return old, edited, err
	}
	list, err := lockPriceList(ctx, tx)
	if err != nil {
		return old, edited, err
	}
	old, err = list.Find(key)
	if err != nil {
		return old, edited, noSuchTier(key)
	}
	edited = old
	edited.Features = slices.Clone(old.Features)
	edited.Limits = maps.Clone(old.Limits)
	if err := edit(&edited); err != nil {
		return old, edited, err
	}
	if edited.Key != old.Key {
		return old, edited, fault.Field("key", "A tier keeps its key, because programs know it by that.")
	}
	err = edited.clean(list)
	return old, edited, err
}

func noSuchTier(key string) error { return fault.New(fault.NotFound, "No tier has the key %q.", key) }

func lockPriceList(ctx context.Context, tx *db.Tx) (Tiers, error) {
	if err := tx.LockPriceList(ctx); err != nil {
		return nil, err
	}
	return ReadTiers(ctx, tx)
}

func addVersion(ctx context.Context, tx *db.Tx, t Tier) error {
	edits, err := json.Marshal(t.edits)
	if err != nil {
		return err
	}
	return tx.AddTierVersion(ctx, store.AddTierVersionParams{
		Tier:         t.Key,
		Version:      t.Version,
		Currency:     string(t.Currency),
		MonthlyPrice: int64(t.Price),
		YearlyPrice:  (*int64)(t.YearlyPrice),
		Features:     text.Convert[string](t.Features),
		Quotas:       t.limitsJSON(),
		Commission:   int32(t.Commission),
		Edits:        edits,
	})
}

// editsSince adds this edit to old's, for each feature and quota that it changes.
func editsSince(old, edited Tier, edit LastEdit) map[string]LastEdit {
	edits := maps.Clone(old.edits)
	for _, f := range access.Features {
		if old.Has(f) != edited.Has(f) {
			edits[featurePart(f)] = edit
		}
	}
	for _, q := range access.Quotas {
		if q.Allowance(old.Limits[q]) != q.Allowance(edited.Limits[q]) {
			edits[quotaPart(q)] = edit
		}
	}
	return edits
}

func sameTerms(a, b Tier) bool { return maps.Equal(a.termsState(), b.termsState()) }

// termsState is what belongs to a version, as the audit log shows it.
func (t Tier) termsState() audit.State {
	state := audit.State{
		"price":              t.Currency.Format(t.Price),
		"yearly_price":       "",
		"currency":           string(t.Currency),
		"features":           text.JoinList(slices.Sorted(slices.Values(text.Convert[string](t.Features)))),
		"commission_percent": t.Commission.String(),
	}
	if t.YearlyPrice != nil {
		state["yearly_price"] = t.Currency.Format(*t.YearlyPrice)
	}
	for _, q := range access.Quotas {
		state[string(q)] = q.Allowance(t.Limits[q])
	}
	return state
}

func (t Tier) auditState() audit.State {
	state := t.termsState()
	state["name"] = t.Name
	state["level"] = strconv.Itoa(int(t.Level))
	state["listed"] = strconv.FormatBool(t.Listed)
	state["payment_link"] = t.PaymentLink
	state["version"] = strconv.Itoa(int(t.Version))
	return state
}
