package value

import (
	"cmp"
	"math"
	"strconv"
	"strings"

	"stratos/internal/support/money"
)

// Amount reads a price in the shop's currency. Extra decimals are rounded in a
// platform's export, and are an error in any other file.
func Amount(cell string, currency money.Currency, style Style) (result Result[money.Amount]) {
	if cell == "" {
		return result
	}
	n, err := parseNumber(withoutPieceUnit(cell))
	for _, sign := range []string{n.prefix, n.suffix} {
		if err != nil || sign != "" && !IsCurrency(sign) {
			return result.failed(cell, "is not an amount. Write it in digits, such as %s.", currency.Decimal(1999))
		}
		if sign != "" && IsOtherCurrency(sign, currency) {
			return result.failed(cell, "is in another currency, and your shop sells in %s. Convert it to %[1]s.",
				currency)
		}
	}
	if n.ambiguous != NoMark {
		mark, guessed := decimalMarkOfPrice(n, currency, style)
		if guessed {
			result.Warning = about(cell, "was read as %s, since prices in %s have two decimals. "+
				"If that is wrong, write it with a decimal point.", n.whole+n.fraction, currency)
		}
		if err := n.resolve(mark); err != nil {
			return result.failed(cell, "%v.", err)
		}
	}

	digits := currency.Digits()
	rounded := style.Exported && len(strings.TrimRight(n.fraction, "0")) > digits
	roundUp := rounded && n.fraction[digits] >= '5'
	if rounded {
		n.fraction = n.fraction[:digits]
	}
	plain := n.unsigned()
	if n.negative {
		plain = "-" + plain
	}
	amount, err := currency.Parse(plain)
	if err != nil {
		return result.failed(cell, "cannot be a price: %v.", err)
	}
	if roundUp {
		amount++
	}
	if rounded {
		result.Warning = about(cell, "has more decimals than %s has, and was rounded to %s.",
			currency, currency.Decimal(amount))
	}
	result.Value = &amount
	return result
}

// decimalMarkOfPrice decides on "1,800" by its column, else by the other prices,
// else by how many decimals the currency has.
func decimalMarkOfPrice(n number, currency money.Currency, style Style) (mark Mark, guessed bool) {
	if seen := cmp.Or(style.Column, style.Prices); seen != NoMark {
		return seen, false
	}
	digits := currency.Digits()
	opposite := n.ambiguous.opposite()
	switch {
	case n.ambiguous == Point && digits == 3:
		return Point, false
	case digits == 0, digits == 2 && style.Numbers == opposite:
		return opposite, false
	case n.ambiguous == Point && style.suggestsPoint():
		return Point, false
	case n.ambiguous == Comma && digits == 2 && (n.prefix != "" || !style.Semicolons):
		return Point, true
	}
	return NoMark, false
}

// PercentOf reads a percentage, and gives the part of a price that it takes off.
func PercentOf(cell string, price money.Amount) (result Result[money.Amount]) {
	n, err := parseNumber(cell)
	percent, _ := strconv.ParseFloat(n.unsigned(), 64)
	if err != nil || n.negative || percent > 100 {
		return result.failed(cell, "is not a percentage. Write a number from 0 to 100.")
	}
	const whole = 100 * 100 // in hundredths of a percent
	share := money.Amount(whole - math.Round(percent*100))
	reduced := (price*share + whole/2) / whole
	result.Value = new(price - reduced)
	return result
}
