package feed

import (
	"cmp"
	"math"
	"strconv"
	"strings"

	"stratos/internal/catalog/product"
	"stratos/internal/support/money"
	"stratos/internal/support/text"
)

// The readers of single cells give nil for an empty one, and for one that they
// have reported as an error.

var answers = spellings(map[bool]string{
	true: "yes|y|true|t|1|1.0|x|✓|✔|on|enabled|active|visible|published|publish|public|ja|j|wahr|oui|vrai|sí|verdadero|vero|sim|verdadeiro|tak|да|истина|" +
		inStockWords,
	false: "no|n|false|f|0|0.0|-1|-1.0|off|disabled|inactive|hidden|draft|pending|private|unavailable|nein|falsch|non|faux|falso|não|nee|nie|нет|ложь|" +
		soldOutWords,
})

func (d *draft) answer(r *record, s slot) *bool {
	if r == nil || r.cells[s] == "" {
		return nil
	}
	yes, known := answers[text.Fold(r.cells[s])]
	if !known {
		d.fail(r, s, "%s is neither yes nor no. Write one of those.", quote(r.cells[s]))
		return nil
	}
	return &yes
}

func (d *draft) amount(r *record, s slot) *money.Amount {
	cell, currency := r.cells[s], d.opts.Currency
	if cell == "" {
		return nil
	}
	n, err := parseNumber(cell)
	for _, sign := range []string{n.before, n.after} {
		if err != nil || sign != "" && !isCurrency(sign) {
			d.fail(r, s, "%s is not an amount. Write it in digits, such as %s.", quote(cell), currency.Decimal(1999))
			return nil
		}
		if sign != "" && isForeign(sign, currency) {
			d.fail(r, s, "%s is in another currency, and your shop sells in %s. Convert it to %[2]s.", quote(cell), currency)
			return nil
		}
	}
	if n.doubt != 0 {
		if err := n.settle(d.moneyMark(r, s, n)); err != nil {
			d.fail(r, s, "%s %v.", quote(cell), err)
			return nil
		}
	}
	var up money.Amount
	digits := currency.Digits()
	rounds := d.dialect.exported && len(strings.TrimRight(n.fraction, "0")) > digits
	if rounds {
		if n.fraction[digits] >= '5' {
			up = 1
		}
		n.fraction = n.fraction[:digits]
	}
	plain := n.decimal()
	if n.negative {
		plain = "-" + plain
	}
	amount, err := currency.Parse(plain)
	if err != nil {
		d.fail(r, s, "%s cannot be a price: %v.", quote(cell), err)
		return nil
	}
	if amount += up; rounds {
		d.warn(r, s, "%s has more decimals than %s has, and was rounded to %s.", quote(cell), currency, currency.Decimal(amount))
	}
	return &amount
}

// moneyMark decides on "1,800" by its column, else by the other prices, else
// by how many decimals the currency has.
func (d *draft) moneyMark(r *record, s slot, n number) marks {
	other := (point | comma) &^ n.doubt
	switch shown := cmp.Or(d.clues[s], d.clues.of(moneySlots)); {
	case shown != 0:
		return shown
	case n.doubt == point && d.opts.Currency.Digits() == 3:
		return point
	case d.opts.Currency.Digits() == 0:
		return other
	case d.opts.Currency.Digits() == 2 && d.clues.of(numberSlots) == other:
		return other
	case n.doubt == point && d.dialect.exported && d.delimiter != ';':
		return point
	case n.doubt == comma && d.opts.Currency.Digits() == 2 && (n.before != "" || d.delimiter != ';'):
		d.warn(r, s, "%s was read as %s, since prices in %s have two decimals. If that is wrong, write it with a decimal point.", quote(r.cells[s]), n.whole+n.fraction, d.opts.Currency)
		return other
	}
	return 0
}

func (d *draft) count(r *record, s slot, cell string) *int32 {
	if cell == "" {
		return nil
	}
	n, err := parseNumber(cell)
	if err == nil && n.doubt != 0 {
		decimal := cmp.Or(d.clues[s], d.clues.of(numberSlots))
		if decimal == 0 && (n.fraction != "000" || n.doubt == comma && d.delimiter != ';') || d.clues[s] == 0 && n.fraction != "000" && decimal != n.doubt {
			decimal = (point | comma) &^ n.doubt // stock has no decimals
		}
		if err := n.settle(decimal); err != nil {
			d.fail(r, s, "%s %v.", quote(cell), err)
			return nil
		}
	}
	whole, tooLong := strconv.ParseInt(cmp.Or(n.whole, "0"), 10, 32)
	if err == nil && d.dialect.exported && strings.Trim(n.fraction, "0") != "" {
		d.warn(r, s, "%s is not a whole number, and stock is counted in whole units, so its decimals were dropped.", quote(cell))
		n.fraction = ""
	}
	switch {
	case err != nil || n.before != "" || n.after != "" && !pieces[text.Fold(n.after)] || strings.Trim(n.fraction, "0") != "":
		d.fail(r, s, "%s is not a whole number. Write one such as 12, or leave the cell empty if you don't count stock.", quote(cell))
	case tooLong != nil || whole > product.MaxQuantity:
		d.fail(r, s, "%s is too large. Write a stock of at most %s.", quote(cell), text.Number(product.MaxQuantity))
	case n.negative:
		return new(int32(-whole))
	default:
		return new(int32(whole))
	}
	return nil
}

var pieces = spellings(map[bool]string{true: "pc|pcs|pieces|units|ea|stk|stk.|stück|шт|шт."})

// grams gives false for a weight whose unit nothing names.
func (d *draft) grams(r *record) (*int32, bool) {
	cell := r.cells[weight]
	if cell == "" {
		return nil, true
	}
	n, err := parseNumber(cell)
	named := cmp.Or(strings.TrimSuffix(n.after, "."), d.unit, r.cells[weightUnit])
	u, known := weightUnits[text.Fold(cmp.Or(named, d.dialect.weighsIn))]
	if err != nil || n.before != "" || n.negative || named != "" && !known {
		d.fail(r, weight, "%s is not a weight. Write a number of 0 or more in g, kg, oz or lb, such as 250 g.", quote(cell+" "+r.cells[weightUnit]))
		return nil, false
	}
	decimal := d.clues[weight]
	// Other columns can vouch for 1.800 kg, but never make it a thousand times more.
	if n.doubt != 0 && decimal == 0 && u.grams > 1 && (d.clues.of(numberSlots) == n.doubt || n.doubt == point && d.dialect.exported) {
		decimal = n.doubt
	}
	if n.doubt == point && decimal == 0 && d.dialect.exported && d.delimiter != ';' {
		decimal = point
	}
	// And 1,800 g is whole grams in a file that writes 1,234.50.
	if n.doubt != 0 && decimal == 0 && u.grams == 1 && d.grouping == n.doubt {
		decimal = (point | comma) &^ n.doubt
	}
	if err := n.settle(decimal); err != nil {
		d.fail(r, weight, "%s %v.", quote(cell), err)
		return nil, false
	}
	value, _ := strconv.ParseFloat(n.decimal(), 64)
	switch {
	case value == 0:
	case !known:
		d.warnOnce(weight, "The weights have no unit, so they were left out. Add one to the header, as in Weight (kg), or choose it when matching the columns.")
		return nil, false
	case named == "":
		d.warnOnce(weight, "The weights have no unit, and were read as "+u.name+", as is usual in "+d.dialect.name+". If that is wrong, add the unit to the header, as in weight (g).")
	}
	if value *= u.grams; value > product.MaxQuantity {
		d.fail(r, weight, "%s is too heavy. Write a weight of at most %s grams.", quote(cell), text.Number(product.MaxQuantity))
		return nil, false
	}
	return new(int32(math.Round(value))), true
}
