package product

import (
	"slices"
	"strings"
	"testing"

	"stratos/internal/support/money"
)

func tee() Product {
	p := Product{
		Title:   "Tee",
		Status:  Active,
		Options: []string{"Size"},
		Variants: []Variant{
			{Options: []string{"S"}, Price: new(money.Amount(1000)), Stock: new(int32(5))},
			{Options: []string{"M"}, Price: new(money.Amount(1000))},
		},
	}
	p.AssignIDs()
	return p
}

func TestErrorsNameTheirField(t *testing.T) {
	for want, change := range map[string]func(*Product){
		"": func(p *Product) {
			p.Status = Draft
			p.Variants[0].Price = nil
		},
		"title":                    func(p *Product) { p.Title = " \n" },
		"brand":                    func(p *Product) { p.Brand = strings.Repeat("é", MaxLine+1) },
		"status":                   func(p *Product) { p.Status = "gone" },
		"images":                   func(p *Product) { p.Images = []string{"javascript:alert(1)"} },
		"options":                  func(p *Product) { p.Options[0] = "" },
		"variants":                 func(p *Product) { p.Variants = nil },
		"variants[0].price":        func(p *Product) { p.Variants[0].Price = nil },
		"variants[0].options":      func(p *Product) { p.Variants[0].Options = nil },
		"variants[1].options":      func(p *Product) { p.Variants[1].Options[0] = " s" },
		"variants[1].weight_grams": func(p *Product) { p.Variants[1].WeightGrams = new(int32(-1)) },
	} {
		p := tee()
		change(&p)
		p.Normalize()
		var paths []string
		for _, fieldError := range p.Validate() {
			paths = append(paths, fieldError.Path())
		}
		if got := strings.Join(paths, " "); got != want {
			t.Errorf("got errors in %q, want %q", got, want)
		}
	}
}

func TestMergeTakesBothSidesAndReportsWhereTheyConflict(t *testing.T) {
	base := tee()
	theirs := base.Clone()
	mine := base.Clone()
	theirs.Title = "Their tee"
	theirs.Brand = "Acme"
	theirs.Variants[0].Stock = new(int32(4))
	theirs.Variants[1] = Variant{Options: []string{"L"}, Price: new(money.Amount(1200))}
	theirs.AssignIDs()
	mine.Title = "My tee"
	mine.Variants[0].Price = new(money.Amount(900))

	merged, conflicts := Merge(base, theirs, mine, money.USD)
	want := theirs.Clone()
	want.Title = mine.Title
	want.Variants[0].Price = mine.Variants[0].Price
	if !merged.Equal(want) {
		t.Errorf("the merge differs in %+v", Diff(want, merged, money.USD))
	}
	if !slices.Equal(conflicts, []Difference{{Field: "Title", Old: "My tee", New: "Their tee"}}) {
		t.Errorf("conflicts: %+v", conflicts)
	}
}
