package money

import (
	"strings"
	"testing"

	"github.com/bojanz/currency"
)

func TestAmountsKeepTheirCurrencysDecimals(t *testing.T) {
	for _, tc := range []struct {
		currency    Currency
		in          string
		want        Amount
		out, onPage string
	}{
		{"USD", "19.99", 1999, "19.99", "$19.99"},
		{"USD", ".5", 50, "0.50", "$0.50"},
		{"USD", " 1234.5000 ", 123450, "1234.50", "$1,234.50"},
		{"USD", "0", 0, "0.00", "$0.00"},
		{"JPY", "1500.00", 1500, "1500", "¥1,500"},
		{"KWD", "1.005", 1005, "1.005", "KWD\u00a01.005"},
	} {
		got, err := tc.currency.Parse(tc.in)
		if err != nil || got != tc.want {
			t.Errorf("%s %q = %d, %v; want %d", tc.currency, tc.in, got, err, tc.want)
		}
		if out, onPage := tc.currency.Decimal(got), tc.currency.Format(got); out != tc.out || onPage != tc.onPage {
			t.Errorf("%s %d is written %q and %q; want %q and %q", tc.currency, got, out, onPage, tc.out, tc.onPage)
		}
	}
}

func TestAmountsAreNeverRoundedOrGuessed(t *testing.T) {
	for in, cause := range map[string]string{
		"":            "digits",
		".":           "digits",
		"1,50":        "digits",
		"1e3":         "digits",
		"1.2.3":       "digits",
		"1.005":       "2 decimals",
		"-1":          "or more",
		"10000000000": "at most 9 digits",
	} {
		if _, err := USD.Parse(in); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%q: got %v, want an error with %q", in, err, cause)
		}
	}
	if _, err := Currency("JPY").Parse("1.5"); err == nil || !strings.Contains(err.Error(), "has no decimals") {
		t.Errorf("half a yen: got %v, want an error that says JPY has no decimals", err)
	}
}

func TestEveryCurrencyIsFormattedAsTheLibraryWould(t *testing.T) {
	for _, code := range Currencies() {
		for _, n := range []int64{0, 5, -5, 99_999, 100_000, -123_456_789_012} {
			amount, err := currency.NewAmountFromInt64(n, code)
			if got := Currency(code).Format(Amount(n)); err != nil || got != display.Format(amount) {
				t.Errorf("%d %s is %q, want %q (%v)", n, code, got, display.Format(amount), err)
			}
		}
	}
}
