// Package money reads and writes amounts, which are whole numbers of a
// currency's minor unit and never floats.
package money

import (
	"fmt"
	"strconv"
	"strings"
	"sync"

	"github.com/bojanz/currency"

	"stratos/internal/support/text"
)

// Amount counts a currency's minor unit: cents of USD, yen, fils of KWD.
type Amount int64

// maxWholeDigits keeps the sum of a million amounts inside an int64.
const maxWholeDigits = 9

// Currency is an ISO 4217 code.
type Currency string

// USD is the default for a new shop.
const USD Currency = "USD"

var display = currency.NewFormatter(currency.NewLocale("en"))

// ParseCurrency accepts a known code in any case.
func ParseCurrency(code string) (Currency, bool) {
	code = strings.ToUpper(strings.TrimSpace(code))
	return Currency(code), code != "" && currency.IsValid(code)
}

// Currencies lists every code that a shop can choose.
func Currencies() []string { return currency.GetCurrencyCodes() }

// Digits is the number of decimals that c has.
func (c Currency) Digits() int {
	digits, _ := currency.GetDigits(string(c))
	return int(digits)
}

// Symbol is the sign that is written before an amount, such as "$" or "CHF".
func (c Currency) Symbol() string {
	symbol, _ := currency.GetSymbol(string(c), display.Locale())
	return symbol
}

// Parse reads a plain decimal such as "19.99". It never rounds: decimals
// beyond the currency's own must be zeros. Its errors are for people to read.
func (c Currency) Parse(s string) (Amount, error) {
	s = strings.TrimSpace(s)
	unsigned, negative := strings.CutPrefix(s, "-")
	whole, fraction, _ := strings.Cut(unsigned, ".")
	if whole+fraction == "" || !allDigits(whole) || !allDigits(fraction) {
		return 0, fmt.Errorf("write an amount in digits, such as %s", c.Decimal(1999))
	}
	if negative {
		return 0, fmt.Errorf("write an amount of %s or more", c.Decimal(0))
	}
	digits := c.Digits()
	fraction = strings.TrimRight(fraction, "0")
	if len(fraction) > digits {
		if digits == 0 {
			return 0, fmt.Errorf("write a whole amount: %s has no decimals", c)
		}
		return 0, fmt.Errorf("write at most %d decimals for %s", digits, c)
	}
	whole = strings.TrimLeft(whole, "0")
	if len(whole) > maxWholeDigits {
		return 0, fmt.Errorf("write an amount of at most %d digits before the decimal point", maxWholeDigits)
	}
	n, err := strconv.ParseInt("0"+whole+fraction+strings.Repeat("0", digits-len(fraction)), 10, 64)
	return Amount(n), err
}

// Decimal writes a as Parse reads it: "1234.50".
func (c Currency) Decimal(a Amount) string {
	if a < 0 {
		return "-" + c.Decimal(-a)
	}
	s := strconv.FormatInt(int64(a), 10)
	digits := c.Digits()
	if digits == 0 {
		return s
	}
	if len(s) <= digits {
		s = strings.Repeat("0", digits+1-len(s)) + s
	}
	return s[:len(s)-digits] + "." + s[len(s)-digits:]
}

// Format writes a for a page: "$1,234.50".
func (c Currency) Format(a Amount) string {
	if a < 0 {
		return "-" + c.Format(-a)
	}
	plain := c.Decimal(a)
	whole, _, _ := strings.Cut(plain, ".")
	return c.prefix() + text.Grouped(whole) + plain[len(whole):]
}

var prefixes sync.Map

// prefix is what is written before the digits. It is cached, because the library is too slow for each price of a list.
func (c Currency) prefix() string {
	if known, ok := prefixes.Load(c); ok {
		return known.(string)
	}
	zero, err := currency.NewAmountFromInt64(0, string(c))
	if err != nil {
		return string(c) + "\u00a0"
	}
	prefix := strings.TrimSuffix(display.Format(zero), c.Decimal(0))
	prefixes.Store(c, prefix)
	return prefix
}

func allDigits(s string) bool {
	return !strings.ContainsFunc(s, func(r rune) bool { return r < '0' || r > '9' })
}
