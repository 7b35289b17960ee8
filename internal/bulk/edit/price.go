package edit

import (
	"fmt"
	"math/big"
	"regexp"
	"slices"
	"strings"

	"stratos/internal/support/fault"
	"stratos/internal/support/money"
	"stratos/internal/support/text"
)

// priceEdit makes each price into price × factor + offset, exactly, and then rounds once.
type priceEdit struct {
	currency money.Currency
	factor   *big.Rat // nil sets each price to offset
	offset   money.Amount
	rounding Rounding
}

func parsePrice(f Form, currency money.Currency) (Edit, error) {
	roundings := Roundings(currency)
	chosen := slices.IndexFunc(roundings, func(r Rounding) bool { return r.Key == f.Rounding })
	if chosen < 0 {
		return Edit{}, fault.Field("rounding", "Choose one of the ways to round.")
	}
	p := &priceEdit{currency: currency, factor: big.NewRat(1, 1), rounding: roundings[chosen]}
	var summary string
	var err error
	switch f.Method {
	case AddPercent, RemovePercent:
		summary, err = p.parsePercent(f)
	case Add, Remove, Set:
		summary, err = p.parseAmount(f)
	default:
		err = errMethod
	}
	if f.Rounding != "" {
		summary += ", rounded " + p.rounding.Label
	}
	return Edit{Summary: summary, change: p.change}, err
}

// plainPercent goes past 100, which money.Percent does not.
var plainPercent = regexp.MustCompile(`^\d{1,4}(\.\d{1,4})?$`)

func (p *priceEdit) parsePercent(f Form) (summary string, err error) {
	typed := strings.TrimSpace(strings.TrimSuffix(f.Value, "%"))
	if !plainPercent.MatchString(typed) {
		return "", fault.Field("value", "Write a percentage from 0 to 9999 in digits, such as 10 or 2.5.")
	}
	share, _ := new(big.Rat).SetString(typed)
	share.Quo(share, big.NewRat(100, 1))
	if f.Method == AddPercent {
		p.factor.Add(p.factor, share)
		return "Raise prices by " + typed + "%", nil
	}
	if p.factor.Sub(p.factor, share).Sign() < 0 {
		return "", fault.Field("value", "Prices cannot go below zero. Lower them by at most 100%%.")
	}
	return "Lower prices by " + typed + "%", nil
}

func (p *priceEdit) parseAmount(f Form) (summary string, err error) {
	amount, err := p.currency.Parse(f.Value)
	if err != nil {
		return "", fault.Field("value", "%s", text.Sentence(err.Error()))
	}
	switch f.Method {
	case Add:
		p.offset = amount
		return "Raise prices by " + p.currency.Format(amount), nil
	case Remove:
		p.offset = -amount
		return "Lower prices by " + p.currency.Format(amount), nil
	}
	if f.Rounding != "" {
		return "", fault.Field("rounding", "A price that you set is not rounded. Choose no rounding.")
	}
	p.factor = nil
	p.offset = amount
	return "Set prices to " + p.currency.Format(amount), nil
}

func (p *priceEdit) change(d *draft) {
	for i, v := range d.Variants {
		if v.Price == nil && p.factor != nil {
			d.warn(i, "It has no price, and still has none.")
			continue
		}
		price := p.offset
		if p.factor != nil {
			var ok bool
			if price, ok = p.newPrice(d, i); !ok {
				continue
			}
		}
		d.Variants[i].Price = &price
		if price == 0 && (v.Price == nil || *v.Price != 0) {
			d.warn(i, "Its price becomes "+p.currency.Format(0)+", so buyers would get it free.")
		}
		if v.Price != nil && v.CompareAt != nil && *v.Price < *v.CompareAt && price >= *v.CompareAt {
			d.warn(i, fmt.Sprintf("At %s it is no longer below its compare-at price of %s.",
				p.currency.Format(price), p.currency.Format(*v.CompareAt)))
		}
	}
}

// newPrice fails the draft if the variant can have no such price.
func (p *priceEdit) newPrice(d *draft, variant int) (price money.Amount, ok bool) {
	old := *d.Variants[variant].Price
	exact := new(big.Rat).Mul(rat(old), p.factor)
	exact.Add(exact, rat(p.offset))
	switch exact.Sign() {
	case -1:
		d.fail(variant, fmt.Sprintf("Its price of %s would go below zero.", p.currency.Format(old)))
		return 0, false
	case 0: // what is free is not rounded up to a price
		return 0, true
	}
	price = p.rounding.round(exact, old)
	if price <= 0 {
		price = max(1, noRounding.round(exact, old))
		d.warn(variant, fmt.Sprintf("Its price is too low to round, and becomes %s.", p.currency.Format(price)))
	}
	if _, err := p.currency.Parse(p.currency.Decimal(price)); err != nil {
		d.fail(variant, fmt.Sprintf("A price of %s is more than a product can have.", p.currency.Format(price)))
		return 0, false
	}
	return price, true
}

func rat(a money.Amount) *big.Rat { return big.NewRat(int64(a), 1) }
