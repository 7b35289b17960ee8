package value_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"stratos/internal/bulk/value"
)

// want takes the value, or a part of the error.
func want[T any](t *testing.T, result value.Result[T], expected string) {
	t.Helper()
	switch {
	case result.Error != "":
		if !strings.HasPrefix(expected, "error: ") || !strings.Contains(result.Error, expected[len("error: "):]) {
			t.Errorf("the error is %q, want %s", result.Error, expected)
		}
	case result.Value == nil:
		if expected != "none" {
			t.Errorf("there is no value, want %s", expected)
		}
	case fmt.Sprint(*result.Value) != expected:
		t.Errorf("the value is %v, want %s", *result.Value, expected)
	}
}

func TestAmountFollowsTheStyleOfItsFile(t *testing.T) {
	want(t, value.Amount("", "USD", value.Style{}), "none")
	want(t, value.Amount("$1,234.50", "USD", value.Style{}), "123450")
	want(t, value.Amount("1.800", "EUR", value.Style{Column: value.Comma}), "180000")
	want(t, value.Amount("1.800", "EUR", value.Style{Prices: value.Point}), "180")
	want(t, value.Amount("1.800", "EUR", value.Style{}), "error: could mean 1800 or 1.8")
	want(t, value.Amount("0.999", "USD", value.Style{Exported: true}), "100")
	want(t, value.Amount("0.999", "USD", value.Style{}), "error: at most 2 decimals")
	want(t, value.Amount("5 €", "USD", value.Style{}), "error: another currency")
	want(t, value.PercentOf("12.5", 2000), "250")
	want(t, value.PercentOf("101", 2000), "error: not a percentage")
}

func TestStockIsAWholeNumberOrAWord(t *testing.T) {
	want(t, value.Stock("-3 pcs", value.Style{}), "-3")
	want(t, value.Stock("1,800", value.Style{}), "1800")
	want(t, value.Stock("Sold out", value.Style{}), "0")
	want(t, value.Stock("Unlimited", value.Style{}), "none")
	want(t, value.Stock("7.5", value.Style{Exported: true}), "7")
	want(t, value.Stock("7.5", value.Style{}), "error: not a whole number")
	want(t, value.Stock("1000000001", value.Style{}), "error: too large")
}

func TestWeightTakesTheNearestUnit(t *testing.T) {
	want(t, value.Grams("2 lb", value.UnitHints{Header: "kg"}, value.Style{}), "907")
	want(t, value.Grams("2", value.UnitHints{Header: "kg", Row: "oz"}, value.Style{}), "2000")
	want(t, value.Grams("2", value.UnitHints{Row: "oz", Usual: "kg"}, value.Style{}), "57")
	want(t, value.Grams("2", value.UnitHints{}, value.Style{}), "none")
	want(t, value.Grams("2 stone", value.UnitHints{}, value.Style{}), "error: not a weight")
}

func TestWordsForYesNoAndStatus(t *testing.T) {
	want(t, value.YesNo("Épuisé"), "false")
	want(t, value.YesNo("maybe"), "error: neither yes nor no")
	want(t, value.Status("Trash"), "archived")
	want(t, value.Status("nein"), "draft")
}

func TestOrderOfDayAndMonthIsAnErrorOnlyWhereItMatters(t *testing.T) {
	clock := value.NewClock(time.Date(2027, 6, 15, 12, 0, 0, 0, time.UTC))
	want(t, clock.Within("1/2/2027", value.Start), "true")
	want(t, clock.Within("3/9/2027", value.Start), "error: either the day or the month")
	want(t, clock.Within("2027-06-15", value.End), "true")
	want(t, clock.Within("2027-06-15 11:00", value.End), "false")
}

// Santiago's clocks go from 23:59 on 4 September 2027 to 01:00 on the 5th.
func TestDayWithNoMidnightStartsAtOne(t *testing.T) {
	santiago, err := time.LoadLocation("America/Santiago")
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		cell  string
		bound value.Bound
		want  string
	}{
		{"2027-09-04", value.End, "2027-09-05T04:00:00Z"},
		{"2027-09-05", value.Start, "2027-09-05T04:00:00Z"},
		{"2027-09-05", value.End, "2027-09-06T03:00:00Z"},
	} {
		got := value.Moments(c.cell, c.bound, santiago)
		if len(got) != 1 || got[0].UTC().Format(time.RFC3339) != c.want {
			t.Errorf("%+v gives %v", c, got)
		}
	}
}

func TestUnescapeUndoesEscapeCSV(t *testing.T) {
	for code, escaped := range map[string]string{"007": "'007", "=A1": "'=A1", "'x": "''x", "A-1": "A-1"} {
		if got := value.EscapeCSV(code, value.Code); got != escaped || value.Unescape(got, value.Code) != code {
			t.Errorf("%q is written as %q, and read as %q", code, got, value.Unescape(got, value.Code))
		}
	}
}

func TestImageListKeepsCommasInsideAnAddress(t *testing.T) {
	addresses := []string{"https://x.test/w_8,h_8/a.jpg", "https://x.test/b.jpg"}
	if got := value.SplitImages(strings.Join(addresses, ",")); !slices.Equal(got, addresses) {
		t.Errorf("got %q", got)
	}
}
