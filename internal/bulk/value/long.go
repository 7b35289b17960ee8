package value

import (
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"stratos/internal/bulk/sheet"
)

// cutMark stands on both sides of a cut in a value too long for a workbook's cell.
const cutMark = "[…]"

// maxPieceLength is the most UTF-16 units in a piece. It leaves room for two marks and an apostrophe.
const maxPieceLength = sheet.MaxWorkbookCell - 2*len(cutMark) - 1

// SplitLong cuts a value into pieces that each fit a workbook's cell.
func SplitLong(value string) []string {
	if len(value) <= maxPieceLength {
		return []string{value}
	}
	var pieces []string
	prefix := ""
	for {
		end := 0
		for units := 0; end < len(value) && units < maxPieceLength; {
			r, size := utf8.DecodeRuneInString(value[end:])
			end += size
			units += utf16.RuneLen(r)
		}
		if end == len(value) {
			return append(pieces, prefix+value)
		}
		pieces = append(pieces, prefix+value[:end]+cutMark)
		prefix = cutMark
		value = value[end:]
	}
}

// JoinLong undoes one cut of SplitLong, if next continues start.
func JoinLong(start, next string) (joined string, continues bool) {
	head, wasCut := strings.CutSuffix(start, cutMark)
	tail, goesOn := strings.CutPrefix(next, cutMark)
	if !wasCut || !goesOn {
		return "", false
	}
	return head + tail, true
}
