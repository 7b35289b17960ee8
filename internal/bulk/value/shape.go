package value

import (
	"regexp"
	"strings"

	"stratos/internal/catalog/product"
	"stratos/internal/support/text"
)

// Shape is what a cell looks like, before it is known what its column means.
type Shape struct {
	Number   bool // an amount, a count or a percentage
	Zero     bool
	Currency bool // it has a currency's sign
}

// ShapeOf tells "5", "€ 5,00" and "5%" from "5 kg" and "A5".
func ShapeOf(cell string) Shape {
	n, err := parseNumber(withoutPieceUnit(cell))
	if err != nil {
		return Shape{}
	}
	shape := Shape{Number: true, Zero: strings.Trim(n.whole, "0") == "" && strings.Trim(n.fraction, "0") == ""}
	for _, sign := range []string{n.prefix, n.suffix} {
		if sign == "" || sign == "%" {
			continue
		}
		if !IsCurrency(sign) {
			return Shape{}
		}
		// One letter is more often part of a code, as in "R12".
		shape.Currency = len(sign) > 1 || sign == "$"
	}
	return shape
}

// perPiece ends a price for one of whatever the row lists. A price by weight or
// length is not the price of a product, so "/ kg" is not among them.
var perPiece = regexp.MustCompile(`(?i)\s*(?:/-|\b(?:each|ea|c/u)\.?|(?:/|\b(?:per|pro|je|por|par) )\s*` +
	`(?:pcs?|pce|piece|pièce|pieza|each|ea|item|unit|unité|unidad|unidade|un|ud|u|st|stk|stück|stuk|pz|pezzo|szt|ks|` +
	`шт|set|pair|pack|pk|box|bag|roll|bottle|can)\.?)$`)

// withoutPieceUnit turns "P450 / pc" into "P450".
func withoutPieceUnit(cell string) string {
	if cell == "" || isDigit(rune(cell[len(cell)-1])) {
		return cell
	}
	if !strings.ContainsAny(cell, "/ ") || !strings.ContainsFunc(cell, isDigit) {
		return cell
	}
	if at := perPiece.FindStringIndex(cell); at != nil {
		return cell[:at[0]]
	}
	return cell
}

// IsActive reads a cell as a yes, a no or a status. Of the statuses only "active" is a yes.
func IsActive(cell string) (yes, known bool) {
	word := text.Fold(cell)
	if status, isStatus := statuses[word]; isStatus {
		return status == product.Active, true
	}
	yes, known = yesOrNo[word]
	return yes, known
}
