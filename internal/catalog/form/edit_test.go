package form

import (
	"strings"
	"testing"

	"stratos/internal/support/fault"
	"stratos/internal/support/money"
)

func rows(f Form) string {
	var out []string
	for _, v := range f.Variants {
		out = append(out, strings.Join(v.Options, "/")+":"+v.Price+":"+v.Stock+":"+v.SKU)
	}
	return strings.Join(out, " ")
}

func TestOptionValuesBecomeVariantsWithoutLosingThoseThereAre(t *testing.T) {
	f := Blank()
	f.Variants[0] = Variant{Price: "5", Stock: "9", SKU: "A"}
	for _, step := range []struct {
		typing  func()
		pressed string
		want    string
	}{
		{func() { f.NewOption = Option{"Size", "S, M, s"} }, "", "S:5:9:A M:5:0:"},
		{func() {
			f.Variants[1].Price = "6"
			f.NewOption = Option{"Colour", "Red, Blue"}
		}, "", "S/Red:5:9:A S/Blue:5:0: M/Red:6:0: M/Blue:6:0:"},
		{func() {}, RemoveVariant.At(1), "S/Red:5:9:A M/Red:6:0: M/Blue:6:0:"},
		{func() { f.Options[1].Add = "Green" }, "", "S/Red:5:9:A S/Green:5:0: M/Red:6:0: M/Blue:6:0: M/Green:6:0:"},
		{func() {}, RemoveVariant.At(99), "S/Red:5:9:A S/Green:5:0: M/Red:6:0: M/Blue:6:0: M/Green:6:0:"},
		{func() {}, RemoveOption.At(1), "S:5:9:A M:6:0:"},
	} {
		step.typing()
		problems := fault.Fields{}
		f.Edit(step.pressed, problems)
		if rows(f) != step.want || len(problems) > 0 {
			t.Fatalf("got %s with %v, want %s", rows(f), problems, step.want)
		}
	}
}

func TestWrongNumbersAreNamedAndStayAsTyped(t *testing.T) {
	f := Blank()
	f.Title = "Mug"
	f.Variants[0] = Variant{Price: "1,50", Stock: "a few"}
	problems := fault.Fields{}
	f.Product(money.USD, problems)
	if !strings.Contains(problems["variants[0].price"], "such as 19.99") ||
		!strings.Contains(problems["variants[0].stock"], "whole number") {
		t.Errorf("got %v", problems)
	}
	if rows(f) != ":1,50:a few:" {
		t.Errorf("the form became %s", rows(f))
	}
}
