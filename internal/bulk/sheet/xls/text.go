package xls

import (
	"strconv"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/ianaindex"
)

// The flags before the characters of a BIFF8 text.
const (
	wideFlag     = 0x01 // two bytes a character, else only the low one
	phoneticFlag = 0x04
	richFlag     = 0x08
)

// text reads a text of that many characters.
func (b *book) text(length int) string {
	if b.info.Excel95 {
		return b.codePageText(length)
	}
	if length == 0 && len(b.data) == 0 { // some writers leave out the flags of an empty text
		return ""
	}
	flags := b.uint8()
	trailing := 0
	if flags&richFlag != 0 {
		trailing += 4 * int(b.uint16())
	}
	if flags&phoneticFlag != 0 {
		trailing += int(b.uint32())
	}
	b.units = b.units[:0]
	for len(b.units) < length && !b.broken {
		switch {
		case len(b.data) == 0: // the rest is in a Continue record, which starts with flags of its own
			flags = b.uint8()
		case flags&wideFlag != 0:
			b.units = append(b.units, b.uint16())
		default:
			b.units = append(b.units, uint16(b.uint8()))
		}
	}
	b.skip(trailing)
	return string(utf16.Decode(b.units))
}

// codePageText reads a BIFF5 text of that many bytes.
func (b *book) codePageText(length int) string {
	var raw []byte
	ascii := true
	for len(raw) < length && !b.broken {
		c := b.uint8()
		ascii = ascii && c < utf8.RuneSelf
		raw = append(raw, c)
	}
	if ascii {
		return string(raw)
	}
	enc := b.encoding
	if enc == nil {
		enc = charmap.Windows1252
		b.info.GuessedEncoding = true
	}
	decoded, _ := enc.NewDecoder().Bytes(raw) // what cannot be decoded becomes U+FFFD
	return string(decoded)
}

// codePageNames has the code pages that are not called "windows-N" or "cpN".
var codePageNames = map[uint16]string{
	932:   "shift_jis",
	949:   "euc-kr",
	950:   "big5",
	10000: "macintosh",
	32768: "macintosh",
	32769: "windows-1252",
	65001: "utf-8",
}

// codePage is nil for an unknown number.
func codePage(number uint16) encoding.Encoding {
	digits := strconv.Itoa(int(number))
	for _, name := range []string{codePageNames[number], "windows-" + digits, "cp" + digits} {
		if enc, err := ianaindex.IANA.Encoding(name); err == nil && enc != nil {
			return enc
		}
	}
	return nil
}
