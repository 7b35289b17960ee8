package api

import (
	"encoding/json"
	"maps"
	"reflect"
	"regexp"

	"github.com/danielgtaylor/huma/v2"

	"stratos/handlers/guard"
	"stratos/internal/access"
	"stratos/internal/branding"
	"stratos/internal/bulk/record"
	"stratos/internal/catalog/product"
	"stratos/internal/support/fault"
)

// Writing does not include reading. So the reply to a key that may only write has ids, and what
// the request itself gave; its other fields are empty. Each function here starts from an empty
// reply and copies into it, so that a field which is added later stays hidden.

// redacted is for a POST whose handler redacts its reply. A stored reply is redacted anew for whoever repeats it.
func redacted[T any](redact func(access.Actor, T) T) routeOption {
	return func(_ *huma.Operation, rule *guard.Rule) {
		rule.Redact = func(actor access.Actor, stored []byte) ([]byte, error) {
			var reply T
			if err := json.Unmarshal(stored, &reply); err != nil {
				return nil, err
			}
			shown := redact(actor, reply)
			if reflect.DeepEqual(shown, reply) {
				return stored, nil
			}
			return json.Marshal(shown)
		}
	}
}

// ifSent is the stored value of a field that the request gave, and otherwise empty.
func ifSent[T any](sent bool, stored T) (shown T) {
	if sent {
		return stored
	}
	return shown
}

// listIfSent is ifSent for a list, which is never null.
func listIfSent[T any](sent bool, stored []T) []T {
	if sent {
		return stored
	}
	return []T{}
}

func redactOrder(actor access.Actor, o Order, sent OrderChangeInput) Order {
	if actor.May(access.ViewOrders) {
		return o
	}
	return Order{
		ID:       o.ID,
		Status:   ifSent(sent.Status == o.Status, o.Status),
		Carrier:  ifSent(sent.Carrier != nil, o.Carrier),
		Tracking: ifSent(sent.Tracking != nil, o.Tracking),
		Refunded: ifSent(sent.Refunded != nil, o.Refunded),
		Lines:    []Line{},
	}
}

// redactOrderError takes the order's status and amounts out of a refusal.
func redactOrderError(actor access.Actor, err error) error {
	const hint = " A key with orders:read is told more."
	refusal := fault.As(err)
	switch {
	case refusal == nil || actor.May(access.ViewOrders):
		return err
	case refusal.Code == fault.Conflict:
		return fault.New(fault.Conflict, "The order's status does not allow this, or it has changed since."+hint)
	case refusal.Fields["refunded"] != "":
		problems := maps.Clone(refusal.Fields)
		problems["refunded"] = "Give an amount between what has been refunded and the order's total. " +
			"For a refund in part, leave the status out." + hint
		return problems.Err()
	}
	return err
}

func redactProduct(actor access.Actor, p product.Public, sent ProductInput) product.Public {
	if actor.May(access.ViewProducts) {
		return p
	}
	shown := product.Public{
		ID:          p.ID,
		Handle:      ifSent(sent.Handle.Value == p.Handle, p.Handle), // any other may be made from the title
		Title:       ifSent(sent.Title.Given, p.Title),
		Description: ifSent(sent.Description.Given, p.Description),
		Status:      ifSent(sent.Status != "", p.Status),
		Brand:       ifSent(sent.Brand.Given, p.Brand),
		Category:    ifSent(sent.Category.Given, p.Category),
		Tags:        listIfSent(sent.Tags.Given, p.Tags),
		Images:      listIfSent(sent.Images.Given, p.Images),
		Options:     listIfSent(sent.Options.Given, p.Options),
	}
	for i, v := range p.Variants {
		var given VariantInput
		if sent.Variants.Given { // they are stored in the order in which they were sent
			given = sent.Variants.Value[i]
		}
		shown.Variants = append(shown.Variants, product.PublicVariant{
			ID:          v.ID,
			SKU:         ifSent(given.SKU.Given, v.SKU),
			Barcode:     ifSent(given.Barcode.Given, v.Barcode),
			Options:     listIfSent(given.Options.Given, v.Options),
			Price:       ifSent(given.Price.Given, v.Price),
			CompareAt:   ifSent(given.CompareAt.Given, v.CompareAt),
			Stock:       ifSent(given.Stock.Given, v.Stock),
			WeightGrams: ifSent(given.WeightGrams.Given, v.WeightGrams),
		})
	}
	return shown
}

func redactBranding(actor access.Actor, b branding.Branding, sent BrandingInput) branding.Branding {
	if actor.May(access.ViewBranding) {
		return b
	}
	return branding.Branding{
		Theme: branding.Theme{
			PrimaryColor:    ifSent(sent.PrimaryColor.Given, b.PrimaryColor),
			BackgroundColor: ifSent(sent.BackgroundColor.Given, b.BackgroundColor),
			Font:            ifSent(sent.Font.Given, b.Font),
		},
		Logo:    ifSent(sent.Logo.Given, b.Logo),
		Banner:  ifSent(sent.Banner.Given, b.Banner),
		Tagline: ifSent(sent.Tagline.Given, b.Tagline),
		About:   ifSent(sent.About.Given, b.About),
		Links:   listIfSent(sent.Links.Given, b.Links),
	}
}

// redactPromotion is for a new promotion. Its dates follow from the request, but its status tells of the stock.
func redactPromotion(actor access.Actor, p Promotion) Promotion {
	if actor.May(access.ViewPromotions) {
		return p
	}
	return Promotion{
		ID:        p.ID,
		ProductID: p.ProductID,
		Title:     ifSent(actor.May(access.ViewProducts), p.Title),
		StartsAt:  p.StartsAt,
		EndsAt:    p.EndsAt,
	}
}

// storedQuotes are the parts of an import's problems that quote the shop's products, and not the file.
// They go by the wording, because that is all that a stored problem has.
var storedQuotes = []struct {
	wording *regexp.Regexp
	without string
}{
	{regexp.MustCompile(`(?s)^The stored variant .* is not in the file`), "A stored variant is not in the file"},
	{regexp.MustCompile(`(?s) is also for .*, with other values`), " is also for this variant, with other values"},
	{regexp.MustCompile(`(?s) of the variants of .* to say which`), " of the variants. Add its options to say which"},
	{
		regexp.MustCompile(`(?s)^.* has several variants, and this row does not say.*`),
		"The product has several variants, and this row does not say which it is. Add its SKU, or its options.",
	},
	{regexp.MustCompile(`(?s)^.* has variants from elsewhere`), "The product has variants from elsewhere"},
	{regexp.MustCompile(`(?s)one value for each option: .*`), "one value for each option."},
	{regexp.MustCompile(`(?s)^Another variant is already .*\. Change`), "Another variant has these options. Change"},
}

// redactImport keeps the counts and the problems, without which a key could not import.
func redactImport(actor access.Actor, i Import) Import {
	if actor.May(access.ViewProducts) {
		return i
	}
	withoutQuotes := func(p record.Problem) record.Problem {
		for _, quote := range storedQuotes {
			p.Message = quote.wording.ReplaceAllLiteralString(p.Message, quote.without)
		}
		return p
	}
	i.Errors = mapSlice(i.Errors, withoutQuotes)
	i.Warnings = mapSlice(i.Warnings, withoutQuotes)
	return i
}
