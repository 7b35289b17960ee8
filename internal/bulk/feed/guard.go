package feed

import (
	"regexp"
	"slices"
	"strings"

	"stratos/internal/bulk/sheet"
)

// A leading apostrophe keeps a spreadsheet from running text as a formula, or
// from making a number of a code. Reading takes off exactly what writing adds.

var (
	spreadsheetErrors = []string{sheet.NoResult, "#N/A", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!", "#NUM!", "#NULL!", "#SPILL!", "#ERROR!", "#NV", "#WERT!", "#BEZUG!", "#VALEUR!"}
	roundedCode       = regexp.MustCompile(`^\d([.,]\d+)?[Ee]\+\d+$`)
	// numberLike is what a spreadsheet would write back differently.
	numberLike  = regexp.MustCompile(`^(0\d+|\d{12,}|\d+\.\d*0|\d+([.,]\d+)?[Ee][+-]?\d+)$`)
	textFormula = regexp.MustCompile(`^="([^"]*)"$`)
)

func isFormula(s string) bool { return s != "" && strings.IndexByte("=+-@\t\r", s[0]) >= 0 }

func isSpreadsheetError(s string) bool {
	return strings.HasPrefix(s, "#") && slices.Contains(spreadsheetErrors, s)
}

// isRounded spots a long code that a spreadsheet took for a number: 4.00638E+12.
func isRounded(s string) bool { return strings.Contains(s, "+") && roundedCode.MatchString(s) }

// unguard takes any apostrophe off a code, as other platforms put one there too.
func unguard(cell string, s slot) string {
	if rest, marked := strings.CutPrefix(cell, "'"); marked {
		if bare := strings.TrimLeft(rest, "'"); (codeSlots | numberSlots).has(s) || isFormula(bare) || isSpreadsheetError(bare) {
			return rest
		}
	} else if strings.HasPrefix(cell, `="`) && codeSlots.has(s) {
		return textFormula.ReplaceAllString(cell, "$1")
	} else if whole, cut := strings.CutSuffix(cell, ".0"); cut && (s == barcode || s == sourceID) && whole != "" && allDigits(whole) {
		return whole // as a script writes a column that it took for numbers
	}
	return cell
}

// guardTyped is enough for a workbook, whose cells are known to be text: it
// guards only what reading would change or refuse.
func guardTyped(value string, s slot) string {
	if unguard(value, s) != value || isSpreadsheetError(value) || codeSlots.has(s) && isRounded(value) {
		return "'" + value
	}
	return value
}

// guardPlain is for CSV.
func guardPlain(value string, s slot) string {
	if isFormula(value) || codeSlots.has(s) && value != "" && value[0] <= '9' && numberLike.MatchString(value) {
		return "'" + value
	}
	return guardTyped(value, s)
}
