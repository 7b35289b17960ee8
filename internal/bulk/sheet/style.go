package sheet

import (
	"strconv"
	"strings"

	"stratos/internal/bulk/sheet/cell"
)

func (b *workbook) loadStyles(part string) error {
	custom := map[int]cell.Format{}
	inCellStyles := false
	return b.eachTag(part, func(t token) {
		id, _ := strconv.Atoi(t.attribute("numFmtId"))
		s, defined := custom[id]
		switch {
		case t.name == "cellXfs":
			inCellStyles = t.kind == opening
		case t.starts("numFmt") && len(custom) < maxStyles:
			custom[id] = cell.ParseFormat(id, unescape(t.attribute("formatCode")))
		case t.starts("xf") && inCellStyles && len(b.styles) < maxStyles:
			if !defined {
				s = cell.ParseFormat(id, "")
			}
			b.styles = append(b.styles, s)
		}
	})
}

// number writes a number cell as text.
func (b *workbook) number(raw, styleIndex string) (text string, numeric bool) {
	n, err := strconv.ParseFloat(strings.TrimSpace(raw), 64)
	if err != nil {
		return raw, false
	}
	var format cell.Format
	if styleIndex != "" {
		if i, err := strconv.Atoi(styleIndex); err == nil && i >= 0 && i < len(b.styles) {
			format = b.styles[i]
		}
	}
	return format.Text(n, b.from1904)
}
