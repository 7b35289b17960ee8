package feed

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/width"

	"stratos/internal/support/text"
)

// dialect is one platform's way of writing a catalog.
type dialect struct {
	name string
	// marks tell it from the others: every one of any set must be in the header.
	// Each set is written as a list of columns is.
	marks []string
	// columns lists each field's headers, separated by "|", the best first. "#"
	// stands for a number and a last "*" for any ending.
	columns map[Field]string
	// weighsIn is the unit of a weight that names none.
	weighsIn string
	// exported files have a decimal point, and may have more decimals than the currency.
	exported bool
	// freeSales says that a sale price of 0 is meant. Elsewhere it is a way to write none.
	freeSales bool
	// anyValue stands in for an option that one variant lacks; if empty, that is an error.
	anyValue string
	// titled says how rows with no handle or id share a product.
	titled titleRule

	// complete matches the columns that are known by their place, not their name.
	complete func(headers []string, fields []Field)
	// prepare brings one row into the common form. previous is the row before it.
	prepare func(r, previous *record)
	// adopts gives the names by which other rows' parent cells refer to r.
	adopts func(r *record) []string
	// shape brings the rows of one product into the common form.
	shape func(d *draft, rows []*record) []*record

	names map[string]name
	stems []name // those that end in "*"
}

type titleRule int

const (
	variantsShareTitle titleRule = iota // rows with option values, by title
	itemsShareTitle                     // all rows, by title, until their options repeat
	rowsStandAlone
)

type name struct {
	key   string
	field Field
	rank  int
}

var dialects = []*dialect{shopify, shopifyInventory, woocommerce, google, etsy, square, prestashop, magento, medusa, vendure}

// learn indexes d's columns.
func learn(d dialect) *dialect {
	d.names = map[string]name{}
	for field, headers := range d.columns {
		for rank, header := range strings.Split(headers, "|") {
			n := name{key: strings.ReplaceAll(headerKey(strings.ReplaceAll(header, "#", "000")), "000", "#"), field: field, rank: rank}
			if strings.HasSuffix(header, "*") {
				d.stems = append(d.stems, n)
			} else {
				d.names[n.key] = n
			}
		}
	}
	return &d
}

func isWordy(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) }

// headerKey leaves out case, accents, spacing and punctuation.
func headerKey(header string) string {
	return strings.Map(func(r rune) rune {
		if isWordy(r) {
			return r
		}
		return -1
	}, text.Fold(width.Fold.String(header)))
}

var (
	firstNumber = regexp.MustCompile(`[1-9]\d{0,2}`)
	// qualified matches "Weight (kg)", "Price [EUR]", "price_eur" and "Price in €".
	qualified = regexp.MustCompile(`^(.+?)[\s_,/-]*(?:[(\[]\s*(?:in )?([^()\[\]]*?)\s*[)\]]|(?:[\s_,/-](?:in|en) |[\s_,/-])(\pL+)|(?:in )?(\p{Sc}))\W*$`)
)

// lookUp finds a header as it is, with its number left open, or without a unit
// or remark after it.
func (d *dialect) lookUp(header string) (name, bool) {
	key := headerKey(header)
	n, found := d.names[key]
	if number := firstNumber.FindString(key); !found && number != "" {
		n, found = d.names[strings.Replace(key, number, "#", 1)]
		n.field = Field(strings.Replace(string(n.field), "#", number, 1))
	}
	if !found {
		n, found = d.lookUpQualified(header)
	}
	if i := slices.IndexFunc(d.stems, func(n name) bool { return strings.HasPrefix(key, n.key) }); !found && i >= 0 {
		return d.stems[i], true
	}
	return n, found
}

func (d *dialect) lookUpQualified(header string) (name, bool) {
	base, qualifier := splitQualifier(header)
	n, found := d.names[headerKey(base)]
	unit, isUnit := weightUnits[text.Fold(qualifier)]
	switch s := meanings[n.field].slot; {
	case !found:
	case s == weight && isUnit:
		n.field = unit.field
	case moneySlots.has(s) && isCurrency(qualifier):
	case strings.Contains(qualifier, "metafields."): // a Shopify seller's own column
		found = false
	case strings.ContainsAny(header, "([（［") && !slices.Contains(foreignRemarks, headerKey(qualifier)) && n.field != namedOption:
		n.rank += remarkRank
	default:
		found = false
	}
	return n, found
}

// remarkRank puts "Price (incl. tax)" behind a plain "Price".
const remarkRank = 1000

// foreignRemarks make a column something else: "Price (cents)" is no price.
var foreignRemarks = []string{"cents", "cent", "pence", "cost", "wholesale", "purchase", "seo", "old"}

func splitQualifier(header string) (base, qualifier string) {
	match := qualified.FindStringSubmatch(text.Line(width.Fold.String(header)))
	if match == nil {
		return header, ""
	}
	return match[1], match[2] + match[3] + match[4]
}

// recognise picks the marked dialect that knows the most columns.
func recognise(headers []string) *dialect {
	keys := map[string]bool{}
	for _, header := range headers {
		keys[headerKey(header)] = true
	}
	best, most := common, 0
	for _, d := range dialects {
		if n := d.count(headers); n > most && d.markedIn(keys) {
			best, most = d, n
		}
	}
	if n := own.count(headers); best == common && n > 0 && n == common.count(headers) {
		return own
	}
	return best
}

func (d *dialect) markedIn(keys map[string]bool) bool {
	return slices.ContainsFunc(d.marks, func(set string) bool {
		return !slices.ContainsFunc(strings.Split(set, "|"), func(mark string) bool { return !keys[headerKey(mark)] })
	})
}

func (d *dialect) count(headers []string) int {
	n := 0
	for _, header := range headers {
		if _, found := d.lookUp(header); found {
			n++
		}
	}
	return n
}

// knownHeader reports whether any dialect has a column of this name.
func knownHeader(cell string) bool {
	key := headerKey(cell)
	if _, found := common.lookUp(cell); found {
		return true
	}
	return slices.ContainsFunc(dialects, func(d *dialect) bool { _, found := d.names[key]; return found })
}

// source makes another platform's id into a SourceID.
func source(platform, id string) string {
	if id == "" {
		return ""
	}
	return platform + ":" + id
}
