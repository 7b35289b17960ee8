package cell

import (
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// Format is what a cell's number format adds to the meaning of its value.
// Rounding and thousands separators add nothing, and are not applied.
type Format struct {
	Date     bool
	Percent  bool
	Digits   int    // zero padding, as in a barcode formatted 0000000000000
	Currency string // "€" or "EUR"
}

const (
	// CurrencySigns name a currency wherever a format has them. A bare "$" does not.
	CurrencySigns = "€£¥₹₽₩"
	// MaxDigits is the most that a number is padded to.
	MaxDigits = 30

	maxCodeBytes = 1024 // Excel allows 255 characters
)

// maxCurrencyBytes keeps a workbook with many formats from filling the memory with their currencies.
const maxCurrencyBytes = 40

var (
	// formatLiteral matches what is no placeholder, though it may have the letters or zeros of one.
	formatLiteral  = regexp.MustCompile(`"[^"]*"|\[[^\]]*\]|[\\_*].|(?i:general|standard|s\.0+)`)
	formatCurrency = regexp.MustCompile(`\[\$([^\]-]+)[\]-]|([` + CurrencySigns + `])`)
	// formatCondition gives some numbers another section than the first.
	formatCondition = regexp.MustCompile(`\[[<>=]`)
	// eraOrWeekday matches the East Asian dates that have no month or day.
	eraOrWeekday = regexp.MustCompile(`^(g*e+|a{3,4})(;|$)`)
)

// ParseFormat reads an Excel number format. One that is built in has an id and no code.
func ParseFormat(id int, code string) Format {
	if code == "" {
		return builtIn(id)
	}
	code = code[:min(len(code), maxCodeBytes)]
	bare := strings.ToLower(formatLiteral.ReplaceAllString(code, ""))
	hasDateParts := strings.ContainsAny(bare, "ymdh") || eraOrWeekday.MatchString(bare)
	f := Format{
		Date:    hasDateParts && !strings.ContainsAny(bare, "0#"),
		Percent: strings.Contains(bare, "%"),
	}
	positive, _, _ := strings.Cut(bare, ";")
	if strings.Trim(positive, "0") == "" && !formatCondition.MatchString(code) {
		f.Digits = min(len(positive), MaxDigits)
	}
	if match := formatCurrency.FindStringSubmatch(code); match != nil && len(match[1]) <= maxCurrencyBytes {
		f.Currency = strings.Clone(match[1] + match[2])
	}
	return f
}

// builtIn follows the tables of ECMA-376, part 1, 18.8.30.
func builtIn(id int) Format {
	within := func(first, last int) bool { return id >= first && id <= last }
	western := within(14, 22) || within(45, 47)
	eastAsian := within(27, 36) || within(50, 58)
	thai := within(71, 81)
	return Format{
		Date:    western || eastAsian || thai,
		Percent: within(9, 10) || within(67, 68),
	}
}

// Text writes a number cell as text. One with more than the 15 digits that a
// spreadsheet keeps comes out in E notation, so that the loss shows. A date
// counts days from 1900, or from 1904 if the workbook says so.
func (f Format) Text(n float64, from1904 bool) (text string, numeric bool) {
	switch {
	case math.IsNaN(n) || math.IsInf(n, 0):
		return "#NUM!", false
	case math.Abs(n) >= 1e15:
		return strconv.FormatFloat(n, 'E', -1, 64), true
	case f.Date && n >= 0 && n < 1e5:
		return serialDate(n, from1904), false
	case f.Percent:
		return significant(n*100) + "%", true
	case f.Currency != "":
		return significant(n) + " " + f.Currency, true
	}
	text = significant(n)
	if n >= 0 && len(text) < f.Digits && n == math.Trunc(n) {
		text = strings.Repeat("0", f.Digits-len(text)) + text
	}
	return text, true
}

// significant drops the noise that binary arithmetic leaves in 19.989999999999995.
func significant(n float64) string {
	if text := strconv.FormatFloat(n, 'f', -1, 64); len(text) <= 15 || n == math.Trunc(n) {
		return text
	}
	n, _ = strconv.ParseFloat(strconv.FormatFloat(n, 'e', 12, 64), 64)
	return strconv.FormatFloat(n, 'f', -1, 64)
}

func serialDate(days float64, from1904 bool) string {
	epoch := time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)
	if from1904 {
		epoch = time.Date(1904, 1, 1, 0, 0, 0, 0, time.UTC)
	}
	return Date(epoch.Add(time.Duration(math.Round(days*24*60*60)) * time.Second))
}

// Date writes a moment to the second, and midnight as the day alone.
func Date(moment time.Time) string {
	return strings.TrimSuffix(moment.Round(time.Second).Format(time.DateTime), " 00:00:00")
}
