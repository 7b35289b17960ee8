package edit_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"stratos/internal/bulk/edit"
	"stratos/internal/bulk/merge"
	"stratos/internal/catalog/product"
	"stratos/internal/support/fault"
	"stratos/internal/support/money"
)

func mug(v product.Variant) product.Product {
	return product.Product{Title: "Mug", Status: product.Draft, Variants: []product.Variant{v}}
}

// form reads "field method value rounding".
func form(s string) edit.Form {
	words := append(strings.Split(s, " "), "", "", "")
	return edit.Form{Field: edit.Field(words[0]), Method: edit.Method(words[1]), Value: words[2], Rounding: words[3]}
}

func apply(t *testing.T, f edit.Form, currency money.Currency, p product.Product) merge.Outcome {
	t.Helper()
	e, err := edit.Parse(f, currency)
	if err != nil {
		t.Fatal(err)
	}
	original := p.Clone()
	o := e.Apply(p, 1)
	if !p.Equal(original) {
		t.Error("the stored product was changed")
	}
	return o
}

func wantProblem(t *testing.T, o merge.Outcome, words string) {
	t.Helper()
	problems := slices.Concat(o.Errors, o.Warnings)
	if (len(problems) == 0) != (words == "") || !strings.Contains(fmt.Sprint(problems), words) {
		t.Errorf("the problems are %v, want %q", problems, words)
	}
}

func TestPrices(t *testing.T) {
	for _, c := range []struct {
		currency                 money.Currency
		old, edit, want, problem string
	}{
		{"USD", "19.99", "add_percent 10", "21.99", ""},
		{"USD", "1.15", "add_percent 10", "1.27", ""}, // 1.265, which a float has as 1.26499…
		{"USD", "10.00", "add_percent 150%", "25.00", ""},
		{"USD", "10.00", "add_percent 010", "11.00", ""},
		{"USD", "10.00", "remove_percent 2.5", "9.75", ""},
		{"USD", "20.00", "add_percent 10 .99", "21.99", ""},
		{"USD", "10.20", "add_percent 1 .99", "10.99", ""},
		{"USD", "10.80", "remove_percent 1 .99", "9.99", ""},
		{"USD", "10.80", "add_percent 0 .95", "10.95", ""},
		{"USD", "10.00", "add_percent 4.96 1", "10.00", ""}, // 10.496, not 10.50 and then 11
		{"USD", "10.00", "add 0.5 1", "11.00", ""},
		{"USD", "0.00", "add_percent 10 .99", "0.00", ""},
		{"USD", "0.40", "remove_percent 10 .99", "0.36", "too low to round"},
		{"USD", "0.01", "remove_percent 90", "0.01", "too low to round"},
		{"USD", "5.00", "remove 5 .99", "0.00", "get it free"},
		{"USD", "5.00", "set 0", "0.00", "get it free"},
		{"USD", "5.00", "remove 5.01", "", "Mug: Its price of $5.00 would go below zero."},
		{"USD", "999999999.99", "add 0.01", "", "more than a product can have"},
		{"CHF", "10.00", "add_percent 7.7 0.05", "10.75", ""},
		{"JPY", "1980", "add_percent 8", "2138", ""},
		{"JPY", "1980", "add_percent 8 10", "2140", ""},
		{"JPY", "1980", "add_percent 8 99", "2099", ""},
		{"KWD", "1.255", "add_percent 10", "1.381", ""},
		{"KWD", "1.255", "add 0.5 .99", "1.990", ""},
		{"KWD", "999999999.999", "add_percent 9999.9999", "", "more than a product can have"},
	} {
		t.Run(c.old+" "+c.edit, func(t *testing.T) {
			old, err := c.currency.Parse(c.old)
			if err != nil {
				t.Fatal(err)
			}
			o := apply(t, form("price "+c.edit), c.currency, mug(product.Variant{Price: &old}))
			got := ""
			if o.Effect != merge.Failed {
				got = c.currency.Decimal(*o.After.Variants[0].Price)
			}
			if got != c.want {
				t.Errorf("the price is %q, want %q", got, c.want)
			}
			wantProblem(t, o, c.problem)
		})
	}
}

func TestRoundingNeverTurnsAChangeAroundOrMakesAnythingFree(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, currency := range []money.Currency{"JPY", "USD", "KWD"} {
		for _, rounding := range edit.Roundings(currency) {
			for range 100 {
				old := money.Amount(1 + random.Int64N(1<<random.IntN(20)))
				how := fmt.Sprint(1+random.IntN(99), " ", rounding.Key)
				priceAfter := func(method string) money.Amount {
					o := apply(t, form("price "+method+" "+how), currency, mug(product.Variant{Price: &old}))
					return *o.After.Variants[0].Price
				}
				raised := priceAfter("add_percent")
				lowered := priceAfter("remove_percent")
				if raised < old || lowered > old || lowered <= 0 {
					t.Fatalf("%d %s by %s is raised to %d and lowered to %d", old, currency, how, raised, lowered)
				}
			}
		}
	}
}

func TestOtherEdits(t *testing.T) {
	stocked := mug(product.Variant{Stock: new(int32(3))})
	bare := mug(product.Variant{})
	onSale := mug(product.Variant{Price: new(money.Amount(900)), CompareAt: new(money.Amount(1000))})
	tagged := mug(product.Variant{})
	tagged.Tags = []string{"Sale", "blue"}
	tagged.Category = "Cups"
	for _, c := range []struct {
		stored              product.Product
		edit, want, problem string
	}{
		{stocked, "stock add 1,000", "Stock 1003", ""},
		{stocked, "stock remove 5", "Stock -2", "below zero"},
		{stocked, "stock add 1000000000", "failed", "at most"},
		{stocked, "stock set 3", "unchanged", ""},
		{bare, "stock add 1", "unchanged", "not tracked"},
		{bare, "stock set 0", "Stock 0", "from now on"},
		{bare, "price add 1", "unchanged", "no price"},
		{bare, "price set 1", "Price $1.00", ""},
		{onSale, "price add 1", "Price $10.00", "compare-at"},
		{bare, "status  active", "failed", "Enter a price"},
		{bare, "status  archived", "Status archived", ""},
		{tagged, "category set Mugs", "Category Mugs", ""},
		{tagged, "category remove", "Category ", ""},
		{tagged, "tags add sale,new,NEW", "Tags Sale, blue, new", ""},
		{tagged, "tags remove SALE,red", "Tags blue", ""},
	} {
		t.Run(c.edit, func(t *testing.T) {
			o := apply(t, form(c.edit), money.USD, c.stored)
			got := string(o.Effect)
			if o.Effect == merge.Updated {
				got = ""
				for _, d := range product.Diff(*o.Before, o.After, money.USD) {
					got += d.Field + " " + d.New
				}
			}
			if !strings.EqualFold(got, c.want) {
				t.Errorf("got %q, want %q", got, c.want)
			}
			wantProblem(t, o, c.problem)
		})
	}
}

func TestBadFormsNameTheirField(t *testing.T) {
	for typed, field := range map[string]string{
		"price add 1.5":              "value",
		"price add -1":               "value",
		"price add_percent 1,5":      "value",
		"price add_percent 1e9":      "value",
		"price remove_percent 100.1": "value",
		"price add 1 .99":            "rounding",
		"price set 1 10":             "rounding",
		"price double 1":             "method",
		"stock add 1,5":              "value",
		"stock set 1000000001":       "value",
		"stock add_percent 1":        "method",
		"status  held":               "value",
		"category set":               "value",
		"tags add ,":                 "value",
		"tags set a":                 "method",
	} {
		_, err := edit.Parse(form(typed), "JPY")
		if refusal := fault.As(err); refusal == nil || refusal.Fields[field] == "" {
			t.Errorf("%s: the error is %v, want one about %s", typed, err, field)
		}
	}
}
