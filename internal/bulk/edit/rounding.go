package edit

import (
	"math/big"

	"stratos/internal/support/money"
)

// Rounding allows the prices that are a multiple of step, less short: .99 is a cent short of a whole dollar.
type Rounding struct {
	Key         string // stored with an edit
	Label       string // follows "rounded"
	step, short money.Amount
}

var noRounding = Rounding{step: 1}

// Roundings lists those that suit a currency. The first has no key, and rounds only to the minor unit.
func Roundings(currency money.Currency) []Rounding {
	tens := func(unit money.Amount) []Rounding {
		return []Rounding{
			{Key: "10", Label: "to a multiple of 10", step: 10 * unit},
			{Key: "100", Label: "to a multiple of 100", step: 100 * unit},
		}
	}
	if currency.Digits() < 2 {
		return append([]Rounding{
			noRounding,
			{Key: "9", Label: "to end in 9", step: 10, short: 1},
			{Key: "99", Label: "to end in 99", step: 100, short: 1},
			{Key: "990", Label: "to end in 990", step: 1000, short: 10},
		}, tens(1)...)
	}
	hundredth := money.Amount(1)
	for range currency.Digits() - 2 {
		hundredth *= 10
	}
	unit := 100 * hundredth
	ending := func(key string, hundredths money.Amount) Rounding {
		decimals := currency.Decimal(hundredths * hundredth)[1:]
		return Rounding{Key: key, Label: "to end in " + decimals, step: unit, short: unit - hundredths*hundredth}
	}
	return append([]Rounding{
		noRounding,
		ending(".99", 99),
		ending(".95", 95),
		ending(".90", 90),
		{Key: "0.05", Label: "to a multiple of " + currency.Decimal(5*hundredth), step: 5 * hundredth},
		{Key: "1", Label: "to a whole amount", step: unit},
	}, tens(unit)...)
}

// round gives the allowed price nearest to exact, or the higher of two. It takes
// the next one if a price that is raised from old would fall, or one that is
// lowered would rise. The result may be zero or less.
func (r Rounding) round(exact *big.Rat, old money.Amount) money.Amount {
	steps := new(big.Rat).Add(exact, rat(r.short))
	steps.Quo(steps, rat(r.step))
	steps.Add(steps, big.NewRat(1, 2))
	wholeSteps := new(big.Int).Quo(steps.Num(), steps.Denom())
	price := money.Amount(wholeSteps.Int64())*r.step - r.short

	direction := exact.Cmp(rat(old))
	switch {
	case direction > 0 && price < old:
		return price + r.step
	case direction < 0 && price > old:
		return price - r.step
	}
	return price
}
