package dialect

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/width"

	"stratos/internal/bulk/record"
	"stratos/internal/bulk/value"
	"stratos/internal/support/money"
	"stratos/internal/support/text"
)

// IsLetterOrDigit reports whether r can be part of a word.
func IsLetterOrDigit(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) }

// HeaderKey is a header without its case, accents, spacing and punctuation.
func HeaderKey(header string) string {
	return strings.Map(func(r rune) rune {
		if IsLetterOrDigit(r) {
			return r
		}
		return -1
	}, text.Fold(width.Fold.String(header)))
}

// OptionName makes an option's name of a header: "Age group" of "g:age_group".
func OptionName(header string) string {
	name := strings.TrimPrefix(strings.ToLower(header), "g:")
	name = text.Line(strings.ReplaceAll(name, "_", " "))
	name = strings.TrimRight(name, " *:")
	return strings.TrimSuffix(text.Sentence(name), ".")
}

// OtherCurrency gives the currency that a header such as "Price (EUR)" names, if it is not the shop's.
func OtherCurrency(header string, currency money.Currency) string {
	if _, qualifier := splitQualifier(header); value.IsOtherCurrency(qualifier, currency) {
		return qualifier
	}
	return ""
}

// knownHeader is one header that a dialect lists.
type knownHeader struct {
	key   string
	field record.Field
	rank  int // the lowest wins among the headers for one field
}

// What is added to a header's rank for being a worse choice.
const (
	noUnitPenalty        = 100   // "Weight" is behind "Weight (kg)"
	remarkPenalty        = 1_000 // "Price (incl. tax)" is behind "Price"
	commonNamePenalty    = 10_000
	otherCurrencyPenalty = 100_000
)

// headerIndex finds the field for a header.
type headerIndex struct {
	exact    map[string]knownHeader
	prefixes []knownHeader // those that end in "*"
}

func newHeaderIndex(columns map[record.Field]string) headerIndex {
	index := headerIndex{exact: map[string]knownHeader{}}
	for field, headers := range columns {
		for rank, header := range strings.Split(headers, "|") {
			// HeaderKey would drop a "#", so digits stand in for it.
			key := HeaderKey(strings.ReplaceAll(header, "#", "000"))
			known := knownHeader{key: strings.ReplaceAll(key, "000", "#"), field: field, rank: rank}
			if strings.HasSuffix(header, "*") {
				index.prefixes = append(index.prefixes, known)
			} else {
				index.exact[known.key] = known
			}
		}
	}
	return index
}

var firstNumber = regexp.MustCompile(`[1-9]\d{0,2}`)

// find tries a header as it is, with any number in place of "#", without a unit
// or remark after it, and last by how it starts.
func (x headerIndex) find(header string) (knownHeader, bool) {
	key := HeaderKey(header)
	if known, found := x.exact[key]; found {
		return known, true
	}
	if number := firstNumber.FindString(key); number != "" {
		if known, found := x.exact[strings.Replace(key, number, "#", 1)]; found {
			known.field = record.Field(strings.Replace(string(known.field), "#", number, 1))
			return known, true
		}
	}
	if known, found := x.findQualified(header); found {
		return known, true
	}
	for _, known := range x.prefixes {
		if strings.HasPrefix(key, known.key) {
			return known, true
		}
	}
	return knownHeader{}, false
}

// hasLongPrefixOf leaves out a start such as "price", with which a note or a title could begin too.
func (x headerIndex) hasLongPrefixOf(key string) bool {
	const long = 10
	return slices.ContainsFunc(x.prefixes, func(known knownHeader) bool {
		return len(known.key) >= long && strings.HasPrefix(key, known.key)
	})
}

// otherMeanings are remarks that make a column something else: "Price (cents)" is no price.
var otherMeanings = []string{"cents", "cent", "pence", "cost", "wholesale", "purchase", "seo", "old"}

func (x headerIndex) findQualified(header string) (knownHeader, bool) {
	base, qualifier := splitQualifier(header)
	known, found := x.exact[HeaderKey(base)]
	if !found {
		return known, false
	}
	key := known.field.Key()
	if unit, isUnit := value.WeightUnit(qualifier); isUnit && key == record.Weight {
		known.field = record.WeightField(unit.Symbol)
		return known, true
	}
	if key.IsMoney() && value.IsCurrency(qualifier) {
		return known, true
	}
	inBrackets := strings.ContainsAny(header, "([（［")
	isMetafield := strings.Contains(qualifier, "metafields.") // a Shopify seller's own column
	changesMeaning := isMetafield || slices.Contains(otherMeanings, HeaderKey(qualifier))
	known.rank += remarkPenalty
	return known, inBrackets && !changesMeaning && known.field != record.NamedOption
}

// qualified matches a header that ends in a unit, a currency or a remark.
var qualified = regexp.MustCompile(`^(.+?)[\s_,/-]*(?:` +
	`[(\[]\s*(?:in )?([^()\[\]]*?)\s*[)\]]|` + // "Weight (kg)", "Price [EUR]"
	`(?:[\s_,/-](?:in|en) |[\s_,/-])(\pL+)|` + // "price_eur"
	`(?:in )?(\p{Sc})` + // "Price in €"
	`)\W*$`)

func splitQualifier(header string) (base, qualifier string) {
	match := qualified.FindStringSubmatch(text.Line(width.Fold.String(header)))
	if match == nil {
		return header, ""
	}
	return match[1], match[2] + match[3] + match[4]
}
