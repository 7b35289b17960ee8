package stripe

import (
	"fmt"
	"slices"
	"strings"

	sdk "github.com/stripe/stripe-go/v86"

	"stratos/internal/support/money"
)

// Stripe counts every other currency in hundredths, even ISK and UGX, which have no decimals.
var (
	wholeUnits = []money.Currency{
		"BIF", "CLP", "DJF", "GNF", "JPY", "KMF", "KRW", "MGA", "PYG", "RWF", "VND", "VUV", "XAF", "XOF", "XPF",
	}
	thousandths = []money.Currency{"BHD", "JOD", "KWD", "OMR", "TND"}
)

func stripeDigits(c money.Currency) int {
	switch {
	case slices.Contains(wholeUnits, c):
		return 0
	case slices.Contains(thousandths, c):
		return 3
	}
	return 2
}

// toStripe never rounds: it refuses an amount that is finer than Stripe's unit.
func toStripe(amount money.Amount, c money.Currency) (int64, error) {
	converted := rescale(int64(amount), c.Digits(), stripeDigits(c))
	if fromStripe(converted, c) != amount {
		return 0, fmt.Errorf("%s is finer than Stripe can charge in %s", c.Format(amount), c)
	}
	return converted, nil
}

func fromStripe(amount int64, c money.Currency) money.Amount {
	return money.Amount(rescale(amount, stripeDigits(c), c.Digits()))
}

// rescale moves an amount from one number of decimals to another, rounding half away from zero.
func rescale(amount int64, from, to int) int64 {
	if amount < 0 {
		return -rescale(-amount, from, to)
	}
	factor := int64(1)
	for range max(from-to, to-from) {
		factor *= 10
	}
	if to >= from {
		return amount * factor
	}
	return (amount + factor/2) / factor
}

func currencyOf(c sdk.Currency) money.Currency { return money.Currency(strings.ToUpper(string(c))) }
