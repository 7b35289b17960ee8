package value

import (
	"slices"
	"strings"

	"stratos/internal/support/money"
)

// currencySigns lists the currencies that each sign, in lower case, can stand for.
var currencySigns = map[string]string{
	"$":     "USD CAD AUD NZD SGD HKD TWD MXN ARS CLP COP UYU DOP BRL JMD TTD BBD BSD BZD XCD FJD NAD",
	"us$":   "USD",
	"$us":   "USD",
	"c$":    "CAD",
	"ca$":   "CAD",
	"cdn$":  "CAD",
	"a$":    "AUD",
	"au$":   "AUD",
	"nz$":   "NZD",
	"s$":    "SGD",
	"hk$":   "HKD",
	"nt$":   "TWD",
	"mx$":   "MXN",
	"r$":    "BRL",
	"€":     "EUR",
	"euro":  "EUR",
	"euros": "EUR",
	"£":     "GBP EGP GIP",
	"¥":     "JPY CNY",
	"円":     "JPY",
	"元":     "CNY TWD",
	"₹":     "INR",
	"rs":    "INR PKR LKR NPR",
	"₽":     "RUB",
	"руб":   "RUB BYN",
	"р":     "RUB BYN",
	"₴":     "UAH",
	"грн":   "UAH",
	"₩":     "KRW",
	"₺":     "TRY",
	"tl":    "TRY",
	"₪":     "ILS",
	"₫":     "VND",
	"đ":     "VND",
	"₱":     "PHP",
	"p":     "PHP BWP",
	"฿":     "THB",
	"₦":     "NGN",
	"zł":    "PLN",
	"kč":    "CZK",
	"ft":    "HUF",
	"kr":    "SEK NOK DKK ISK",
	"fr":    "CHF",
	"sfr":   "CHF",
	"lei":   "RON MDL",
	"r":     "ZAR",
	"rm":    "MYR",
	"rp":    "IDR",
	"kd":    "KWD",
}

// currenciesOf gives the codes that a sign or a code stands for.
func currenciesOf(sign string) []string {
	sign = strings.ToLower(strings.Trim(sign, ". "))
	if codes, known := currencySigns[sign]; known {
		return strings.Fields(codes)
	}
	if code, known := money.ParseCurrency(strings.Trim(sign, "$€£¥ ")); known {
		return []string{string(code)}
	}
	return nil
}

// IsCurrency reports whether text such as "€" or "EUR" names a currency.
func IsCurrency(sign string) bool { return currenciesOf(sign) != nil }

// IsOtherCurrency reports whether a sign or a code names a currency that cannot be the shop's.
func IsOtherCurrency(sign string, currency money.Currency) bool {
	codes := currenciesOf(sign)
	return codes != nil && !slices.Contains(codes, string(currency))
}
