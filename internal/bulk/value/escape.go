package value

import (
	"regexp"
	"slices"
	"strings"

	"stratos/internal/bulk/sheet"
)

// Kind says what a spreadsheet could spoil in a cell.
type Kind int

// A spreadsheet may run any kind as a formula, and may take a code for a number.
const (
	Text      Kind = iota
	Code           // such as a SKU
	DigitCode      // a code that is usually all digits, such as a barcode
	Numeric
)

// IsCode is true for Code and DigitCode.
func (k Kind) IsCode() bool { return k == Code || k == DigitCode }

var (
	spreadsheetErrors = []string{
		sheet.NoResult, "#N/A", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!", "#NUM!", "#NULL!", "#SPILL!", "#ERROR!",
		"#NV", "#WERT!", "#BEZUG!", "#VALEUR!",
	}
	roundedCode = regexp.MustCompile(`^\d([.,]\d+)?[Ee]\+\d+$`)
	// numberLike is what a spreadsheet would write back differently.
	numberLike  = regexp.MustCompile(`^(0\d+|\d{12,}|\d+\.\d*0|\d+([.,]\d+)?[Ee][+-]?\d+)$`)
	textFormula = regexp.MustCompile(`^="([^"]*)"$`)
)

func isFormula(s string) bool { return s != "" && strings.IndexByte("=+-@\t\r", s[0]) >= 0 }

// IsSpreadsheetError spots what a spreadsheet shows for a broken formula, such as #N/A.
func IsSpreadsheetError(cell string) bool {
	return strings.HasPrefix(cell, "#") && slices.Contains(spreadsheetErrors, cell)
}

// IsRoundedCode spots a long code that a spreadsheet took for a number: 4.00638E+12.
func IsRoundedCode(cell string, kind Kind) bool {
	return kind.IsCode() && strings.Contains(cell, "+") && roundedCode.MatchString(cell)
}

// Unescape removes exactly the apostrophe that EscapeCSV and EscapeWorkbook add.
// From a code it also removes what other programs add to protect it.
func Unescape(cell string, kind Kind) string {
	if rest, escaped := strings.CutPrefix(cell, "'"); escaped {
		bare := strings.TrimLeft(rest, "'")
		if kind != Text || isFormula(bare) || IsSpreadsheetError(bare) {
			return rest
		}
		return cell
	}
	if kind.IsCode() && strings.HasPrefix(cell, `="`) {
		return textFormula.ReplaceAllString(cell, "$1")
	}
	// A script writes "123.0" for a column that it took for numbers.
	if whole, found := strings.CutSuffix(cell, ".0"); found && kind == DigitCode && whole != "" && AllDigits(whole) {
		return whole
	}
	return cell
}

// EscapeWorkbook puts an apostrophe before a value that reading would change or
// refuse. That is enough for a workbook, whose cells are known to be text.
func EscapeWorkbook(value string, kind Kind) string {
	if Unescape(value, kind) != value || IsSpreadsheetError(value) || IsRoundedCode(value, kind) {
		return "'" + value
	}
	return value
}

// EscapeCSV also keeps a spreadsheet from running text as a formula, and from
// making a number of a code.
func EscapeCSV(value string, kind Kind) string {
	startsWithDigit := value != "" && isDigit(rune(value[0]))
	if isFormula(value) || kind.IsCode() && startsWithDigit && numberLike.MatchString(value) {
		return "'" + value
	}
	return EscapeWorkbook(value, kind)
}
