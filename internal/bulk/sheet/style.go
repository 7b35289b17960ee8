package sheet

import (
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// style is what a cell's number format adds to the meaning of its value.
// Rounding and thousands separators add nothing, and are not applied.
type style struct {
	date     bool
	percent  bool
	digits   int    // zero padding, as in a barcode formatted 0000000000000
	currency string // "€" or "EUR"
}

var (
	formatLiteral  = regexp.MustCompile(`"[^"]*"|\[[^\]]*\]|[\\_*].`)
	formatCurrency = regexp.MustCompile(`\[\$([^\]-]+)[\]-]|([€£¥₹₽₩])`)
)

func styleOf(id int, code string) style {
	bare := strings.ToLower(formatLiteral.ReplaceAllString(code, ""))
	s := style{
		date:    strings.ContainsAny(bare, "ydh") && !strings.ContainsAny(bare, "0#"),
		percent: strings.Contains(bare, "%"),
	}
	if code == "" { // a built-in format is known by its id
		s.date = id >= 14 && id <= 22 || id >= 45 && id <= 47
		s.percent = id == 9 || id == 10
	}
	if bare != "" && strings.Trim(bare, "0") == "" {
		s.digits = min(len(bare), 30)
	}
	if match := formatCurrency.FindStringSubmatch(code); match != nil {
		s.currency = match[1] + match[2]
	}
	return s
}

func (b *workbook) loadStyles(part string) error {
	custom := map[int]style{}
	inCellStyles := false
	return b.eachTag(part, func(t token) {
		id, _ := strconv.Atoi(t.attribute("numFmtId"))
		s, defined := custom[id]
		switch {
		case t.name == "cellXfs":
			inCellStyles = t.kind == opening
		case t.starts("numFmt") && len(custom) < maxStyles:
			custom[id] = styleOf(id, unescape(t.attribute("formatCode")))
		case t.starts("xf") && inCellStyles && len(b.styles) < maxStyles:
			if !defined {
				s = styleOf(id, "")
			}
			b.styles = append(b.styles, s)
		}
	})
}

// number writes a number cell as text. One with more than the 15 digits that
// a spreadsheet keeps comes out in E notation, so that the loss shows.
func (b *workbook) number(raw, styleIndex string) (text string, numeric bool) {
	n, err := strconv.ParseFloat(strings.TrimSpace(raw), 64)
	if err != nil {
		return raw, false
	}
	var s style
	if styleIndex != "" {
		if i, err := strconv.Atoi(styleIndex); err == nil && i >= 0 && i < len(b.styles) {
			s = b.styles[i]
		}
	}
	switch {
	case math.Abs(n) >= 1e15:
		return strconv.FormatFloat(n, 'E', -1, 64), true
	case s.date && n >= 0 && n < 1e5:
		return b.date(n), false
	case s.percent:
		return significant(n*100) + "%", true
	case s.currency != "":
		return significant(n) + " " + s.currency, true
	}
	text = significant(n)
	if n >= 0 && len(text) < s.digits && n == math.Trunc(n) {
		text = strings.Repeat("0", s.digits-len(text)) + text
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

func (b *workbook) date(days float64) string {
	epoch := time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)
	if b.from1904 {
		epoch = time.Date(1904, 1, 1, 0, 0, 0, 0, time.UTC)
	}
	moment := epoch.Add(time.Duration(math.Round(days*24*60*60)) * time.Second)
	return strings.TrimSuffix(moment.Format(time.DateTime), " 00:00:00")
}
