package feed

import (
	"slices"
	"strings"

	"stratos/internal/support/money"
	"stratos/internal/support/text"
)

type unit struct {
	field Field
	grams float64
	name  string
}

var weightUnits = spellings(map[unit]string{
	{"weight_grams", 1, "grams"}:          "g|gr|gm|gram|grams|gramm|grammes|gramos|г|гр",
	{"weight_kg", 1000, "kilograms"}:      "kg|kgs|kilo|kilos|kilogram|kilograms|kilogramm|кг",
	{"weight_oz", 28.349523125, "ounces"}: "oz|ounce|ounces",
	{"weight_lb", 453.59237, "pounds"}:    "lb|lbs|pound|pounds|libras|livres",
})

// spellings turns each meaning's words, separated by "|", into an index by folded word.
func spellings[M comparable](words map[M]string) map[string]M {
	index := map[string]M{}
	for meaning, list := range words {
		for word := range strings.SplitSeq(list, "|") {
			index[text.Fold(word)] = meaning
		}
	}
	return index
}

const dollars = "USD CAD AUD NZD SGD HKD TWD MXN ARS CLP COP UYU DOP BRL JMD TTD BBD BSD BZD XCD FJD NAD"

// signs lists the currencies that each sign, in lower case, can stand for.
var signs = map[string]string{
	"$": dollars, "us$": "USD", "$us": "USD", "c$": "CAD", "ca$": "CAD", "cdn$": "CAD", "a$": "AUD", "au$": "AUD", "nz$": "NZD", "s$": "SGD",
	"hk$": "HKD", "nt$": "TWD", "mx$": "MXN", "r$": "BRL", "€": "EUR", "euro": "EUR", "euros": "EUR", "£": "GBP EGP GIP", "¥": "JPY CNY",
	"円": "JPY", "元": "CNY TWD", "₹": "INR", "rs": "INR PKR LKR NPR", "₽": "RUB", "руб": "RUB BYN", "р": "RUB BYN", "₴": "UAH", "грн": "UAH",
	"₩": "KRW", "₺": "TRY", "tl": "TRY", "₪": "ILS", "₫": "VND", "đ": "VND", "₱": "PHP", "฿": "THB", "₦": "NGN", "zł": "PLN", "kč": "CZK", "ft": "HUF",
	"kr": "SEK NOK DKK ISK", "fr": "CHF", "sfr": "CHF", "lei": "RON MDL", "r": "ZAR", "rm": "MYR", "rp": "IDR", "kd": "KWD",
}

// currenciesOf gives the codes that a sign or a code stands for.
func currenciesOf(sign string) []string {
	sign = strings.ToLower(strings.Trim(sign, ". "))
	if codes, known := signs[sign]; known {
		return strings.Fields(codes)
	}
	if code, known := money.ParseCurrency(strings.Trim(sign, "$€£¥ ")); known {
		return []string{string(code)}
	}
	return nil
}

func isCurrency(sign string) bool { return currenciesOf(sign) != nil }

// isForeign reports whether a sign or a code is that of another currency.
func isForeign(sign string, currency money.Currency) bool {
	codes := currenciesOf(sign)
	return codes != nil && !slices.Contains(codes, string(currency))
}

// foreignCurrency gives the other currency that a header such as "Price (EUR)" names.
func foreignCurrency(header string, currency money.Currency) string {
	if _, qualifier := splitQualifier(header); isForeign(qualifier, currency) {
		return qualifier
	}
	return ""
}
