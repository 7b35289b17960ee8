package value

import (
	"cmp"
	"strconv"
	"strings"

	"stratos/internal/catalog/product"
	"stratos/internal/support/text"
)

var (
	unlimited  = NewWords("unlimited|infinite|∞|not tracked|untracked|unbegrenzt|illimité|ilimitado|illimitato")
	inStock    = NewWords("in stock|in_stock|instock|auf lager|en stock|em estoque|op voorraad|в наличии")
	soldOut    = NewWords(soldOutWords)
	pieceUnits = NewWords("pc|pcs|pieces|units|ea|stk|stk.|stück|шт|шт.")
)

// Stock is Count for a cell that may also be a word. "Sold out" is 0, and
// "unlimited" and "in stock" have no value.
func Stock(cell string, style Style) Result[int32] {
	switch {
	case AllDigits(cell):
	case unlimited.Has(cell), inStock.Has(cell):
		return Result[int32]{}
	case soldOut.Has(cell):
		return Result[int32]{Value: new(int32(0))}
	}
	return Count(cell, style)
}

// Count reads a number of pieces. Decimals are dropped in a platform's export,
// and are an error in any other file.
func Count(cell string, style Style) (result Result[int32]) {
	const notWhole = "is not a whole number. Write one such as 12, or leave the cell empty if you don't count stock."
	if cell == "" {
		return result
	}
	n, err := parseNumber(cell)
	if err != nil {
		return result.failed(cell, notWhole)
	}
	if n.ambiguous != NoMark {
		if err := n.resolve(decimalMarkOfCount(n, style)); err != nil {
			return result.failed(cell, "%v.", err)
		}
	}
	hasDecimals := strings.Trim(n.fraction, "0") != ""
	if hasDecimals && style.Exported {
		result.Warning = about(cell,
			"is not a whole number, and stock is counted in whole units, so its decimals were dropped.")
	}
	hasOtherUnit := n.prefix != "" || n.suffix != "" && !pieceUnits.Has(n.suffix)
	if hasOtherUnit || hasDecimals && !style.Exported {
		return result.failed(cell, notWhole)
	}
	count, err := strconv.ParseInt(cmp.Or(n.whole, "0"), 10, 32)
	if err != nil || count > product.MaxQuantity {
		return result.failed(cell, "is too large. Write a stock of at most %s.", text.Number(product.MaxQuantity))
	}
	if n.negative {
		count = -count
	}
	result.Value = new(int32(count))
	return result
}

// decimalMarkOfCount prefers to read "1,800" as thousands, since stock has no decimals.
func decimalMarkOfCount(n number, style Style) Mark {
	switch {
	case style.Column != NoMark:
		return style.Column
	case n.fraction != "000" && style.Numbers != n.ambiguous:
		return n.ambiguous.opposite()
	case style.Numbers == NoMark && n.ambiguous == Comma && !style.Semicolons:
		return Point
	}
	return style.Numbers
}
