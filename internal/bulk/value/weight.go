package value

import (
	"cmp"
	"math"
	"strconv"
	"strings"

	"stratos/internal/catalog/product"
	"stratos/internal/support/text"
)

// Unit is a unit of weight.
type Unit struct {
	Symbol string
	Name   string
	Grams  float64
}

var weightUnits = indexWords(map[Unit]string{
	{"g", "grams", 1}:              "g|gr|gm|gram|grams|gramm|grammes|gramos|г|гр",
	{"kg", "kilograms", 1000}:      "kg|kgs|kilo|kilos|kilogram|kilograms|kilogramm|кг",
	{"oz", "ounces", 28.349523125}: "oz|ounce|ounces",
	{"lb", "pounds", 453.59237}:    "lb|lbs|pound|pounds|libras|livres",
})

// WeightUnit finds a unit by any of its spellings.
func WeightUnit(name string) (Unit, bool) {
	unit, known := weightUnits[text.Fold(name)]
	return unit, known
}

// UnitHints say which unit a weight has when its cell names none, the strongest first.
type UnitHints struct {
	Header   string // from the column's header
	Row      string // from the row's column of units
	Usual    string // the unit that is usual on the platform
	Platform string // the platform's name
}

// Grams reads a weight. One whose unit nothing names has no value. A warning is
// about the whole column, not the one cell.
func Grams(cell string, hints UnitHints, style Style) (result Result[int32]) {
	if cell == "" {
		return result
	}
	n, err := parseNumber(cell)
	named := cmp.Or(strings.TrimSuffix(n.suffix, "."), hints.Header, hints.Row)
	unit, known := WeightUnit(cmp.Or(named, hints.Usual))
	if err != nil || n.prefix != "" || n.negative || named != "" && !known {
		return result.failed(cell+" "+hints.Row,
			"is not a weight. Write a number of 0 or more in g, kg, oz or lb, such as 250 g.")
	}
	if err := n.resolve(decimalMarkOfWeight(n, unit, style)); err != nil {
		return result.failed(cell, "%v.", err)
	}
	weight, _ := strconv.ParseFloat(n.unsigned(), 64)
	switch {
	case weight == 0:
	case !known:
		result.Warning = "The weights have no unit, so they were left out. " +
			"Add one to the header, as in Weight (kg), or choose it when matching the columns."
		return result
	case named == "":
		result.Warning = "The weights have no unit, and were read as " + unit.Name + ", as is usual in " +
			hints.Platform + ". If that is wrong, add the unit to the header, as in weight (g)."
	}
	grams := weight * unit.Grams
	if grams > product.MaxQuantity {
		return result.failed(cell, "is too heavy. Write a weight of at most %s grams.",
			text.Number(product.MaxQuantity))
	}
	result.Value = new(int32(math.Round(grams)))
	return result
}

func decimalMarkOfWeight(n number, unit Unit, style Style) Mark {
	exportedPoint := n.ambiguous == Point && style.Exported
	switch {
	case n.ambiguous == NoMark, style.Column != NoMark:
		return style.Column
	case unit.Grams > 1 && (style.Numbers == n.ambiguous || exportedPoint):
		return n.ambiguous // other columns can confirm 1.800 kg, but never make it a thousand times more
	case n.ambiguous == Point && style.suggestsPoint():
		return Point
	case unit.Grams == 1 && style.Thousands == n.ambiguous:
		return n.ambiguous.opposite() // 1,800 g is whole grams in a file that writes 1,234.50
	}
	return NoMark
}
